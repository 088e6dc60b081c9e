package vmkit

import (
	"fmt"
	"math/rand/v2"
	"runtime/debug"

	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/scripting/internal/price"
)

// reportingPanics makes a body tell onPanic of a panic of its own, and then end the hook in a way that the script cannot
// catch. A VM also unwinds by panicking, and those panics pass through.
func reportingPanics(f *scripting.Func, onPanic func(error)) func(*scripting.Call) scripting.Value {
	tracked := &trackedRuntime{} // shared by all calls, which may nest
	return func(c *scripting.Call) scripting.Value {
		outer, returned := *tracked, false
		*tracked, c.Runtime = trackedRuntime{vm: c.Runtime}, tracked
		defer func() {
			ownPanic := !returned && !tracked.inVM
			if c.Runtime, *tracked = tracked.vm, outer; ownPanic {
				onPanic(fmt.Errorf("the Go function %s panicked: %v\n%s", f.Name, recover(), debug.Stack()))
				c.Meter.Charge(price.Huge)
				c.Abort()
			}
		}()
		result := f.Body(c)
		returned = true
		return result
	}
}

// A trackedRuntime knows whether control is in the VM or in the body that called it.
type trackedRuntime struct {
	vm   scripting.Runtime
	inVM bool
}

func inVM[T any](r *trackedRuntime, call func() T) T {
	r.inVM = true
	result := call()
	r.inVM = false
	return result
}

func (r *trackedRuntime) Throw(message string) {
	r.inVM = true
	r.vm.Throw(message)
}

func (r *trackedRuntime) Abort() {
	r.inVM = true
	r.vm.Abort()
}

func (r *trackedRuntime) Len(table scripting.Value) int {
	return inVM(r, func() int { return r.vm.Len(table) })
}

func (r *trackedRuntime) Item(table scripting.Value, index int) scripting.Value {
	return inVM(r, func() scripting.Value { return r.vm.Item(table, index) })
}

func (r *trackedRuntime) Field(table scripting.Value, name string) scripting.Value {
	return inVM(r, func() scripting.Value { return r.vm.Field(table, name) })
}

func (r *trackedRuntime) Invoke(function scripting.Value, args ...scripting.Value) scripting.Value {
	return inVM(r, func() scripting.Value { return r.vm.Invoke(function, args...) })
}

func (r *trackedRuntime) Each(table scripting.Value, visit func(key, value scripting.Value)) {
	r.inVM = true
	r.vm.Each(table, func(key, value scripting.Value) {
		r.inVM = false
		visit(key, value)
		r.inVM = true
	})
	r.inVM = false
}

func (r *trackedRuntime) Random() *rand.Rand { return r.vm.Random() }
