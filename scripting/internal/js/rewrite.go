package js

import (
	"cmp"
	"slices"

	"github.com/dop251/goja/ast"
	"github.com/dop251/goja/file"
	"github.com/dop251/goja/unistring"

	"github.com/pachost/pachost/scripting/internal/price"
	"github.com/pachost/pachost/scripting/internal/vmkit"
)

// The names that the tree pass adds. No source can spell them.
const (
	payName      = "%pay"
	enterName    = "%enter" // pays at the start of a function
	joinedName   = "%joined"
	templateName = "%template"
	bigName      = "%big"
	powerName    = "%power"
	itemsName    = "%items"
	fieldsName   = "%fields"
	keysName     = "%keys"
	declareName  = "%declare"
	valueName    = "%value" // a scratch variable, which is read before any of the script's code can run
)

// A rewriter is the tree pass. It refuses source by panicking with a load fault.
type rewriter struct {
	script  *script
	source  *file.File
	profile bool
	bigInts bool // the file may use them, so its arithmetic is watched

	function string
	segment  *vmkit.Segment // collects the prices of what is being rewritten
	at       file.Idx
	depth    int
	jumps    jumps
	rests    []ast.Statement // that pay for the rest elements of patterns, once those have been filled
}

// jumps counts the statements seen that leave the code round them.
type jumps struct{ breaks, continues, others int }

func (r *rewriter) line() int { return r.source.Position(int(r.at) - r.source.Base()).Line }

func (r *rewriter) refuse(message string) { panic(vmkit.LoadFault(r.script.file, r.line(), message)) }

