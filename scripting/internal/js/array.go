package js

import (
	"slices"
	"strconv"

	"github.com/dop251/goja"

	"github.com/pachost/pachost/scripting/internal/price"
)

// longestList is far below the length at which an array's methods must raise an error.
const longestList = 1 << 30

// A lastList is the array that a built-in or the library made last. If the script is known to drop it, it is used again.
type lastList struct {
	object *goja.Object
	maker  string
}

// newArray gives an empty array, and room for its items, which fill takes.
func (v *vm) newArray(room int) (*goja.Object, []goja.Value) {
	list := v.spareArray
	if v.spareArray = nil; list == nil {
		return v.rt.NewArray(), make([]goja.Value, 0, room)
	}
	return list, slices.Grow(arrayOf(list).values, room)
}

func fill(list *goja.Object, items []goja.Value) *goja.Object {
	if a := arrayOf(list); a != nil {
		a.replace(items)
		return list
	}
	for i, item := range items {
		put(list, strconv.Itoa(i), item)
	}
	return list
}

func (v *vm) arrayWith(items ...goja.Value) *goja.Object {
	list, room := v.newArray(len(items))
	return fill(list, append(room, items...))
}

// isFresh reports whether a value is an array that the named method has just made, and that nothing else holds.
func (v *vm) isFresh(value goja.Value, method string) bool {
	object, _ := value.(*goja.Object)
	return object != nil && object == v.lastList.object && method == v.lastList.maker && arrayOf(object) != nil
}

// recycle keeps a fresh array for the next one that is needed, since goja takes long to make one.
func (v *vm) recycle(list *goja.Object) {
	a := arrayOf(list)
	clear(a.values)
	a.replace(a.values[:0])
	v.spareArray, v.lastList = list, lastList{}
}

// itemOf is nil for a hole.
func itemOf(list *goja.Object, i int64) goja.Value {
	if a := arrayOf(list); a != nil && uint64(i) < uint64(len(a.values)) && a.values[i] != nil {
		return a.values[i]
	}
	return list.GetIdx(i)
}

// resizable gives the storage of the receiver, if moving its items can run none of the script and cannot fail.
func (c call) resizable() *array {
	if a := arrayOf(c.This); a != nil && c.canGrow(a) {
		return a
	}
	return nil
}

func (v *vm) canGrow(a *array) bool {
	return a.isResizable() && a.prototype() == v.arrayPrototype && !v.indexedPrototypes && a.length < longestList
}

// notePrototypeItems looks out for a script that gives every array a setter or a read-only item.
func notePrototypeItems(c call) {
	if target := c.Argument(0); target == c.arrayPrototype || target == c.objectPrototype {
		name, isText := c.Argument(1).(goja.String)
		c.indexedPrototypes = c.indexedPrototypes || !isText || name.Length() > 0 && name.CharAt(0) >= '0' && name.CharAt(0) <= '9'
	}
}

// quickArrayMethods answer for a plain array, and pay as Lua's table.insert and table.remove do. They give nil for any other.
var quickArrayMethods = []builtin{
	{"push", func(c call) goja.Value {
		a := c.resizable()
		if a == nil {
			return nil
		}
		if cap(a.values) == 0 {
			a.values = make([]goja.Value, 0, max(4, len(c.Arguments)))
		}
		a.replace(append(a.values, c.Arguments...))
		return c.integer(len(a.values))
	}},
	{"pop", func(c call) goja.Value {
		a := c.resizable()
		if a == nil || len(a.values) == 0 || a.values[len(a.values)-1] == nil {
			return nil
		}
		last := len(a.values) - 1
		item := a.values[last]
		a.values[last] = nil
		a.replace(a.values[:last])
		return item
	}},
	{"shift", func(c call) goja.Value {
		a := c.resizable()
		if a == nil || len(a.values) > 0 && a.values[0] == nil {
			return nil
		}
		if len(a.values) == 0 {
			return goja.Undefined()
		}
		c.chargeShifted(len(a.values) - 1)
		item := a.values[0]
		a.values[0] = nil
		a.replace(a.values[1:])
		return item
	}},
	{"unshift", func(c call) goja.Value {
		a := c.resizable()
		if a == nil {
			return nil
		}
		c.chargeShifted(len(a.values))
		a.replace(slices.Insert(a.values, 0, c.Arguments...))
		return c.integer(len(a.values))
	}},
	{"splice", splice},
}

func (v *vm) chargeShifted(items int) { v.charge(int64(items / price.ShiftedPerInstruction)) }

func splice(c call) goja.Value {
	a := c.resizable()
	if a == nil || !goja.IsNumber(c.Argument(0)) || len(c.Arguments) > 1 && !goja.IsNumber(c.Arguments[1]) || !c.makesPlainArrays(c.This) {
		return nil
	}
	length := int64(len(a.values))
	start, end := startOf(c.Arguments[0], length), length
	if len(c.Arguments) > 1 {
		end = start + max(0, min(c.Arguments[1].ToInteger(), length-start))
	}
	if slices.Contains(a.values[start:end], nil) {
		return nil
	}
	added := c.Arguments[min(2, len(c.Arguments)):]
	if int64(len(added)) == end-start {
		length = end // nothing after it moves
	}
	c.charge((end - start) / 2)
	c.chargeShifted(int(length - end))
	removed := c.arrayWith(a.values[start:end]...)
	a.replace(slices.Replace(a.values, int(start), int(end), added...))
	c.lastList = lastList{removed, "splice"}
	return removed
}

// startOf reads an index that counts from the end if it is negative.
func startOf(index goja.Value, length int64) int64 {
	start := index.ToInteger()
	if start < 0 {
		return max(0, start+length)
	}
	return min(start, length)
}

// makesPlainArrays reports whether the arrays that an array's methods make are surely ordinary ones.
func (v *vm) makesPlainArrays(list goja.Value) bool {
	return !v.script.subclasses || !v.script.mentioned["species"] && list.(*goja.Object).Get("constructor") == v.arrayConstructor
}
