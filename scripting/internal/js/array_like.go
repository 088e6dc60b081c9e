package js

import (
	"math"
	"slices"
	"strings"

	"github.com/dop251/goja"

	"github.com/pachost/pachost/scripting/internal/price"
)

const (
	// longestPrepaid is the length above which a method may be asked for a few items only, so is not paid for at once.
	longestPrepaid = 1 << 24
	// itemsOnCredit is how many items of such a list a method may touch before it pays for them all.
	itemsOnCredit = 1000
)

// A likeArray takes the place of a list whose length cannot be looked at in advance, since that would run some of the script,
// or is too great to pay for in advance. It passes everything on, and pays when the method itself reads the length.
type likeArray struct {
	*vm
	list    *goja.Object
	pay     func(length float64) // nil once it has been called
	prepaid float64              // the greatest length that is paid for at once
	length  float64
	touched int
}

func (l *likeArray) Get(name string) goja.Value {
	value := l.list.Get(name)
	if name != "length" {
		l.touch()
		return value
	}
	value = orUndefined(value).ToNumber()
	if l.length = sizeOf(value); l.pay != nil && l.length <= l.prepaid {
		l.settle()
	}
	return value
}

func (l *likeArray) touch() {
	if l.pay == nil {
		return
	}
	l.charge(price.Element)
	if l.touched++; l.touched == itemsOnCredit {
		l.length -= 2 * itemsOnCredit // for which it has paid
		l.settle()
	}
}

func (l *likeArray) settle() {
	pay := l.pay
	l.pay = nil
	pay(l.length)
}

func (l *likeArray) Set(name string, value goja.Value) bool {
	l.touch()
	check(l.list.Set(name, value))
	return true
}

func (l *likeArray) Has(name string) bool {
	l.touch()
	return l.invoke(l.hasField, goja.Undefined(), l.list, l.rt.ToValue(name)).ToBoolean()
}

func (l *likeArray) Delete(name string) bool {
	l.touch()
	check(l.list.Delete(name))
	return true
}

func (l *likeArray) Keys() []string { return nil }

func (v *vm) likeArray(list *goja.Object, prepaid float64, pay func(length float64)) *goja.Object {
	l := &likeArray{vm: v, list: list, pay: pay, prepaid: prepaid}
	if list.ExportType() != proxyType {
		object := v.rt.NewDynamicObject(l)
		check(object.SetPrototype(nil))
		return object
	}
	// A proxy's traps must see just what the method does, and a proxy of an array counts as an array.
	target := v.rt.NewObject()
	if isArray(targetOf(list)) {
		target = v.rt.NewArray()
	}
	return v.rt.ToValue(v.rt.NewProxy(target, &goja.ProxyTrapConfig{
		Get:            func(_ *goja.Object, name string, _ goja.Value) goja.Value { return orUndefined(l.Get(name)) },
		Set:            func(_ *goja.Object, name string, value, _ goja.Value) bool { return l.Set(name, value) },
		Has:            func(_ *goja.Object, name string) bool { return l.Has(name) },
		DeleteProperty: func(_ *goja.Object, name string) bool { return l.Delete(name) },
	})).(*goja.Object)
}

const revokedProxy = "the proxy has been revoked"

// targetOf looks through any number of proxies. It gives nil if one has been revoked.
func targetOf(object *goja.Object) *goja.Object {
	for object != nil && object.ExportType() == proxyType {
		object = object.Export().(goja.Proxy).Target()
	}
	return object
}

// hasPlainLength reports whether a list's length can be read unnoticed, and paid for.
func (v *vm) hasPlainLength(list *goja.Object) bool {
	if isArray(list) || dynamicOf(list) != nil {
		return lengthOf(list) <= longestPrepaid
	}
	for object := list; object != nil; object = object.Prototype() {
		if object.ExportType() == proxyType {
			return false
		}
		if found, ok := must(v.describeField(goja.Undefined(), object, v.rt.ToValue("length"))).(*goja.Object); ok {
			value := found.Get("value")
			return goja.IsNumber(value) && value.ToFloat() <= longestPrepaid
		}
	}
	return true
}

var (
	callingMethods = strings.Fields("some every find findIndex findLast findLastIndex forEach map filter reduce reduceRight flatMap")
	// These make room for every item before they read one.
	copyingMethods = strings.Fields("toSorted toReversed toSpliced with")
	// These look at what the receiver is, or make room by its length whatever that is.
	directMethods = strings.Fields("concat flat sort")
)

// onLikeArray runs an array's method on a stand-in for its receiver, if that needs one, and otherwise gives nil.
func (c call) onLikeArray(name string, rule *priceRule, original nativeFunction) goja.Value {
	list, ok := c.This.(*goja.Object)
	if !ok || c.hasPlainLength(list) || slices.Contains(directMethods, name) {
		return nil
	}
	c.Arguments = slices.Clone(c.Arguments)
	prepaid := float64(longestPrepaid)
	if slices.Contains(copyingMethods, name) {
		prepaid = math.MaxUint32 // above which it raises an error
	}
	standIn := c.likeArray(list, prepaid, func(length float64) {
		measure := c.rt.NewObject()
		put(measure, "length", c.number(length))
		rule.before(call{c.vm, goja.FunctionCall{This: measure, Arguments: c.Arguments}})
	})
	if callback := callable(c.Argument(0)); callback != nil && slices.Contains(callingMethods, name) {
		c.Arguments[0] = c.function(builtin{"", func(c call) goja.Value {
			c.Arguments = append(slices.Clone(c.Arguments[:len(c.Arguments)-1]), list)
			return callback(c.FunctionCall)
		}})
	}
	if result := original(goja.FunctionCall{This: standIn, Arguments: c.Arguments}); result != standIn {
		return orUndefined(result)
	}
	return list
}
