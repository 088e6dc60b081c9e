package js

import (
	"github.com/dop251/goja"

	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/scripting/internal/price"
)

const maxCloneDepth = 5000

// A cloner is one call of structuredClone. The game's own objects stand for themselves.
type cloner struct {
	*vm
	copies map[*goja.Object]*goja.Object
	depth  int
}

func structuredClone(c call) goja.Value {
	return (&cloner{vm: c.vm, copies: map[*goja.Object]*goja.Object{}}).clone(c.Argument(0))
}

func (c *cloner) clone(value goja.Value) goja.Value {
	c.charge(fieldPrice)
	object, ok := value.(*goja.Object)
	if !ok {
		return orUndefined(value)
	}
	switch kind := c.fromObject(object).Kind(); {
	case kind == scripting.FunctionKind:
		c.throw("Error", c.inspect(object)+" could not be cloned")
	case kind != scripting.TableKind:
		return object
	case c.copies[object] != nil:
		return c.copies[object]
	case c.depth == maxCloneDepth:
		c.throw("RangeError", "Maximum call stack size exceeded")
	}
	c.charge(2 * price.Allocation)
	c.depth++
	defer func() { c.depth-- }()
	made, hasFields := c.shell(object)
	c.copies[object] = made
	switch {
	case isMap(object):
		c.eachEntry(object, func(key, value goja.Value) { c.invoke(made.Get("set"), made, c.clone(key), c.clone(value)) })
	case isSet(object):
		c.eachEntry(object, func(_, value goja.Value) { c.invoke(made.Get("add"), made, c.clone(value)) })
	case hasFields:
		for _, key := range c.keys(object) {
			put(made, key, c.clone(object.Get(key)))
		}
		if isArray(object) {
			check(made.Set("length", object.Get("length")))
		}
	}
	return made
}

// shell makes an object of the same kind, which is whole unless it has entries or fields to be copied.
func (c *cloner) shell(object *goja.Object) (made *goja.Object, hasFields bool) {
	switch class := object.ClassName(); {
	case class == "Array":
		return c.rt.NewArray(), true
	case isMap(object):
		return must(c.rt.New(c.constructors["Map"])), false
	case isSet(object):
		return must(c.rt.New(c.constructors["Set"])), false
	case class == "Date" || class == "RegExp":
		return must(c.rt.New(c.constructors[class], object)), false
	case class == "Error":
		return must(c.rt.New(field(object, "constructor"), field(object, "message"))), false
	case isTypedArray(object):
		return c.invoke(object.Get("slice"), object).ToObject(c.rt), false
	}
	return c.rt.NewObject(), true
}
