package lua

import (
	"fmt"

	glua "github.com/yuin/gopher-lua"

	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/scripting/internal/vmkit"
)

type vm struct {
	vmkit.World
	main            *chunk
	root            *glua.LState // makes threads, and runs none of the script
	globals         *table
	environment     *table // what load gives to a function; each coroutine has its own
	stringMetatable *table
	helpers         map[string]*glua.Upvalue
	profile         *profile // nil unless profiling

	runFramed           glua.LGFunction // runNative, bound once
	nextEntry, nextItem *glua.LFunction // what pairs and ipairs give

	hooks
	threads
	bindings
	failure *failure // the error that is on its way up
	raising bool     // failure is ready, and gopher-lua is about to call onError
	serials map[glua.LValue]int
}

func newVM(main *chunk, config scripting.Config) *vm {
	v := &vm{World: vmkit.NewWorld(config), main: main, helpers: map[string]*glua.Upvalue{}, serials: map[glua.LValue]int{}}
	v.root, v.globals, v.runFramed = glua.NewState(rootOptions), newTable(0, 64), v.runNative
	v.root.Env, v.environment, v.thread = v.globals.value(), v.globals, threadOf(v.root)
	v.base = v.root.NewFunction(func(*glua.LState) int {
		v.body(v.here())
		return 0
	})
	v.locals = map[string]*glua.Upvalue{}
	if config.Profile {
		v.profile = &profile{lines: vmkit.NewProfiler(), runs: make([]int64, len(main.segments))}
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
	function := v.root.NewFunctionFromProto(v.link(ch.main))
	for i, name := range ch.main.DbgUpvalues {
		switch name {
		case buildName:
			function.Upvalues[i] = upvalue(v.builtin(builtin{name, ch.build}))
		case declareName:
			function.Upvalues[i] = upvalue(v.builtin(builtin{name, func(c call) int {
				if ch == v.main {
					v.locals[c.text(1)] = c.arg(2).(*glua.LFunction).Upvalues[0]
				}
				return 0
			}}))
		default:
			function.Upvalues[i] = v.helpers[name]
		}
	}
	return function
}

// Run implements [scripting.VM].
func (v *vm) Run() error {
	if ch := v.main; ch.slip != "" {
		v.Print(fmt.Sprintf("pachost: %s:%d: warning: %s\n", ch.file, ch.slipLine, ch.slip))
	}
	return v.enter(func(c call) {
		v.returned, _ = asTable(v.invoke(v.instantiate(v.main)))
		c.chooseHookStyle()
	})
}

// Call implements [scripting.VM].
func (v *vm) Call(hook string, args ...scripting.Value) (result scripting.Value, err error) {
	err = v.enter(func(c call) {
		c.pushHook(hook, len(args))
		for _, arg := range args {
			c.push(c.toLua(arg))
		}
		c.callPushed(c.count()-1, 1)
		result = c.copyOut(c.pop(), nil)
	})
	return result, err
}

// enter runs script code for the host, and turns whatever goes wrong into a fault.
func (v *vm) enter(body func(call)) error {
	failed := v.protect(func(c call) {
		body(c)
		c.charge(0)
	}, nil)
	if v.profile != nil {
		defer func() { v.enterPlace(vmkit.Place{}) }()
	}
	if failed == nil {
		return nil
	}
	return v.fault(failed)
}

// Close implements [scripting.VM]. A VM holds nothing but memory.
func (v *vm) Close() {}
