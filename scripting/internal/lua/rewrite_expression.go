package lua

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/yuin/gopher-lua/ast"

	"github.com/pachost/pachost/scripting/internal/price"
	"github.com/pachost/pachost/scripting/internal/vmkit"
)

// concatRun is the most operands that one call joins; each takes one of a function's 200 registers.
const concatRun = 16

// An operand names a value as Lua's messages do, such as "local 'x'". The zero value has no name.
type operand struct {
	kind, name string
	owner      string // of a field of a global table
}

const (
	globalOperand   = "global"
	fieldOperand    = "field"
	methodOperand   = "method"
	iteratorOperand = "iterator"
)

func (r *rewriter) describe(expression ast.Expr) operand {
	switch e := expression.(type) {
	case *ast.IdentExpr:
		kind := "local"
		for function := r.function; function != nil; function, kind = function.outer, "upvalue" {
			if slices.Contains(function.locals, e.Value) {
				return operand{kind: kind, name: e.Value}
			}
		}
		return operand{kind: globalOperand, name: e.Value}
	case *ast.AttrGetExpr:
		field := operand{kind: fieldOperand, name: "?"}
		if key, ok := e.Key.(*ast.StringExpr); ok {
			field.name = key.Value
		}
		if owner, ok := e.Object.(*ast.IdentExpr); ok {
			field.owner = owner.Value
		}
		return field
	}
	return operand{}
}

func isConstant(e ast.Expr) bool {
	_, ok := e.(ast.ConstExpr)
	return ok
}

// isNumeral reports whether an expression is arithmetic on literals alone.
func isNumeral(expression ast.Expr) bool {
	switch e := expression.(type) {
	case *ast.ArithmeticOpExpr:
		return isNumeral(e.Rhs) && isNumeral(e.Lhs)
	case *ast.UnaryMinusOpExpr:
		return isNumeral(e.Expr)
	}
	_, ok := expression.(*ast.NumberExpr)
	return ok
}

// isMultiple reports whether e gives all its values at the end of a list.
func isMultiple(expression ast.Expr) bool {
	switch e := expression.(type) {
	case *ast.FuncCallExpr:
		return !e.AdjustRet
	case *ast.Comma3Expr:
		return !e.AdjustRet
	}
	return false
}

// setAdjusted puts parentheses round a call or ..., or takes them away.
func setAdjusted(expression ast.Expr, adjusted bool) {
	switch e := expression.(type) {
	case *ast.FuncCallExpr:
		e.AdjustRet = adjusted
	case *ast.Comma3Expr:
		e.AdjustRet = adjusted
	}
}

// expressions rewrites a list, whose last may give any number of values.
func (r *rewriter) expressions(list []ast.Expr) []ast.Expr {
	for i, e := range list {
		list[i] = r.expression(e)
		if dots, ok := e.(*ast.Comma3Expr); ok && i == len(list)-1 && !dots.AdjustRet {
			list[i] = r.helper(spreadName, []ast.Expr{dots})
			setAdjusted(list[i], false)
		}
	}
	return list
}

func (r *rewriter) expression(expression ast.Expr) ast.Expr {
	defer r.enter(expression)()
	var operands []operand
	switch e := expression.(type) {
	case *ast.NumberExpr:
		e.Value = strconv.FormatFloat(r.number(e), 'g', -1, 64) // the compiler reads 010 as octal
		r.useConstant(e.Value)
	case *ast.StringExpr:
		r.useConstant(e.Value)
	case *ast.IdentExpr:
		r.useConstant(e.Value)
		for function := r.function; e.Value == "arg" && function != nil; function = function.outer {
			function.varargs = true
		}
	case *ast.Comma3Expr:
		r.function.varargs = true
	case *ast.AttrGetExpr:
		r.charge(price.Index)
		operands = []operand{r.describe(e.Object)}
		e.Object, e.Key = r.expression(e.Object), r.expression(e.Key)
	case *ast.FuncCallExpr:
		operands = r.call(e)
	case *ast.FunctionExpr:
		return r.closure(e, "")
	case *ast.TableExpr:
		return r.table(e)
	case *ast.StringConcatOpExpr:
		return r.concatenation(e)
	case ast.ConstExpr:
	default:
		return r.operation(e)
	}
	return placed(r, expression, operands...)
}

