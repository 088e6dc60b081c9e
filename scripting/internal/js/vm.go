package js

import (
	"maps"
	"slices"
	"sync"

	"github.com/dop251/goja"

	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/scripting/internal/vmkit"
)

type vm struct {
	vmkit.World
	script     *script
	rt         *goja.Runtime
	profiler   *vmkit.Profiler // nil unless profiling
	inSegments int64           // the part of the total that the profiler has had as segments

	// A hook is a name at the top of the file, a global, or a field of module.exports.
	readers map[string]goja.Callable
	module  *goja.Object

	intrinsics
	bindings
	body        func() // what runBody is to run
	runBody     goja.Value
	entries     int
	matchedFrom float64           // where the regular expression that is running started
	stack       []goja.StackFrame // room for a look at the stack
	stoppedAt   []vmkit.Frame     // where the meter tripped
	rejected    []*goja.Promise   // with no handler yet
}

// intrinsics are kept from before the script ran, since it may replace anything that it can name.
type intrinsics struct {
	within, describeField, forEachOfMap, forEachOfSet goja.Callable
	arrayValues                                       goja.Value
	constructors                                      map[string]goja.Value
}

// prelude reaches what Go cannot name. Its first function puts a frame on the stack, without which goja would take
// each call from Go for the end of the run.
var prelude = sync.OnceValue(func() *goja.Program {
	return goja.MustCompile("", `[
		(f) => f(), Object.getOwnPropertyDescriptor, Map.prototype.forEach, Set.prototype.forEach, [].values,
		[function () {}, function* () {}, async function () {}].map(Object.getPrototypeOf),
	]`, true)
})

func newVM(compiled *script, config scripting.Config) *vm {
	v := &vm{World: vmkit.NewWorld(config), script: compiled, rt: goja.New(), readers: map[string]goja.Callable{}}
	if config.Profile {
		v.profiler = vmkit.NewProfiler()
	}
	v.rt.SetMaxCallStackSize(gojaDepth)
	v.rt.SetRandSource(v.Random.Float64)
	v.rt.SetTimeSource(v.Now)
	v.rt.SetPromiseRejectionTracker(v.trackRejection)
	v.runBody = v.rt.ToValue(func(goja.FunctionCall) goja.Value {
		v.body()
		return nil
	})

	found := must(v.rt.RunProgram(prelude())).(*goja.Object)
	for i, callable := range []*goja.Callable{&v.within, &v.describeField, &v.forEachOfMap, &v.forEachOfSet} {
		*callable, _ = goja.AssertFunction(found.GetIdx(int64(i)))
	}
	v.arrayValues, v.constructors = found.GetIdx(4), map[string]goja.Value{}
	v.openGlobals(found.GetIdx(5).(*goja.Object))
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
		args := []goja.Value{v.rt.ToValue(v.pay), v.rt.ToValue(v.enterFunction)}
		for _, helper := range helpers {
			args = append(args, v.function(helper))
		}
		main := v.invoke(must(v.rt.RunProgram(v.script.code)), goja.Undefined(), args...)
		v.invoke(main, v.module.Get("exports"))
	})
}

// Call implements [scripting.VM]. It waits for an async hook, whose promise jobs run before enter returns.
func (v *vm) Call(hook string, args ...scripting.Value) (result scripting.Value, err error) {
	var promise *goja.Promise
	err = v.enter(func() {
		function := v.hook(hook)
		if function == nil {
			v.throw("TypeError", hook+" is no longer a function")
		}
		converted := make([]goja.Value, len(args))
		for i, arg := range args {
			converted[i] = v.convert(arg, false)
		}
		returned := v.invoke(function, goja.Undefined(), converted...)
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

func (v *vm) hook(name string) goja.Value {
	if read := v.readers[name]; read != nil {
		if value := must(read(goja.Undefined())); isFunction(value) {
			return value
		}
	}
	for _, holder := range []goja.Value{v.module.Get("exports"), v.rt.GlobalObject()} {
		if holder, ok := holder.(*goja.Object); ok && isFunction(holder.Get(name)) {
			return holder.Get(name)
		}
	}
	return nil
}

// Hooks implements [scripting.VM].
func (v *vm) Hooks() (hooks []scripting.Hook) {
	_ = v.enter(func() { // if a getter fails, the hooks found so far will do
		names := slices.Concat(slices.Collect(maps.Keys(v.readers)), v.rt.GlobalObject().Keys())
		if exports, ok := v.module.Get("exports").(*goja.Object); ok {
			names = append(names, exports.Keys()...)
		}
		slices.Sort(names)
		for _, name := range slices.Compact(names) {
			if v.hook(name) != nil {
				hooks = append(hooks, scripting.Hook{Name: name, Line: v.script.topLevel[name]})
			}
		}
	})
	return hooks
}

// Profile implements [scripting.VM].
func (v *vm) Profile() []scripting.LineCost { return v.profiler.Costs() }

// Close implements [scripting.VM]. A VM holds nothing but memory.
func (v *vm) Close() {}
