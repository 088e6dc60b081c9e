package lua

import (
	glua "github.com/yuin/gopher-lua"

	"github.com/pachost/pachost/scripting"
)

// lockedMetatable makes a metatable that getmetatable does not give away.
func (v *vm) lockedMetatable(metamethods ...builtin) *table {
	metatable := v.library(metamethods)
	metatable.setField("__metatable", glua.LFalse)
	return metatable
}

// A handle is a userdata. Its Value is an object of its class, a [point], or nil for one that newproxy made.
type handle struct {
	glua.LUserData
	class *boundClass
}

// A boundClass is a class as one VM has it.
type boundClass struct {
	*scripting.Class
	metatable glua.LValue
	members   *table // its methods, and for each field the field's index
}

func (v *vm) bound(class *scripting.Class) *boundClass {
	for _, bound := range v.classes {
		if bound.Class == class {
			return bound
		}
	}
	bound := &boundClass{Class: class, members: newTable(0, len(class.Methods)+len(class.Fields))}
	v.classes = append(v.classes, bound)
	for _, method := range v.Library.MethodsOf(class) {
		bound.members.setField(method.Name, v.bindFunc(method, bound))
	}
	if class.Open {
		metatable := newTable(0, 1)
		metatable.setField("__index", bound.members.value())
		bound.metatable = metatable.value()
		return bound
	}
	for i, field := range class.Fields {
		bound.members.setField(field.Name, integer(i))
	}
	bound.metatable = v.lockedMetatable(
		builtin{"__index", v.memberReader(class)}, builtin{"__newindex", v.memberWriter(class)}, builtin{"__eq", objectsEqual},
		builtin{"__tostring", func(c call) int { return c.giveText(c.objectText(v.objectOf(c.arg(1)))) }}).value()
	return bound
}

// member is a handle's field or method, or Go's nil.
func (v *vm) member(h *handle, key *lookup) glua.LValue {
	if p, ok := h.Value.(*point); ok && key.text == "x" {
		return p.x
	} else if ok && key.text == "y" {
		return p.y
	} else if h.class == nil {
		return nil
	}
	position := h.class.members.lookUp(key)
	if position < 0 {
		return nil
	}
	member := h.class.members.values[position]
	if field, ok := member.(glua.LNumber); ok {
		return v.here().convert(h.class.Fields[int(field)].Get(h.Value.(scripting.Object)), true)
	}
	return member
}

func (v *vm) memberReader(class *scripting.Class) func(call) int {
	var index func(*scripting.Call) scripting.Value
	if class.Index != nil {
		index = v.Body(class.Index.Get)
	}
	return func(c call) int {
		text, isName := c.arg(2).(glua.LString)
		if isName {
			if member := v.member(handleOf(c.arg(1).(*glua.LUserData)), &lookup{name: &name{c.arg(2), text, hashText(text)}}); member != nil {
				return c.give(member)
			}
		}
		if index == nil || isName && (class.Index.Get.Params[0].Type == "integer" || c.isMethodCall(class, text)) {
			c.fail("%s", v.NoSuchMember(class, c.toString(c.arg(2))))
		}
		return c.callHost(class.Index.Get, index, v.objectOf(c.arg(1)), 2)
	}
}

// entriesOf is what pairs gives for an object whose class lists its entries.
func (v *vm) entriesOf(object scripting.Object) *glua.LFunction {
	entry, place := object.Class().Index.Entry, 0
	return v.builtin(builtin{"next", func(c call) int {
		key, value, ok := entry(object, place)
		if !ok {
			return c.give(glua.LNil)
		}
		place++
		return c.giveAll(c.convert(key, true), c.convert(value, true))
	}})
}

// isMethodCall tells counter:argmax() from counter["argmax"], for a name that is near a method's.
func (c call) isMethodCall(class *scripting.Class, name glua.LString) bool {
	for _, method := range class.Methods {
		if gap := len(method.Name) - len(name); gap >= -1 && gap <= 1 && len(name) > 2 && method.Name[:2] == string(name[:2]) {
			operands := c.site().operands
			return len(operands) == 2 && operands[1].kind == methodOperand
		}
	}
	return false
}

func (v *vm) memberWriter(class *scripting.Class) func(call) int {
	if class.Index == nil || class.Index.Set == nil {
		return func(c call) int {
			c.fail("%s cannot be changed; keep your own data in me, or in a table", scripting.Handle(v.objectOf(c.arg(1))))
			return 0
		}
	}
	set := v.Body(class.Index.Set)
	return func(c call) int { return c.callHost(class.Index.Set, set, v.objectOf(c.arg(1)), 2) }
}

func objectsEqual(c call) int {
	a, b := c.vm.objectOf(c.arg(1)), c.vm.objectOf(c.arg(2))
	equal := a.Class().Equal
	return c.give(glua.LBool(a == b || equal != nil && equal(a, b)))
}
