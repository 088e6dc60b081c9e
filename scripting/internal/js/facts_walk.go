package js

import (
	"github.com/dop251/goja/ast"
	"github.com/dop251/goja/file"
	"github.com/dop251/goja/token"

	"github.com/pachost/pachost/scripting/internal/vmkit"
)

// longestMention is the length of the longest string that is taken for a possible name.
const longestMention = 40

func newFacts() *facts {
	return &facts{
		variables: map[*ast.Identifier]*variable{}, methods: map[string]*variable{}, mentioned: map[string]bool{},
		fields: map[string]file.Idx{}, hoisted: map[*ast.FunctionDeclaration]*variable{}, definitions: map[ast.Node]*variable{},
		closures: map[ast.Node]*closure{},
	}
}

// descend reports whether a node may be entered. The tree pass has the exact limit; this one only protects the stack.
func (a *analyser) descend(node ast.Node) bool {
	if a.depth > 2*vmkit.MaxTreeDepth && a.tooDeep == nil {
		a.tooDeep = node
	}
	if node == nil || a.tooDeep != nil {
		return false
	}
	a.depth++
	return true
}

func (a *analyser) ascend() { a.depth-- }

func (a *analyser) mention(name *ast.Identifier, role role, value ast.Expression) {
	if a.mentioned[name.Name.String()] = true; name.Name == "arguments" {
		a.bind()
	}
	a.uses = append(a.uses, use{name, a.scope, role, value})
}

func (a *analyser) member(e *ast.DotExpression, role role) {
	a.mentioned[nameOf(e)] = true
	a.members = append(a.members, use{name: &e.Identifier, scope: a.scope, role: role})
}

func (a *analyser) field(name string, at file.Idx) {
	if a.mentioned[name] = true; a.fields[name] == 0 {
		a.fields[name] = max(at, 1)
	}
}

func (a *analyser) expressions(list ...ast.Expression) {
	for _, e := range list {
		a.expression(e)
	}
}

func (a *analyser) expression(expression ast.Expression) {
	if !a.descend(expression) {
		return
	}
	defer a.ascend()
	switch e := expression.(type) {
	case *ast.Identifier:
		a.mention(e, read, nil)
	case *ast.ThisExpression:
		a.enclosingArrows(func(c *closure) { c.usesThis = true })
	case *ast.SuperExpression, *ast.MetaProperty, *ast.PrivateIdentifier:
		a.bind()
	case *ast.PrivateDotExpression:
		a.bind()
		a.expression(e.Left)
	case *ast.StringLiteral:
		a.setsConstructor = a.setsConstructor || e.Value == "constructor"
		if len(e.Value) <= longestMention {
			a.field(e.Value.String(), e.Idx)
			a.members = append(a.members, use{name: &ast.Identifier{Name: e.Value}})
		}
	case *ast.DotExpression:
		a.member(e, read)
		a.result(e.Left, takenApart)
	case *ast.BracketExpression:
		if _, isFixed := e.Member.(*ast.NumberLiteral); isFixed {
			a.result(e.Left, takenApart)
		} else {
			a.expressions(e.Left, e.Member)
		}
	case *ast.CallExpression:
		a.reference(e.Callee, read, nil)
		a.expressions(e.ArgumentList...)
	case *ast.AssignExpression:
		value := e.Right
		if !keepsOperand(e.Operator) {
			value = &ast.NumberLiteral{}
		}
		a.pattern(e.Left, func(name *ast.Identifier, whole bool) { a.mention(name, written, ifWhole(whole, value)) })
		a.expression(e.Right)
	case *ast.UnaryExpression:
		if e.Operator == token.INCREMENT || e.Operator == token.DECREMENT || e.Operator == token.DELETE {
			a.reference(e.Operand, written, e)
		} else {
			a.expression(e.Operand)
		}
	case *ast.FunctionLiteral:
		defer a.open()()
		a.ownName(e.Name)
		a.function(e, e.ParameterList, e.Body)
	case *ast.ArrowFunctionLiteral:
		a.function(e, e.ParameterList, e.Body)
	case *ast.ClassLiteral:
		a.class(e)
	case *ast.ObjectLiteral:
		for _, property := range e.Value {
			a.expression(property)
		}
	case *ast.PropertyShort:
		a.field(nameOf(&e.Name), e.Name.Idx)
		a.expression(&e.Name)
	case *ast.PropertyKeyed:
		a.key(e.Key, e.Computed)
		a.expression(e.Value)
	case *ast.TemplateLiteral:
		a.reference(e.Tag, read, nil)
		a.expressions(e.Expressions...)
	case *ast.OptionalChain: // which may be called, and then gives the call its receiver
		a.reference(e.Expression, read, nil)
	case *ast.Optional:
		a.reference(e.Expression, read, nil)
	default:
		a.expressions(partsOf(e)...)
	}
}

