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

// Compile compiles a bot. Its errors are load faults.
func Compile(file, source string) (scripting.Program, error) {
	return vmkit.NewProgram(
		func(profile bool) (*script, error) { return compile(file, source, profile) },
		func(code *script, config scripting.Config) scripting.VM { return newVM(code, config) })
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

// habits are things that modules and other languages allow. Each is looked for in a line that does not parse.
var habits = []vmkit.Habit{
	vmkit.NewHabit(`^\s*export\b`, "a bot is not a module, so leave out export: its top-level functions are its hooks"),
	vmkit.NewHabit(`\bimport\b`, "leave out import: "+vmkit.OneFile),
	vmkit.NewHabit(`^\s*def\s`, "write function name(...) { ... }"),
	vmkit.NewHabit(`^\s*(#\s|--)`, "a comment starts with //"),
	vmkit.NewHabit(`\b(elif|elseif)\b`, "write else if"),
	vmkit.NewHabit(`\bawait\b`, "await works only inside an async function"),
	vmkit.NewHabit(`\b(me|state):\w+\(`, "call a method with a dot; the colon is Lua's"),
}

var literalsAndComments = regexp.MustCompile(`"(\\.|[^"\\])*"|'(\\.|[^'\\])*'|//.*`)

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
	code := literalsAndComments.ReplaceAllString(vmkit.SourceLine(source, line), `""`)
	return vmkit.LoadFault(file, line, vmkit.Advise(message, strings.ReplaceAll(code, "\u00a0", " "), habits))
}
