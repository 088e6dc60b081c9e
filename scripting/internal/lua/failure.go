package lua

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/scripting/internal/vmkit"
)

// A failure is a Lua error, or the end of a hook whose meter has tripped.
type failure struct {
	value  glua.LValue   // what pcall gives
	hint   func() string // advice, which only the fault shows
	frames []vmkit.Frame
}

// errUnwinding is the panic that carries vm.failure upward.
var errUnwinding = errors.New("a Lua error")

const (
	// searchedLevels bounds a walk up the stack, on which every tail call leaves an empty level.
	searchedLevels = 64
	overflowPrice  = 100_000 // of growing a stack to its limit
	arithmeticVerb = "perform arithmetic on"
)

// level describes a running function, counting from the builtin's own 0. The chunk is nil unless the script wrote it.
func (c call) level(level int) (function *glua.LFunction, ch *chunk, at *site) {
	frame, ok := c.GetStack(level)
	if !ok {
		return nil, nil, nil
	}
	value, _ := c.GetInfo("fl", frame, glua.LNil) // fails only for other letters
	function = value.(*glua.LFunction)
	if ch = chunkOf(function); ch != nil {
		at = ch.site(frame.CurrentLine)
	}
	return function, ch, at
}

// site is where the script's innermost function has got to.
func (c call) site() *site {
	for level := range 4 {
		if _, ch, at := c.level(level); ch != nil {
			return at
		}
	}
	return &site{}
}

func (c call) frames() (frames []vmkit.Frame) {
	for level := 0; level < searchedLevels && len(frames) < vmkit.TraceFrames; level++ {
		function, ch, at := c.level(level)
		if function == nil {
			break
		}
		if ch != nil {
			frames = append(frames, vmkit.Frame{File: ch.file, Line: at.Line, Function: at.Function})
		}
	}
	return frames
}

// located makes a failure whose message starts with the script's position.
func (c call) located(message string) *failure {
	failed := &failure{frames: c.frames()}
	if len(failed.frames) > 0 {
		message = vmkit.Where(failed.frames[0].File, failed.frames) + message
	}
	failed.value = glua.LString(message)
	return failed
}

func (c call) fail(format string, args ...any) { c.raise(c.located(fmt.Sprintf(format, args...))) }

// raise goes by way of gopher-lua, which closes the thread's open variables and then calls onError.
func (c call) raise(failed *failure) {
	if failed.frames == nil {
		failed.frames = c.frames()
	}
	c.vm.failure, c.vm.raising = failed, true
	c.Error(glua.LTrue, 0)
}

func (v *vm) onError(L *glua.LState) {
	if !v.raising {
		v.failure = call{L, v, ""}.reword(L.Get(-1).String())
	}
	v.raising = false
	panic(errUnwinding)
}

// crash explains a Go panic other than errUnwinding.
func (c call) crash(problem string) *failure {
	if problem == "lua callstack overflow" {
		return c.overflow()
	}
	return c.located("internal error: " + problem)
}

func (c call) overflow() *failure {
	c.vm.pay(overflowPrice) // whoever catches this looks at the meter
	failed := c.located("stack overflow")
	failed.hint = func() string { return "; does a function call itself without end?" }
	return failed
}

var (
	rawPosition   = regexp.MustCompile(`^(:\d+:)? `)
	badIndex      = regexp.MustCompile(`^attempt to index a non-table object\((\w+)\)`)
	badArithmetic = regexp.MustCompile(`^cannot perform \w+ operation between (\w+) and (\w+)`)
	badComparison = regexp.MustCompile(`^attempt to compare (\w+) with (\w+)`)
	otherMessages = strings.NewReplacer(
		"for statement init", "'for' initial value", "for statement limit", "'for' limit", "for statement step", "'for' step",
		"too many recursions in", "loop in",
	)
)

