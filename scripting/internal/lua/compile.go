// Package lua runs Lua 5.1, with goto, on gopher-lua.
//
// A tree pass ([rewriter]) adds the instruction count and steers round the constructs that gopher-lua compiles
// wrongly. gopher-lua then runs the code, but leaves payments and tables to an [extension]. The standard library is
// written here, so that it is priced and behaves as the manual says.
package lua

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"

	glua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/ast"

	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/scripting/internal/vmkit"
)

// maxUpvalues is what gopher-lua can count in a byte.
const maxUpvalues = 255

// A chunk is one compiled text. It is never changed, so VMs share it.
type chunk struct {
	file      string
	source    string // as debug.getinfo names it
	main      *prototype
	sites     []site
	templates []*template
	slip      string // see [survey]
	slipLine  int
	// functionNames are the variables that are given a function of the script's, and so hardly a builtin.
	functionNames map[string]bool

	profiled bool
	segments []*vmkit.Segment // only if profiled
}

// A site is a place in the source. The tree pass gives the compiler a site's index for a line number, so that an error
// can name the variables at fault.
type site struct {
	vmkit.Place
	operands []operand
	segment  *vmkit.Segment // of a payment

	// A table constructor has so many items and other fields, and these keys that are names.
	items, fields int
	keys          []glua.LValue
}

// Compile compiles a bot. Its errors are load faults.
func Compile(file, source string) (scripting.Program, error) {
	return vmkit.NewProgram(
		func(profile bool) (*chunk, error) { return compile(file, source, profile) },
		func(code *chunk, config scripting.Config) scripting.VM { return newVM(code, config) })
}

func compile(file, source string, profile bool) (compiled *chunk, err error) {
	if err := checkLayout(); err != nil {
		return nil, vmkit.LoadFault(file, 1, err.Error())
	}
	fillBoxed()
	statements, found, err := parseSource(file, source)
	if err != nil {
		return nil, err
	}
	compiled = &chunk{
		file: file, source: "@" + file, sites: make([]site, 1), slip: found.slip, slipLine: found.slipLine,
		functionNames: map[string]bool{}, profiled: profile,
	}
	defer func() {
		switch problem := recover().(type) {
		case nil:
		case *scripting.Fault:
			err = problem
		default:
			err = vmkit.LoadFault(file, 1, fmt.Sprint("the Lua compiler cannot handle this file: ", problem))
		}
	}()
	main := (&rewriter{chunk: compiled}).file(statements)
	// The helpers are locals around the file, so they reach it as upvalues, which instantiate fills.
	wrapper, err := glua.Compile([]ast.Stmt{
		&ast.LocalAssignStmt{Names: helperNames},
		&ast.ReturnStmt{Exprs: []ast.Expr{main}},
	}, "")
	if problem, ok := errors.AsType[*glua.CompileError](err); ok {
		return nil, compiled.compileFault(problem)
	}
	compiled.main = compiled.patch(wrapper.FunctionPrototypes[0])
	return compiled, nil
}

// compileFault turns the sites in the compiler's message back into lines.
func (ch *chunk) compileFault(problem *glua.CompileError) error {
	line := ch.site(problem.Line).Line
	message := regexp.MustCompile(`line \d+`).ReplaceAllStringFunc(problem.Message, func(mention string) string {
		index, _ := strconv.Atoi(mention[len("line "):])
		line = ch.site(index).Line
		return fmt.Sprint("line ", line)
	})
	return vmkit.LoadFault(ch.file, max(1, line), message)
}

func (ch *chunk) site(index int) *site { return &ch.sites[min(max(index, 0), len(ch.sites)-1)] }

func (ch *chunk) locate(at *site, message string) string {
	return ch.file + ":" + strconv.Itoa(at.Line) + ": " + message
}
