package js

import (
	"slices"
	"strconv"
	"strings"

	"github.com/dop251/goja"

	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/scripting/internal/price"
)

// A boundClass is a class as one VM has it. Methods are bound when they are first read.
type boundClass struct {
	*scripting.Class
	vm        *vm
	methods   map[string]goja.Value
	recent    [64]knownText // methods, found without hashing their whole names
	get, set  hostFunc
	prototype *goja.Object // of its handles, if they are iterable
	blank     *goja.Object // a handle on nothing
}

func (v *vm) class(class *scripting.Class) *boundClass {
	if v.lastClass != nil && v.lastClass.Class == class {
		return v.lastClass
	}
	bound := v.classes[class]
	if bound == nil {
		bound = &boundClass{Class: class, vm: v, methods: map[string]goja.Value{}}
		if class.Index != nil {
			bound.get, bound.set = v.hostFunc(class.Index.Get), v.hostFunc(class.Index.Set)
		}
		if bound.hasEntries() {
			bound.prototype = v.rt.NewObject()
			check(bound.prototype.SetSymbol(goja.SymIterator, v.namedFunction(builtin{"entries", entryIterator})))
		}
		v.classes[class], bound.blank = bound, bound.plainHandle(nil)
	}
	v.lastClass = bound
	return bound
}

func (b *boundClass) plainHandle(object scripting.Object) *goja.Object {
	made := b.vm.rt.NewDynamicObject(handle{b, object})
	if b.prototype != nil {
		check(made.SetPrototype(b.prototype))
	}
	return made
}

func (b *boundClass) hasEntries() bool { return b.Index != nil && b.Index.Entry != nil }

// entriesAsObject is the toJSON of a class with entries, whose keys may be the names of its methods.
func entriesAsObject(c call) goja.Value {
	self, _ := c.fromJS(c.This).Ref().(scripting.Object)
	object := c.rt.NewObject()
	for i := 0; self != nil && c.class(self.Class()).hasEntries(); i++ {
		key, value, ok := self.Class().Index.Entry(self, i)
		if !ok {
			break
		}
		c.charge(2 * fieldPrice)
		put(object, c.convert(key, true).String(), c.convert(value, true))
	}
	return object
}

// withCells is the toJSON of a grid: its fields, and the cells that its asList gives.
func (b *boundClass) withCells(c call) goja.Value {
	grid, object := c.This.ToObject(c.rt), c.rt.NewObject()
	for _, f := range b.Fields {
		put(object, f.Name, field(grid, f.Name))
	}
	put(object, "cells", c.invoke(b.method("asList"), grid))
	return object
}

func (b *boundClass) method(name string) goja.Value {
	method := b.methods[name]
	if method != nil || name == "" || name[0] < 'A' {
		return method
	}
	methods := b.vm.Library.MethodsOf(b.Class)
	if i := slices.IndexFunc(methods, func(f *scripting.Func) bool { return f.Name == name }); i >= 0 {
		method = b.vm.bindMethod(methods[i], b.Class)
	} else if name == "toString" {
		method = b.vm.namedFunction(builtin{name, func(c call) goja.Value { return c.rt.ToValue(c.inspect(c.This)) }})
	} else if name == "toJSON" && b.hasEntries() {
		method = b.vm.namedFunction(builtin{name, entriesAsObject})
	} else if name == "toJSON" && b.method("asList") != nil {
		method = b.vm.namedFunction(builtin{name, b.withCells})
	} else {
		return nil
	}
	b.methods[name] = method
	return method
}

// A handle is a Go object as goja sees it. Two handles on one object are ===.
type handle struct {
	class  *boundClass
	object scripting.Object
}

// probed are names that the language itself looks for on any object. A handle leaves them to its prototype.
var probed = []string{"then", "toJSON", "valueOf", "constructor", "hasOwnProperty", "toLocaleString", "__proto__"}

func (h handle) field(name string) *scripting.Field {
	for i := range h.class.Fields {
		if field := &h.class.Fields[i]; field.Name == name {
			return field
		}
	}
	return nil
}

