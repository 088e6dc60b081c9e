package js

import (
	"strconv"

	"github.com/dop251/goja/ast"
	"github.com/dop251/goja/file"
	"github.com/dop251/goja/token"
	"github.com/dop251/goja/unistring"

	"github.com/pachost/pachost/scripting/internal/vmkit"
)

// A rewriter is the tree pass. It refuses source by panicking with a load fault.
type rewriter struct {
	*facts
	script  *script
	source  *file.File
	profile bool
	isGiven map[string]bool // the script's globals
	bigInts bool            // the file may use them, so its arithmetic is watched

	function *function
	segment  *vmkit.Segment // collects the prices of what is being rewritten
	at       file.Idx
	depth    int
}

// A function is what the pass knows of the function that it is in.
type function struct {
	name        string
	givesValues bool // a literal that it returns here need not be made afresh
	suspends    bool // it is a generator, or async
	jumps       jumps
	following   []ast.Statement // to come after the statement that is being rewritten
	prologue    []ast.Statement
	variables   []*ast.Binding // that the pass has added
}

// jumps counts the statements seen that leave the code round them.
type jumps struct{ breaks, continues, others int }

func (r *rewriter) line() int { return r.source.Position(int(r.at) - r.source.Base()).Line }

func (r *rewriter) refuse(message string) { panic(vmkit.LoadFault(r.script.file, r.line(), message)) }

func (r *rewriter) charge(instructions int) {
	var place vmkit.Place
	if r.profile {
		place = vmkit.Place{Function: r.function.name, Line: r.line()}
		r.script.functions[place.Line] = r.function.name
	}
	r.segment.Add(place, int64(instructions))
}

// enter moves to a node of the source, and returns the way back.
func (r *rewriter) enter(node ast.Node) (leave func()) {
	at := r.at
	if r.depth++; r.depth > vmkit.MaxTreeDepth {
		r.refuse(vmkit.TooDeep)
	}
	switch node := node.(type) {
	case *ast.CallExpression:
		r.at = node.LeftParenthesis
	case *ast.BinaryExpression, *ast.DotExpression, *ast.BracketExpression: // finding their start is a long walk
	default:
		r.at = max(node.Idx0(), 1)
	}
	return func() { r.at, r.depth = at, r.depth-1 }
}

func (r *rewriter) name(name string) *ast.Identifier {
	return &ast.Identifier{Name: unistring.NewFromString(name), Idx: r.at}
}

func (r *rewriter) text(text string) ast.Expression {
	return &ast.StringLiteral{Idx: r.at, Value: unistring.NewFromString(text)}
}

func (r *rewriter) helper(name string, args ...ast.Expression) ast.Expression {
	return &ast.CallExpression{Callee: r.name(name), LeftParenthesis: r.at, ArgumentList: args, RightParenthesis: r.at}
}

func statementOf(expression ast.Expression) ast.Statement {
	return &ast.ExpressionStatement{Expression: expression}
}

func (r *rewriter) integer(n int) ast.Expression {
	return &ast.NumberLiteral{Idx: r.at, Value: int64(n)}
}

// assign gives a function without a name none from its target.
func (r *rewriter) assign(target, value ast.Expression) ast.Expression {
	return &ast.AssignExpression{Operator: token.ASSIGN, Left: target, Right: value, ParenthesizedLeft: true}
}

func (r *rewriter) dot(object, name string) ast.Expression {
	return &ast.DotExpression{Left: r.name(object), Identifier: *r.name(name)}
}

// watched shows a value to one of the VM's watchers, and gives it. That takes goja less than half as long as a call.
func (r *rewriter) watched(watcher string, value ast.Expression) ast.Expression {
	if watcher == joinedName || watcher == templateName {
		return r.assign(r.dot(watcher, textField), value)
	}
	return r.assign(r.dot(watcher, "value"), value)
}

// temporary declares a variable in the present function.
func (r *rewriter) temporary() string {
	name := "%t" + strconv.Itoa(len(r.function.variables))
	r.function.variables = append(r.function.variables, &ast.Binding{Target: r.name(name)})
	return name
}

// payment reads the field of a payer that is named for a segment's price, or in a profile for its index.
func (r *rewriter) payment(payer string, segment *vmkit.Segment) ast.Expression {
	amount := segment.Price
	if r.profile {
		amount, r.script.segments = int64(len(r.script.segments)), append(r.script.segments, segment)
	}
	return r.dot(payer, strconv.FormatInt(amount, 10))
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
// statement that may jump.
type block struct {
	directives []ast.Statement // which must stay first
	runs       []run
}

type run struct {
	at         file.Idx
	segment    *vmkit.Segment
	statements []ast.Statement
}

func (r *rewriter) block(statements []ast.Statement) (b block) {
	directives := countDirectives(statements)
	b.directives, statements = statements[:directives:directives], statements[directives:]
	outer := r.segment
	b.runs = []run{{r.at, &vmkit.Segment{}, r.takeFollowing()}}
	for i, statement := range statements {
		last, before := &b.runs[len(b.runs)-1], r.function.jumps
		r.segment = last.segment
		r.statement(statement)
		last.statements = append(append(last.statements, r.withoutScope(statement)), r.takeFollowing()...)
		if r.function.jumps != before && i < len(statements)-1 {
			b.runs = append(b.runs, run{at: max(statements[i+1].Idx0(), 1), segment: &vmkit.Segment{}})
		}
	}
	r.segment = outer
	return b
}

// after adds the price of starting a function, a turn of a loop or the like.
func (b block) after(head *vmkit.Segment) block {
	b.runs[0].segment.Include(head)
	return b
}

// paid gives the block its payments, the first of them through the given payer.
func (r *rewriter) paid(b block, payer string) []ast.Statement {
	at, statements := r.at, b.directives
	for _, run := range b.runs {
		if r.at = run.at; !run.segment.IsFree(r.profile) {
			statements = append(statements, statementOf(r.payment(payer, run.segment)))
		}
		statements, payer = append(statements, run.statements...), payName
	}
	r.at = at
	return statements
}

func (r *rewriter) plainBlock(statements []ast.Statement) []ast.Statement {
	return r.paid(r.block(statements), payName)
}

func (r *rewriter) takeFollowing() (following []ast.Statement) {
	following, r.function.following = r.function.following, nil
	return following
}

func countDirectives(statements []ast.Statement) int {
	for i, statement := range statements {
		if statement, ok := statement.(*ast.ExpressionStatement); !ok {
			return i
		} else if _, isText := statement.Expression.(*ast.StringLiteral); !isText {
			return i
		}
	}
	return len(statements)
}
