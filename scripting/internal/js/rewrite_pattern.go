package js

import (
	"slices"

	"github.com/dop251/goja/ast"

	"github.com/pachost/pachost/scripting/internal/price"
)

func (r *rewriter) bindings(bindings []*ast.Binding) {
	for _, binding := range bindings {
		list, isList := binding.Target.(*ast.ArrayPattern)
		switch {
		case binding.Initializer == nil:
			r.pattern(binding.Target, true)
		case isList && isFlat(list):
			binding.Target, binding.Initializer = r.byIndex(list), r.listSource(list, binding.Initializer)
		case isFlat(binding.Target):
			binding.Initializer = r.recordSource(binding.Target.(*ast.ObjectPattern), binding.Initializer)
		default:
			r.charge(price.Assignment)
			binding.Initializer = r.destructured(binding.Target, r.named(binding.Initializer, binding.Target), true)
		}
	}
}

// effect rewrites an expression whose value is not used.
func (r *rewriter) effect(expression ast.Expression) ast.Expression {
	if call, ok := expression.(*ast.CallExpression); ok && r.builtinMethod(call) == "splice" {
		return r.watched(discardName, r.expression(call))
	}
	if _, isPattern := expression.(*ast.RegExpLiteral); isPattern { // goja checks only one that is used
		return &ast.ArrayLiteral{LeftBracket: r.at, Value: []ast.Expression{r.expression(expression)}}
	}
	e, ok := expression.(*ast.AssignExpression)
	if !ok {
		return r.expression(expression)
	}
	defer r.enter(e)()
	list, isList := e.Left.(*ast.ArrayPattern)
	if !isList || list.Rest != nil || len(list.Elements) == 0 || slices.ContainsFunc(list.Elements, isPatternOrDefault) {
		return r.assignment(e)
	}
	if keys, values, ok := partsOfLiteral(e.Right); ok && keys == nil && len(values) == len(list.Elements) {
		return r.swap(list.Elements, values)
	}
	if slices.ContainsFunc(list.Elements, isOthersField) {
		return r.assignment(e)
	}
	e.Left, e.Right = r.byIndex(list), r.listSource(list, e.Right)
	return e
}

// builtinMethod is the name of the method that is called, or "" if that may be one of the file's own.
func (r *rewriter) builtinMethod(e *ast.CallExpression) string {
	if callee, ok := e.Callee.(*ast.DotExpression); ok && r.fields[nameOf(callee)] == 0 {
		return nameOf(callee)
	}
	return ""
}

// isOthersField reports whether a target is neither a name nor a field of this. Finding it may run code between two items.
func isOthersField(target ast.Expression) bool {
	if field, ok := target.(*ast.DotExpression); ok {
		_, isOwn := field.Left.(*ast.ThisExpression)
		return !isOwn
	}
	_, isName := target.(*ast.Identifier)
	return !isName && target != nil
}

func isPatternOrDefault(target ast.Expression) bool {
	_, isPattern := target.(ast.Pattern)
	_, hasDefault := target.(*ast.AssignExpression)
	return isPattern || hasDefault
}

// swap is [a, b] = [b, a] without the array.
func (r *rewriter) swap(targets, values []ast.Expression) ast.Expression {
	var reads, writes []ast.Expression
	for i, target := range targets {
		held := r.temporary()
		if reads = append(reads, r.assign(r.name(held), r.expression(values[i]))); target != nil {
			r.charge(price.Assignment)
			r.pattern(target, false)
			writes = append(writes, r.assign(target, r.name(held)))
		}
	}
	return &ast.SequenceExpression{Sequence: append(reads, writes...)}
}

// movableList gives a pattern of plain names, if it can be declared in another scope than its own.
func (r *rewriter) movableList(target ast.Expression) (*ast.ArrayPattern, bool) {
	list, ok := target.(*ast.ArrayPattern)
	return list, ok && isFlat(list) && !slices.ContainsFunc(list.Elements, func(element ast.Expression) bool {
		name, _ := element.(*ast.Identifier)
		return name != nil && (r.variables[name].early || r.variables[name].declarations > 1)
	})
}