// partsOf lists the operands of an expression that tells nothing about them.
func partsOf(expression ast.Expression) []ast.Expression {
	switch e := expression.(type) {
	case *ast.BinaryExpression:
		return []ast.Expression{e.Left, e.Right}
	case *ast.ConditionalExpression:
		return []ast.Expression{e.Test, e.Consequent, e.Alternate}
	case *ast.NewExpression:
		return append([]ast.Expression{e.Callee}, e.ArgumentList...)
	case *ast.SpreadElement:
		return []ast.Expression{e.Expression}
	case *ast.YieldExpression:
		return []ast.Expression{e.Argument}
	case *ast.AwaitExpression:
		return []ast.Expression{e.Argument}
	case *ast.ArrayLiteral:
		return e.Value
	case *ast.SequenceExpression:
		return e.Sequence
	}
	return nil
}

func ifWhole(whole bool, value ast.Expression) ast.Expression {
	if whole {
		return value
	}
	return nil
}

// reference visits what is called or written to. Its object is not merely read, and so counts as kept.
func (a *analyser) reference(expression ast.Expression, role role, value ast.Expression) {
	switch e := expression.(type) {
	case *ast.Identifier:
		a.mention(e, role, value)
	case *ast.DotExpression:
		if a.member(e, role); role == written {
			a.field(nameOf(e), e.Identifier.Idx)
			a.setsConstructor = a.setsConstructor || nameOf(e) == "constructor"
		}
		a.expression(e.Left)
	case *ast.BracketExpression:
		a.expressions(e.Left, e.Member)
	default:
		a.expression(e)
	}
}

// result visits an expression. If it is a call, the role tells what becomes of its result.
func (a *analyser) result(expression ast.Expression, role role) {
	if call, ok := expression.(*ast.CallExpression); !ok {
		a.expression(expression)
	} else if a.descend(call) {
		a.reference(call.Callee, role, nil)
		a.expressions(call.ArgumentList...)
		a.ascend()
	}
}

// key visits the name of a property or a method.
func (a *analyser) key(key ast.Expression, computed bool) {
	if computed {
		a.expression(key)
	} else {
		a.field(nameOf(key), key.Idx0())
	}
}

// pattern visits a target, and calls bind for each name in it. A name that is the whole target gets the whole value.
func (a *analyser) pattern(target ast.Expression, bind func(name *ast.Identifier, whole bool)) {
	if !a.descend(target) {
		return
	}
	defer a.ascend()
	part := func(name *ast.Identifier, _ bool) { bind(name, false) }
	switch t := target.(type) {
	case *ast.Identifier:
		bind(t, true)
	case *ast.AssignExpression:
		a.pattern(t.Left, part)
		a.expression(t.Right)
	case *ast.ArrayPattern:
		for _, element := range t.Elements {
			a.pattern(element, part)
		}
		a.pattern(t.Rest, part)
	case *ast.ObjectPattern:
		for _, property := range t.Properties {
			a.pattern(property, part)
		}
		a.pattern(t.Rest, part)
	case *ast.PropertyShort:
		a.members = append(a.members, use{name: &t.Name})
		bind(&t.Name, false)
		a.expression(t.Initializer)
	case *ast.PropertyKeyed:
		a.expression(t.Key)
		a.pattern(t.Value, part)
	default:
		a.reference(target, written, nil)
	}
}
