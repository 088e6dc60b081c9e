package js

import (
	"strings"
	"sync"

	"github.com/dop251/goja"
	"golang.org/x/text/collate"

	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/scripting/internal/vmkit"
)

type vm struct {
	vmkit.World
	script     *script
	rt         *goja.Runtime
	profiler   *vmkit.Profiler // nil unless profiling
	inSegments int64           // the part of the total that the profiler has had as segments

	readers map[string]nativeFunction // of the names at the top of the file
	// plainHooks are the readers of the hooks that belong to no object, which need not be sought at each call.
	plainHooks map[string]nativeFunction
	module     *goja.Object
	bundle     *goja.Object // the object with the hooks, in a file that hands over none

	intrinsics
	bindings
	cursors
	callbacks
	scratch
	body        func() // what runBody is to run
	runBody     goja.Value
	entries     int
	ascending   goja.Value        // the latest (a, b) => a - b
	matchedFrom float64           // where the regular expression that is running started
	stack       []goja.StackFrame // room for a look at the stack
	stoppedAt   []vmkit.Frame     // where the meter tripped
	rejected    []*goja.Promise   // with no handler yet

	indexedPrototypes bool // the script has defined an item on a prototype of every array
	hidPosition       bool // the library has given nothing for a position
}

// scratch holds what is made once and used again, because goja is slow to make it.
type scratch struct {
	results       []*goja.Object // for each of the script's
	lastList      lastList
	spareArray    *goja.Object
	argument      [1]goja.Value
	texts         [128]knownText
	paidIterables *goja.Object // their prototype
	closePaid     goja.Value
	resolved      *goja.Object // a promise, for queueMicrotask
	collators     map[string]*collate.Collator
}

// intrinsics are kept from before the script ran, since it may replace anything that it can name.
type intrinsics struct {
	within, describeField, forEachOfMap, forEachOfSet goja.Callable
	mapKeys, mapGet, mapSize, setSize                 nativeFunction

	toNumeric, hasField, arrayConstructor, arrayValues, arrayEntries, nextOfArray, mapEntries, setValues goja.Value
	objectPrototype, functionPrototype, arrayPrototype, arrayIterators, stringPrototype                  *goja.Object

	builtInIterators []*goja.Object        // the prototypes of those of arrays, Maps and Sets
	listers          map[string]goja.Value // Object's keys, values and entries
	constructors     map[string]goja.Value
}

// prelude reaches what Go cannot name. Its first function puts a frame on the stack, without which goja would take
// each call from Go for the end of the run.
var prelude = sync.OnceValue(func() *goja.Program {
	return goja.MustCompile("", `[
		(f) => f(), (object, name) => name in object,
		[function () {}, function* () {}, async function () {}].map(Object.getPrototypeOf),
		[[].values(), new Map().keys(), new Set().values()].map(Object.getPrototypeOf),
		[Map, Set].map((kind) => Object.getOwnPropertyDescriptor(kind.prototype, "size").get),
		(x) => - -x,
	]`, true)
})

