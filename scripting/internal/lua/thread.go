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
	idle    []*glua.LState
	nesting int
	// base starts each of them, by calling body. With a Go function at the bottom, the empty levels of tail calls,
	// which gopher-lua takes for the bottom, stay out of traces.
	base *glua.LFunction
	body func(call)

	coroutines
}

func (v *vm) newThread(options glua.Options) *glua.LState {
	v.root.Options = options
	thread, _ := v.root.NewThread() // there is no context to cancel
	thread.Panic = v.onError
	return thread
}

// protect runs body on a thread of its own, and returns what went wrong.
func (v *vm) protect(body func(call)) (failed *failure) {
	if len(v.idle) == 0 {
		v.idle = append(v.idle, v.newThread(hookOptions))
	}
	if v.base == nil {
		v.base = v.root.NewFunction(func(L *glua.LState) int {
			v.body(call{L, v, "?"})
			return 0
		})
	}
	thread, hostCalls := v.idle[len(v.idle)-1], v.hostDepth
	v.idle, v.body = v.idle[:len(v.idle)-1], body
	v.nesting++
	defer func() {
		v.nesting--
		if problem := recover(); problem != nil {
			failed, v.hostDepth = call{thread, v, ""}.recovered(problem), hostCalls
		} else {
			v.idle = append(v.idle, thread)
		}
	}()
	thread.Push(v.base)
	thread.Call(0, 0)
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
	if c.vm.nesting >= maxNesting {
		c.fail("C stack overflow")
	}
}

// caught pays for a failure that the script is about to handle. It passes on one that the script may not.
func (c call) caught(failed *failure) {
	if !c.vm.pay(vmkit.ThrowPrice) {
		c.raise(failed)
	}
}

// protectedCall calls a function with the arguments from first on, and pushes true and the results if all goes well.
func (c call) protectedCall(function glua.LValue, first int) (pushed int, failed *failure) {
	c.charge(pcallPrice)
	c.checkNesting()
	top := c.GetTop()
	failed = c.vm.protect(func(inner call) {
		inner.Push(function)
		for i := first; i <= top; i++ {
			inner.Push(c.Get(i))
		}
		inner.Call(inner.GetTop()-1, glua.MultRet)
		c.Push(glua.LTrue)
		inner.XMoveTo(c.LState, inner.GetTop())
	})
	if failed != nil {
		c.caught(failed)
	}
	return c.GetTop() - top, failed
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
	pushed, failed := c.protectedCall(c.Get(1), 3)
	if failed == nil {
		return pushed
	}
	c.SetTop(0)
	c.Push(failed.value)
	if _, failed = c.protectedCall(handler, 1); failed != nil {
		return c.giveAll(glua.LFalse, glua.LString("error in error handling"))
	}
	return c.giveAll(glua.LFalse, c.Get(3))
}
