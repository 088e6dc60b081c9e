package lua

import (
	"fmt"

	glua "github.com/yuin/gopher-lua"

	"github.com/pachost/pachost/scripting/internal/vmkit"
)

const (
	maxNesting = 200 // of pcalls and coroutines, as in Lua 5.1
	pcallPrice = 4
)

var (
	rootOptions = glua.Options{SkipOpenLibs: true, MinimizeStackMemory: true, CallStackSize: 8, RegistrySize: 128}
	hookOptions = glua.Options{
		MinimizeStackMemory: true, CallStackSize: 20_000,
		RegistrySize: 256, RegistryGrowStep: 8192, RegistryMaxSize: 1 << 20,
	}
	coroutineOptions = glua.Options{
		MinimizeStackMemory: true, CallStackSize: 8000,
		RegistrySize: 128, RegistryGrowStep: 1024, RegistryMaxSize: 1 << 18,
	}
)

// threads are the stacks that a VM runs on. At an error gopher-lua closes every open variable of the thread, even of
// functions that go on running. So each protected call gets a thread to itself.
type threads struct {
	thread *thread   // the one that is running
	outer  []*thread // those that wait for it, outermost first
	idle   []*thread
	// base starts each of them, by calling body.
	base *glua.LFunction
	body func(call)

	coroutines
}

func (v *vm) newThread(options glua.Options) *thread {
	v.root.Options = options
	state, _ := v.root.NewThread() // there is no context to cancel
	state.Panic = v.onError
	return threadOf(state)
}

func (v *vm) enterThread(t *thread) { v.outer, v.thread = append(v.outer, v.thread), t }

// leaveThreads goes back to the thread that was running when so many were waiting.
func (v *vm) leaveThreads(waiting int) {
	v.thread = v.outer[waiting]
	clear(v.outer[waiting:])
	v.outer = v.outer[:waiting]
}

// protect runs body on a thread of its own, and returns what went wrong. If handle is set, it is called first, while that
// thread is still as it was at the error.
func (v *vm) protect(body func(call), handle func(*failure)) *failure {
	if len(v.idle) == 0 {
		v.idle = append(v.idle, v.newThread(hookOptions))
	}
	t, waiting := v.idle[len(v.idle)-1], len(v.outer)
	v.idle, v.body = v.idle[:len(v.idle)-1], body
	v.enterThread(t)
	failed := v.run(t)
	if failed != nil && handle != nil {
		handle(failed)
	}
	v.leaveThreads(waiting)
	if failed == nil || t.reset() {
		v.idle = append(v.idle, t)
	}
	return failed
}

func (v *vm) run(t *thread) (failed *failure) {
	hostCalls, waiting := v.hostDepth, len(v.outer)
	defer func() {
		if problem := recover(); problem != nil {
			v.thread, v.outer, v.hostDepth = t, v.outer[:waiting], hostCalls
			if failed = v.failure; problem != any(errUnwinding) {
				failed = v.here().crash(fmt.Sprint(problem))
			}
		}
	}()
	t.state().Push(v.base)
	t.state().Call(0, 0)
	return nil
}

// reset closes the variables of a thread that has failed or ended, and empties it. It reports whether it is small enough to keep.
func (t *thread) reset() bool {
	onError := t.Panic
	t.Panic, t.reg.top = func(*glua.LState) {}, min(t.reg.top, len(t.reg.array)-1)
	t.state().Error(glua.LTrue, 0) // the one way to have them closed
	t.Panic, t.currentFrame, t.Dead = onError, nil, false
	t.dropFrames()
	clear(t.reg.array[:t.reg.top])
	t.reg.top = 0
	return len(t.reg.array) <= hookOptions.RegistrySize+2*hookOptions.RegistryGrowStep
}

func (c call) checkNesting() {
	if len(c.vm.outer) >= maxNesting {
		c.fail("C stack overflow")
	}
}

// caught pays for a failure that the script is about to handle. It passes on one that the script may not.
func (c call) caught(failed *failure) {
	if !c.vm.Meter.Charge(vmkit.ThrowPrice) {
		c.raise(failed)
	}
}

// protectedCall calls a function with the arguments from first on, and pushes true and the results if all goes well.
func (c call) protectedCall(function glua.LValue, first int, handle func(*failure)) (pushed int, failed *failure) {
	c.charge(pcallPrice)
	c.checkNesting()
	top := c.count()
	failed = c.vm.protect(func(inner call) {
		inner.push(function)
		inner.callPushed(inner.giveAll(c.all()[min(first-1, top):]...), glua.MultRet)
		c.push(glua.LTrue)
		c.giveAll(inner.all()...)
	}, handle)
	if failed != nil {
		c.caught(failed)
	}
	return c.count() - top, failed
}

func pcall(c call) int {
	pushed, failed := c.protectedCall(c.value(1), 2, nil)
	if failed != nil {
		return c.giveAll(glua.LFalse, failed.value)
	}
	return pushed
}

func xpcall(c call) int {
	handler := c.value(2)
	var message glua.LValue = glua.LString("error in error handling")
	pushed, failed := c.protectedCall(c.arg(1), 3, func(failed *failure) {
		v := c.vm
		if v.Meter.Charge(pcallPrice) && len(v.outer) <= maxNesting &&
			v.protect(func(call) { message = v.invoke(handler, failed.value) }, nil) != nil {
			v.Meter.Charge(vmkit.ThrowPrice) // the meter is looked at next
		}
	})
	if failed != nil {
		return c.giveAll(glua.LFalse, message)
	}
	return pushed
}