// keepIntrinsics returns the prototypes of the three kinds of function.
func (v *vm) keepIntrinsics() (functionPrototypes *goja.Object) {
	found := must(v.rt.RunProgram(prelude())).(*goja.Object)
	item := func(i, j int64) *goja.Object { return found.GetIdx(i).(*goja.Object).GetIdx(j).(*goja.Object) }
	v.within, _ = goja.AssertFunction(found.GetIdx(0))
	v.hasField, v.toNumeric, v.functionPrototype = found.GetIdx(1), found.GetIdx(5), item(2, 0)
	v.builtInIterators, v.mapSize, v.setSize = []*goja.Object{item(3, 0), item(3, 1), item(3, 2)}, callable(item(4, 0)), callable(item(4, 1))
	v.arrayIterators, v.nextOfArray = item(3, 0), item(3, 0).Get("next")

	maps, sets := v.lookUp("Map.prototype"), v.lookUp("Set.prototype")
	v.objectPrototype, v.arrayPrototype, v.arrayConstructor = v.lookUp("Object.prototype"), v.lookUp("Array.prototype"), v.lookUp("Array")
	v.stringPrototype = v.lookUp("String.prototype")
	v.describeField, _ = goja.AssertFunction(v.lookUp("Object.getOwnPropertyDescriptor"))
	v.forEachOfMap, _ = goja.AssertFunction(maps.Get("forEach"))
	v.forEachOfSet, _ = goja.AssertFunction(sets.Get("forEach"))
	v.mapKeys, v.mapGet = callable(maps.Get("keys")), callable(maps.Get("get"))
	v.mapEntries, v.setValues = maps.Get("entries"), sets.Get("values")
	v.arrayValues, v.arrayEntries = v.arrayPrototype.Get("values"), v.arrayPrototype.Get("entries")
	return found.GetIdx(2).(*goja.Object)
}

func newVM(compiled *script, config scripting.Config) *vm {
	v := &vm{World: vmkit.NewWorld(config), script: compiled, rt: goja.New(), readers: map[string]nativeFunction{}}
	if config.Profile {
		v.profiler = vmkit.NewProfiler()
	}
	v.results = make([]*goja.Object, len(compiled.results))
	v.collators, v.constructors = map[string]*collate.Collator{}, map[string]goja.Value{}
	v.plainHooks, v.lifted = map[string]nativeFunction{}, make([]nativeFunction, compiled.callbacks)
	v.rt.SetMaxCallStackSize(gojaDepth)
	v.rt.SetRandSource(v.Random.Float64)
	v.rt.SetTimeSource(v.Now)
	v.rt.SetPromiseRejectionTracker(v.trackRejection)
	v.runBody = v.rt.ToValue(func(goja.FunctionCall) goja.Value {
		v.body()
		return nil
	})
	v.openGlobals(v.keepIntrinsics())
	v.bindLibrary()
	return v
}

// must passes on an exception, as goja expects a function written in Go to.
func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

// Run implements [scripting.VM].
func (v *vm) Run() error {
	return v.enter(func() {
		args := v.helperValues()
		for _, name := range v.script.globals {
			holder := v.rt.GlobalObject()
			if member, found := strings.CutPrefix(name, "Math."); found {
				holder, name = v.lookUp("Math"), member
			}
			args = append(args, field(holder, name))
		}
		main := v.invoke(must(v.rt.RunProgram(v.script.code)), goja.Undefined(), args...)
		v.invoke(main, v.module.Get("exports"))
	})
}

// Call implements [scripting.VM]. It waits for an async hook, whose promise jobs run before enter returns.
func (v *vm) Call(hook string, args ...scripting.Value) (result scripting.Value, err error) {
	var promise *goja.Promise
	err = v.enter(func() {
		function, this := v.hook(hook)
		if function == nil {
			v.throw("TypeError", hook+" is no longer a function")
		}
		converted := make([]goja.Value, len(args))
		for i, arg := range args {
			converted[i] = v.convert(arg, false)
		}
		returned := v.invoke(function, this, converted...)
		if promise = asPromise(returned); promise == nil {
			result = v.copyOut(returned, nil)
		}
	})
	if err != nil || promise == nil {
		return result, err
	}
	err = v.enter(func() {
		switch promise.State() {
		case goja.PromiseStatePending:
			v.throw("Error", hook+" returned a promise that nothing will ever settle")
		case goja.PromiseStateRejected:
			panic(promise.Result())
		}
		result = v.copyOut(promise.Result(), nil)
	})
	return result, err
}

// Profile implements [scripting.VM].
func (v *vm) Profile() []scripting.LineCost { return v.profiler.Costs() }

// Close implements [scripting.VM]. A VM holds nothing but memory.
func (v *vm) Close() {}
