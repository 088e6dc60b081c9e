package js

import (
	"slices"

	"github.com/dop251/goja/ast"
	"github.com/dop251/goja/token"
)

func (a *analyser) statements(list []ast.Statement) {
	for _, statement := range list {
		a.statement(statement)
	}
}

// block visits the body of a branch or a loop, which is a scope whether or not it has braces.
func (a *analyser) block(body ast.Statement) {
	defer a.open()()
	a.statements(statementsOf(body))
}

func (a *analyser) statement(statement ast.Statement) {
	if !a.descend(statement) {
		return
	}
	defer a.ascend()
	switch s := statement.(type) {
	case *ast.ExpressionStatement:
		if e, ok := s.Expression.(*ast.AssignExpression); ok && isFlat(e.Left) {
			a.pattern(e.Left, a.assignUnknown)
			a.result(e.Right, takenApart)
		} else {
			a.result(s.Expression, takenApart)
		}
	case *ast.VariableStatement:
		a.bindings(s.List, token.VAR)
	case *ast.LexicalDeclaration:
		a.bindings(s.List, s.Token)
	case *ast.FunctionDeclaration:
		a.functionDeclaration(s)
	case *ast.ClassDeclaration:
		a.declareUnknown(s.Class.Name, true)
		a.variables[s.Class.Name].lexical = true
		a.class(s.Class)
	case *ast.BlockStatement:
		a.block(s)
	case *ast.LabelledStatement:
		a.statement(s.Statement)
	case *ast.IfStatement:
		a.expression(s.Test)
		a.block(s.Consequent)
		a.block(s.Alternate)
	case *ast.SwitchStatement:
		a.expression(s.Discriminant)
		defer a.open()()
		a.scope.jumpedInto = true
		for _, clause := range s.Body {
			a.expression(clause.Test)
			a.statements(clause.Consequent)
		}
	case *ast.TryStatement:
		a.try(s)
	case *ast.WhileStatement:
		a.expression(s.Test)
		a.block(s.Body)
	case *ast.DoWhileStatement:
		a.block(s.Body)
		a.expression(s.Test)
	case *ast.ForStatement:
		a.countedLoop(s)
	case *ast.ForInStatement:
		a.iteration(s.Into, s.Source, s.Body)
	case *ast.ForOfStatement:
		a.iteration(s.Into, s.Source, s.Body)
	case *ast.ReturnStatement:
		a.result(s.Argument, returned)
	case *ast.ThrowStatement:
		a.expression(s.Argument)
	}
}

func (a *analyser) declareUnknown(name *ast.Identifier, _ bool) {
	a.declare(a.scope, name).numeric = false
}

func (a *analyser) assignUnknown(name *ast.Identifier, _ bool) { a.mention(name, written, nil) }

func (a *analyser) bindings(bindings []*ast.Binding, kind token.Token) {
	for _, binding := range bindings {
		a.binding(binding.Target, binding.Initializer, kind)
	}
}

// unknown stands for the value that a loop gives its variable.
var unknown ast.Expression = &ast.BadExpression{}

func (a *analyser) binding(target, value ast.Expression, kind token.Token) {
	in, lexical, ready := a.scope.body, kind != token.VAR, target.Idx1()
	if value != nil && value != unknown {
		ready = value.Idx1()
	}
	if lexical {
		in = a.scope
	}
	a.pattern(target, func(name *ast.Identifier, whole bool) {
		v := a.declare(in, name)
		v.ready, v.isVar, v.isConst = ready, !lexical, kind == token.CONST
		if v.lexical = v.lexical || lexical; value != nil {
			v.values = append(v.values, ifWhole(whole, value))
		}
		if function, ok := value.(*ast.FunctionLiteral); lexical && whole && (!ok || function.Name == nil) {
			a.define(value, v)
		}
	})
	if isFlat(target) {
		a.result(value, takenApart)
	} else {
		a.expression(value)
	}
}

// define notes the only way to a function, if it is one whose caller gets just what it returns.
func (a *analyser) define(function ast.Node, v *variable) {
	plain, isPlain := function.(*ast.FunctionLiteral)
	arrow, isArrow := function.(*ast.ArrowFunctionLiteral)
	if isPlain && !plain.Async && !plain.Generator || isArrow && !arrow.Async {
		a.definitions[function], v.defined = v, true
	}
}

