package js

import (
	"github.com/dop251/goja/ast"
	"github.com/dop251/goja/token"

	"github.com/pachost/pachost/scripting/internal/price"
	"github.com/pachost/pachost/scripting/internal/vmkit"
)

// statement rewrites in place, so that a label stays on its loop.
func (r *rewriter) statement(statement ast.Statement) {
	defer r.enter(statement)()
	switch s := statement.(type) {
	case *ast.ExpressionStatement:
		s.Expression = r.expression(s.Expression)
	case *ast.VariableStatement:
		r.bindings(s.List)
	case *ast.LexicalDeclaration:
		r.bindings(s.List)
	case *ast.FunctionDeclaration:
		r.charge(price.Assignment)
		r.expression(s.Function)
	case *ast.ClassDeclaration:
		r.charge(price.Assignment)
		r.expression(s.Class)
	case *ast.BlockStatement:
		s.List = r.plainBlock(s.List)
	case *ast.LabelledStatement:
		r.statement(s.Statement)
	case *ast.IfStatement:
		s.Test = r.expression(s.Test)
		either, or := r.block(statementsOf(s.Consequent)), r.block(statementsOf(s.Alternate))
		r.segment.Prepay(either.runs[0].segment, or.runs[0].segment)
		if s.Consequent = r.braced(either); s.Alternate != nil {
			s.Alternate = r.braced(or)
		}
	case *ast.SwitchStatement:
		r.switchStatement(s)
	case *ast.TryStatement:
		r.try(s)
	case *ast.WhileStatement, *ast.DoWhileStatement, *ast.ForStatement, *ast.ForInStatement, *ast.ForOfStatement:
		outer := r.jumps
		r.loop(s)
		r.jumps.breaks, r.jumps.continues = outer.breaks, outer.continues
	case *ast.ReturnStatement:
		r.jumps.others++
		s.Argument = r.expression(s.Argument)
	case *ast.ThrowStatement:
		r.jumps.others++
		s.Argument = r.expression(s.Argument)
	case *ast.BranchStatement:
		r.branch(s)
	case *ast.EmptyStatement, *ast.DebuggerStatement:
	case *ast.WithStatement: // its object could stand in for the helpers
		r.refuse("with is not allowed; write the object's name before each field")
	default:
		r.refuse("this kind of statement is not supported")
	}
}

func (r *rewriter) branch(s *ast.BranchStatement) {
	switch {
	case s.Label != nil:
		r.jumps.others++
	case s.Token == token.BREAK:
		r.jumps.breaks++
	default:
		r.jumps.continues++
	}
}

// statementsOf opens the body of a branch or a loop, which may be nil or lack braces.
func statementsOf(body ast.Statement) []ast.Statement {
	switch body := body.(type) {
	case nil:
		return nil
	case *ast.BlockStatement:
		return body.List
	}
	return []ast.Statement{body}
}

func (r *rewriter) braced(b block) *ast.BlockStatement {
	return &ast.BlockStatement{LeftBrace: r.at, List: r.paid(b, payName), RightBrace: r.at}
}

func (r *rewriter) body(body ast.Statement, head *vmkit.Segment) *ast.BlockStatement {
	return r.braced(r.block(statementsOf(body)).after(head))
}

func (r *rewriter) switchStatement(s *ast.SwitchStatement) {
	breaks := r.jumps.breaks
	s.Discriminant = r.expression(s.Discriminant)
	for _, clause := range s.Body {
		r.charge(price.Operator)
		clause.Test, clause.Consequent = r.expression(clause.Test), r.plainBlock(clause.Consequent)
	}
	r.jumps.breaks = breaks
}

func (r *rewriter) try(s *ast.TryStatement) {
	s.Body.List = r.plainBlock(s.Body.List)
	if s.Catch != nil {
		s.Catch.Body = r.body(s.Catch.Body, r.priced(func() {
			r.charge(vmkit.ThrowPrice)
			r.pattern(s.Catch.Parameter, true)
		}))
	}
	if s.Finally != nil {
		s.Finally = r.body(s.Finally, r.priced(func() { r.charge(price.Operator) }))
	}
}