// byIndex turns [a, b] into {0: a, 1: b}, for which goja makes no iterator. The value must come through unpacked.
func (r *rewriter) byIndex(list *ast.ArrayPattern) *ast.ObjectPattern {
	pattern := &ast.ObjectPattern{LeftBrace: list.LeftBracket, RightBrace: list.RightBracket}
	for i, element := range list.Elements {
		if element != nil {
			r.pattern(element, false)
			pattern.Properties = append(pattern.Properties, &ast.PropertyKeyed{Key: r.integer(i), Kind: ast.PropertyKindValue, Value: element})
		}
	}
	return pattern
}

func countTargets(list *ast.ArrayPattern) (targets int) {
	for _, element := range list.Elements {
		if element != nil {
			targets++
		}
	}
	return targets
}

// unpacked makes a value one that can be read by index, and pays for reading it.
func (r *rewriter) unpacked(list *ast.ArrayPattern, value ast.Expression) ast.Expression {
	r.charge(price.Index * countTargets(list))
	return r.helper(unpackName, value, r.integer(len(list.Elements)))
}

// listSource rewrites the value of a declaration or an assignment whose pattern is read by index.
func (r *rewriter) listSource(list *ast.ArrayPattern, value ast.Expression) ast.Expression {
	if r.charge(price.Assignment * max(1, countTargets(list))); r.callGivesValues(value) {
		return r.helper(unpackName, r.expression(value), r.integer(len(list.Elements)))
	}
	return r.unpacked(list, r.expression(value))
}

// recordSource rewrites the value of a declaration whose pattern is an object of plain names.
func (r *rewriter) recordSource(record *ast.ObjectPattern, value ast.Expression) ast.Expression {
	if r.charge(price.Assignment * max(1, len(record.Properties))); r.callGivesValues(value) {
		r.priced(func() { r.pattern(record, true) })
	} else {
		r.pattern(record, true)
	}
	return r.expression(value)
}

// destructured rewrites a target, and returns its value, paid for if a rest element is about to copy it.
func (r *rewriter) destructured(target, value ast.Expression, declares bool) ast.Expression {
	before := len(r.function.following)
	r.pattern(target, declares)
	payer := ""
	if list, ok := target.(*ast.ArrayPattern); ok && list.Rest != nil {
		payer = restName
	} else if record, ok := target.(*ast.ObjectPattern); ok && record.Rest != nil {
		payer = fieldsName
	} else {
		return value
	}
	r.function.following = r.function.following[:max(before, len(r.function.following)-1)]
	return r.helper(payer, value)
}

// pattern rewrites what a value is put into. Where it declares names, a statement can follow, to pay for a rest.
func (r *rewriter) pattern(target ast.Expression, declares bool) {
	if target == nil {
		return
	}
	defer r.enter(target)()
	switch t := target.(type) {
	case *ast.Identifier:
		r.script.names[t.Name.String()] = true
	case *ast.AssignExpression: // a target with a default
		r.pattern(t.Left, declares)
		t.Right = r.deferred(t.Right, t.Left)
	case *ast.ArrayPattern:
		r.charge(price.Allocation + (price.Index+price.Assignment)*len(t.Elements))
		for _, element := range t.Elements {
			r.pattern(element, declares)
		}
		r.rest(t.Rest, declares, copiedName)
	case *ast.ObjectPattern:
		if r.charge(price.Index * len(t.Properties)); !isFlat(t) {
			r.charge(price.Assignment * len(t.Properties))
		}
		for _, property := range t.Properties {
			switch p := property.(type) {
			case *ast.PropertyShort:
				p.Initializer = r.deferred(p.Initializer, &p.Name)
			case *ast.PropertyKeyed:
				p.Key = r.key(p.Key, p.Computed)
				r.pattern(p.Value, declares)
			}
		}
		r.rest(t.Rest, declares, fieldsName)
	default:
		r.expression(target)
	}
}

// rest rewrites a rest element, which may be nil, and has a helper pay for it once it has been filled.
func (r *rewriter) rest(rest ast.Expression, declares bool, payer string) {
	r.pattern(rest, declares)
	if name, ok := rest.(*ast.Identifier); ok && declares {
		r.function.following = append(r.function.following, statementOf(r.helper(payer, r.name(nameOf(name)))))
	}
}
