// Package js runs JavaScript on goja.
//
// A tree pass ([rewriter]) adds the instruction count. Built-ins whose work grows with their input are wrapped, so
// that they are paid for first; those that would reach the clock, the time zone or the compiler are replaced.
package js

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"sync"

	"github.com/dop251/goja"
	"github.com/dop251/goja/parser"

	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/scripting/internal/vmkit"
)

// A script is one compiled file. It is never changed, so VMs share it.
type script struct {
	file string
	// code gives a function, which takes the helpers and returns the file as a function. So the file's names are
	// its own, as they are in Node.
	code     *goja.Program
	topLevel map[string]int  // the line of each name that may be a hook
	names    map[string]bool // all that the file declares, and the fields that it names

	// Only when compiled for a profile:
	segments  []*vmkit.Segment
	functions map[int]string // by line
}

type program struct {
	plain    *script
	profiled func() (*script, error)
}

// Compile compiles a bot. Its errors are load faults.
func Compile(file, source string) (scripting.Program, error) {
	plain, err := compile(file, source, false)
	if err != nil {
		return nil, err
	}
	return &program{plain, sync.OnceValues(func() (*script, error) { return compile(file, source, true) })}, nil
}

// NewVM implements [scripting.Program].
func (p *program) NewVM(config scripting.Config) scripting.VM {
	if config.Profile {
		if profiled, err := p.profiled(); err == nil {
			return newVM(profiled, config)
		}
	}
	config.Profile = false
	return newVM(p.plain, config)
}

var mentionsBigInt = regexp.MustCompile(`BigInt|\b\d[\da-fA-Fxob_]*n\b`)

func compile(file, source string, profile bool) (compiled *script, err error) {
	defer func() {
		switch problem := recover().(type) {
		case nil:
		case *scripting.Fault:
			err = problem
		default:
			err = vmkit.LoadFault(file, 1, fmt.Sprint("the JavaScript compiler cannot handle this file: ", problem))
		}
	}()
	// A source map would be read from the disk.
	tree, err := goja.Parse(file, source, parser.WithDisableSourceMaps)
	if err != nil {
		return nil, syntaxFault(file, source, err)
	}
	compiled = &script{file: file, topLevel: map[string]int{}, names: map[string]bool{}, functions: map[int]string{}}
	(&rewriter{script: compiled, source: tree.File, profile: profile, bigInts: mentionsBigInt.MatchString(source)}).file(tree)
	if compiled.code, err = goja.CompileAST(tree, false); err != nil {
		return nil, syntaxFault(file, source, err)
	}
	return compiled, nil
}

const oneFile = "a bot is one file, so paste the code in; the game's API is there without being asked for"

// habits are things that modules and other languages allow. Each is looked for in a line that does not parse.
var habits = []struct {
	pattern *regexp.Regexp
	advice  string
}{
	{regexp.MustCompile(`^\s*export\b`), "a bot is not a module, so leave out export: its top-level functions are its hooks"},
	{regexp.MustCompile(`\bimport\b`), "leave out import: " + oneFile},
	{regexp.MustCompile(`^\s*def\s`), "write function name(...) { ... }"},
	{regexp.MustCompile(`^\s*(#\s|--)`), "a comment starts with //"},
	{regexp.MustCompile(`\b(elif|elseif)\b`), "write else if"},
	{regexp.MustCompile(`\bawait\b`), "await works only inside an async function"},
	{regexp.MustCompile(`\b(me|state):\w+\(`), "call a method with a dot; the colon is Lua's"},
}

func syntaxFault(file, source string, err error) error {
	line, message := 1, err.Error()
	if problem, ok := errors.AsType[*goja.CompilerSyntaxError](err); ok {
		if message = problem.Message; problem.File != nil {
			line = problem.File.Position(problem.Offset).Line
		}
	}
	if strings.Contains(message, "nesting depth") {
		return vmkit.LoadFault(file, line, vmkit.TooDeep)
	}
	message = "SyntaxError: " + message[:min(len(message), 200)]
	for _, habit := range habits {
		if habit.pattern.MatchString(vmkit.SourceLine(source, line)) {
			return vmkit.LoadFault(file, line, message+": "+habit.advice)
		}
	}
	return vmkit.LoadFault(file, line, message)
}