func (r *rewriter) loop(statement ast.Statement) {
	turn := r.priced(func() { r.charge(price.LoopTurn) })
	eachTurn := func(expression *ast.Expression) *vmkit.Segment {
		segment := r.priced(func() { *expression = r.expression(*expression) })
		turn.Include(segment)
		return segment
	}
	switch s := statement.(type) {
	case *ast.WhileStatement:
		r.segment.Include(eachTurn(&s.Test))
		s.Body = r.body(s.Body, turn)
	case *ast.DoWhileStatement:
		eachTurn(&s.Test)
		s.Body = r.body(s.Body, turn)
	case *ast.ForStatement:
		switch start := s.Initializer.(type) {
		case *ast.ForLoopInitializerExpression:
			start.Expression = r.expression(start.Expression)
		case *ast.ForLoopInitializerVarDeclList:
			r.bindings(start.List)
		case *ast.ForLoopInitializerLexicalDecl:
			r.bindings(start.LexicalDeclaration.List)
		}
		r.segment.Include(eachTurn(&s.Test))
		eachTurn(&s.Update)
		s.Body = r.body(s.Body, turn)
	case *ast.ForInStatement:
		s.Source = r.helper(keysName, r.iteration(s.Source, s.Into, turn))
		s.Body = r.body(s.Body, turn)
	case *ast.ForOfStatement:
		s.Source = r.iteration(s.Source, s.Into, turn)
		s.Body = r.body(s.Body, turn)
	}
}

// iteration rewrites the head of for...in or for...of, and returns its source.
func (r *rewriter) iteration(source ast.Expression, into ast.ForInto, turn *vmkit.Segment) ast.Expression {
	r.charge(price.Call + price.Index)
	source = r.expression(source)
	turn.Include(r.priced(func() {
		r.charge(price.CountedTurn)
		switch into := into.(type) {
		case *ast.ForIntoVar:
			r.bindings([]*ast.Binding{into.Binding})
		case *ast.ForDeclaration:
			r.pattern(into.Target, true)
		case *ast.ForIntoExpression:
			r.pattern(into.Expression, true)
		}
	}))
	return source
}

func (r *rewriter) bindings(bindings []*ast.Binding) {
	for _, binding := range bindings {
		if binding.Initializer == nil {
			r.pattern(binding.Target, true)
			continue
		}
		r.charge(price.Assignment)
		binding.Initializer = r.destructured(binding.Target, r.named(binding.Initializer, binding.Target), true)
	}
}

// destructured rewrites a target, and returns its value, paid for if a rest element is about to copy it.
func (r *rewriter) destructured(target, value ast.Expression, declares bool) ast.Expression {
	rests := len(r.rests)
	r.pattern(target, declares)
	switch target := target.(type) {
	case *ast.ArrayPattern:
		if target.Rest != nil {
			r.rests, value = r.rests[:max(rests, len(r.rests)-1)], r.helper(itemsName, value)
		}
	case *ast.ObjectPattern:
		if target.Rest != nil {
			r.rests, value = r.rests[:max(rests, len(r.rests)-1)], r.helper(fieldsName, value)
		}
	}
	return value
}

// pattern rewrites what a value is put into. Where it declares names, a statement can follow, to pay for a rest.
func (r *rewriter) pattern(target ast.Expression, declares bool) {
	if target == nil {
		return
	}
	defer r.enter(target)()
	var rest ast.Expression
	switch t := target.(type) {
	case *ast.Identifier:
		r.script.names[t.Name.String()] = true
	case *ast.AssignExpression: // a target with a default
		r.pattern(t.Left, declares)
		t.Right = r.deferred(t.Right, t.Left)
	case *ast.ArrayPattern:
		r.charge(price.Allocation + (price.Index+price.Assignment)*len(t.Elements))
		for _, element := range t.Elements {
			r.pattern(element, declares)
		}
		rest = t.Rest
	case *ast.ObjectPattern:
		r.charge((price.Index + price.Assignment) * len(t.Properties))
		for _, property := range t.Properties {
			switch p := property.(type) {
			case *ast.PropertyShort:
				p.Initializer = r.deferred(p.Initializer, &p.Name)
			case *ast.PropertyKeyed:
				p.Key = r.key(p.Key, p.Computed)
				r.pattern(p.Value, declares)
			}
		}
		rest = t.Rest
	default:
		r.expression(target)
	}
	r.pattern(rest, declares)
	if name, ok := rest.(*ast.Identifier); ok && declares {
		r.rests = append(r.rests, statementOf(r.helper(fieldsName, r.name(name.Name.String()))))
	}
}
