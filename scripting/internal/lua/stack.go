package lua

import (
	"slices"

	glua "github.com/yuin/gopher-lua"
)

// A builtin is a function written in Go. Its body returns how many values it has pushed.
type builtin struct {
	name string
	body func(call) int
}

// A native is a VM's function for a builtin.
type native struct {
	glua.LFunction
	builtin
	needsFrame bool
}

// framed lists the builtins that count levels of the stack, or whose level a function that they call may count. The
// others run on their caller's frame, which saves half of the time of a call.
var framed = []string{
	"error", "pcall", "xpcall", "getfenv", "setfenv", "getinfo", "traceback", "resume", "wrap", "sort", "gsub", "foreach", "foreachi", "load",
}

func (v *vm) builtin(b builtin) *glua.LFunction {
	n := &native{glua.LFunction{IsG: true, Env: v.globals.value(), GFunction: v.runFramed}, b, slices.Contains(framed, b.name)}
	if v.profile != nil {
		n.body = func(c call) int {
			defer v.enterPlace(v.enterPlace(c.site().Place))
			return b.body(c)
		}
	}
	return &n.LFunction
}

// runNative is how gopher-lua calls a builtin.
func (v *vm) runNative(state *glua.LState) int {
	t := threadOf(state)
	function, base := t.currentFrame.Fn, t.currentFrame.LocalBase
	t.reg.array[base-1] = function // in place of a value whose __call it is
	return nativeOf(function).body(call{t, v, base})
}

// callNative calls the builtin in a register, and puts its results from there on. A count of -1 means all that there are.
func (v *vm) callNative(n *native, at, arguments, results int) {
	t := v.thread
	r := t.reg
	if arguments >= 0 {
		r.top = at + 1 + arguments
	}
	given := n.body(call{t, v, at + 1})
	if results < 0 {
		results = given
	}
	from, end := r.top-given, r.top
	if results == 1 && given > 0 {
		r.array[at] = r.array[from]
	} else {
		copy(r.array[at:], r.array[from:from+min(given, results)])
		for i := given; i < results; i++ {
			t.set(at+i, glua.LNil)
		}
	}
	r.top = at + results
	for i := end - 1; i >= r.top; i-- {
		r.array[i] = nil
	}
}

// set writes a register for which there is room, as there is for all that a function's instructions name.
func (r *registers) set(at int, value glua.LValue) {
	if r.array[at] = value; at >= r.top {
		r.top = at + 1
	}
}

// set writes any register.
func (t *thread) set(at int, value glua.LValue) {
	if at >= len(t.reg.array) {
		t.grow(at)
	}
	t.reg.set(at, value)
}

// grow has gopher-lua make room for a register, or raise its error for a stack that is full.
func (t *thread) grow(at int) {
	top := t.reg.top
	for t.reg.top = len(t.reg.array); t.reg.top <= at; {
		t.state().Push(glua.LNil)
	}
	t.reg.top = top
}

// A call is one running builtin. Arguments count from 1, and a method that fails does not return.
type call struct {
	thread *thread
	vm     *vm
	base   int // the register of the first argument, which follows that of the builtin
}

// here is a call with no arguments, for work that is no builtin's.
func (v *vm) here() call { return call{v.thread, v, v.thread.reg.top} }

func (c call) name() string { return nativeOf(c.thread.reg.array[c.base-1].(*glua.LFunction)).name }

// count is that of the arguments, and of whatever has been pushed after them.
func (c call) count() int { return c.thread.reg.top - c.base }

func (c call) all() []glua.LValue { return c.thread.reg.array[c.base:c.thread.reg.top] }

func (c call) arg(i int) glua.LValue {
	if r, at := c.thread.reg, c.base+i-1; at < r.top {
		return r.array[at]
	}
	return glua.LNil
}

func (c call) push(value glua.LValue) { c.give(value) }

func (c call) pop() glua.LValue {
	r := c.thread.reg
	r.top--
	return r.array[r.top]
}

func (c call) give(value glua.LValue) int {
	r := c.thread.reg
	if r.top == len(r.array) {
		c.thread.grow(r.top)
	}
	r.array[r.top] = value
	r.top++
	return 1
}

func (c call) giveAll(values ...glua.LValue) int {
	for _, value := range values {
		c.push(value)
	}
	return len(values)
}

func (c call) giveNumber(n float64) int { return c.give(number(n)) }

func (c call) giveText(text string) int { return c.give(glua.LString(text)) }

// callPushed replaces a function and its arguments by its results.
func (c call) callPushed(arguments, results int) {
	at := c.thread.reg.top - arguments - 1
	callee := c.thread.reg.array[at]
	switch function, ok := callee.(*glua.LFunction); {
	case ok && function.IsG && !nativeOf(function).needsFrame:
		c.vm.callNative(nativeOf(function), at, arguments, results)
	case !ok && c.vm.metamethod(callee, callEvent).Type() != glua.LTFunction:
		c.raise(c.callFailure(callee))
	default:
		c.thread.state().Call(arguments, results)
	}
}

// invoke calls a function for its first result.
func (v *vm) invoke(function glua.LValue, args ...glua.LValue) glua.LValue {
	c := v.here()
	c.push(function)
	c.callPushed(c.giveAll(args...), 1)
	return c.pop()
}
