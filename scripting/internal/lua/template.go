package lua

import (
	glua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/ast"

	"github.com/pachost/pachost/scripting/internal/price"
)

const (
	// templateFields is the size of constructor from which the compiler loses items, and soon grows slow.
	templateFields = 50
	// maxHoles is the most items that the compiler can put in a plain list.
	maxHoles = 25_000
)

// A template is a large table constructor, which the VM builds itself. Its constants never reach the compiler.
type template struct {
	fields []templateField
	items  int // fields without a key
}

type templateField struct {
	key, value *slot // key is nil for an item
}

// A slot holds a constant, a nested table, or else a hole for the next computed value.
type slot struct {
	constant glua.LValue
	table    *template
}

func (r *rewriter) table(e *ast.TableExpr) ast.Expr {
	if countFields(e, templateFields) >= templateFields {
		return r.largeTable(e)
	}
	r.charge(price.Allocation + price.Element*len(e.Fields))
	for i, field := range e.Fields {
		if field.Key == nil && i == len(e.Fields)-1 {
			field.Value = r.expressions([]ast.Expr{field.Value})[0]
			continue
		}
		name := ""
		if field.Key != nil {
			name, field.Key = r.describe(&ast.AttrGetExpr{Key: field.Key}).name, r.expression(field.Key)
		}
		if function, ok := field.Value.(*ast.FunctionExpr); ok {
			field.Value = r.closure(function, name)
		} else {
			field.Value = r.expression(field.Value)
		}
		setAdjusted(field.Value, true) // or a call under the last key would be spread over the items
	}
	return placedAt(r, e, constructorSite(e))
}

// constructorSite tells how much room a constructor needs.
func constructorSite(e *ast.TableExpr) (at site) {
	if len(e.Fields) == 0 {
		return site{items: 4}
	}
	for _, field := range e.Fields {
		if field.Key == nil {
			at.items++
		} else if at.fields++; len(at.keys) == at.fields-1 {
			if key, ok := field.Key.(*ast.StringExpr); ok {
				at.keys = append(at.keys, glua.LString(key.Value))
			}
		}
	}
	return at
}

// countFields counts those of nested constructors too, but stops soon after it has found enough.
func countFields(e *ast.TableExpr, enough int) int {
	count := len(e.Fields)
	for _, field := range e.Fields {
		if inner, ok := field.Value.(*ast.TableExpr); ok && count < enough {
			count += countFields(inner, enough-count)
		}
	}
	return count
}

func endsInMultiple(e *ast.TableExpr) bool {
	last := len(e.Fields) - 1
	return last >= 0 && e.Fields[last].Key == nil && isMultiple(e.Fields[last].Value)
}

// largeTable calls the VM with a template's index, a list of the values for its holes, and any further items.
func (r *rewriter) largeTable(e *ast.TableExpr) ast.Expr {
	var rest []ast.Expr
	if last := len(e.Fields) - 1; endsInMultiple(e) {
		rest, e.Fields = []ast.Expr{e.Fields[last].Value}, e.Fields[:last]
	}
	holes := placed(r, &ast.TableExpr{})
	made := r.template(e, holes)
	if len(holes.Fields) > maxHoles {
		r.refuse("this table has too many computed values; split it")
	}
	r.chunk.templates = append(r.chunk.templates, made)
	index := r.integer(int64(len(r.chunk.templates) - 1))
	return r.helper(buildName, append([]ast.Expr{index, holes}, r.expressions(rest)...))
}

func (r *rewriter) template(e, holes *ast.TableExpr) *template {
	r.charge(price.Allocation + price.Element*len(e.Fields))
	made := &template{fields: make([]templateField, len(e.Fields))}
	for i, field := range e.Fields {
		if field.Key == nil {
			made.items++
		} else {
			made.fields[i].key = r.slot(field.Key, holes)
		}
		made.fields[i].value = r.slot(field.Value, holes)
	}
	return made
}

func (r *rewriter) slot(expression ast.Expr, holes *ast.TableExpr) *slot {
	switch e := expression.(type) {
	case *ast.StringExpr:
		return &slot{constant: glua.LString(e.Value)}
	case *ast.NumberExpr:
		return &slot{constant: number(r.number(e))}
	case *ast.TrueExpr:
		return &slot{constant: glua.LTrue}
	case *ast.FalseExpr:
		return &slot{constant: glua.LFalse}
	case *ast.UnaryMinusOpExpr:
		if literal, ok := e.Expr.(*ast.NumberExpr); ok {
			return &slot{constant: number(-r.number(literal))}
		}
	case *ast.TableExpr:
		if !endsInMultiple(e) {
			defer r.enter(e)()
			return &slot{table: r.template(e, holes)}
		}
	}
	value := r.expression(expression)
	setAdjusted(value, true)
	holes.Fields = append(holes.Fields, &ast.Field{Value: value})
	return &slot{}
}

// build is the helper that largeTable calls.
func (ch *chunk) build(c call) int {
	made, holes, filled := ch.templates[c.integer(1)], c.table(2), 0
	built := made.fill(c, func() glua.LValue {
		filled++
		return holes.item(filled)
	})
	for i := 3; i <= c.count(); i++ {
		built.setItem(made.items+i-2, c.arg(i))
	}
	return c.give(built.value())
}

func (t *template) fill(c call, nextHole func() glua.LValue) *table {
	built := newTable(t.items, len(t.fields)-t.items)
	value := func(s *slot) glua.LValue {
		switch {
		case s.constant != nil:
			return s.constant
		case s.table != nil:
			return s.table.fill(c, nextHole).value()
		}
		return nextHole()
	}
	items := 0
	for _, field := range t.fields {
		if field.key == nil {
			items++
			built.setItem(items, value(field.value))
		} else {
			c.vm.rawSet(built, value(field.key), value(field.value))
		}
	}
	return built
}