func (h handle) Get(name string) goja.Value {
	v, known := h.class.vm, &h.class.recent[0]
	if name != "" {
		if known = &h.class.recent[slotOf(name)%uint(len(h.class.recent))]; known.text == name {
			return known.value
		}
	}
	if field := h.field(name); field != nil {
		return v.convert(field.Get(h.object), true)
	}
	if method := h.class.method(name); method != nil || slices.Contains(probed, name) {
		*known = knownText{name, method}
		return method
	}
	key := parseKey(name)
	if h.class.get.Func == nil || key.Kind() == scripting.StringKind && h.class.get.Params[0].Type == "integer" {
		v.throw("TypeError", v.NoSuchMember(h.class.Class, name))
	}
	c := v.beginHostCall(h.class.get.Func, h.object)
	c.Args = append(c.Args, key)
	return v.finishHostCall(h.class.get, c)
}

func (h handle) Set(name string, value goja.Value) bool {
	v := h.class.vm
	if h.class.set.Func == nil {
		v.throw("TypeError", scripting.Handle(h.object).String()+" cannot be changed; keep your own data in me, or in an object")
	}
	c := v.beginHostCall(h.class.set.Func, h.object)
	c.Args = append(c.Args, parseKey(name), v.fromJS(value))
	v.finishHostCall(h.class.set, c)
	return true
}

func (h handle) Has(name string) bool {
	index := h.class.Index
	return h.field(name) != nil || h.class.method(name) != nil || index != nil && index.Has != nil && index.Has(h.object, parseKey(name))
}

func (h handle) Delete(string) bool { return false }

// Keys are the fields, or else what the object's own keys method gives, so that for...in works on a Counter.
func (h handle) Keys() (keys []string) {
	for _, field := range h.class.Fields {
		keys = append(keys, field.Name)
	}
	if i := slices.IndexFunc(h.class.Methods, func(f *scripting.Func) bool { return f.Name == "keys" }); i >= 0 {
		v := h.class.vm
		list := v.callHost(v.hostFunc(h.class.Methods[i]), h.object).ToObject(v.rt)
		for i := range int64(lengthOf(list)) {
			keys = append(keys, orUndefined(list.GetIdx(i)).String())
		}
	}
	return keys
}

// parseKey undoes JavaScript's turning of a number or a position into a name.
func parseKey(name string) scripting.Value {
	const longest = 64
	var key scripting.Value
	if name == "" || len(name) > longest || name[0] > '9' {
		return scripting.String(name)
	}
	if n, err := strconv.Atoi(name); err == nil && (name[0] > '0' || len(name) == 1) {
		return scripting.Int(n)
	} else if n, err := strconv.ParseFloat(name, 64); err == nil {
		key = scripting.Number(n)
	} else if first, second, found := strings.Cut(strings.Trim(name, "()"), ", "); found {
		x, _ := strconv.ParseFloat(first, 64) // what is no number fails the comparison below
		y, _ := strconv.ParseFloat(second, 64)
		key = scripting.Point(x, y)
	}
	if key.String() != name {
		return scripting.String(name)
	}
	return key
}

// A point is a position as goja sees it.
type point struct {
	vm   *vm
	x, y goja.Value
	same scripting.Value
}

func (p *point) Get(name string) goja.Value {
	switch name {
	case "x", "0":
		return p.x
	case "y", "1":
		return p.y
	}
	return nil
}

func (p *point) Set(string, goja.Value) bool {
	p.vm.throw("TypeError", "a position cannot be changed; make a new one with pos(x, y)")
	return false
}

func (p *point) Has(name string) bool { return p.Get(name) != nil }

func (p *point) Delete(string) bool { return false }

func (p *point) Keys() []string { return []string{"x", "y"} }

// newPointPrototype makes a position enough like an array for const [x, y] = position.
func (v *vm) newPointPrototype() *goja.Object {
	prototype := v.defineAll(v.rt.NewObject(), builtin{"toString", func(c call) goja.Value {
		c.charge(price.Allocation)
		return c.rt.ToValue(c.fromJS(c.This).String())
	}})
	define(prototype, "length", v.number(2))
	check(prototype.SetSymbol(goja.SymIterator, v.arrayValues))
	return prototype
}

func (v *vm) newPoint(x, y float64, cost int64) *goja.Object {
	if cost > 0 {
		v.charge(cost)
	}
	object := v.rt.NewDynamicObject(&point{v, v.number(x), v.number(y), scripting.Point(x, y)})
	check(object.SetPrototype(v.pointProto))
	return object
}
