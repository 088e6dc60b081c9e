package js

import (
	"slices"
	"strings"

	"github.com/dop251/goja"

	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/scripting/internal/price"
)

// A cursor is the iterator of one for...of. goja's own would allocate for each loop, and an array for each pair. No script can
// get hold of one, so it is also its own result, and is used again once its loop has ended.
type cursor struct {
	noMembers
	*vm
	object *goja.Object
	walk
	items []goja.Value // its own, if it has no other source
}

// A walk is the state of one loop.
type walk struct {
	list   *goja.Object // an array, which may change meanwhile
	handle handle       // something with entries of its own
	mapped *goja.Object // a Map, whose keys goja's own iterator gives
	pairs  bool         // each item is a key and a value

	at        int
	key, item goja.Value // item is nil at the end
}

func cursorOf(value goja.Value) *cursor {
	found, _ := dynamicOf(value).(*cursor)
	return found
}

// cursors holds what a VM's cursors share.
type cursors struct {
	idleCursors             []*cursor
	cursorPrototype         *goja.Object
	stepCursor, closeCursor goja.Value
	pair                    *goja.Object // holds each key and value for the moment in which they are taken apart
}

func (v *vm) newCursor(items []goja.Value) *cursor {
	if v.cursorPrototype == nil {
		v.openCursors()
	}
	if len(v.idleCursors) == 0 {
		made := &cursor{vm: v}
		made.object = v.rt.NewDynamicObject(made)
		check(made.object.SetPrototype(v.cursorPrototype))
		v.idleCursors = append(v.idleCursors, made)
	}
	c := v.idleCursors[len(v.idleCursors)-1]
	v.idleCursors, c.items = v.idleCursors[:len(v.idleCursors)-1], append(c.items, items...)
	return c
}

func (v *vm) openCursors() {
	v.cursorPrototype = v.iterablePrototype(func(c call) goja.Value {
		if mapped := cursorOf(c.This).mapped; mapped != nil {
			return v.mapKeys(goja.FunctionCall{This: mapped})
		}
		return c.This
	})
	v.stepCursor = v.rt.ToValue(func(c goja.FunctionCall) goja.Value {
		cursorOf(c.This).step()
		return c.This
	})
	v.closeCursor = v.rt.ToValue(func(c goja.FunctionCall) goja.Value {
		cursorOf(c.This).release()
		return c.This
	})
	v.pair = v.arrayWith(goja.Undefined(), goja.Undefined())
}

func (c *cursor) release() {
	const mostKept = 64
	clear(c.items)
	if c.walk, c.items = (walk{}), c.items[:0]; cap(c.items) <= mostKept && len(c.idleCursors) < mostKept {
		c.idleCursors = append(c.idleCursors, c)
	}
}

// hasPlainItem reports whether the next step gives an item, and neither pays nor runs any of the script.
func (c *cursor) hasPlainItem() bool {
	if c.list == nil {
		return c.at < len(c.items)
	}
	a := arrayOf(c.list)
	return a != nil && c.at < len(a.values) && a.values[c.at] != nil
}

func (c *cursor) step() {
	at := c.at
	switch c.at, c.item = at+1, nil; {
	case c.list != nil:
		if float64(at) < lengthOf(c.list) {
			if c.item = orUndefined(itemOf(c.list, int64(at))); c.pairs {
				c.key = c.integer(at)
			}
		}
	case c.handle.object != nil:
		if key, value, ok := c.handle.class.Index.Entry(c.handle.object, at); ok {
			c.key, c.item = c.convert(key, true), c.convert(value, true)
		}
	case at == len(c.items):
	case c.pairs:
		c.key, c.item, c.at = c.items[at], c.items[at+1], at+2
	default:
		c.item = c.items[at]
	}
	if c.item == nil {
		c.release()
	}
}

func (c *cursor) Get(name string) goja.Value {
	switch name {
	case "value":
		return c.item
	case "done":
		return boolean(c.item == nil)
	case "next":
		return c.stepCursor
	}
	return c.closeCursor
}

