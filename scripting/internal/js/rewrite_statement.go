package js

import (
	"slices"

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
		s.Expression = r.effect(s.Expression)
	case *ast.VariableStatement:
		r.bindings(s.List)
	case *ast.LexicalDeclaration:
		r.bindings(s.List)
	case *ast.FunctionDeclaration:
		r.charge(price.Assignment)
		r.expression(s.Function)
		r.hoist(s)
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
		outer := r.function.jumps
		r.loop(s)
		r.function.jumps.breaks, r.function.jumps.continues = outer.breaks, outer.continues
	case *ast.ReturnStatement:
		r.function.jumps.others++
		s.Argument = r.result(s.Argument)
	case *ast.ThrowStatement:
		r.function.jumps.others++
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

// withoutScope turns let or const into var where no script could tell, since goja takes time to enter and leave a scope.
func (r *rewriter) withoutScope(statement ast.Statement) ast.Statement {
	s, ok := statement.(*ast.LexicalDeclaration)
	if !ok || !r.widen(s.List...) {
		return statement
	}
	for _, binding := range s.List {
		if binding.Initializer == nil {
			binding.Initializer = constantGlobals["undefined"]
		}
	}
	return &ast.VariableStatement{Var: s.Idx, List: s.List}
}

// widen declares names in the function as a whole, if all of them can be.
func (r *rewriter) widen(bindings ...*ast.Binding) bool {
	var declared []*ast.Binding
	for _, binding := range bindings {
		names := namesIn(binding.Target)
		if len(names) == 0 || slices.ContainsFunc(names, func(name *ast.Identifier) bool { return !r.variables[name].widens }) {
			return false
		}
		declared = append(declared, &ast.Binding{Target: binding.Target})
	}
	r.function.variables = append(r.function.variables, declared...)
	return true
}

// namesIn lists the names of a target that is one, or a flat pattern of them.
func namesIn(target ast.Expression) (names []*ast.Identifier) {
	if name, ok := target.(*ast.Identifier); ok {
		return append(names, name)
	}
	if record, ok := target.(*ast.ObjectPattern); ok && isFlat(record) {
		for _, property := range record.Properties {
			if short, isShort := property.(*ast.PropertyShort); isShort {
				names = append(names, &short.Name)
			} else {
				names = append(names, property.(*ast.PropertyKeyed).Value.(*ast.Identifier))
			}
		}
	}
	return names
}

func (r *rewriter) branch(s *ast.BranchStatement) {
	switch {
	case s.Label != nil:
		r.function.jumps.others++
	case s.Token == token.BREAK:
		r.function.jumps.breaks++
	default:
		r.function.jumps.continues++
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

func (r *rewriter) braces(statements ...ast.Statement) *ast.BlockStatement {
	return &ast.BlockStatement{LeftBrace: r.at, List: statements, RightBrace: r.at}
}

func (r *rewriter) braced(b block) *ast.BlockStatement { return r.braces(r.paid(b, payName)...) }

func (r *rewriter) body(body ast.Statement, head *vmkit.Segment) *ast.BlockStatement {
	return r.braced(r.block(statementsOf(body)).after(head))
}

func (r *rewriter) switchStatement(s *ast.SwitchStatement) {
	breaks := r.function.jumps.breaks
	s.Discriminant = r.expression(s.Discriminant)
	for _, clause := range s.Body {
		r.charge(price.Operator)
		clause.Test, clause.Consequent = r.expression(clause.Test), r.plainBlock(clause.Consequent)
	}
	r.function.jumps.breaks = breaks
}

func (r *rewriter) try(s *ast.TryStatement) {
	if s.Finally != nil {
		defer r.returnAfresh()()
	}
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
