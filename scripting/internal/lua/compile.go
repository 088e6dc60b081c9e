// Package lua runs Lua 5.1, with goto, on gopher-lua.
//
// A tree pass ([rewriter]) adds the instruction count and steers round the constructs that gopher-lua compiles
// wrongly. The standard library is written here, so that it is priced and behaves as the manual says.
package lua

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"

	glua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/ast"

	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/scripting/internal/vmkit"
)

const (
	maxUpvalues = 255       // gopher-lua counts them in a byte
	maxLoopCode = 1<<17 - 1 // the farthest that its for loops can jump, which it does not check
)

// A chunk is one compiled text. It is never changed, so VMs share it.
type chunk struct {
	file      string
	main      *glua.FunctionProto
	sites     []site
	templates []*template
	segments  []*vmkit.Segment // only when compiled for a profile
}

// A site is a place in the source. The tree pass gives the compiler a site's index for a line number, so that an error
// can name the variables at fault.
type site struct {
	vmkit.Place
	operands []operand
}

// Compile compiles a bot. Its errors are load faults.
func Compile(file, source string) (scripting.Program, error) {
	return vmkit.NewProgram(
		func(profile bool) (*chunk, error) { return compile(file, source, profile) },
		func(code *chunk, config scripting.Config) scripting.VM { return newVM(code, config) })
}

func compile(file, source string, profile bool) (compiled *chunk, err error) {
	statements, err := parseSource(file, source)
	if err != nil {
		return nil, err
	}
	compiled = &chunk{file: file, sites: make([]site, 1)}
	defer func() {
		switch problem := recover().(type) {
		case nil:
		case *scripting.Fault:
			err = problem
		default:
			err = vmkit.LoadFault(file, 1, fmt.Sprint("the Lua compiler cannot handle this file: ", problem))
		}
	}()
	main := (&rewriter{chunk: compiled, profile: profile}).file(statements)
	// The helpers are locals around the file, so they reach it as upvalues, which instantiate fills.
	wrapper, err := glua.Compile([]ast.Stmt{
		&ast.LocalAssignStmt{Names: helperNames},
		&ast.ReturnStmt{Exprs: []ast.Expr{main}},
	}, "")
	if problem, ok := errors.AsType[*glua.CompileError](err); ok {
		return nil, compiled.compileFault(problem)
	}
	compiled.main = wrapper.FunctionPrototypes[0]
	return compiled, compiled.finish(compiled.main, &glua.LUserData{Value: compiled})
}

var lineMention = regexp.MustCompile(`line \d+`)

// compileFault turns the sites in the compiler's message back into lines.
func (c *chunk) compileFault(problem *glua.CompileError) error {
	line := c.site(problem.Line).Line
	message := lineMention.ReplaceAllStringFunc(problem.Message, func(mention string) string {
		index, _ := strconv.Atoi(mention[len("line "):])
		line = c.site(index).Line
		return fmt.Sprint("line ", line)
	})
	return vmkit.LoadFault(c.file, max(1, line), message)
}

func (c *chunk) site(index int) *site { return &c.sites[min(max(index, 0), len(c.sites)-1)] }

// finish checks the limits that the compiler does not, frees its spare room, and adds a last constant through which
// [chunkOf] finds the chunk.
func (c *chunk) finish(proto *glua.FunctionProto, link *glua.LUserData) error {
	longLoop := len(proto.Code) > maxLoopCode && slices.ContainsFunc(proto.DbgLocals,
		func(local *glua.DbgLocalInfo) bool { return local.Name == "(for index)" })
	if len(proto.DbgUpvalues) > maxUpvalues || longLoop {
		return vmkit.LoadFault(c.file, max(1, c.site(proto.LineDefined).Line), "this function is too large; split it")
	}
	proto.Code, proto.DbgSourcePositions = slices.Clone(proto.Code), slices.Clone(proto.DbgSourcePositions)
	proto.DbgCalls, proto.DbgLocals = nil, nil
	proto.Constants = append(proto.Constants, link)
	for _, inner := range proto.FunctionPrototypes {
		if err := c.finish(inner, link); err != nil {
			return err
		}
	}
	return nil
}

// chunkOf is nil for a function that the script did not write.
func chunkOf(function *glua.LFunction) *chunk {
	if function.IsG || len(function.Proto.Constants) == 0 {
		return nil
	}
	link, ok := function.Proto.Constants[len(function.Proto.Constants)-1].(*glua.LUserData)
	if !ok {
		return nil
	}
	return link.Value.(*chunk)
}