func (r *rewriter) charge(instructions int) {
	var place vmkit.Place
	if r.profile {
		place = vmkit.Place{Function: r.function, Line: r.line()}
		r.script.functions[place.Line] = r.function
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

// payment calls a helper with a segment's price, or in a profile with its index.
func (r *rewriter) payment(helper string, segment *vmkit.Segment) ast.Expression {
	amount := segment.Price
	if r.profile {
		amount, r.script.segments = int64(len(r.script.segments)), append(r.script.segments, segment)
	}
	return r.helper(helper, &ast.NumberLiteral{Idx: r.at, Value: amount})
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
	for len(statements) > 0 && isDirective(statements[0]) {
		b.directives, statements = append(b.directives, statements[0]), statements[1:]
	}
	outer := r.segment
	b.runs = []run{{r.at, &vmkit.Segment{}, r.takeRests()}}
	for i, statement := range statements {
		last, before := &b.runs[len(b.runs)-1], r.jumps
		r.segment = last.segment
		r.statement(statement)
		last.statements = append(append(last.statements, statement), r.takeRests()...)
		if r.jumps != before && i < len(statements)-1 {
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

// paid gives the block its payments, the first of them through the given helper.
func (r *rewriter) paid(b block, helper string) []ast.Statement {
	at, statements := r.at, b.directives
	for _, run := range b.runs {
		if r.at = run.at; !run.segment.IsFree(r.profile) {
			statements = append(statements, statementOf(r.payment(helper, run.segment)))
		}
		statements, helper = append(statements, run.statements...), payName
	}
	r.at = at
	return statements
}

func (r *rewriter) plainBlock(statements []ast.Statement) []ast.Statement {
	return r.paid(r.block(statements), payName)
}

func (r *rewriter) takeRests() (rests []ast.Statement) {
	rests, r.rests = r.rests, nil
	return rests
}

func isDirective(statement ast.Statement) bool {
	if statement, ok := statement.(*ast.ExpressionStatement); ok {
		_, isText := statement.Expression.(*ast.StringLiteral)
		return isText
	}
	return false
}

func (r *rewriter) file(tree *ast.Program) {
	r.at = 1
	declarations := r.hookDeclarations(tree)
	body := &ast.BlockStatement{LeftBrace: 1, List: tree.Body}
	r.functionBody(vmkit.FileLevel, &ast.ParameterList{}, body)
	first := slices.IndexFunc(body.List, func(s ast.Statement) bool { return !isDirective(s) })
	body.List = slices.Insert(body.List, first, declarations...)
	main := &ast.FunctionLiteral{
		Function: 1, Name: r.name(vmkit.FileLevel), ParameterList: &ast.ParameterList{}, Body: body,
		DeclarationList: tree.DeclarationList,
	}
	// The helpers belong to a function round the file's, whose "arguments" would give them away.
	parameters := &ast.ParameterList{List: []*ast.Binding{{Target: r.name(payName)}, {Target: r.name(enterName)}}}
	for _, helper := range helpers {
		parameters.List = append(parameters.List, &ast.Binding{Target: r.name(helper.name)})
	}
	parameters.List = append(parameters.List, &ast.Binding{Target: r.name(valueName)})
	tree.Body, tree.DeclarationList = []ast.Statement{statementOf(r.arrow(parameters, main))}, nil
}

func (r *rewriter) arrow(parameters *ast.ParameterList, result ast.Expression) ast.Expression {
	return &ast.ArrowFunctionLiteral{Start: r.at, ParameterList: parameters, Body: &ast.ExpressionBody{Expression: result}}
}

// hookDeclarations give the VM a way to read each name at the top of the file.
func (r *rewriter) hookDeclarations(tree *ast.Program) (declarations []ast.Statement) {
	var names []ast.Expression
	for _, statement := range tree.Body {
		var bindings []*ast.Binding
		switch s := statement.(type) {
		case *ast.FunctionDeclaration:
			names = append(names, s.Function.Name)
		case *ast.LexicalDeclaration:
			bindings = s.List
		case *ast.VariableStatement:
			bindings = s.List
		}
		for _, binding := range bindings {
			names = append(names, binding.Target)
		}
	}
	for _, name := range names {
		if name, ok := name.(*ast.Identifier); ok {
			r.at = name.Idx
			r.script.topLevel[name.Name.String()] = r.line()
			reader := r.arrow(&ast.ParameterList{}, r.name(name.Name.String()))
			declarations = append(declarations, statementOf(r.helper(declareName, r.text(name.Name.String()), reader)))
		}
	}
	r.at = 1
	return declarations
}

// functionBody rewrites any kind of function.
func (r *rewriter) functionBody(name string, parameters *ast.ParameterList, body ast.ConciseBody) {
	outer := *r
	r.function, r.rests = cmp.Or(name, vmkit.Anonymous), nil
	head := r.priced(func() {
		r.charge(price.FunctionEntry)
		for _, parameter := range parameters.List {
			r.pattern(parameter.Target, true)
			parameter.Initializer = r.deferred(parameter.Initializer, parameter.Target)
		}
		r.pattern(parameters.Rest, true)
	})
	switch body := body.(type) {
	case *ast.BlockStatement:
		body.List = r.paid(r.block(body.List).after(head), enterName)
	case *ast.ExpressionBody:
		var steps []ast.Expression
		for _, rest := range r.takeRests() {
			steps = append(steps, rest.(*ast.ExpressionStatement).Expression)
		}
		head.Include(r.priced(func() { steps = append(steps, r.expression(body.Expression)) }))
		body.Expression = &ast.SequenceExpression{Sequence: slices.Insert(steps, 0, r.payment(enterName, head))}
	}
	r.function, r.rests, r.jumps = outer.function, outer.rests, outer.jumps
}

// deferred rewrites a default value or a field's, which pays for itself since it runs outside any block.
func (r *rewriter) deferred(value, target ast.Expression) ast.Expression {
	switch value.(type) {
	case nil, *ast.FunctionLiteral, *ast.ArrowFunctionLiteral, *ast.ClassLiteral: // wrapping would cost them their names
		return r.named(value, target)
	}
	segment := r.priced(func() { value = r.expression(value) })
	if segment.Price == 0 {
		return value
	}
	return &ast.SequenceExpression{Sequence: []ast.Expression{r.payment(enterName, segment), value}}
}
