package js

import (
	"math"
	"slices"

	"github.com/dop251/goja"

	"github.com/pachost/pachost/scripting/internal/price"
)

// iteratesAsArray reports whether going over an object gives just its items, by their indexes.
func (v *vm) iteratesAsArray(object *goja.Object) bool {
	if a := arrayOf(object); a != nil && a.prototype() == v.arrayPrototype && !v.script.reflects {
		return true
	}
	if _, isPoint := dynamicOf(object).(*point); isPoint && !v.script.reflects {
		return true
	} else if !isPoint && !isArray(object) {
		return false
	}
	return object.GetSymbol(goja.SymIterator) == v.arrayValues && v.arrayIterators.Get("next") == v.nextOfArray
}

// iteratesAsCollection reports whether an object is a Map or a Set that is gone over in the usual way.
func (v *vm) iteratesAsCollection(object *goja.Object) bool {
	return isMap(object) && object.GetSymbol(goja.SymIterator) == v.mapEntries ||
		isSet(object) && object.GetSymbol(goja.SymIterator) == v.setValues
}

// unpack gives something that has, by index, the first items of an iterable. They are taken as a pattern would take them.
func (v *vm) unpack(iterable goja.Value, count int) goja.Value {
	if object, ok := iterable.(*goja.Object); ok && v.iteratesAsArray(object) {
		return object
	}
	v.checkIterable(iterable)
	v.charge(price.Allocation)
	var items []goja.Value
	v.rt.ForOf(iterable, func(item goja.Value) bool {
		items = append(items, item)
		return len(items) < count
	})
	return v.arrayWith(items...)
}

func (v *vm) checkIterable(iterable goja.Value) {
	if goja.IsNull(iterable) || goja.IsUndefined(iterable) {
		v.throw("TypeError", iterable.String()+" is not iterable")
	}
}

// A paidIterable takes the place of an iterable in a built-in, and pays for each item as that takes it. It is also its own
// iterator, and so serves once.
type paidIterable struct {
	noMembers
	*vm
	source    goja.Value
	method    goja.Value // the source's Symbol.iterator, if that has been read
	itemPrice int64
	atOnce    bool // none of the script runs between one item and the next, but the source's own code

	iterator *goja.Object
	next     goja.Value
	close    goja.Value
	started  bool
}

// paidItems gives what to hand to a built-in in place of an iterable, at an extra price for each item.
func (v *vm) paidItems(iterable goja.Value, extra int64, atOnce bool) goja.Value {
	return v.paidItemsBy(iterable, nil, extra, atOnce)
}

func (v *vm) paidItemsBy(iterable, method goja.Value, extra int64, atOnce bool) goja.Value {
	object, ok := iterable.(*goja.Object)
	switch {
	case !ok:
		v.charge(int64(textLength(iterable)) * (price.Element + extra))
	case v.iteratesAsArray(object):
		v.charge(price.Of(lengthOf(object) * float64(price.Element+extra)))
	case v.iteratesAsCollection(object):
		v.charge(price.Of(v.sizeOfCollection(object) * float64(price.CountedTurn+extra)))
	default:
		return v.newPaidIterable(&paidIterable{vm: v, source: object, method: method, itemPrice: price.CountedTurn + extra, atOnce: atOnce})
	}
	return iterable
}

func (v *vm) newPaidIterable(paid *paidIterable) goja.Value {
	object := v.rt.NewDynamicObject(paid)
	check(object.SetPrototype(v.paidPrototype()))
	return object
}

// paidList is paidItems for a built-in that also takes what has only a length.
func (v *vm) paidList(list goja.Value, extra int64, atOnce bool) goja.Value {
	object, ok := list.(*goja.Object)
	if !ok || v.iteratesAsArray(object) {
		return v.paidItems(list, extra, atOnce)
	}
	if method := orUndefined(object.GetSymbol(goja.SymIterator)); !goja.IsUndefined(method) && !goja.IsNull(method) {
		if !isFunction(method) {
			return list
		}
		return v.paidItemsBy(list, method, extra, atOnce)
	}
	pay := func(length float64) {
		if length >= impossibleLength {
			v.throw("RangeError", "Invalid array length")
		}
		v.charge(price.Of(length * float64(extra)))
	}
	if v.hasPlainLength(object) {
		pay(lengthOf(object))
		return list
	}
	return v.likeArray(object, math.Inf(1), pay)
}

func paidOf(c call) *paidIterable { return dynamicOf(c.This).(*paidIterable) }

func (v *vm) paidPrototype() *goja.Object {
	if v.paidIterables == nil {
		v.paidIterables = v.iterablePrototype(func(c call) goja.Value { return paidOf(c).start(c.This) })
		put(v.paidIterables, "next", v.function(builtin{"", func(c call) goja.Value { return paidOf(c).step() }}))
		v.closePaid = v.function(builtin{"", func(c call) goja.Value { return c.invoke(paidOf(c).close, paidOf(c).iterator) }})
	}
	return v.paidIterables
}

// iterablePrototype makes a prototype that has nothing but a Symbol.iterator.
func (v *vm) iterablePrototype(start func(call) goja.Value) *goja.Object {
	prototype := v.rt.CreateObject(nil)
	check(prototype.SetSymbol(goja.SymIterator, v.function(builtin{"", start})))
	return prototype
}

func (p *paidIterable) start(self goja.Value) goja.Value {
	if p.method == nil {
		p.method = p.source.(*goja.Object).GetSymbol(goja.SymIterator)
	}
	if !isFunction(p.method) {
		p.throw("TypeError", "object is not iterable")
	}
	if p.method == p.arrayValues {
		p.itemPrice -= price.CountedTurn - price.Element
	}
	var isObject bool
	if p.iterator, isObject = p.invoke(p.method, p.source).(*goja.Object); !isObject {
		p.throw("TypeError", "Result of the Symbol.iterator method is not an object")
	}
	if p.next = field(p.iterator, "next"); !p.atOnce || !p.isBuiltIn(p.iterator) {
		return self
	}
	// goja steps its own iterators without making a result for each item.
	var items []goja.Value
	p.rt.ForOf(p.iterator, func(item goja.Value) bool {
		p.charge(p.itemPrice)
		items = append(items, item)
		return true
	})
	return p.newCursor(items).object
}

// isBuiltIn reports whether an iterator is that of an array, a Map or a Set, which no script can close.
func (v *vm) isBuiltIn(iterator *goja.Object) bool {
	return iterator.ExportType() != proxyType && slices.Contains(v.builtInIterators, iterator.Prototype()) && iterator.Get("return") == nil
}

func (p *paidIterable) step() goja.Value {
	if p.started { // then there was an item before
		p.charge(p.itemPrice)
	}
	p.started = true
	return p.invoke(p.next, p.iterator)
}

func (p *paidIterable) Get(name string) goja.Value {
	if name != "return" {
		return nil
	}
	if p.close = field(p.iterator, name); isFunction(p.close) {
		return p.closePaid
	}
	return p.close
}
