package js

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/dop251/goja/ast"
	"github.com/dop251/goja/token"

	"github.com/pachost/pachost/scripting/internal/price"
	"github.com/pachost/pachost/scripting/internal/vmkit"
)

var bigIntLiteral = vmkit.Pattern(`\b\d[\da-fA-Fxob_]*n\b`)

func (r *rewriter) analyse(tree *ast.Program, strict bool) {
	r.at = 1
	var tooDeep ast.Node
	if r.facts, tooDeep = analyse(tree, strict); tooDeep != nil {
		r.at = max(tooDeep.Idx0(), 1)
		r.refuse(vmkit.TooDeep)
	}
	source := r.source.Source()
	r.bigInts = strings.Contains(source, "BigInt") || bigIntLiteral().MatchString(source)
	r.script.mentioned, r.script.reflects = r.mentioned, r.reflects()
	r.script.subclasses = r.reflects() || r.setsConstructor
}

// main is the file as a function.
func (r *rewriter) main(tree *ast.Program) *ast.FunctionLiteral {
	return &ast.FunctionLiteral{
		Function: 1, Name: r.name(vmkit.FileLevel), ParameterList: &ast.ParameterList{}, Body: r.braces(tree.Body...),
		DeclarationList: tree.DeclarationList,
	}
}

func (r *rewriter) program(result ast.Expression) *ast.Program {
	return &ast.Program{File: r.source, Body: []ast.Statement{statementOf(result)}}
}

func (r *rewriter) file(tree *ast.Program) *ast.Program {
	main := r.main(tree)
	r.functionBody(tree, vmkit.FileLevel, main.ParameterList, main.Body, &main.DeclarationList)
	main.Body.List = slices.Insert(main.Body.List, countDirectives(main.Body.List), r.hookDeclarations()...)
	// The helpers belong to a function round the file's, whose "arguments" would give them away.
	names := helperNames()
	for _, global := range r.script.globals {
		names = append(names, globalPrefix+global)
	}
	for site := range r.script.callbacks {
		names = append(names, callbackPrefix+strconv.Itoa(site))
	}
	return r.program(r.arrow(main, append(names, valueName)...))
}

func (r *rewriter) arrow(result ast.Expression, parameters ...string) ast.Expression {
	list := &ast.ParameterList{}
	for _, name := range parameters {
		list.List = append(list.List, &ast.Binding{Target: r.name(name)})
	}
	return &ast.ArrowFunctionLiteral{Start: r.at, ParameterList: list, Body: &ast.ExpressionBody{Expression: result}}
}

// hookDeclarations give the VM a way to read each name at the top of the file.
func (r *rewriter) hookDeclarations() (declarations []ast.Statement) {
	for _, v := range r.topLevel {
		r.at = v.at
		r.script.lines[v.name] = r.line()
		declarations = append(declarations, statementOf(r.helper(declareName, r.text(v.name), r.arrow(r.name(v.name)))))
	}
	for exported, local := range r.script.exports {
		r.script.lines[exported] = r.script.lines[local]
	}
	r.at = 1
	return declarations
}

// noteHook keeps the line of a function that is a field or a method, and so may be a hook.
func (r *rewriter) noteHook(name string) {
	if _, known := r.script.lines[name]; !known && name != "" && r.depth < 20 {
		r.script.lines[name] = r.line()
	}
}

func (r *rewriter) functionLiteral(e *ast.FunctionLiteral, target ast.Expression) {
	if r.charge(price.Allocation); e.Name != nil {
		r.pattern(e.Name, false)
		target = e.Name
	}
	r.functionBody(e, nameOf(target), e.ParameterList, e.Body, &e.DeclarationList)
	if r.isOwnNameAssigned(e.Name) {
		e.Body.List = slices.Insert(e.Body.List, countDirectives(e.Body.List), statementOf(r.name(nameOf(e.Name))))
	}
}

// isOwnNameAssigned reports whether a class or a function assigns to its own name. Unless the name is also read, goja
// leaves out its scope, and then finds every outer variable in the wrong place.
func (r *rewriter) isOwnNameAssigned(name *ast.Identifier) bool {
	v := r.variables[name]
	return v != nil && v.ownName && v.writes > 0
}

func (r *rewriter) arrowLiteral(e *ast.ArrowFunctionLiteral, target ast.Expression) {
	r.charge(price.Allocation)
	if body, ok := e.Body.(*ast.ExpressionBody); ok {
		e.Body = r.braces(&ast.ReturnStatement{Return: r.at, Argument: body.Expression})
	}
	r.functionBody(e, nameOf(target), e.ParameterList, e.Body.(*ast.BlockStatement), &e.DeclarationList)
}

// functionBody rewrites any kind of function, and adds to its variables.
func (r *rewriter) functionBody(node ast.Node, name string, parameters *ast.ParameterList, body *ast.BlockStatement,
	variables *[]*ast.VariableDeclaration,
) {
	r.noteHook(name)
	outer := r.function
	r.function = &function{name: cmp.Or(name, vmkit.Anonymous)}
	r.function.givesValues = r.definitions[node].givesValues() && !r.mentioned["callee"]
	literal, _ := node.(*ast.FunctionLiteral)
	arrow, _ := node.(*ast.ArrowFunctionLiteral)
	r.function.suspends = literal != nil && (literal.Async || literal.Generator) || arrow != nil && arrow.Async
	head := r.priced(func() {
		r.charge(price.FunctionEntry)
		r.parameters(parameters, literal != nil && (literal.Generator || r.mentioned["arguments"]))
	})
	body.List = r.paid(r.block(body.List).after(head), enterName)
	body.List = slices.Insert(body.List, countDirectives(body.List), r.function.prologue...)
	*variables = append(slices.Clip(*variables), &ast.VariableDeclaration{Var: r.at, List: r.function.variables})
	r.function = outer
}

