package js

import (
	"math/rand/v2"

	"github.com/dop251/goja"

	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/scripting/internal/price"
	"github.com/pachost/pachost/scripting/internal/vmkit"
)

// bindings are a VM's side of the library.
type bindings struct {
	classes    map[*scripting.Class]*boundClass
	open       map[scripting.Object]*openObject
	owners     map[*goja.Object]scripting.Object // of the objects in open
	points     vmkit.Points[goja.Object]
	pointProto *goja.Object
	lastOpen   *goja.Object
	lastOwner  scripting.Object
	lastClass  *boundClass

	idleCalls []*scripting.Call // reused, so that a call allocates nothing
}

// A hostFunc is a function of the library with the body that this VM runs for it.
type hostFunc struct {
	*scripting.Func
	body func(*scripting.Call) scripting.Value
}

func (v *vm) hostFunc(f *scripting.Func) hostFunc {
	if f == nil {
		return hostFunc{}
	}
	return hostFunc{f, v.Body(f)}
}

func (v *vm) bindLibrary() {
	v.classes, v.open = map[*scripting.Class]*boundClass{}, map[scripting.Object]*openObject{}
	v.owners = map[*goja.Object]scripting.Object{}
	v.pointProto = v.newPointPrototype()
	for _, f := range v.Library.Funcs {
		define(v.rt.GlobalObject(), f.Name, v.bindFunc(f))
	}
	for _, module := range v.Library.Modules {
		object := v.rt.CreateObject(v.rt.NewDynamicObject(caseChecker{vm: v, module: module}))
		for _, constant := range module.Constants {
			put(object, constant.Name, v.convert(constant.Value, false))
		}
		for _, f := range module.Funcs {
			put(object, f.Name, v.bindFunc(f))
		}
		define(v.rt.GlobalObject(), module.Name, object)
	}
}

// A caseChecker is a module's prototype. It has no members, and objects to one that differs only by case.
type caseChecker struct {
	noMembers
	vm     *vm
	module *scripting.Module
}

func (c caseChecker) Get(name string) goja.Value {
	if message := vmkit.WrongCase(c.module, name); message != "" {
		c.vm.throw("TypeError", message)
	}
	return nil
}

// bindFunc lets a function that is named for the class it makes be called with new or without.
func (v *vm) bindFunc(f *scripting.Func) *goja.Object {
	host := v.hostFunc(f)
	function := v.namedFunction(builtin{f.Name, func(c call) goja.Value { return c.callHost(host, nil, c.Arguments...) }})
	if f.Name[0] < 'A' || f.Name[0] > 'Z' {
		return function
	}
	constructor := v.rt.ToValue(func(c goja.ConstructorCall) *goja.Object {
		return v.callHost(host, nil, c.Arguments...).ToObject(v.rt)
	}).(*goja.Object)
	define(constructor, "name", function.Get("name"))
	isInstance := v.function(builtin{"", func(c call) goja.Value {
		object, _ := c.fromJS(c.Argument(0)).Ref().(scripting.Object)
		return c.rt.ToValue(object != nil && object.Class().Name == f.Name)
	}})
	defineInstanceTest(constructor, isInstance)
	return constructor
}

func (v *vm) bindMethod(f *scripting.Func, class *scripting.Class) *goja.Object {
	host := v.hostFunc(f)
	pricedAsIndex := v.script.keyedReads && isKeyedReader(f.Name) // by the tree pass, which took it for a Map's
	return v.namedFunction(builtin{f.Name, func(c call) goja.Value {
		if pricedAsIndex && len(c.Arguments) == 1 {
			c.charge(price.Call)
		}
		self, _ := c.fromJS(c.This).Ref().(scripting.Object)
		if self == nil || self.Class() != class {
			c.throw("TypeError", f.Name+" is a method, so call it on its object: (x) => object."+f.Name+"(x)")
		}
		return c.callHost(host, self, c.Arguments...)
	}})
}

func (v *vm) callHost(f hostFunc, self scripting.Object, args ...goja.Value) goja.Value {
	c := v.beginHostCall(f.Func, self)
	for _, arg := range args {
		c.Args = append(c.Args, v.fromJS(arg))
	}
	return v.finishHostCall(f, c)
}

func (v *vm) beginHostCall(f *scripting.Func, self scripting.Object) *scripting.Call {
	v.charge(f.Price)
	if len(v.idleCalls) == 0 {
		return &scripting.Call{Runtime: runtime{v}, Meter: v.Meter, Func: f, Self: self}
	}
	c := v.idleCalls[len(v.idleCalls)-1]
	v.idleCalls, c.Func, c.Self, c.Args = v.idleCalls[:len(v.idleCalls)-1], f, self, c.Args[:0]
	return c
}

func (v *vm) finishHostCall(f hostFunc, c *scripting.Call) goja.Value {
	result := f.body(c)
	switch v.idleCalls = append(v.idleCalls, c); {
	case result.Kind() == scripting.ListKind:
		v.lastList = lastList{v.convert(result, true).(*goja.Object), f.Name}
		return v.lastList.object
	case result.Kind() != scripting.NilKind:
	case f.Returns == "":
		return goja.Undefined()
	case f.Returns == "Position?":
		v.hidPosition = true
	}
	return v.convert(result, true)
}

// runtime is the VM as a function of the library sees it.
type runtime struct{ *vm }

func (r runtime) Throw(message string) { r.throw("Error", message) }

func (r runtime) Abort() { r.abort() }

func (r runtime) Random() *rand.Rand { return r.World.Random }

func (r runtime) Len(table scripting.Value) int { return int(lengthOf(table.Ref().(*goja.Object))) }

func (r runtime) Item(table scripting.Value, index int) scripting.Value {
	return r.fromJS(itemOf(table.Ref().(*goja.Object), int64(index)))
}

func (r runtime) Field(table scripting.Value, name string) scripting.Value {
	return r.fromJS(table.Ref().(*goja.Object).Get(name))
}

func (r runtime) Each(table scripting.Value, visit func(key, value scripting.Value)) {
	object := table.Ref().(*goja.Object)
	if isMap(object) {
		r.eachEntry(object, func(key, value goja.Value) { visit(r.fromJS(key), r.fromJS(value)) })
		return
	}
	for _, key := range r.keys(object) {
		r.charge(price.Element)
		visit(parseKey(key), r.fromJS(object.Get(key)))
	}
}

func (r runtime) Invoke(function scripting.Value, args ...scripting.Value) scripting.Value {
	converted := make([]goja.Value, len(args))
	for i, arg := range args {
		converted[i] = r.convert(arg, true)
	}
	return r.fromJS(r.invoke(function.Ref().(goja.Value), goja.Undefined(), converted...))
}

// keys lists an object's own enumerable names, and pays for that.
func (v *vm) keys(object *goja.Object) []string {
	if isTypedArray(object) || object.ClassName() == "String" {
		v.chargeFields(object, 1)
	}
	keys := object.Keys()
	v.charge(int64(len(keys)) * price.Element)
	return keys
}
