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
	metatables map[*scripting.Class]*glua.LTable
	open       map[scripting.Object]*openObject
	owners     map[*glua.LTable]scripting.Object // of the tables in open
	points     vmkit.Points[glua.LUserData]
	pointMeta  *glua.LTable

	// hostCalls are reused, one for each depth, so that a call allocates nothing.
	hostCalls []*hostCall
	hostDepth int
}

func (v *vm) bindLibrary() {
	v.metatables, v.open = map[*scripting.Class]*glua.LTable{}, map[scripting.Object]*openObject{}
	v.owners = map[*glua.LTable]scripting.Object{}
	v.pointMeta = v.lockedMetatable(pointMetamethods...)
	for _, f := range v.Library.Funcs {
		v.globals.RawSetString(f.Name, v.bindFunc(f, nil))
	}
	for _, module := range v.Library.Modules {
		table := v.root.CreateTable(0, len(module.Funcs)+len(module.Constants))
		for _, constant := range module.Constants {
			table.RawSetString(constant.Name, call{v.root, v, ""}.convert(constant.Value, false))
		}
		for _, f := range module.Funcs {
			table.RawSetString(f.Name, v.bindFunc(f, nil))
		}
		table.Metatable = v.library([]builtin{{"__index", func(c call) int {
			if message := vmkit.WrongCase(module, glua.LVAsString(c.Get(2))); message != "" {
				c.fail("%s", message)
			}
			return c.give(glua.LNil)
		}}})
		v.globals.RawSetString(module.Name, table)
	}
}

// bindFunc binds a method of the class, or a plain function if that is nil.
func (v *vm) bindFunc(f *scripting.Func, class *scripting.Class) *glua.LFunction {
	body := v.Body(f)
	return v.builtin(builtin{f.Name, func(c call) int {
		if class == nil {
			return c.callHost(f, body, nil, 1)
		}
		self := v.objectOf(c.Get(1))
		if self == nil || self.Class() != class {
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
		if value.Metatable != glua.LNil {
			object = v.owners[value]
		}
	}
	return object
}

// callHost passes the arguments from first on.
func (c call) callHost(f *scripting.Func, body func(*scripting.Call) scripting.Value, self scripting.Object, first int) int {
	c.charge(f.Price)
	host := c.beginHostCall(f, self)
	for i, top := first, c.GetTop(); i <= top; i++ {
		host.public.Args = append(host.public.Args, c.vm.fromLua(c.Get(i)))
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

// lockedMetatable makes a metatable that getmetatable does not give away.
func (v *vm) lockedMetatable(metamethods ...builtin) *glua.LTable {
	metatable := v.library(metamethods)
	metatable.RawSetString("__metatable", glua.LFalse)
	return metatable
}

func (v *vm) metatable(class *scripting.Class) *glua.LTable {
	if v.metatables[class] == nil {
		v.metatables[class] = v.bindClass(class)
	}
	return v.metatables[class]
}

func (v *vm) bindClass(class *scripting.Class) *glua.LTable {
	methods := v.root.CreateTable(0, len(class.Methods))
	for _, method := range v.Library.MethodsOf(class) {
		methods.RawSetString(method.Name, v.bindFunc(method, class))
	}
	if class.Open {
		metatable := v.root.CreateTable(0, 1)
		metatable.RawSetString("__index", methods)
		return metatable
	}
	read := builtin{"__index", v.memberReader(class, methods)}
	metatable := v.lockedMetatable(read, builtin{"__newindex", v.memberWriter(class)}, builtin{"__eq", objectsEqual},
		builtin{"__tostring", func(c call) int { return c.giveText(c.objectText(v.objectOf(c.Get(1)))) }})
	if len(class.Fields) == 0 && class.Index == nil { // then a method is found without a call into Go
		methods.Metatable = v.library([]builtin{read})
		metatable.RawSetString("__index", methods)
	}
	return metatable
}

func (v *vm) memberReader(class *scripting.Class, methods *glua.LTable) func(call) int {
	var index func(*scripting.Call) scripting.Value
	if class.Index != nil {
		index = v.Body(class.Index.Get)
	}
	return func(c call) int {
		name, isName := c.Get(2).(glua.LString)
		if isName {
			for i := range class.Fields {
				if field := &class.Fields[i]; field.Name == string(name) {
					return c.give(c.convert(field.Get(v.objectOf(c.Get(1))), true))
				}
			}
			if method := methods.RawGetString(string(name)); method != glua.LNil {
				return c.give(method)
			}
		}
		if index == nil || isName && (class.Index.Get.Params[0].Type == "integer" || c.isMethodCall(class, name)) {
			c.fail("%s", v.NoSuchMember(class, c.toString(c.Get(2))))
		}
		return c.callHost(class.Index.Get, index, v.objectOf(c.Get(1)), 2)
	}
}

// isMethodCall tells counter:argmax() from counter["argmax"]. Finding the site is slow, so only names near a
// method's by their length and first letter are looked into.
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
			c.fail("%s cannot be changed; keep your own data in me, or in a table", scripting.Handle(v.objectOf(c.Get(1))))
			return 0
		}
	}
	set := v.Body(class.Index.Set)
	return func(c call) int { return c.callHost(class.Index.Set, set, v.objectOf(c.Get(1)), 2) }
}

func objectsEqual(c call) int {
	a, b := c.vm.objectOf(c.Get(1)), c.vm.objectOf(c.Get(2))
	equal := a.Class().Equal
	return c.give(glua.LBool(a == b || equal != nil && equal(a, b)))
}

// A hostCall is the [scripting.Runtime] of one call of the library.
type hostCall struct {
	c      call
	public scripting.Call
}

func (h *hostCall) Throw(message string) { h.c.fail("%s", message) }

func (h *hostCall) Abort() { h.c.raise(&failure{}) }

func (h *hostCall) Random() *rand.Rand { return h.c.vm.Random }

func (h *hostCall) Len(table scripting.Value) int { return h.c.length(table.Ref().(*glua.LTable)) }

func (h *hostCall) Item(table scripting.Value, index int) scripting.Value {
	return h.c.vm.fromLua(item(table.Ref().(*glua.LTable), index+1))
}

func (h *hostCall) Field(table scripting.Value, name string) scripting.Value {
	return h.c.vm.fromLua(h.c.GetField(table.Ref().(*glua.LTable), name))
}

func (h *hostCall) Each(table scripting.Value, visit func(key, value scripting.Value)) {
	for key, value := range entries(table.Ref().(*glua.LTable)) {
		h.c.charge(price.Element)
		visit(h.c.vm.fromLua(key), h.c.vm.fromLua(value))
	}
}

func (h *hostCall) Invoke(function scripting.Value, args ...scripting.Value) scripting.Value {
	converted := make([]glua.LValue, len(args))
	for i, arg := range args {
		converted[i] = h.c.convert(arg, true)
	}
	return h.c.vm.fromLua(h.c.invoke(function.Ref().(glua.LValue), converted...))
}