// loopOver gives what for...of goes over in place of a value. With pairs, the loop takes each item apart at once. If the
// value has come straight from a method that is not the script's, that is named.
func (v *vm) loopOver(source goja.Value, pairs bool, method string) goja.Value {
	object, ok := source.(*goja.Object)
	if !ok {
		v.checkIterable(source)
		return source
	}
	var w walk
	if v.iteratesAsArray(object) {
		if w.list = object; v.isFresh(object, method) {
			c := v.newCursor(arrayOf(object).values)
			v.recycle(object)
			return c.object
		}
	} else if h, isHandle := dynamicOf(object).(handle); isHandle && pairs && h.class.hasEntries() {
		w.handle, w.pairs = h, true
	} else if pairs && isMap(object) && v.iteratesAsCollection(object) {
		w.mapped = object
	} else {
		return source
	}
	c := v.newCursor(nil)
	c.walk = w
	return c.object
}

// loopOverEntries is loopOver for source.entries(), in pairs.
func (v *vm) loopOverEntries(source goja.Value) goja.Value {
	v.checkIterable(source)
	object := source.ToObject(v.rt)
	c := walk{}
	switch entries := field(object, "entries"); {
	case entries == v.mapEntries && isMap(object):
		c.mapped = object
	case entries == v.arrayEntries && isArray(object) && v.arrayIterators.Get("next") == v.nextOfArray:
		c.list, c.pairs = object, true
	case !isFunction(entries):
		v.throw("TypeError", "Object has no member 'entries'")
	default:
		v.charge(price.Index + price.Call)
		return v.invoke(entries, source)
	}
	made := v.newCursor(nil)
	made.walk = c
	return made.object
}

// loopOverListing is loopOver for Object.keys(source), Object.values(source) or, in pairs, Object.entries(source).
func (v *vm) loopOverListing(holder goja.Value, method string, source goja.Value) goja.Value {
	v.checkIterable(holder)
	lister := field(holder.ToObject(v.rt), method)
	object, ok := source.(*goja.Object)
	var keys []string
	if ok = ok && lister == v.listers[method] && object.ExportType() == recordType; ok {
		keys = object.Keys()
	}
	// Go's form of a name loses a half of a surrogate pair.
	if !ok || slices.ContainsFunc(keys, func(key string) bool { return strings.Contains(key, "\uFFFD") }) {
		v.charge(price.Index + price.Call)
		return v.invoke(lister, holder, source)
	}
	v.charge(int64(len(keys)) * price.Element)
	c := v.newCursor(nil)
	c.pairs = method == "entries"
	for _, key := range keys {
		if method == "keys" {
			c.items = append(c.items, v.text(key))
		} else if value := object.Get(key); value != nil && c.pairs {
			c.items = append(c.items, v.text(key), value)
		} else if value != nil {
			c.items = append(c.items, value)
		}
	}
	return c.object
}

// turn gives the item of a loop in a form that can be read by index. A key and a value are free, as they are in Lua.
func (v *vm) turn(item goja.Value, count, names int, loop goja.Value) goja.Value {
	switch c := cursorOf(loop); {
	case c != nil && c.mapped != nil:
		v.argument[0] = item
		return refill(v.pair, item, v.mapGet(goja.FunctionCall{This: c.mapped, Arguments: v.argument[:]}))
	case c != nil && c.pairs:
		return refill(v.pair, c.key, item)
	}
	v.charge(int64(names) * price.Index)
	return v.unpack(item, count)
}

// refill replaces all the items of an array that no script holds.
func refill(list *goja.Object, items ...goja.Value) *goja.Object {
	if a := arrayOf(list); a != nil {
		copy(a.values, items)
		return list
	}
	return fill(list, items)
}

// entryIterator is the Symbol.iterator of a class with entries, for any use but a loop that takes them apart.
func entryIterator(c call) goja.Value {
	self, _ := c.fromJS(c.This).Ref().(scripting.Object)
	if self == nil || !c.class(self.Class()).hasEntries() {
		c.throw("TypeError", "object is not iterable")
	}
	c.charge(4 * price.Allocation)
	at := 0
	return c.defineAll(c.rt.CreateObject(c.arrayIterators.Prototype()), builtin{"next", func(c call) goja.Value {
		c.charge(2 * price.Allocation)
		result, item := c.rt.NewObject(), goja.Undefined()
		key, value, ok := self.Class().Index.Entry(self, at)
		if ok {
			at, item = at+1, c.arrayWith(c.convert(key, true), c.convert(value, true))
		}
		put(result, "value", item)
		put(result, "done", boolean(!ok))
		return result
	}})
}
