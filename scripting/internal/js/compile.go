// Package js runs JavaScript on goja.
//
// A tree pass ([rewriter]) adds the instruction count, corrects what goja gets wrong, and puts quicker code in place of
// what goja runs slowly. goja then runs the code, but leaves its simplest instructions to an [extension]. Built-ins whose
// work grows with their input are wrapped, so that they are paid for first; those that would reach the clock, the time zone
// or the compiler are replaced.
package js

import (
	"errors"
	"fmt"
	"strings"

	"github.com/dop251/goja"
	"github.com/dop251/goja/ast"
	"github.com/dop251/goja/parser"

	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/scripting/internal/vmkit"
)

// A script is one compiled file. It is never changed, so VMs share it.
type script struct {
	file string
	// code gives a function, which takes the helpers and the fixed globals, and returns the file as a function. So the
	// file's names are its own, as they are in Node.
	code      *goja.Program
	globals   []string          // paths from the global object to what the file reads and never changes
	exports   map[string]string // the local name of each export; nil unless the file is a module
	lines     map[string]int    // of each name that may be a hook
	names     map[string]bool   // all that the file declares, and the fields that it names
	mentioned map[string]bool
	callbacks int        // how many functions are made only once
	results   [][]string // the keys of each literal that is returned only to be taken apart; none for an array

	reflects   bool // it may change how arrays are iterated
	subclasses bool // it may change what kind of array an array's methods make
	keyedReads bool // it has a get or a has that was priced as an index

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

func parse(file, source string) (*ast.Program, error) {
	return goja.Parse(file, source, parser.WithDisableSourceMaps) // a source map would be read from the disk
}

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
	compiled = &script{file: file, lines: map[string]int{}, names: map[string]bool{}, functions: map[int]string{}}
	tree, err := parse(file, source)
	if err != nil && strings.Contains(source, "export") {
		tree, compiled.exports, err = parseModule(file, source)
	}
	if err != nil {
		return nil, syntaxFault(file, source, err)
	}
	strict := compiled.exports != nil
	r := &rewriter{script: compiled, source: tree.File, profile: profile, isGiven: map[string]bool{}}
	r.analyse(tree, strict)
	if err := checkExports(file, source, compiled.exports, r.topLevel); err != nil {
		return nil, err
	}
	// The tree as it was written decides which early errors there are, since the pass would hide some.
	if _, err := goja.CompileAST(r.program(r.main(tree)), strict); err != nil {
		return nil, syntaxFault(file, source, err)
	}
	if compiled.code, err = goja.CompileAST(r.file(tree), strict); err != nil {
		return nil, syntaxFault(file, source, err)
	}
	if layout.Do(findLayout); knowsCode() {
		patch(compiled.code)
	}
	return compiled, nil
}

// bundling ends the advice for a file that needs a bundler first.
const bundling = `esbuild makes one file of JavaScript from several, or from TypeScript: see "pachost docs javascript"`

// habits are things that modules and other languages allow. Each is looked for in a line that does not parse.
var habits = []vmkit.Habit{
	vmkit.NewHabit(`\bimport\b|\bexport\s*\*|\}\s*from\b`, "leave out import: "+vmkit.OneFile+"; "+bundling),
	vmkit.NewHabit(`^\s*(export\s+)?(interface|enum|type)\s+\w|[\w)]\s*:\s*(string|number|boolean|any|void|Agent|GameState)\b`,
		"types are TypeScript's; "+bundling),
	vmkit.NewHabit(`^\s+export\b`, "export works only at the top level of the file"),
	vmkit.NewHabit(`^\s*def\s`, "write function name(...) { ... }"),
	vmkit.NewHabit(`^\s*(#\s|--)`, "a comment starts with //"),
	vmkit.NewHabit(`\b(elif|elseif)\b`, "write else if"),
	vmkit.NewHabit(`\bawait\b`, "await works only inside an async function"),
	vmkit.NewHabit(`\b(me|state):\w+\(`, "call a method with a dot; the colon is Lua's"),
}

var literalsAndComments = vmkit.Pattern(`"(\\.|[^"\\])*"|'(\\.|[^'\\])*'|//.*`)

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
	if strings.HasSuffix(message, "*ast.PrivateIdentifier") { // goja takes that for a bug of its own
		message = "a name with # belongs in a class"
	}
	message = "SyntaxError: " + message[:min(len(message), 200)]
	code := literalsAndComments().ReplaceAllString(vmkit.SourceLine(source, line), `""`)
	return vmkit.LoadFault(file, line, vmkit.Advise(message, strings.ReplaceAll(code, "\u00a0", " "), habits))
}
