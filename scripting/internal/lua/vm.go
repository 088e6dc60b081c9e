package lua

import (
	"maps"
	"slices"

	glua "github.com/yuin/gopher-lua"

	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/scripting/internal/vmkit"
)

type vm struct {
	vmkit.World
	main    *chunk
	root    *glua.LState // owns the globals, and runs nothing
	globals *glua.LTable
	helpers map[string]*glua.Upvalue
	pending *glua.Upvalue
	ledger  *vmkit.Ledger // nil unless profiling

	// A hook is a global, a local at the top of the file, or a field of a table that the file returns.
	locals   map[string]*glua.Upvalue
	returned *glua.LTable

	threads
	bindings
	failure *failure // the error that is on its way up
	raising bool     // failure is ready, and gopher-lua is about to call onError
	serials map[glua.LValue]int
}

func newVM(main *chunk, config scripting.Config) *vm {
	v := &vm{World: vmkit.NewWorld(config), main: main, locals: map[string]*glua.Upvalue{}, serials: map[glua.LValue]int{}}
	v.root = glua.NewState(rootOptions)
	v.globals = v.root.G.Global
	v.pending = upvalue(number(0))
	v.helpers = map[string]*glua.Upvalue{pendingName: v.pending}
	if config.Profile {
		v.startProfile()
	}
	for _, helper := range operatorHelpers {
		v.helpers[helper.name] = upvalue(v.builtin(helper))
	}
	v.openLibraries()
	v.bindLibrary()
	return v
}

func upvalue(value glua.LValue) *glua.Upvalue {
	closed := &glua.Upvalue{}
	closed.SetValue(value)
	return closed
}

// instantiate makes the function that runs a chunk.
func (v *vm) instantiate(ch *chunk) *glua.LFunction {
	function := v.root.NewFunctionFromProto(ch.main)
	for i, name := range ch.main.DbgUpvalues {
		switch name {
		case buildName:
			function.Upvalues[i] = upvalue(v.builtin(builtin{name, ch.build}))
		case declareName:
			function.Upvalues[i] = upvalue(v.root.NewFunction(func(L *glua.LState) int {
				if ch == v.main {
					v.locals[L.ToString(1)] = L.ToFunction(2).Upvalues[0]
				}
				return 0
			}))
		default:
			function.Upvalues[i] = v.helpers[name]
		}
	}
	return function
}

func (v *vm) pendingCount() int64 { return int64(v.pending.Value().(glua.LNumber)) }

// pay tells the meter of what is pending, and of further instructions.
func (v *vm) pay(instructions int64) bool {
	instructions += v.pendingCount()
	v.pending.SetValue(zero)
	return v.Meter.Charge(instructions)
}

// Run implements [scripting.VM].
func (v *vm) Run() error {
	return v.enter(func(c call) {
		c.Push(v.instantiate(v.main))
		c.Call(0, 1)
		v.returned, _ = c.Get(-1).(*glua.LTable)
	})
}

// Call implements [scripting.VM].
func (v *vm) Call(hook string, args ...scripting.Value) (result scripting.Value, err error) {
	err = v.enter(func(c call) {
		function := v.hook(hook)
		if function == nil {
			c.fail("%s is no longer a function", hook)
		}
		c.Push(function)
		for _, arg := range args {
			c.Push(c.toLua(arg))
		}
		c.Call(len(args), 1)
		result = c.copyOut(c.Get(-1), nil)
	})
	return result, err
}

// enter runs script code for the host, and turns whatever goes wrong into a fault.
func (v *vm) enter(body func(call)) error {
	failed := v.protect(func(c call) {
		body(c)
		c.charge(0)
	})
	if v.ledger != nil {
		defer func() { v.enterPlace(vmkit.Place{}) }()
	}
	if failed == nil {
		return nil
	}
	return v.fault(failed)
}

func (v *vm) hook(name string) *glua.LFunction {
	candidates := [3]glua.LValue{v.globals.RawGetString(name)}
	if local := v.locals[name]; local != nil {
		candidates[1] = local.Value()
	}
	if v.returned != nil {
		candidates[2] = v.returned.RawGetString(name)
	}
	for _, candidate := range candidates {
		if function, ok := candidate.(*glua.LFunction); ok && chunkOf(function) != nil {
			return function
		}
	}
	return nil
}

// Hooks implements [scripting.VM].
func (v *vm) Hooks() (hooks []scripting.Hook) {
	names := slices.Concat(slices.Collect(maps.Keys(v.locals)), fieldNames(v.globals), fieldNames(v.returned))
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		if function := v.hook(name); function != nil {
			hooks = append(hooks, scripting.Hook{Name: name, Line: chunkOf(function).site(function.Proto.LineDefined).Line})
		}
	}
	return hooks
}

// Close implements [scripting.VM]. A VM holds nothing but memory.
func (v *vm) Close() {}