// reword gives an error of gopher-lua's the words of Lua 5.1. That also keeps addresses out of it.
func (c call) reword(message string) *failure {
	message = rawPosition.ReplaceAllString(message[:min(len(message), 100)], "")
	if match := badIndex.FindStringSubmatch(message); match != nil {
		return c.operandFailure("index", 0, match[1])
	}
	if match := badArithmetic.FindStringSubmatch(message); match != nil {
		culprit := 0
		if match[1] == "number" || match[1] == "string" && match[2] != "number" && match[2] != "string" {
			culprit = 1
		}
		return c.operandFailure(arithmeticVerb, culprit, match[1+culprit])
	}
	if match := badComparison.FindStringSubmatch(message); match != nil && match[1] == match[2] {
		failed := c.located("attempt to compare two " + match[1] + " values")
		if match[1] == "userdata" {
			failed.hint = func() string { return handleAdvice }
		}
		return failed
	}
	switch message {
	case "attempt to call a non-function object": // the simple types have a __call that says which they are
		return c.callFailure("table")
	case "__unm undefined":
		return c.operandFailure(arithmeticVerb, 0, "table")
	case "registry overflow":
		return c.overflow()
	}
	return c.located(otherMessages.Replace(message))
}

func (c call) callFailure(typeName string) *failure {
	return c.operandFailure("call", len(c.site().operands)-1, typeName)
}

// operandFailure blames one operand of the present site.
func (c call) operandFailure(verb string, index int, typeName string) *failure {
	var culprit operand
	if operands := c.site().operands; index >= 0 && index < len(operands) {
		culprit = operands[index]
	}
	message := fmt.Sprintf("attempt to %s a %s value", verb, typeName)
	if culprit.name != "" {
		message = fmt.Sprintf("attempt to %s %s '%s' (a %s value)", verb, culprit.kind, culprit.name, typeName)
	}
	failed := c.located(message)
	if typeName == "nil" || culprit.kind == iteratorOperand {
		failed.hint = func() string { return c.vm.advice(culprit, verb == "call") }
	}
	if typeName == "userdata" {
		failed.hint = func() string { return handleAdvice }
	}
	return failed
}

const handleAdvice = "; that is one of the game's objects, so use a position's .x and .y, or a method such as :count() or :size()"

// absent explains the names of standard Lua that the sandbox lacks, and Python's.
var absent = map[string]string{
	"package": vmkit.OneFile, "module": vmkit.OneFile, "dofile": vmkit.OneFile, "loadfile": vmkit.OneFile,
	"self": "the agent is the hook's first argument, me", "len": "write #list",
}

// advice guesses why an operand was nil.
func (v *vm) advice(culprit operand, called bool) string {
	owner, _ := v.globals.RawGetString(culprit.owner).(*glua.LTable)
	switch {
	case culprit.kind == iteratorOperand:
		return "; to loop over a table, write ipairs(t) or pairs(t) after in"
	case culprit.kind == globalOperand && absent[culprit.name] != "":
		return "; " + absent[culprit.name]
	case culprit.kind == globalOperand:
		return vmkit.DidYouMean(culprit.name, fieldNames(v.globals))
	case culprit.owner == "io" || culprit.owner == "os":
		return "; a bot has no files, input or other programs"
	case owner != nil:
		return vmkit.DidYouMean(culprit.name, fieldNames(owner))
	case called || culprit.owner == "me":
		return cmp.Or(v.OwnerOf(culprit.name), vmkit.DidYouMean(culprit.name, v.MemberNames(v.Library.Classes...)))
	}
	return ""
}

// fault reports a failure that the script did not catch.
func (v *vm) fault(failed *failure) *scripting.Fault {
	message := ""
	if v.pay(0) {
		v.protect(func(c call) { message = c.errorText(failed.value) })
	}
	if !v.pay(0) {
		return vmkit.CutOff(v.Meter, v.main.file, failed.frames)
	}
	if !strings.HasPrefix(message, v.main.file+":") {
		message = vmkit.Where(v.main.file, failed.frames) + message
	}
	if failed.hint != nil {
		message += failed.hint()
	}
	return &scripting.Fault{Kind: scripting.ErrorFault, Message: message + vmkit.Trace(failed.frames)}
}

func (c call) errorText(value glua.LValue) string {
	if text, ok := c.asText(value); ok {
		return text
	}
	return "error: " + c.inspect(value)
}
