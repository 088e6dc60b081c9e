package lua

import (
	"math/rand/v2"

	glua "github.com/yuin/gopher-lua"

	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/scripting/internal/price"
	"github.com/pachost/pachost/scripting/internal/vmkit"
)

// bindings are a VM's side of the library.
type bindings struct {
	classes   []*boundClass
	open      map[scripting.Object]*openObject
	owners    map[*table]scripting.Object // of the tables in open
	points    vmkit.Points[point]
	pointMeta *table
	texts     [64]glua.LValue // short strings that the library has lately given, such as actions
	textRoom  []glua.LString  // for more of them

	// hostCalls are reused, one for each depth, so that a call allocates nothing.
	hostCalls []*hostCall
	hostDepth int
}

func (v *vm) bindLibrary() {
	v.open, v.owners = map[scripting.Object]*openObject{}, map[*table]scripting.Object{}
	v.pointMeta = v.lockedMetatable(pointMetamethods...)
	for _, f := range v.Library.Funcs {
		v.globals.setField(f.Name, v.bindFunc(f, nil))
	}
	for _, module := range v.Library.Modules {
		members := newTable(0, len(module.Funcs)+len(module.Constants))
		for _, constant := range module.Constants {
			members.setField(constant.Name, v.here().convert(constant.Value, false))
		}
		for _, f := range module.Funcs {
			members.setField(f.Name, v.bindFunc(f, nil))
		}
		members.Metatable = v.library([]builtin{{"__index", func(c call) int {
			if message := vmkit.WrongCase(module, glua.LVAsString(c.arg(2))); message != "" {
				c.fail("%s", message)
			}
			return c.give(glua.LNil)
		}}}).value()
		v.globals.setField(module.Name, members.value())
	}
}

// bindFunc binds a method of the class, or a plain function if that is nil.
func (v *vm) bindFunc(f *scripting.Func, bound *boundClass) *glua.LFunction {
	body := v.Body(f)
	return v.builtin(builtin{f.Name, func(c call) int {
		if bound == nil {
			return c.callHost(f, body, nil, 1)
		}
		if data, ok := c.arg(1).(*glua.LUserData); ok && handleOf(data).class == bound {
			return c.callHost(f, body, data.Value.(scripting.Object), 2)
		}
		self := v.objectOf(c.arg(1))
		if self == nil || self.Class() != bound.Class {
			c.missingReceiver(f)
		}
		return c.callHost(f, body, self, 2)
	}})
}

func (c call) missingReceiver(f *scripting.Func) {
	owner := "object"
	if operands := c.site().operands; len(operands) == 1 && operands[0].owner != "" {
		owner = operands[0].owner
	}
	c.fail("%s is a method, so call it with a colon: %s:%s(...)", f.Name, owner, f.Name)
}

func (v *vm) objectOf(value glua.LValue) (object scripting.Object) {
	switch value := value.(type) {
	case *glua.LUserData:
		object, _ = value.Value.(scripting.Object)
	case *glua.LTable:
		if !isNil(value.Metatable) {
			object = v.owners[tableOf(value)]
		}
	}
	return object
}

// callHost passes the arguments from first on.
func (c call) callHost(f *scripting.Func, body func(*scripting.Call) scripting.Value, self scripting.Object, first int) int {
	c.charge(f.Price)
	host := c.beginHostCall(f, self)
	for _, arg := range c.all()[first-1:] {
		host.public.Args = append(host.public.Args, c.vm.fromLua(arg))
	}
	result := body(&host.public)
	c.vm.hostDepth--
	if f.Returns == "" && result.Kind() == scripting.NilKind {
		return 0
	}
	return c.give(c.convert(result, true))
}

// beginHostCall is undone by lowering hostDepth.
func (c call) beginHostCall(f *scripting.Func, self scripting.Object) *hostCall {
	v := c.vm
	if v.hostDepth == len(v.hostCalls) {
		host := &hostCall{}
		host.public.Runtime, host.public.Meter = host, v.Meter
		v.hostCalls = append(v.hostCalls, host)
	}
	host := v.hostCalls[v.hostDepth]
	v.hostDepth++
	host.c, host.public.Func, host.public.Self, host.public.Args = c, f, self, host.public.Args[:0]
	return host
}

// A hostCall is the [scripting.Runtime] of one call of the library.
type hostCall struct {
	c      call
	public scripting.Call
}

func (h *hostCall) Throw(message string) { h.c.fail("%s", message) }

func (h *hostCall) Abort() { h.c.raise(&failure{}) }

func (h *hostCall) Random() *rand.Rand { return h.c.vm.Random }

func tableIn(value scripting.Value) *table { return tableOf(value.Ref().(*glua.LTable)) }

func (h *hostCall) Len(table scripting.Value) int { return h.c.length(tableIn(table)) }

func (h *hostCall) Item(table scripting.Value, index int) scripting.Value {
	return h.c.vm.fromLua(tableIn(table).item(index + 1))
}

func (h *hostCall) Field(table scripting.Value, name string) scripting.Value {
	return h.c.vm.fromLua(h.c.vm.index(tableIn(table).value(), glua.LString(name)))
}

func (h *hostCall) Each(table scripting.Value, visit func(key, value scripting.Value)) {
	for key, value := range tableIn(table).entries() {
		h.c.charge(price.Element)
		visit(h.c.vm.fromLua(key), h.c.vm.fromLua(value))
	}
}

func (h *hostCall) Invoke(function scripting.Value, args ...scripting.Value) scripting.Value {
	converted := make([]glua.LValue, len(args))
	for i, arg := range args {
		converted[i] = h.c.convert(arg, true)
	}
	return h.c.vm.fromLua(h.c.vm.invoke(function.Ref().(glua.LValue), converted...))
}
