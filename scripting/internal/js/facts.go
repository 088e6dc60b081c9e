package js

import (
	"slices"

	"github.com/dop251/goja/ast"
	"github.com/dop251/goja/file"
	"github.com/dop251/goja/token"
)

// facts are what the tree pass knows of a whole file before it changes any of it.
type facts struct {
	variables map[*ast.Identifier]*variable
	topLevel  []*variable
	methods   map[string]*variable // all that has one name as a field, taken together
	mentioned map[string]bool      // every name, field and short string
	fields    map[string]file.Idx  // those that the file may define or set, and where it first does
	// hoisted holds the functions in blocks that sloppy code also sees after the block, each with its outer variable.
	hoisted map[*ast.FunctionDeclaration]*variable
	// definitions gives the variable or the method through which alone a function can be reached.
	definitions map[ast.Node]*variable
	closures    map[ast.Node]*closure

	setsConstructor bool // it may give some object another constructor field
	cleansUp        bool // an iterator may run the file's code when a loop leaves it
}

// A variable is one declared name, or one global.
type variable struct {
	name         string
	at, ready    file.Idx // where it is declared, and where the first declaration has given it its value
	scope        *scope   // nil for a global
	declarations int
	uses, writes int

	isVar, isConst bool
	lexical        bool // declared with let, const or class, or as a function in a block
	ownName        bool // of a class or a function expression, inside it
	early          bool // it may be used before it is ready
	captured       bool // by a function inside its own
	writtenInside  bool // such a function
	widens         bool // it is a block's, and would mean the same as its function's

	values  []ast.Expression // all that it is given, where that is known
	numeric bool             // it never holds a string or an object

	defined bool // as a function that is in definitions
	escapes bool // it has a use that is not a call whose result is taken apart at once
}

// A closure tells what a function takes from those round it.
type closure struct {
	captures []*variable // but for those of the file as a whole
	usesThis bool
	bound    bool // to its place by something else, such as super or a private name
	nests    bool // it has functions inside it
}

// isNumber reports whether an expression surely gives neither a string nor an object.
func (f *facts) isNumber(expression ast.Expression) bool {
	switch e := expression.(type) {
	case *ast.NumberLiteral, *ast.BooleanLiteral, *ast.NullLiteral:
		return true
	case *ast.Identifier:
		v := f.variables[e]
		return v != nil && (v.numeric || v.scope == nil && constantGlobals[v.name] != nil)
	case *ast.UnaryExpression:
		return e.Operator != token.TYPEOF
	case *ast.ConditionalExpression:
		return f.isNumber(e.Consequent) && f.isNumber(e.Alternate)
	case *ast.BinaryExpression:
		return !keepsOperand(e.Operator) || f.isNumber(e.Right) && f.isNumber(e.Left)
	}
	return false
}

// keepsOperand reports whether an operator's result may be a string or an object.
func keepsOperand(operator token.Token) bool {
	return slices.Contains([]token.Token{token.ASSIGN, token.PLUS, token.LOGICAL_AND, token.LOGICAL_OR, token.COALESCE}, operator)
}

// inferNumbers starts from the hope that every variable is numeric, and gives it up for one after another.
func (f *facts) inferNumbers(variables []*variable) {
	const rounds = 10
	for range rounds {
		settled := true
		for _, v := range variables {
			if v.numeric && slices.ContainsFunc(v.values, func(value ast.Expression) bool { return !f.isNumber(value) }) {
				v.numeric, settled = false, false
			}
		}
		if settled {
			return
		}
	}
	for _, v := range variables {
		v.numeric = false
	}
}

// isFixedGlobal reports whether a name is that of a global which the file does not change.
func (f *facts) isFixedGlobal(v *variable) bool {
	return v != nil && v.scope == nil && v.writes == 0 && f.fields[v.name] == 0 && v.name != "arguments"
}

// givesValues reports whether every caller of a function takes its result apart at once, as Lua's callers take several
// values. Then an array or an object that it returns need not be made afresh.
func (v *variable) givesValues() bool { return v != nil && v.defined && v.uses > 0 && !v.escapes }

// callGivesValues reports whether an expression is a call of such a function.
func (f *facts) callGivesValues(expression ast.Expression) bool {
	if call, ok := expression.(*ast.CallExpression); ok {
		switch callee := call.Callee.(type) {
		case *ast.Identifier:
			return f.variables[callee].givesValues()
		case *ast.DotExpression:
			return f.methods[nameOf(callee)].givesValues()
		}
	}
	return false
}

// reflects reports whether the file could change how arrays are iterated or made.
func (f *facts) reflects() bool {
	return slices.ContainsFunc([]string{
		"Symbol", "getOwnPropertySymbols", "getOwnPropertyDescriptors", "ownKeys", "getPrototypeOf", "__proto__",
	}, func(name string) bool { return f.mentioned[name] })
}

// isFlat reports whether a pattern is nothing but names, so that no code runs while it is filled.
func isFlat(target ast.Expression) bool {
	isOther := func(target ast.Expression) bool {
		_, isName := target.(*ast.Identifier)
		return !isName && target != nil
	}
	switch t := target.(type) {
	case *ast.ArrayPattern:
		return t.Rest == nil && len(t.Elements) > 0 && !slices.ContainsFunc(t.Elements, isOther)
	case *ast.ObjectPattern:
		return t.Rest == nil && !slices.ContainsFunc(t.Properties, func(property ast.Property) bool {
			if keyed, ok := property.(*ast.PropertyKeyed); ok {
				return keyed.Computed || isOther(keyed.Value)
			}
			short, ok := property.(*ast.PropertyShort)
			return !ok || short.Initializer != nil
		})
	}
	return false
}
