package lua

import (
	"math"

	glua "github.com/yuin/gopher-lua"

	"github.com/pachost/pachost/scripting/internal/vmkit"
)

// maxChain is how many times __index or __newindex may lead on to another value.
const maxChain = 100

var (
	indexEvent, newIndexEvent, callEvent = newName("__index"), newName("__newindex"), newName("__call")
	moduloEvent, powerEvent, negateEvent = newName("__mod"), newName("__pow"), newName("__unm")
	lengthEvent, concatEvent             = newName("__len"), newName("__concat")
	textEvent, lockEvent                 = newName("__tostring"), newName("__metatable")
)

// metatable is nil if the value has none that the script could have set or seen.
func (v *vm) metatable(value glua.LValue) (metatable *table) {
	switch value := value.(type) {
	case *glua.LTable:
		metatable, _ = asTable(value.Metatable)
	case *glua.LUserData:
		metatable, _ = asTable(value.Metatable)
	case glua.LString:
		metatable = v.stringMetatable
	}
	return metatable
}

// metamethod is nil if the value has none of that name.
func (v *vm) metamethod(value glua.LValue, event *name) glua.LValue {
	if metatable := v.metatable(value); metatable != nil {
		return metatable.valueAt(metatable.findName(event))
	}
	return glua.LNil
}

// field is object.name.
func (v *vm) field(object glua.LValue, key *lookup) glua.LValue {
	switch typed := object.(type) {
	case *glua.LTable:
		t := tableOf(typed)
		if value := t.valueAt(t.lookUp(key)); !isNil(value) || isNil(t.Metatable) {
			return value
		}
	case *glua.LUserData:
		if value := v.member(handleOf(typed), key); value != nil {
			return value
		}
	}
	if class, ok := asTable(v.metamethod(object, indexEvent)); ok {
		if value := class.valueAt(class.lookUp(key)); !isNil(value) {
			return value
		}
	}
	return v.index(object, key.key)
}

// index is object[key].
func (v *vm) index(object, key glua.LValue) glua.LValue {
	for step := range maxChain {
		t, isTable := asTable(object)
		if isTable {
			if value := t.get(key); !isNil(value) || isNil(t.Metatable) {
				return value
			}
		}
		switch handler := v.metamethod(object, indexEvent).(type) {
		case *glua.LNilType:
			if !isTable {
				v.failToIndex(object, key, step)
			}
			return handler
		case *glua.LFunction:
			return v.invoke(handler, object, key)
		default:
			object = handler
		}
	}
	v.here().fail("loop in gettable")
	return nil
}

// setIndex is object[key] = value.
func (v *vm) setIndex(object, key, value glua.LValue) {
	for step := range maxChain {
		t, isTable := asTable(object)
		handler := v.metamethod(object, newIndexEvent)
		switch _, isFunction := handler.(*glua.LFunction); {
		case isTable && (isNil(handler) || !isNil(t.get(key))):
			v.rawSet(t, key, value)
			return
		case isNil(handler):
			v.failToIndex(object, glua.LNil, step)
		case isFunction:
			v.invoke(handler, object, key, value)
			return
		}
		object = handler
	}
	v.here().fail("loop in settable")
}

func (v *vm) rawSet(t *table, key, value glua.LValue) {
	if n, ok := key.(glua.LNumber); ok && math.IsNaN(float64(n)) {
		v.here().fail("table index is NaN")
	} else if isNil(key) {
		v.here().fail("table index is nil")
	}
	t.set(key, value)
}

// failToIndex names the value only if it is the script's operand, which it is at step 0 of a chain.
func (v *vm) failToIndex(object, key glua.LValue, step int) {
	c := v.here()
	failed := c.operandFailure("index", -step, object.Type().String())
	if isNil(object) && (key == glua.LString("x") || key == glua.LString("y")) {
		other := failed.hint
		failed.hint = func() string { return other() + vmkit.OutOfSight }
	}
	c.raise(failed)
}
