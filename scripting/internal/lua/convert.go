package lua

import (
	"slices"

	glua "github.com/yuin/gopher-lua"

	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/scripting/internal/price"
	"github.com/pachost/pachost/scripting/internal/vmkit"
)

// A point is a position's userdata.
type point struct {
	handle
	x, y glua.LValue
	same scripting.Value
}

var pointMetamethods = []builtin{
	{"__index", func(c call) int {
		p := c.arg(1).(*glua.LUserData).Value.(*point)
		switch c.arg(2) {
		case glua.LString("x"), glua.LNumber(1):
			return c.give(p.x)
		case glua.LString("y"), glua.LNumber(2):
			return c.give(p.y)
		}
		return c.give(glua.LNil)
	}},
	{"__newindex", func(c call) int {
		c.fail("a position cannot be changed; make a new one with pos(x, y)")
		return 0
	}},
	{"__len", func(c call) int { return c.giveNumber(2) }},
	{"__tostring", func(c call) int {
		c.charge(2 * numberTextPrice)
		return c.giveText(c.vm.fromLua(c.arg(1)).String())
	}},
	{"__concat", func(c call) int {
		left, right := c.toString(c.arg(1)), c.toString(c.arg(2))
		c.chargeBytes(len(left) + len(right))
		return c.giveText(left + right)
	}},
}

// An openObject is the script's table for an object of an open class.
type openObject struct {
	table   *table
	growing []growingList
}

type growingList struct {
	vmkit.Growth
	list *table
}

// fromLua copies nothing.
func (v *vm) fromLua(value glua.LValue) scripting.Value {
	switch typed := value.(type) {
	case glua.LNumber:
		return scripting.Number(float64(typed))
	case glua.LString:
		return scripting.String(string(typed))
	case *glua.LUserData:
		if p, ok := typed.Value.(*point); ok {
			return p.same
		}
		if handleOf(typed).class != nil {
			return scripting.Handle(typed.Value.(scripting.Object))
		}
	case glua.LBool:
		return scripting.Bool(bool(typed))
	case *glua.LNilType:
		return scripting.Value{}
	case *glua.LTable:
		if object := v.objectOf(typed); object != nil {
			return scripting.Handle(object)
		}
		return scripting.Native(scripting.TableKind, typed)
	case *glua.LFunction:
		return scripting.Native(scripting.FunctionKind, typed)
	}
	return scripting.Native(scripting.OpaqueKind, value)
}

// toLua converts what the host hands to a hook, which is free.
func (c call) toLua(value scripting.Value) glua.LValue { return c.convert(value, false) }

func (c call) convert(value scripting.Value, priced bool) glua.LValue {
	switch value.Kind() {
	case scripting.NilKind:
		return glua.LNil
	case scripting.BoolKind:
		return glua.LBool(value.Bool())
	case scripting.NumberKind:
		return number(value.Number())
	case scripting.StringKind:
		return c.vm.text(value.Text())
	case scripting.PointKind:
		x, y := value.Point()
		return &c.vm.points.Intern(x, y, c.newPoint).LUserData
	case scripting.ObjectKind:
		object := value.Ref().(scripting.Object)
		class := object.Class()
		if class.Open {
			return c.openTable(object).value()
		}
		bound := c.vm.bound(class)
		return &(&handle{glua.LUserData{Value: value.Ref(), Metatable: bound.metatable}, bound}).LUserData
	case scripting.ListKind, scripting.RecordKind:
		return c.copyIn(value.List(), value.Record(), priced).value()
	}
	if native, ok := value.Ref().(glua.LValue); ok {
		return native
	}
	return glua.LNil
}

// text saves an allocation for each short string that the library gives.
func (v *vm) text(text string) glua.LValue {
	if len(text) == 0 || len(text) > 16 {
		return glua.LString(text)
	}
	slot := &v.texts[(int(text[0])+9*len(text))%len(v.texts)]
	if known, _ := (*slot).(glua.LString); string(known) != text {
		if len(v.textRoom) == 0 {
			v.textRoom = make([]glua.LString, 16)
		}
		v.textRoom[0] = glua.LString(text)
		*slot, v.textRoom = boxedText(&v.textRoom[0]), v.textRoom[1:]
	}
	return *slot
}

func (c call) copyIn(items []scripting.Value, fields []scripting.Entry, priced bool) *table {
	if priced {
		c.charge(price.Allocation + int64(len(items)+len(fields))*price.Element)
	}
	t := newTable(len(items), len(fields))
	for _, value := range items {
		t.array = append(t.array, c.convert(value, priced))
	}
	for _, field := range fields {
		if field.Key.Kind() == scripting.NilKind {
			t.setField(field.Name, c.convert(field.Value, priced))
		} else {
			c.vm.rawSet(t, c.convert(field.Key, priced), c.convert(field.Value, priced))
		}
	}
	return t
}

func (c call) newPoint(x, y float64, cost int64) *point {
	if cost > 0 {
		c.charge(cost)
	}
	p := &point{x: number(x), y: number(y), same: scripting.Point(x, y)}
	p.Value, p.Metatable = p, c.vm.pointMeta.value()
	return p
}

func (c call) openTable(object scripting.Object) *table {
	open := c.vm.open[object]
	if open == nil {
		class := object.Class()
		open = &openObject{table: newTable(0, len(class.Fields))}
		open.table.Metatable = c.vm.bound(class).metatable
		c.vm.open[object], c.vm.owners[open.table] = open, object
		for i, field := range class.Fields {
			if field.Growing {
				open.growing = append(open.growing, growingList{Growth: vmkit.Growth{Field: &class.Fields[i]}})
			} else {
				open.table.setField(field.Name, c.toLua(field.Get(object)))
			}
		}
	}
	for i := range open.growing {
		grown := &open.growing[i]
		items, afresh := grown.NewItems(object)
		if afresh {
			grown.list = newTable(len(items), 0)
			open.table.setField(grown.Field.Name, grown.list.value())
		}
		for _, item := range items {
			grown.list.setItem(c.length(grown.list)+1, c.toLua(item))
		}
	}
	return open.table
}

// copyOut makes plain data of a hook's result. A table whose keys are 1 to n is a list.
func (c call) copyOut(value glua.LValue, within []*table) scripting.Value {
	t, isTable := asTable(value)
	switch converted := c.vm.fromLua(value); {
	case converted.Kind() == scripting.FunctionKind || converted.Kind() == scripting.OpaqueKind:
		return scripting.Native(scripting.OpaqueKind, "a "+value.Type().String())
	case !isTable || converted.Kind() == scripting.ObjectKind:
		if len(within) > 0 {
			c.chargeBytes(len(converted.Text()))
		}
		return converted
	case len(within) == vmkit.CopyDepth || slices.Contains(within, t):
		return scripting.Native(scripting.OpaqueKind, "a table that holds itself, or is nested too deeply")
	}
	c.charge(price.Allocation)
	var fields []scripting.Entry
	isList := true
	for key, inner := range t.entries() {
		c.charge(price.Allocation)
		isList = isList && key == integer(len(fields)+1)
		field := scripting.Entry{Name: c.toString(key), Value: c.copyOut(inner, append(within, t))}
		if key.Type() != glua.LTString {
			field.Key = c.vm.fromLua(key)
		}
		fields = append(fields, field)
	}
	if !isList {
		return scripting.Record(fields)
	}
	items := make([]scripting.Value, len(fields))
	for i, field := range fields {
		items[i] = field.Value
	}
	return scripting.List(items)
}
