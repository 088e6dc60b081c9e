package lua

import (
	"slices"
	"strconv"

	"github.com/yuin/gopher-lua/ast"

	"github.com/pachost/pachost/scripting/internal/price"
	"github.com/pachost/pachost/scripting/internal/vmkit"
)

// The names that the tree pass adds. No source can spell them.
const (
	concatName  = "%concat"
	moduloName  = "%modulo"
	powerName   = "%power"
	spreadName  = "%spread"
	buildName   = "%build"
	declareName = "%declare"
)

var helperNames = []string{concatName, moduloName, powerName, spreadName, buildName, declareName}

const (
	// maxFunctions bounds the compiler's memory, which is 16 KB for each.
	maxFunctions = 5000
	// maxConstantSearch bounds the compiler's time: it searches a function's constants at each use of one.
	maxConstantSearch = 200_000_000
)

// A rewriter is the tree pass. It refuses source by panicking with a load fault.
type rewriter struct {
	chunk *chunk

	function *function
	segment  *vmkit.Segment // collects the prices of what is being rewritten
	line     int
	depth    int

	// These count what has been seen so far.
	functions       int
	constantSearch  int
	testedConstants int
}

// A function is what the pass knows of the function that it is in.
type function struct {
	name      string
	outer     *function
	locals    []string
	constants map[string]bool
	varargs   bool               // it uses ... or arg
	jumps     int                // how many returns, gotos and unfinished breaks have been seen
	breaks    []*ast.DoBlockStmt // of the innermost loop
}

func (r *rewriter) refuse(message string) {
	panic(vmkit.LoadFault(r.chunk.file, max(1, r.line), message))
}

func (r *rewriter) place() vmkit.Place { return vmkit.Place{Function: r.function.name, Line: r.line} }

func (r *rewriter) charge(instructions int) { r.segment.Add(r.place(), int64(instructions)) }

// enter moves to a node of the source, and returns the way back.
func (r *rewriter) enter(node ast.PositionHolder) (leave func()) {
	line := r.line
	if node.Line() > 0 {
		r.line = node.Line()
	}
	if r.depth++; r.depth > vmkit.MaxTreeDepth {
		r.refuse(vmkit.TooDeep)
	}
	return func() { r.line, r.depth = line, r.depth-1 }
}

// placed gives a node a site on the present line.
func placed[T ast.PositionHolder](r *rewriter, node T, operands ...operand) T {
	last := r.chunk.sites[len(r.chunk.sites)-1]
	if last.Place != r.place() || len(last.operands)+len(operands) > 0 || last.segment != nil || last.items+last.fields > 0 {
		return placedAt(r, node, site{operands: operands})
	}
	node.SetLine(len(r.chunk.sites) - 1)
	node.SetLastLine(len(r.chunk.sites) - 1)
	return node
}

// placedAt gives a node a site of its own.
func placedAt[T ast.PositionHolder](r *rewriter, node T, at site) T {
	at.Place = r.place()
	r.chunk.sites = append(r.chunk.sites, at)
	node.SetLine(len(r.chunk.sites) - 1)
	node.SetLastLine(len(r.chunk.sites) - 1)
	return node
}

func (r *rewriter) name(name string) ast.Expr { return placed(r, &ast.IdentExpr{Value: name}) }

func (r *rewriter) integer(n int64) ast.Expr {
	text := strconv.FormatInt(n, 10)
	r.useConstant(text)
	return placed(r, &ast.NumberExpr{Value: text})
}

func (r *rewriter) useConstant(text string) {
	r.function.constants[text] = true
	if r.constantSearch += len(r.function.constants); r.constantSearch > maxConstantSearch {
		r.refuse("one function has too many different names and numbers; write the data as a table, in { }")
	}
}

// helper calls one of the VM's helpers for a single value.
func (r *rewriter) helper(name string, args []ast.Expr, operands ...operand) *ast.FuncCallExpr {
	return placed(r, &ast.FuncCallExpr{Func: r.name(name), Args: args, AdjustRet: true}, operands...)
}

func (r *rewriter) helperStatement(name string, args ...ast.Expr) ast.Stmt {
	return placed(r, &ast.FuncCallStmt{Expr: r.helper(name, args)})
}

func (r *rewriter) group(statements ...ast.Stmt) *ast.DoBlockStmt {
	return placed(r, &ast.DoBlockStmt{Stmts: statements})
}

