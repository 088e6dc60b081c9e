package js

import (
	"slices"
	"strconv"

	"github.com/dop251/goja"
	"github.com/dop251/goja/ast"
	"github.com/dop251/goja/token"
)

// goja takes as long to make a function as to run twenty instructions. So an arrow function that is written as the callback of
// a built-in, which drops it on returning, is made only once. The variables that it reads from outside become its first
// parameters, and a callback from a pool holds their values for the time of the call.

// briefCallers are the built-in methods that keep no hold of their callback.
var briefCallers = append([]string{"sort", "toSorted"}, callingMethods...)

// liftable gives the arrow function in a call, if it can be made once only.
func (r *rewriter) liftable(e *ast.CallExpression) *ast.ArrowFunctionLiteral {
	if len(e.ArgumentList) == 0 || len(e.ArgumentList) > 1 && r.function.suspends || !slices.Contains(briefCallers, r.builtinMethod(e)) {
		return nil
	}
	arrow, ok := e.ArgumentList[0].(*ast.ArrowFunctionLiteral)
	if !ok || arrow.Async || r.closures[arrow].bound || isOptional(e.Callee) {
		return nil
	}
	for _, v := range r.closures[arrow].captures {
		// A later argument could change it. So could later code, while a function that the callback has made lives on.
		mayChange := (v.writes > 0 || v.isVar) && (len(e.ArgumentList) > 1 || r.closures[arrow].nests)
		if mayChange || v.writtenInside || v.ready > arrow.Start {
			return nil
		}
	}
	return arrow
}

// isOptional reports whether a callee is the end of a chain that ?. may cut short.
func isOptional(callee ast.Expression) bool {
	for {
		switch e := callee.(type) {
		case *ast.Optional:
			return true
		case *ast.DotExpression:
			callee = e.Left
		case *ast.PrivateDotExpression:
			callee = e.Left
		case *ast.BracketExpression:
			callee = e.Left
		case *ast.CallExpression:
			callee = e.Callee
		default:
			return false
		}
	}
}

// lift changes a call that has been rewritten, and whose first argument is the arrow function.
func (r *rewriter) lift(e *ast.CallExpression, arrow *ast.ArrowFunctionLiteral) ast.Expression {
	known, site := r.closures[arrow], r.script.callbacks
	r.script.callbacks++
	var function, this ast.Expression = arrow, constantGlobals["undefined"]
	if known.usesThis {
		this, function = &ast.ThisExpression{Idx: r.at}, &ast.FunctionLiteral{
			Function: arrow.Start, ParameterList: arrow.ParameterList, Body: arrow.Body.(*ast.BlockStatement), DeclarationList: arrow.DeclarationList,
		}
	}
	kept := callbackPrefix + strconv.Itoa(site)
	e.ArgumentList[0] = &ast.BinaryExpression{Operator: token.COALESCE, Left: r.name(kept), Right: r.assign(r.name(kept), function)}
	if len(known.captures) == 0 && !known.usesThis {
		return e
	}
	arguments := []ast.Expression{r.integer(site), e.ArgumentList[0], this}
	for i, v := range known.captures {
		arguments = append(arguments, r.name(v.name))
		arrow.ParameterList.List = slices.Insert(arrow.ParameterList.List, i, &ast.Binding{Target: r.name(v.name)})
	}
	e.ArgumentList[0] = r.helper(callbackName, arguments...)
	return r.watched(calledName, e)
}

// A callback is a lifted function with the values of its outer variables.
type callback struct {
	object    *goja.Object
	function  nativeFunction
	this      goja.Value
	arguments []goja.Value
	captured  int
}

// callbacks is a VM's pool. Those in use are a stack, on which an exception leaves some until the hook ends.
type callbacks struct {
	lifted        []nativeFunction // by site
	pooled        []*callback
	usedCallbacks int
}

func (v *vm) takeCallback(site int, function, this goja.Value, captured []goja.Value) goja.Value {
	if v.lifted[site] == nil {
		v.lifted[site] = callable(function)
	}
	if v.usedCallbacks == len(v.pooled) {
		v.pooled = append(v.pooled, nil)
	}
	b := v.pooled[v.usedCallbacks]
	if b == nil {
		b = &callback{}
		b.object, v.pooled[v.usedCallbacks] = v.rt.ToValue(b.call).(*goja.Object), b
	}
	v.usedCallbacks++
	b.function, b.this, b.arguments, b.captured = v.lifted[site], this, append(b.arguments[:0], captured...), len(captured)
	return b.object
}

func (b *callback) call(c goja.FunctionCall) goja.Value {
	b.arguments = append(b.arguments[:b.captured], c.Arguments...)
	return b.function(goja.FunctionCall{This: b.this, Arguments: b.arguments})
}
