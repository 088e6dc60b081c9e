package js

import (
	"github.com/dop251/goja/ast"
	"github.com/dop251/goja/token"

	"github.com/pachost/pachost/scripting/internal/price"
	"github.com/pachost/pachost/scripting/internal/vmkit"
)

// Prices of what goja makes much more slowly than a plain object.
const (
	classPrice  = 20
	regexpPrice = 10
	resumePrice = 6 // of a yield or an await
)

func (r *rewriter) expression(expression ast.Expression) ast.Expression {
	return r.named(expression, nil)
}

// named rewrites a value, which may be nil. If it is a function without a name, profiles give it the target's.
func (r *rewriter) named(expression, target ast.Expression) ast.Expression {
	if expression == nil {
		return nil
	}
	defer r.enter(expression)()
	switch e := expression.(type) {
	case *ast.FunctionLiteral:
		if r.charge(price.Allocation); e.Name != nil {
			r.pattern(e.Name, false)
			target = e.Name
		}
		r.functionBody(nameOf(target), e.ParameterList, e.Body)
	case *ast.ArrowFunctionLiteral:
		r.charge(price.Allocation)
		r.functionBody(nameOf(target), e.ParameterList, e.Body)
	case *ast.ClassLiteral:
		r.class(e)
	case *ast.ArrayLiteral:
		r.charge(price.Allocation + price.Element*len(e.Value))
		r.expressions(e.Value)
	case *ast.ObjectLiteral:
		r.object(e)
	case *ast.RegExpLiteral:
		r.charge(regexpPrice)
	case *ast.TemplateLiteral:
		r.charge(price.Operator * len(e.Expressions))
		r.expressions(e.Expressions)
		if e.Tag = r.expression(e.Tag); e.Tag != nil {
			r.charge(price.Call + price.Allocation)
		} else if len(e.Expressions) > 0 {
			return r.helper(templateName, e)
		}
	case *ast.SpreadElement:
		e.Expression = r.helper(itemsName, r.expression(e.Expression))
	case *ast.AssignExpression:
		return r.assignment(e)
	case *ast.BinaryExpression:
		return r.binary(e)
	default:
		r.parts(e)
	}
	return expression
}

// parts rewrites the kinds of expression that only have a price.
func (r *rewriter) parts(expression ast.Expression) {
	cost, parts := 0, []*ast.Expression(nil)
	switch e := expression.(type) {
	case *ast.DotExpression:
		cost, parts = price.Index, append(parts, &e.Left)
	case *ast.PrivateDotExpression:
		cost, parts = price.Index, append(parts, &e.Left)
	case *ast.BracketExpression:
		cost, parts = price.Index, append(parts, &e.Left, &e.Member)
	case *ast.CallExpression:
		cost, parts = price.Call, append(parts, &e.Callee)
		defer r.expressions(e.ArgumentList)
	case *ast.NewExpression:
		cost, parts = price.Call+price.Allocation, append(parts, &e.Callee)
		defer r.expressions(e.ArgumentList)
	case *ast.UnaryExpression:
		if _, isLiteral := e.Operand.(*ast.NumberLiteral); !isLiteral {
			cost, parts = price.Operator, append(parts, &e.Operand)
		}
	case *ast.ConditionalExpression:
		cost, parts = price.Operator, append(parts, &e.Test, &e.Consequent, &e.Alternate)
	case *ast.YieldExpression:
		cost, parts = resumePrice, append(parts, &e.Argument)
	case *ast.AwaitExpression:
		cost, parts = 2*resumePrice, append(parts, &e.Argument)
	case *ast.OptionalChain:
		parts = append(parts, &e.Expression)
	case *ast.Optional:
		parts = append(parts, &e.Expression)
	case *ast.SequenceExpression:
		r.expressions(e.Sequence)
	case *ast.Identifier, *ast.NumberLiteral, *ast.StringLiteral, *ast.BooleanLiteral, *ast.NullLiteral,
		*ast.ThisExpression, *ast.SuperExpression, *ast.MetaProperty, *ast.PrivateIdentifier:
	default:
		r.refuse("this kind of expression is not supported here")
	}
	r.charge(cost)
	for _, part := range parts {
		*part = r.expression(*part)
	}
}

func (r *rewriter) expressions(list []ast.Expression) {
	for i, e := range list {
		list[i] = r.expression(e)
	}
}

func nameOf(target ast.Expression) string {
	switch t := target.(type) {
	case *ast.Identifier:
		return t.Name.String()
	case *ast.PrivateIdentifier:
		return "#" + t.Name.String()
	case *ast.DotExpression:
		return t.Identifier.Name.String()
	case *ast.StringLiteral:
		return t.Value.String()
	}
	return ""
}

func (r *rewriter) key(key ast.Expression, computed bool) ast.Expression {
	if computed {
		return r.expression(key)
	}
	r.script.names[nameOf(key)] = true
	return key
}