func (r *rewriter) declare(names []string, values ...ast.Expr) ast.Stmt {
	return placed(r, &ast.LocalAssignStmt{Names: names, Exprs: values})
}

// getter is a function that returns a local.
func (r *rewriter) getter(name string) ast.Expr {
	body := placed(r, &ast.ReturnStmt{Exprs: []ast.Expr{r.name(name)}})
	r.countFunction()
	return placed(r, &ast.FunctionExpr{ParList: &ast.ParList{}, Stmts: []ast.Stmt{body}})
}

func (r *rewriter) countFunction() {
	if r.functions++; r.functions > maxFunctions {
		r.refuse("the file has too many functions and gotos; the limit is " + strconv.Itoa(maxFunctions))
	}
}

// payment stands for paying for a segment. It compiles to one instruction, which [chunk.patch] replaces.
func (r *rewriter) payment(segment *vmkit.Segment) []ast.Stmt {
	if segment.IsFree(r.chunk.profiled) {
		return nil
	}
	return []ast.Stmt{r.group(placedAt(r, &ast.LocalAssignStmt{Names: []string{"%payment"}}, site{segment: segment}))}
}

// priced runs rewrite with a segment of its own, and returns that.
func (r *rewriter) priced(rewrite func()) *vmkit.Segment {
	outer, segment := r.segment, &vmkit.Segment{}
	r.segment = segment
	rewrite()
	r.segment = outer
	return segment
}

// A block is statements that have been rewritten, but not yet given their payments. A new segment starts after each
// statement that may jump, and after each label.
type block struct {
	segments []*vmkit.Segment
	runs     [][]ast.Stmt
}

// block rewrites statements in a scope of their own, in which the given names are local. If tail is set, it rewrites
// whatever else belongs to that scope.
func (r *rewriter) block(statements []ast.Stmt, names []string, tail func()) block {
	outer, scope := r.segment, len(r.function.locals)
	r.function.locals = append(r.function.locals, names...)
	b := block{[]*vmkit.Segment{{}}, [][]ast.Stmt{nil}}
	for _, statement := range statements {
		last, jumps := len(b.runs)-1, r.function.jumps
		r.segment = b.segments[last]
		b.runs[last] = append(b.runs[last], r.statement(statement)...)
		if _, isLabel := statement.(*ast.LabelStmt); isLabel || r.function.jumps != jumps {
			b.segments, b.runs = append(b.segments, &vmkit.Segment{}), append(b.runs, nil)
		}
	}
	if r.segment = b.segments[0]; tail != nil {
		tail()
	}
	r.segment, r.function.locals = outer, r.function.locals[:scope]
	return b
}

// after adds the price of starting a function, or a turn of a loop.
func (b block) after(head *vmkit.Segment) block {
	b.segments[0].Include(head)
	return b
}

func (r *rewriter) paid(b block) (statements []ast.Stmt) {
	for i, run := range b.runs {
		statements = append(append(statements, r.payment(b.segments[i])...), run...)
	}
	return statements
}

func (r *rewriter) file(statements []ast.Stmt) *ast.FunctionExpr {
	r.line = 1
	return r.functionBody(&ast.FunctionExpr{ParList: &ast.ParList{HasVargs: true}, Stmts: statements}, vmkit.FileLevel)
}

func (r *rewriter) functionBody(node *ast.FunctionExpr, name string) *ast.FunctionExpr {
	r.countFunction()
	r.function = &function{name: name, outer: r.function, constants: map[string]bool{}}
	names := node.ParList.Names
	if node.ParList.HasVargs && r.function.outer != nil {
		names = append(slices.Clip(names), "arg")
	}
	entry := r.priced(func() { r.charge(price.FunctionEntry) })
	// The compiler crashes on a label that ends a function, unless it is in a block.
	body := r.group(r.paid(r.block(node.Stmts, names, nil).after(entry))...)
	// NaN equals no constant of the script's, so these two are the function's first, and are the extension's alone.
	reserved := r.declare([]string{"%first", "%second"}, &ast.NumberExpr{Value: "nan"}, &ast.NumberExpr{Value: "nan"})
	node.Stmts = []ast.Stmt{r.group(reserved), body}
	// Otherwise each call would fill a table called arg.
	node.ParList.HasVargs = node.ParList.HasVargs && r.function.varargs
	placed(r, node)
	r.function = r.function.outer
	return node
}