// parameters rewrites a list of them. Unless they must stay, patterns of plain names are filled in the function's body.
func (r *rewriter) parameters(parameters *ast.ParameterList, stay bool) {
	stay = stay || parameters.Rest != nil || slices.ContainsFunc(parameters.List, func(parameter *ast.Binding) bool {
		_, isName := parameter.Target.(*ast.Identifier)
		return parameter.Initializer != nil || !isName && !isFlat(parameter.Target)
	})
	for i, parameter := range parameters.List {
		if list, ok := r.movableList(parameter.Target); ok && !stay {
			name := "%p" + strconv.Itoa(i)
			parameter.Target = r.name(name)
			r.function.following = append(r.function.following, r.declaration(token.LET, r.byIndex(list), r.unpacked(list, r.name(name))))
			continue
		}
		r.pattern(parameter.Target, true)
		parameter.Initializer = r.deferred(parameter.Initializer, parameter.Target)
	}
	r.pattern(parameters.Rest, true)
}

func (r *rewriter) declaration(kind token.Token, target ast.BindingTarget, value ast.Expression) ast.Statement {
	return r.withoutScope(&ast.LexicalDeclaration{Idx: r.at, Token: kind, List: []*ast.Binding{{Target: target, Initializer: value}}})
}

// hoist copies a function that is declared in a block to the variable that the code after the block sees. The block's own
// name hides that variable, so a function at the top of the body sets it.
func (r *rewriter) hoist(s *ast.FunctionDeclaration) {
	outer := r.hoisted[s]
	if outer == nil || outer.uses == 0 && !slices.Contains(r.topLevel, outer) {
		return
	}
	setter := r.temporary()
	r.function.variables = append(r.function.variables, &ast.Binding{Target: r.name(outer.name)})
	set := r.arrow(r.assign(r.name(outer.name), r.name(valueName)), valueName)
	r.function.prologue = append(r.function.prologue, statementOf(r.assign(r.name(setter), set)))
	r.function.following = append(r.function.following, statementOf(r.helper(setter, r.name(outer.name))))
}

// returnAfresh makes the literals that are returned new ones, where code may run before the caller has them. It returns the
// way back.
func (r *rewriter) returnAfresh() (restore func()) {
	before := r.function.givesValues
	r.function.givesValues = false
	return func() { r.function.givesValues = before }
}

// result rewrites what is returned. A literal that every caller takes apart at once is made only the first time, and is
// free, as several values are in Lua.
func (r *rewriter) result(value ast.Expression) ast.Expression {
	keys, values, ok := partsOfLiteral(value)
	if choice, isChoice := value.(*ast.ConditionalExpression); isChoice && r.function.givesValues {
		defer r.enter(choice)()
		r.charge(price.Operator)
		choice.Test, choice.Consequent, choice.Alternate = r.expression(choice.Test), r.result(choice.Consequent), r.result(choice.Alternate)
		return choice
	}
	if !ok || !r.function.givesValues {
		return r.expression(value)
	}
	for _, key := range keys {
		r.script.names[key] = true
	}
	r.charge(price.Element * max(0, len(values)-freeValues))
	r.expressions(values)
	r.script.results = append(r.script.results, keys)
	return r.helper(resultName, slices.Insert(values, 0, r.integer(len(r.script.results)-1))...)
}

// freeValues is how many values a function may give for nothing.
const freeValues = 3

// partsOfLiteral gives the values of an array or an object that is written out plainly, and the object's keys.
func partsOfLiteral(literal ast.Expression) (keys []string, values []ast.Expression, ok bool) {
	switch e := literal.(type) {
	case *ast.ArrayLiteral:
		values = e.Value
	case *ast.ObjectLiteral:
		for _, property := range e.Value {
			if short, isShort := property.(*ast.PropertyShort); isShort {
				keys, values = append(keys, nameOf(&short.Name)), append(values, &short.Name)
			} else if keyed, isKeyed := property.(*ast.PropertyKeyed); isKeyed && keyed.Kind == ast.PropertyKindValue && !keyed.Computed {
				keys, values = append(keys, nameOf(keyed.Key)), append(values, keyed.Value)
			} else {
				return nil, nil, false
			}
		}
	}
	return keys, values, len(values) > 0 && !slices.Contains(keys, "") && !slices.Contains(keys, "__proto__") &&
		!slices.ContainsFunc(values, func(value ast.Expression) bool {
			_, isSpread := value.(*ast.SpreadElement)
			return isSpread || value == nil || takesName(value)
		})
}

// takesName reports whether a value may be named after what it is put into.
func takesName(value ast.Expression) bool {
	switch value.(type) {
	case *ast.FunctionLiteral, *ast.ArrowFunctionLiteral, *ast.ClassLiteral:
		return true
	}
	return false
}

// deferred rewrites a default value or a field's, which pays for itself since it runs outside any block.
func (r *rewriter) deferred(value, target ast.Expression) ast.Expression {
	if value == nil || takesName(value) {
		return r.named(value, target)
	}
	segment := r.priced(func() { value = r.expression(value) })
	if segment.Price == 0 {
		return value
	}
	return &ast.SequenceExpression{Sequence: []ast.Expression{r.payment(enterName, segment), value}}
}
