package js

import (
	"slices"

	"github.com/dop251/goja/ast"
	"github.com/dop251/goja/token"

	"github.com/pachost/pachost/scripting/internal/price"
	"github.com/pachost/pachost/scripting/internal/vmkit"
)

func (r *rewriter) loop(statement ast.Statement) {
	turn := r.priced(func() { r.charge(price.LoopTurn) })
	switch s := statement.(type) {
	case *ast.WhileStatement:
		r.segment.Include(r.eachTurn(&s.Test, turn))
		s.Body = r.body(s.Body, turn)
	case *ast.DoWhileStatement:
		r.eachTurn(&s.Test, turn)
		s.Body = r.body(s.Body, turn)
	case *ast.ForStatement:
		r.countedLoop(s, turn)
	case *ast.ForInStatement:
		r.charge(price.Call)
		s.Source = r.helper(keysName, r.expression(s.Source))
		s.Into = r.into(s.Into, turn, price.CountedTurn-price.Element) // each key is paid for when the loop starts
		s.Body = r.body(s.Body, turn)
	case *ast.ForOfStatement:
		r.iteration(s, turn)
	}
}

func (r *rewriter) eachTurn(expression *ast.Expression, turn *vmkit.Segment) *vmkit.Segment {
	segment := r.priced(func() { *expression = r.expression(*expression) })
	turn.Include(segment)
	return segment
}

func (r *rewriter) countedLoop(s *ast.ForStatement, turn *vmkit.Segment) {
	switch start := s.Initializer.(type) {
	case *ast.ForLoopInitializerExpression:
		start.Expression = r.expression(start.Expression)
	case *ast.ForLoopInitializerVarDeclList:
		r.bindings(start.List)
	case *ast.ForLoopInitializerLexicalDecl:
		r.bindings(start.LexicalDeclaration.List)
		if widened, ok := r.withoutScope(&start.LexicalDeclaration).(*ast.VariableStatement); ok {
			s.Initializer = &ast.ForLoopInitializerVarDeclList{Var: widened.Var, List: widened.List}
		}
	}
	if test, ok := s.Test.(*ast.BinaryExpression); ok && s.Update != nil && isPlainBound(test) { // paid once, as Lua's is
		s.Test = r.expression(s.Test)
		turn.Include(r.priced(func() { r.charge(price.Operator) }))
	} else {
		r.segment.Include(r.eachTurn(&s.Test, turn))
	}
	r.eachTurn(&s.Update, turn)
	s.Body = r.body(s.Body, turn)
}

// isPlainBound reports whether a test compares a name with one or two fields or operators, as i < list.length - 1 does.
func isPlainBound(test *ast.BinaryExpression) bool {
	const most = 2
	var steps func(e ast.Expression, depth int) int
	steps = func(expression ast.Expression, depth int) int {
		if depth > most {
			return most + 1
		}
		switch e := expression.(type) {
		case *ast.Identifier, *ast.NumberLiteral, *ast.ThisExpression:
			return 0
		case *ast.DotExpression:
			return 1 + steps(e.Left, depth+1)
		case *ast.BinaryExpression:
			if e.Operator == token.PLUS || e.Operator == token.MINUS || e.Operator == token.MULTIPLY {
				return 1 + steps(e.Left, depth+1) + steps(e.Right, depth+1)
			}
		}
		return most + 1
	}
	_, isName := test.Left.(*ast.Identifier)
	comparisons := []token.Token{token.LESS, token.LESS_OR_EQUAL, token.GREATER, token.GREATER_OR_EQUAL}
	return isName && slices.Contains(comparisons, test.Operator) && steps(test.Right, 0) <= most
}

// into rewrites the variable of for...in or for...of, and adds to the price of a turn.
func (r *rewriter) into(into ast.ForInto, turn *vmkit.Segment, step int) ast.ForInto {
	turn.Include(r.priced(func() {
		r.charge(step)
		switch into := into.(type) {
		case *ast.ForIntoVar:
			r.bindings([]*ast.Binding{into.Binding})
		case *ast.ForDeclaration:
			r.pattern(into.Target, true)
		case *ast.ForIntoExpression:
			r.pattern(into.Expression, true)
		}
	}))
	if declaration, ok := into.(*ast.ForDeclaration); ok && r.widen(&ast.Binding{Target: declaration.Target}) {
		return &ast.ForIntoVar{Binding: &ast.Binding{Target: declaration.Target}}
	}
	return into
}

// iteration rewrites for...of to go through a [cursor] where it can.
func (r *rewriter) iteration(s *ast.ForOfStatement, turn *vmkit.Segment) {
	if r.charge(price.Call); s.Await {
		s.Source = r.expression(s.Source)
		r.into(s.Into, turn, price.CountedTurn)
		s.Body = r.body(s.Body, turn)
		return
	}
	if r.cleansUp {
		defer r.returnAfresh()()
	}
	var list *ast.ArrayPattern
	declaration, unpacks := s.Into.(*ast.ForDeclaration)
	if unpacks {
		list, unpacks = r.movableList(declaration.Target)
	}
	source, step := r.loopSource(s.Source, unpacks && len(list.Elements) <= 2)
	if s.Source = source; !unpacks {
		s.Into = r.into(s.Into, turn, step)
		s.Body = r.body(s.Body, turn)
		return
	}
	loop, item, kind := r.temporary(), r.temporary(), token.LET
	if declaration.IsConst {
		kind = token.CONST
	}
	s.Source, s.Into = r.assign(r.name(loop), source), &ast.ForIntoExpression{Expression: r.name(item)}
	r.into(s.Into, turn, step)
	value := r.helper(turnName, r.name(item), r.integer(len(list.Elements)), r.integer(countTargets(list)), r.name(loop))
	s.Body = r.braces(r.declaration(kind, r.byIndex(list), value), r.body(s.Body, turn))
}

// loopSource rewrites what for...of goes over, and gives the price of a step. With pairs, each item is taken apart at once.
func (r *rewriter) loopSource(source ast.Expression, pairs bool) (rewritten ast.Expression, step int) {
	mode := &ast.BooleanLiteral{Idx: r.at, Value: pairs}
	if keys, values, ok := partsOfLiteral(source); ok && keys == nil {
		r.expression(source)
		return r.helper(eachName, values...), price.CountedTurn
	}
	call, ok := source.(*ast.CallExpression)
	if !ok {
		return r.helper(loopName, r.expression(source), mode, r.text("")), price.CountedTurn
	}
	method := r.builtinMethod(call)
	callee, _ := call.Callee.(*ast.DotExpression)
	switch {
	case method == "entries" && pairs && len(call.ArgumentList) == 0 && isPlainReceiver(callee.Left):
		return r.helper(entriesName, r.expression(callee.Left)), price.CountedTurn
	case (method == "keys" || method == "values" || method == "entries" && pairs) && nameOf(callee.Left) == "Object" &&
		len(call.ArgumentList) == 1 && isPlainReceiver(call.ArgumentList[0]):
		listing := r.helper(listingName, r.expression(callee.Left), r.text(method), r.expression(call.ArgumentList[0]))
		return listing, price.CountedTurn - price.Element // each key is paid for when the loop starts
	}
	return r.helper(loopName, r.expression(source), mode, r.text(method)), price.CountedTurn
}

// isPlainReceiver reports whether an expression means the same as an argument of a helper.
func isPlainReceiver(expression ast.Expression) bool {
	switch expression.(type) {
	case *ast.SuperExpression, *ast.SpreadElement:
		return false
	}
	return true
}