func (a *analyser) functionDeclaration(s *ast.FunctionDeclaration) {
	function, v := s.Function, a.declare(a.scope, s.Function.Name)
	if v.numeric = false; a.scope != a.scope.body {
		if v.lexical = true; !a.scope.strict && !function.Async && !function.Generator {
			a.blockFunctions = append(a.blockFunctions, blockFunction{s, a.scope})
		}
	}
	a.define(function, v)
	a.function(function, function.ParameterList, function.Body)
}

func (a *analyser) ownName(name *ast.Identifier) {
	if name != nil {
		a.declareUnknown(name, true)
		a.variables[name].ownName = true
	}
}

func (a *analyser) function(function ast.Node, parameters *ast.ParameterList, body ast.ConciseBody) {
	if a.closures[function] = (&closure{}); a.scope.function != nil {
		a.closures[a.scope.function].nests = true
	}
	defer a.open()()
	a.scope.function, a.scope.parameters, a.scope.guarded, a.scope.iterating = function, a.scope, false, false
	for _, parameter := range parameters.List {
		a.pattern(parameter.Target, a.declareUnknown)
		a.expression(parameter.Initializer)
	}
	a.pattern(parameters.Rest, a.declareUnknown)
	for _, v := range a.scope.names {
		v.ready = parameters.Closing
	}
	switch body := body.(type) {
	case *ast.BlockStatement:
		a.functionBody(body.List)
	case *ast.ExpressionBody:
		a.expression(body.Expression)
	}
}

func (a *analyser) functionBody(statements []ast.Statement) *scope {
	defer a.open()()
	a.scope.body = a.scope
	a.scope.strict = a.scope.strict || slices.ContainsFunc(statements[:countDirectives(statements)], func(s ast.Statement) bool {
		text := s.(*ast.ExpressionStatement).Expression.(*ast.StringLiteral).Literal
		return text == `"use strict"` || text == `'use strict'`
	})
	a.statements(statements)
	return a.scope
}

func (a *analyser) class(e *ast.ClassLiteral) {
	defer a.open()()
	a.scope.strict = true
	a.ownName(e.Name)
	a.expression(e.SuperClass)
	for _, element := range e.Body {
		switch member := element.(type) {
		case *ast.MethodDefinition:
			a.key(member.Key, member.Computed)
			if name := nameOf(member.Key); !member.Computed && member.Kind == ast.PropertyKindMethod && name != "constructor" {
				if a.methods[name] == nil {
					a.methods[name] = &variable{name: name}
				}
				a.define(member.Body, a.methods[name])
			}
			a.function(member.Body, member.Body.ParameterList, member.Body.Body)
		case *ast.FieldDefinition:
			a.key(member.Key, member.Computed) // a field's value is worked out later, as if by a method
			a.function(member, &ast.ParameterList{}, &ast.ExpressionBody{Expression: member.Initializer})
		case *ast.ClassStaticBlock:
			a.function(member, &ast.ParameterList{}, member.Block)
		}
	}
}

func (a *analyser) try(s *ast.TryStatement) {
	defer a.open()()
	if s.Finally != nil {
		a.scope.guarded, a.cleansUp = true, true
		a.block(s.Finally)
	}
	if a.block(s.Body); s.Catch != nil {
		defer a.open()()
		a.pattern(s.Catch.Parameter, func(name *ast.Identifier, whole bool) {
			a.declareUnknown(name, whole)
			a.variables[name].lexical = !whole
		})
		a.block(s.Catch.Body)
	}
}

func (a *analyser) countedLoop(s *ast.ForStatement) {
	defer a.open()()
	switch start := s.Initializer.(type) {
	case *ast.ForLoopInitializerExpression:
		a.expression(start.Expression)
	case *ast.ForLoopInitializerVarDeclList:
		a.bindings(start.List, token.VAR)
	case *ast.ForLoopInitializerLexicalDecl:
		a.bindings(start.LexicalDeclaration.List, start.LexicalDeclaration.Token)
	}
	a.expressions(s.Test, s.Update)
	a.block(s.Body)
}

func (a *analyser) iteration(into ast.ForInto, source ast.Expression, body ast.Statement) {
	defer a.open()()
	switch into := into.(type) {
	case *ast.ForIntoVar:
		a.binding(into.Binding.Target, unknown, token.VAR)
		a.expression(into.Binding.Initializer)
	case *ast.ForDeclaration:
		kind := token.LET
		if into.IsConst {
			kind = token.CONST
		}
		a.binding(into.Target, unknown, kind)
	case *ast.ForIntoExpression:
		a.pattern(into.Expression, a.assignUnknown)
	}
	leave := a.open()
	a.scope.head = true
	a.expression(source)
	leave()
	a.scope.iterating = true
	a.block(body)
}
