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
// functions that go on running. So each protected call gets a thread to itself, which is dropped if it fails.
type threads struct {
	thread *thread   // the one that is running
	outer  []*thread // those that wait for it, outermost first
	idle   []*thread
	// base starts each of them, by calling body. With a Go function at the bottom, the empty levels of tail calls,
	// which gopher-lua takes for the bottom, stay out of traces.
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

// protect runs body on a thread of its own, and returns what went wrong.
func (v *vm) protect(body func(call)) (failed *failure) {
	if len(v.idle) == 0 {
		v.idle = append(v.idle, v.newThread(hookOptions))
	}
	if v.base == nil {
		v.base = v.root.NewFunction(func(*glua.LState) int {
			v.body(v.here())
			return 0
		})
	}
	t, hostCalls, waiting := v.idle[len(v.idle)-1], v.hostDepth, len(v.outer)
	v.idle, v.body = v.idle[:len(v.idle)-1], body
	v.enterThread(t)
	defer func() {
		if problem := recover(); problem != nil {
			v.thread, v.outer = t, v.outer[:waiting+1]
			failed, v.hostDepth = v.here().recovered(problem), hostCalls
			failed.thread = t
		} else {
			v.idle = append(v.idle, t)
		}
		v.leaveThreads(waiting)
	}()
	t.state().Push(v.base)
	t.state().Call(0, 0)
	return nil
}

// recovered finds the failure behind a panic, and sees to it that the thread's variables are closed.
func (c call) recovered(problem any) (failed *failure) {
	if problem == any(errUnwinding) {
		return c.vm.failure
	}
	failed = c.crash(fmt.Sprint(problem))
	defer func() { _ = recover() }()
	c.raise(failed)
	return failed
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
func (c call) protectedCall(function glua.LValue, first int) (pushed int, failed *failure) {
	c.charge(pcallPrice)
	c.checkNesting()
	top := c.count()
	failed = c.vm.protect(func(inner call) {
		inner.push(function)
		inner.callPushed(inner.giveAll(c.all()[min(first-1, top):]...), glua.MultRet)
		c.push(glua.LTrue)
		c.giveAll(inner.all()...)
	})
	if failed != nil {
		c.caught(failed)
	}
	return c.count() - top, failed
}

func pcall(c call) int {
	pushed, failed := c.protectedCall(c.value(1), 2)
	if failed != nil {
		return c.giveAll(glua.LFalse, failed.value)
	}
	return pushed
}

func xpcall(c call) int {
	handler := c.value(2)
	pushed, failed := c.protectedCall(c.arg(1), 3)
	if failed == nil {
		return pushed
	}
	// The failed thread is as it was at the error, so the handler can see its levels.
	waiting := len(c.vm.outer)
	c.vm.enterThread(failed.thread)
	defer c.vm.leaveThreads(waiting)
	c.push(failed.value)
	last := c.count()
	if _, failed = c.protectedCall(handler, last); failed != nil {
		return c.giveAll(glua.LFalse, glua.LString("error in error handling"))
	}
	return c.giveAll(glua.LFalse, c.arg(last+2))
}
