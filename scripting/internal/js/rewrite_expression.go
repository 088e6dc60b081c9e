package js

import (
	"math"
	"slices"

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
	case *ast.Identifier:
		return r.variable(e)
	case *ast.FunctionLiteral:
		r.functionLiteral(e, target)
	case *ast.ArrowFunctionLiteral:
		r.arrowLiteral(e, target)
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
			return r.watched(templateName, e)
		}
	case *ast.SpreadElement:
		e.Expression = r.helper(itemsName, r.expression(e.Expression))
	case *ast.CallExpression:
		arrow, ascends := r.liftable(e), r.sortsAscending(e)
		if r.parts(e); arrow != nil {
			expression = r.lift(e, arrow)
		}
		if ascends {
			e.ArgumentList[0] = r.watched(orderName, e.ArgumentList[0])
		}
	case *ast.NewExpression:
		if r.parts(e); r.mentioned["Proxy"] && r.fields["construct"] != 0 { // goja would hand the trap a part of its own stack
			return r.helper(constructName, append([]ast.Expression{e.Callee}, e.ArgumentList...)...)
		}
	case *ast.DotExpression:
		if object, ok := e.Left.(*ast.Identifier); ok && r.isFixedMaths(object, nameOf(e)) {
			r.charge(price.Index)
			return r.given("Math." + nameOf(e))
		}
		r.parts(e)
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
		if cost, parts = price.Call, append(parts, &e.Callee); isKeyedRead(e) {
			cost, r.script.keyedReads = 0, true
		}
		defer r.expressions(e.ArgumentList)
	case *ast.NewExpression:
		cost, parts = price.Call+price.Allocation, append(parts, &e.Callee)
		defer r.expressions(e.ArgumentList)
	case *ast.UnaryExpression:
		if _, isName := e.Operand.(*ast.Identifier); !isName || e.Operator == token.MINUS {
			parts = append(parts, &e.Operand)
		}
		if _, isLiteral := e.Operand.(*ast.NumberLiteral); !isLiteral {
			cost = price.Operator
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
	case *ast.NumberLiteral, *ast.StringLiteral, *ast.BooleanLiteral, *ast.NullLiteral,
		*ast.ThisExpression, *ast.SuperExpression, *ast.MetaProperty, *ast.PrivateIdentifier:
	default:
		r.refuse("this kind of expression is not supported here")
	}
	r.charge(cost)
	for _, part := range parts {
		*part = r.expression(*part)
	}
}

// sortsAscending reports whether a call is sort((a, b) => a - b), which on numbers is Lua's sort without a function.
func (r *rewriter) sortsAscending(e *ast.CallExpression) bool {
	if r.builtinMethod(e) != "sort" || len(e.ArgumentList) != 1 {
		return false
	}
	arrow, ok := e.ArgumentList[0].(*ast.ArrowFunctionLiteral)
	return ok && isDifference(arrow.Source)
}

var difference = vmkit.Pattern(`^\(\s*(\w+)\s*,\s*(\w+)\s*\)\s*=>\s*([A-Za-z_]\w*)\s*-\s*([A-Za-z_]\w*)$`)

func isDifference(source string) bool {
	names := difference().FindStringSubmatch(source)
	return names != nil && names[1] == names[3] && names[2] == names[4]
}

// isKeyedRead reports whether a call looks like a Map's or a Set's get or has, which costs what Lua's t[k] does.
func isKeyedRead(e *ast.CallExpression) bool {
	callee, isMethod := e.Callee.(*ast.DotExpression)
	return isMethod && len(e.ArgumentList) == 1 && isKeyedReader(nameOf(callee))
}

func isKeyedReader(name string) bool { return name == "get" || name == "has" }

// constantGlobals gives the literal for each global that nothing can change.
var constantGlobals = map[string]ast.Expression{
	"undefined": &ast.UnaryExpression{Operator: token.VOID, Idx: 1, Operand: &ast.NullLiteral{Idx: 1}},
	"NaN":       &ast.NumberLiteral{Idx: 1, Value: math.NaN()},
	"Infinity":  &ast.NumberLiteral{Idx: 1, Value: math.Inf(1)},
}

// variable spares a global its search by name. The VM gives the file its value, or undefined if there is none.
func (r *rewriter) variable(name *ast.Identifier) ast.Expression {
	v := r.variables[name]
	switch {
	case !r.isFixedGlobal(v):
		return name
	case constantGlobals[v.name] != nil:
		return constantGlobals[v.name]
	}
	return &ast.BinaryExpression{Operator: token.COALESCE, Left: r.given(v.name), Right: name}
}

// given names the value that a path from the global object had before the file ran.
func (r *rewriter) given(path string) ast.Expression {
	if !r.isGiven[path] {
		r.isGiven[path], r.script.globals = true, append(r.script.globals, path)
	}
	return r.name(globalPrefix + path)
}

// commonMaths are the functions of Math that searches call most.
var commonMaths = []string{"abs", "ceil", "exp", "floor", "log", "max", "min", "pow", "random", "round", "sign", "sqrt"}

func (r *rewriter) isFixedMaths(object *ast.Identifier, name string) bool {
	return object.Name == "Math" && r.isFixedGlobal(r.variables[object]) && r.fields[name] == 0 && slices.Contains(commonMaths, name)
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
			r.functionBody(member, "", &ast.ParameterList{}, member.Block, &member.DeclarationList)
		}
	}
	if r.isOwnNameAssigned(e.Name) {
		e.Body = append(e.Body, &ast.ClassStaticBlock{Static: r.at, Block: r.braces(statementOf(r.name(nameOf(e.Name))))})
	}
}