func (r *rewriter) object(e *ast.ObjectLiteral) {
	r.charge(price.Allocation + price.Element*len(e.Value))
	for _, property := range e.Value {
		switch p := property.(type) {
		case *ast.PropertyKeyed:
			p.Key = r.key(p.Key, p.Computed)
			p.Value = r.named(p.Value, p.Key)
		case *ast.SpreadElement:
			p.Expression = r.helper(fieldsName, r.expression(p.Expression))
		}
	}
}

func (r *rewriter) class(e *ast.ClassLiteral) {
	if r.charge(classPrice); e.Name != nil {
		r.pattern(e.Name, false)
	}
	e.SuperClass = r.expression(e.SuperClass)
	for _, element := range e.Body {
		switch member := element.(type) {
		case *ast.MethodDefinition:
			member.Key = r.key(member.Key, member.Computed)
			r.named(member.Body, member.Key)
		case *ast.FieldDefinition:
			r.charge(price.Element)
			member.Key = r.key(member.Key, member.Computed)
			member.Initializer = r.deferred(member.Initializer, member.Key)
		case *ast.ClassStaticBlock:
			r.functionBody(vmkit.Anonymous, &ast.ParameterList{}, member.Block)
		}
	}
}

func (r *rewriter) assignment(e *ast.AssignExpression) ast.Expression {
	r.charge(price.Assignment)
	addsNumber := isNumber(e.Right)
	e.Right = r.destructured(e.Left, r.named(e.Right, e.Left), false)
	switch {
	case e.Operator == token.EXPONENT:
		return r.powerAssignment(e)
	case e.Operator == token.PLUS && !addsNumber:
		return r.watchText(r.watchBigInt(e, e.Operator))
	}
	return r.watchBigInt(e, e.Operator)
}

func (r *rewriter) binary(e *ast.BinaryExpression) ast.Expression {
	if e.Operator == token.PLUS {
		if r.sum(e); isNumber(e.Left) && !isSum(e.Right) || isNumber(e.Right) && !isSum(e.Left) {
			return r.watchBigInt(e, e.Operator)
		}
		return r.watchText(r.watchBigInt(e, e.Operator))
	}
	r.charge(price.Operator)
	e.Left, e.Right = r.expression(e.Left), r.expression(e.Right)
	if e.Operator == token.EXPONENT {
		return r.helper(powerName, e.Left, e.Right)
	}
	return r.watchBigInt(e, e.Operator)
}

// sum rewrites a chain of +, of which only the last result need be watched.
func (r *rewriter) sum(e *ast.BinaryExpression) {
	defer r.enter(e)()
	if r.charge(price.Operator); isSum(e.Left) {
		r.sum(e.Left.(*ast.BinaryExpression))
	} else {
		e.Left = r.expression(e.Left)
	}
	e.Right = r.expression(e.Right)
}

func isSum(expression ast.Expression) bool {
	e, ok := expression.(*ast.BinaryExpression)
	return ok && e.Operator == token.PLUS
}

// isNumber reports whether an expression surely gives no string. Adding it can lengthen one only a little.
func isNumber(expression ast.Expression) bool {
	switch e := expression.(type) {
	case *ast.NumberLiteral, *ast.UnaryExpression: // typeof's words are short
		return true
	case *ast.BinaryExpression:
		return e.Operator != token.PLUS && e.Operator != token.LOGICAL_AND && e.Operator != token.LOGICAL_OR &&
			e.Operator != token.COALESCE
	}
	return false
}

func (r *rewriter) assign(name string, value ast.Expression) ast.Expression {
	return &ast.AssignExpression{Operator: token.ASSIGN, Left: r.name(name), Right: value}
}

// watchText calls Go only when a sum turns out to be a string.
func (r *rewriter) watchText(sum ast.Expression) ast.Expression {
	kind := &ast.UnaryExpression{Operator: token.TYPEOF, Idx: r.at, Operand: r.assign(valueName, sum)}
	return &ast.ConditionalExpression{
		Test:       &ast.BinaryExpression{Operator: token.STRICT_EQUAL, Left: kind, Right: r.text("string"), Comparison: true},
		Consequent: r.helper(joinedName, r.name(valueName)),
		Alternate:  r.name(valueName),
	}
}

func (r *rewriter) watchBigInt(result ast.Expression, operator token.Token) ast.Expression {
	switch operator {
	case token.PLUS, token.MINUS, token.MULTIPLY, token.SLASH, token.SHIFT_LEFT, token.SHIFT_RIGHT, token.OR, token.EXCLUSIVE_OR:
		if r.bigInts {
			return r.helper(bigName, result)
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
			index := &ast.NumberLiteral{Idx: r.at, Value: int64(len(held.Value))}
			held.Value = append(held.Value, *part)
			*part = &ast.BracketExpression{Left: r.name(valueName), Member: index, LeftBracket: r.at}
		}
	}
	e.Operator, e.Right = token.ASSIGN, r.helper(powerName, e.Left, e.Right)
	return &ast.SequenceExpression{Sequence: []ast.Expression{r.assign(valueName, held), e}}
}
