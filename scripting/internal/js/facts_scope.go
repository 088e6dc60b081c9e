package js

import (
	"slices"

	"github.com/dop251/goja/ast"
)

// A scope is a block, the head of a loop, or the parameters or the body of a function.
type scope struct {
	outer      *scope
	names      map[string]*variable
	function   ast.Node // whose code this is; nil at the file's level
	body       *scope   // where var declares
	parameters *scope
	strict     bool
	head       bool            // it declares nothing, and holds the source of a loop
	jumpedInto bool            // it is a switch, whose declarations may be skipped
	outerNames map[string]bool // of a body: those used in it that no block of it declares
	guarded    bool            // a finally block may run after a return
	iterating  bool            // so may an iterator's return method
}

// A use is one mention of a name, or of a field. Uses are resolved last, since a declaration may come after them.
type use struct {
	name  *ast.Identifier
	scope *scope
	role  role
	value ast.Expression // that is written, or nil if that is unknown
}

type role uint8

const (
	read role = iota
	written
	takenApart // it is called, and the result is taken apart at once
	returned   // it is called, and the result is returned
)

// An analyser gathers a file's facts.
type analyser struct {
	*facts
	scope, top     *scope
	all            []*variable
	uses, members  []use
	blockFunctions []blockFunction
	depth          int
	tooDeep        ast.Node
}

type blockFunction struct {
	declaration *ast.FunctionDeclaration
	scope       *scope
}

// analyse gives no facts if the tree is too deep to compile, but the place where it becomes so.
func analyse(tree *ast.Program, strict bool) (found *facts, tooDeep ast.Node) {
	a := &analyser{facts: newFacts(), scope: &scope{strict: strict}}
	a.top = a.functionBody(tree.Body)
	if a.tooDeep != nil {
		return nil, a.tooDeep
	}
	a.cleansUp = a.cleansUp || a.fields["return"] != 0
	for _, function := range a.blockFunctions {
		a.hoist(function.declaration, function.scope)
	}
	a.resolve()
	a.inferNumbers(a.all)
	for _, v := range a.all {
		v.widens = canWiden(v)
	}
	a.topLevel = slices.DeleteFunc(a.all, func(v *variable) bool { return a.top.names[v.name] != v })
	return a.facts, nil
}

// open starts a scope, and returns the way back.
func (a *analyser) open() (leave func()) {
	outer, inner := a.scope, *a.scope
	inner.outer, inner.names, inner.outerNames, inner.head, inner.jumpedInto = outer, nil, nil, false, false
	a.scope = &inner
	return func() { a.scope = outer }
}

// declare adds a name to a scope. A var that repeats a parameter starts with its value, and so is the same variable.
func (a *analyser) declare(in *scope, name *ast.Identifier) *variable {
	text := name.Name.String()
	v := in.names[text]
	if v == nil && in == in.body && in.parameters != nil {
		v = in.parameters.names[text]
	}
	if v == nil {
		if in.names == nil {
			in.names = map[string]*variable{}
		}
		v = &variable{name: text, at: name.Idx, scope: in, numeric: true}
		in.names[text], a.all = v, append(a.all, v)
	}
	v.declarations++
	a.variables[name], a.mentioned[text] = v, true
	return v
}

// hoist gives a function in a block a var as well, where that clashes with nothing (Annex B.3.3 of the standard).
func (a *analyser) hoist(declaration *ast.FunctionDeclaration, in *scope) {
	inner := declaration.Function.Name
	for s := in.outer; s != in.body.outer; s = s.outer {
		if v := s.names[inner.Name.String()]; v != nil && v.lexical {
			return
		}
	}
	if in.parameters != nil && in.parameters.names[inner.Name.String()] != nil || inner.Name == "arguments" {
		return
	}
	outer := a.declare(in.body, &ast.Identifier{Name: inner.Name, Idx: inner.Idx})
	outer.isVar, outer.numeric, outer.escapes, a.variables[inner].escapes = true, false, true, true
	outer.writtenInside = true
	a.hoisted[declaration] = outer
}

func (a *analyser) resolve() {
	globals := map[string]*variable{}
	for _, u := range a.uses {
		name := u.name.Name.String()
		v := a.lookUp(u, name)
		if v == nil {
			if globals[name] == nil {
				globals[name] = &variable{name: name}
			}
			v = globals[name]
		}
		a.variables[u.name] = v
		a.count(v, u)
	}
	for _, u := range a.members {
		if method := a.methods[u.name.Name.String()]; method != nil {
			a.count(method, u)
		}
	}
	for name, method := range a.methods {
		method.escapes = method.escapes || a.mentioned["getOwnPropertyNames"] || a.reflects() || slices.Contains(calledUnseen, name)
	}
}

// calledUnseen are the methods whose results the language itself may hold while more of the script runs.
var calledUnseen = []string{"toJSON", "exec", "next", "keys", "get", "apply", "construct", "getOwnPropertyDescriptor"}

// lookUp finds the variable that a use means, or nil, and notes the functions that lie between the two.
func (a *analyser) lookUp(u use, name string) *variable {
	var crossed []ast.Node
	for s, inHead := u.scope, false; s != nil; s, inHead = s.outer, s.head {
		if v := s.names[name]; v != nil {
			v.early = v.early || inHead || len(crossed) == 0 && u.name.Idx < v.ready
			for _, function := range crossed {
				v.captured, v.writtenInside = true, v.writtenInside || u.role == written
				if c := a.closures[function]; s != a.top && !slices.Contains(c.captures, v) {
					c.captures, c.bound = append(c.captures, v), c.bound || len(c.captures) == mostCaptures
					c.captures = c.captures[:min(len(c.captures), mostCaptures)]
				}
			}
			return v
		}
		if s == s.body {
			if s.outerNames == nil {
				s.outerNames = map[string]bool{}
			}
			s.outerNames[name] = true
		}
		if s == s.parameters {
			crossed = append(crossed, s.function)
		}
	}
	return nil
}

// mostCaptures is how many outer variables are followed for one function.
const mostCaptures = 16

func canWiden(v *variable) bool {
	in := v.scope
	if v.ready == 0 || !v.lexical || in == in.body || in.jumpedInto || v.captured || v.early || v.isConst && v.writes > 0 ||
		in.body.outerNames[v.name] || v.name == "arguments" {
		return false
	}
	for s := in.outer; s != nil && s.function == in.function; s = s.outer {
		if s.names[v.name] != nil {
			return false
		}
	}
	return true
}

// enclosingArrows calls note for each arrow function that shares the present this.
func (a *analyser) enclosingArrows(note func(*closure)) {
	for s := a.scope.parameters; s != nil; s = s.outer.parameters {
		if _, isArrow := s.function.(*ast.ArrowFunctionLiteral); !isArrow {
			return
		}
		note(a.closures[s.function])
	}
}

// bind notes that the present code cannot be moved from its place.
func (a *analyser) bind() {
	for s := a.scope.parameters; s != nil; s = s.outer.parameters {
		a.closures[s.function].bound = true
	}
}

func (a *analyser) count(v *variable, u use) {
	switch v.uses++; u.role {
	case read:
		v.escapes = true
	case returned:
		v.escapes = v.escapes || a.definitions[u.scope.function] != v || u.scope.guarded || u.scope.iterating && a.cleansUp
	case written:
		v.writes++
		v.values = append(v.values, u.value)
	}
}
