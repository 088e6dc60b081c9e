package js

import (
	"github.com/dop251/goja/ast"
	"github.com/dop251/goja/token"

	"github.com/pachost/pachost/scripting/internal/price"
)

func (r *rewriter) assignment(e *ast.AssignExpression) ast.Expression {
	r.charge(price.Assignment)
	joins := e.Operator == token.PLUS && r.countTexts(e.Left)+r.countTexts(e.Right) > 1
	e.Right = r.destructured(e.Left, r.named(e.Right, e.Left), false)
	name, isName := e.Left.(*ast.Identifier)
	list, isList := e.Left.(*ast.ArrayPattern)
	switch {
	case e.Operator == token.EXPONENT:
		return r.powerAssignment(e)
	case isList && list.Rest != nil:
		return r.helper(sourceName, e)
	case isName && r.variables[name].ownName: // goja leaves the value on its stack unless something takes it
		return &ast.BracketExpression{Left: &ast.ArrayLiteral{LeftBracket: r.at, Value: []ast.Expression{e}}, Member: r.integer(0)}
	case joins && isName && r.variables[name].scope != nil:
		sum := &ast.BinaryExpression{Operator: token.PLUS, Left: name, Right: e.Right}
		return r.assign(name, r.watched(joinedName, r.watchBigInt(sum, token.PLUS)))
	case joins:
		return r.watched(joinedName, r.watchBigInt(e, e.Operator))
	}
	return r.watchBigInt(e, e.Operator)
}

func (r *rewriter) binary(e *ast.BinaryExpression) ast.Expression {
	if e.Operator == token.PLUS {
		if r.sum(e) > 1 {
			return r.watched(joinedName, r.watchBigInt(e, e.Operator))
		}
		return r.watchBigInt(e, e.Operator)
	}
	r.charge(price.Operator)
	e.Left, e.Right = r.expression(e.Left), r.expression(e.Right)
	if e.Operator == token.EXPONENT {
		return r.helper(powerName, e.Left, e.Right)
	}
	return r.watchBigInt(e, e.Operator)
}

// sum rewrites a chain of +, and counts its operands that may be long strings. Only its last result need be watched, and
// only if there are two of those, since a number can lengthen a string only a little.
func (r *rewriter) sum(e *ast.BinaryExpression) (texts int) {
	defer r.enter(e)()
	r.charge(price.Operator)
	if left, ok := e.Left.(*ast.BinaryExpression); ok && left.Operator == token.PLUS {
		texts = r.sum(left)
	} else {
		texts = r.countTexts(e.Left)
		e.Left = r.expression(e.Left)
	}
	texts += r.countTexts(e.Right)
	e.Right = r.expression(e.Right)
	return texts
}

// countTexts is 1 for an operand that may be a long string, and otherwise 0.
func (r *rewriter) countTexts(operand ast.Expression) int {
	if _, isUnary := operand.(*ast.UnaryExpression); isUnary || r.isNumber(operand) { // typeof's words are short
		return 0
	}
	return 1
}

func (r *rewriter) watchBigInt(result ast.Expression, operator token.Token) ast.Expression {
	switch operator {
	case token.PLUS, token.MINUS, token.MULTIPLY, token.SLASH, token.SHIFT_LEFT, token.SHIFT_RIGHT, token.OR, token.EXCLUSIVE_OR:
		if r.bigInts {
			return r.watched(bigName, result)
		}
	}
	return result
}

// powerAssignment spells out **=, reading the target's object and key once.
func (r *rewriter) powerAssignment(e *ast.AssignExpression) ast.Expression {
	var parts []*ast.Expression
	switch target := e.Left.(type) {
	case *ast.DotExpression:
		parts = append(parts, &target.Left)
	case *ast.PrivateDotExpression:
		parts = append(parts, &target.Left)
	case *ast.BracketExpression:
		parts = append(parts, &target.Left, &target.Member)
	}
	held := &ast.ArrayLiteral{LeftBracket: r.at}
	for _, part := range parts {
		if _, isSuper := (*part).(*ast.SuperExpression); !isSuper {
			index := r.integer(len(held.Value))
			held.Value = append(held.Value, *part)
			*part = &ast.BracketExpression{Left: r.name(valueName), Member: index, LeftBracket: r.at}
		}
	}
	e.Operator, e.Right = token.ASSIGN, r.helper(powerName, e.Left, e.Right)
	return &ast.SequenceExpression{Sequence: []ast.Expression{r.assign(r.name(valueName), held), e}}
}