func (r *rewriter) number(e *ast.NumberExpr) float64 {
	n, ok := parseNumber(e.Value)
	if !ok {
		r.refuse("malformed number near " + strconv.Quote(e.Value))
	}
	return n
}

// call returns the operands of a call: the receiver if there is one, and then the function.
func (r *rewriter) call(e *ast.FuncCallExpr) (operands []operand) {
	r.charge(price.Call)
	if e.Func != nil {
		operands = []operand{r.describe(e.Func)}
		e.Func = r.expression(e.Func)
	} else {
		r.charge(price.Index)
		r.useConstant(e.Method)
		receiver := r.describe(e.Receiver)
		operands = []operand{receiver, {kind: methodOperand, name: e.Method, owner: receiver.name}}
		e.Receiver = r.expression(e.Receiver)
	}
	e.Args = r.expressions(e.Args)
	return operands
}

func (r *rewriter) closure(e *ast.FunctionExpr, name string) ast.Expr {
	defer r.enter(e)()
	r.charge(price.Allocation)
	if name == "?" {
		name = ""
	}
	r.chunk.functionNames[name] = name != ""
	return r.functionBody(e, cmp.Or(name, vmkit.Anonymous))
}

// operation gives ^ to a helper, as gopher-lua's results vary with the processor, and % where the compiler would work it out.
func (r *rewriter) operation(expression ast.Expr) ast.Expr {
	var parts []*ast.Expr
	helper, cost := "", price.Operator
	switch e := expression.(type) {
	case *ast.ArithmeticOpExpr:
		if parts = []*ast.Expr{&e.Lhs, &e.Rhs}; e.Operator == "^" {
			helper = powerName
		} else if e.Operator == "%" && isNumeral(e) {
			helper = moduloName
		}
	case *ast.LogicalOpExpr:
		if parts = []*ast.Expr{&e.Lhs, &e.Rhs}; isConstant(e.Lhs) {
			r.testedConstants++
		}
	case *ast.RelationalOpExpr:
		parts = []*ast.Expr{&e.Lhs, &e.Rhs}
	case *ast.UnaryNotOpExpr:
		if parts = []*ast.Expr{&e.Expr}; isConstant(e.Expr) {
			r.testedConstants++
		}
	case *ast.UnaryLenOpExpr:
		parts = []*ast.Expr{&e.Expr}
	case *ast.UnaryMinusOpExpr:
		if parts = []*ast.Expr{&e.Expr}; isConstant(e.Expr) {
			cost = 0 // a negative literal
		}
	}
	r.charge(cost)
	operands, args := make([]operand, len(parts)), make([]ast.Expr, len(parts))
	for i, part := range parts {
		operands[i] = r.describe(*part)
		*part = r.expression(*part)
		args[i] = *part
	}
	if helper == "" {
		return placed(r, expression, operands...)
	}
	setAdjusted(args[len(args)-1], true)
	return r.helper(helper, args, operands...)
}

// concatenation joins a chain in one helper call, which prices the bytes and writes numbers as Lua does.
func (r *rewriter) concatenation(e *ast.StringConcatOpExpr) ast.Expr {
	parts := []ast.Expr{e}
	for chain, ok := e, true; ok; chain, ok = chain.Rhs.(*ast.StringConcatOpExpr) {
		r.charge(price.Operator)
		parts = append(parts[:len(parts)-1], chain.Lhs, chain.Rhs)
	}
	operands := make([]operand, len(parts))
	for i, part := range parts {
		operands[i], parts[i] = r.describe(part), r.expression(part)
		setAdjusted(parts[i], true)
	}
	for len(parts) > concatRun { // join the runs, and then the results
		var runs []ast.Expr
		for run := range slices.Chunk(parts, concatRun) {
			runs = append(runs, r.helper(concatName, run))
		}
		parts, operands = runs, nil
	}
	return r.helper(concatName, parts, operands...)
}
