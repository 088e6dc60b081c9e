package lua

import (
	"cmp"
	"errors"
	"fmt"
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
	overflowPrice  = 100_000 // of growing a stack to its limit
	arithmeticVerb = "perform arithmetic on"
)

// stack visits the running functions, innermost first, as far as the start of the hook or the coroutine.
func (v *vm) stack(yield func(*frame) bool) {
	for t, waiting := v.thread, len(v.outer); ; waiting-- {
		for f := t.currentFrame; f != nil; f = f.Parent {
			if f.Fn != v.base && !yield(f) {
				return
			}
		}
		if t.Parent != nil || waiting == 0 {
			return
		}
		t = v.outer[waiting-1]
	}
}

// place is where a function has got to. The chunk is nil unless the script wrote the function.
func (f *frame) place() (*chunk, *site) {
	p := prototypeOf(f.Fn)
	if p == nil {
		return nil, nil
	}
	return p.chunk, p.chunk.site(p.DbgSourcePositions[max(0, f.Pc-1)])
}

// level finds a running function, counting from the builtin's own 0. Each tail call leaves a level that has none.
func (c call) level(level int) (found *frame, exists bool) {
	for f := range c.vm.stack {
		if level == 0 {
			return f, true
		}
		if level -= 1 + f.TailCall; level < 0 {
			return nil, true
		}
	}
	return nil, false
}

// place is where the innermost function of the script's has got to, unless pcall has come between.
func (c call) place() (*chunk, *site) {
	for f := c.thread.currentFrame; f != nil; f = f.Parent {
		if ch, at := f.place(); ch != nil {
			return ch, at
		}
	}
	return nil, &site{}
}

func (c call) site() *site {
	_, at := c.place()
	return at
}

func (c call) frames() (frames []vmkit.Frame) {
	for f := range c.vm.stack {
		if ch, at := f.place(); ch != nil {
			if frames = append(frames, vmkit.Frame{File: ch.file, Line: at.Line, Function: at.Function}); len(frames) == vmkit.TraceFrames {
				break
			}
		}
	}
	return frames
}

// located makes a failure whose message starts with the script's position.
func (c call) located(message string) *failure {
	if ch, at := c.place(); ch != nil {
		message = ch.locate(at, message)
	}
	return &failure{value: glua.LString(message), frames: c.frames()}
}

func (c call) fail(format string, args ...any) { c.raise(c.located(fmt.Sprintf(format, args...))) }

// raise goes by way of gopher-lua, which closes the thread's open variables and then calls onError.
func (c call) raise(failed *failure) {
	if failed.frames == nil {
		failed.frames = c.frames()
	}
	c.vm.failure, c.vm.raising = failed, true
	c.vm.thread.state().Error(glua.LTrue, 0)
}

func (v *vm) onError(L *glua.LState) {
	if !v.raising {
		v.failure = v.here().reword(L.Get(-1).String())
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
	c.vm.Meter.Charge(overflowPrice) // whoever catches this looks at the meter
	failed := c.located("stack overflow")
	failed.hint = func() string { return "; does a function call itself without end?" }
	return failed
}

// reword gives an error of gopher-lua's the words of Lua 5.1. That also keeps addresses out of it.
func (c call) reword(message string) *failure {
	message = strings.TrimLeft(message, ":0123456789 ") // its own idea of the position
	var verb, left, right string
	if n, _ := fmt.Sscanf(message, "cannot perform %s operation between %s and %s", &verb, &left, &right); n == 3 {
		if left == "number" {
			return c.operandFailure(arithmeticVerb, 1, right)
		}
		return c.operandFailure(arithmeticVerb, 0, left)
	}
	if n, _ := fmt.Sscanf(message, "attempt to compare %s with %s", &left, &right); n == 2 && left == right {
		failed := c.located("attempt to compare two " + left + " values")
		if left == "userdata" {
			failed.hint = func() string { return handleAdvice }
		}
		return failed
	}
	switch message {
	case "attempt to call a non-function object":
		return c.callFailure(c.thread.operand(instruction.a))
	case "__unm undefined":
		return c.operandFailure(arithmeticVerb, 0, c.thread.operand(instruction.b).Type().String())
	case "registry overflow":
		return c.overflow()
	}
	return c.located(message)
}

func (c call) callFailure(callee glua.LValue) *failure {
	return c.operandFailure("call", len(c.site().operands)-1, callee.Type().String())
}

// operand is the register that the present instruction names.
func (t *thread) operand(which func(instruction) int) glua.LValue {
	f := t.currentFrame
	return t.reg.array[f.LocalBase+which(instruction(f.Fn.Proto.Code[f.Pc-1]))]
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
	owner, _ := asTable(v.globals.field(culprit.owner))
	switch {
	case culprit.kind == iteratorOperand:
		return "; to loop over a table, write ipairs(t) or pairs(t) after in"
	case culprit.kind == globalOperand && absent[culprit.name] != "":
		return "; " + absent[culprit.name]
	case culprit.kind == globalOperand:
		return vmkit.DidYouMean(culprit.name, v.globals.fieldNames())
	case culprit.owner == "io" || culprit.owner == "os":
		return "; a bot has no files, input or other programs"
	case owner != nil:
		return vmkit.DidYouMean(culprit.name, owner.fieldNames())
	case called || culprit.owner == "me":
		return cmp.Or(v.OwnerOf(culprit.name), vmkit.DidYouMean(culprit.name, v.MemberNames(v.Library.Classes...)))
	}
	return ""
}

// fault reports a failure that the script did not catch.
func (v *vm) fault(failed *failure) *scripting.Fault {
	message := ""
	if v.Meter.Charge(0) {
		v.protect(func(c call) { message = c.errorText(failed.value) }, nil)
	}
	if !v.Meter.Charge(0) {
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
