package lua

import (
	"strings"
	"sync"

	glua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/parse"
)

const (
	createPrice = 200 // a coroutine takes 17 KB
	switchPrice = 10
)

// coroutineGlue starts a coroutine and yields from it. gopher-lua neither pads the values that a yield returns nor
// says how many a coroutine gave, so both pass through a call that takes any number.
const coroutineGlue = `
local begin, finish, suspend, pass = ...
return function(f, ...) begin() finish(f(...)) end, function(...) return pass(suspend(...)) end`

var compiledGlue = sync.OnceValue(func() *glua.FunctionProto {
	statements, _ := parse.Parse(strings.NewReader(coroutineGlue), "") // a constant, which the tests run
	proto, _ := glua.Compile(statements, "")
	return proto
})

type coroutines struct {
	start   *glua.LFunction
	running *glua.LState
	handed  []glua.LValue // from a coroutine that has just yielded or returned
}

// A coroutine's state is kept in a table that stands in for its thread's environment, which nothing else reads.
const (
	bodyKey = iota + 1
	statusKey
	environmentKey
)

var suspended, running, normal, dead glua.LValue = glua.LString("suspended"), glua.LString("running"), glua.LString("normal"), glua.LString("dead")

func setStatus(thread *glua.LState, status glua.LValue) {
	if thread != nil {
		tableOf(thread.Env).setItem(statusKey, status)
	}
}

var coroutineLibrary = []builtin{
	{"create", func(c call) int { return c.give(c.newCoroutine()) }},
	{"resume", func(c call) int {
		results, failed := c.resume(c.coroutine(), 2)
		if failed != nil {
			return c.giveAll(glua.LFalse, failed.value)
		}
		return c.give(glua.LTrue) + c.giveAll(results...)
	}},
	{"wrap", func(c call) int {
		thread := c.newCoroutine()
		return c.give(c.vm.builtin(builtin{"wrap", func(c call) int {
			results, failed := c.resume(thread, 1)
			if failed != nil {
				if message, ok := failed.value.(glua.LString); ok {
					c.chargeBytes(len(message))
					failed.value = c.located(string(message)).value
				}
				c.raise(failed)
			}
			return c.giveAll(results...)
		}}))
	}},
	{"status", func(c call) int { return c.give(tableOf(c.coroutine().Env).item(statusKey)) }},
	{"running", func(c call) int {
		if c.vm.running == nil {
			return c.give(glua.LNil)
		}
		return c.give(c.vm.running)
	}},
}

// openYield finishes the coroutine library.
func (v *vm) openYield(library *table) {
	v.root.Push(v.root.NewFunctionFromProto(compiledGlue()))
	for _, body := range []glua.LGFunction{v.begin, v.finish, v.suspend, (*glua.LState).GetTop} {
		v.root.Push(v.root.NewFunction(body))
	}
	v.root.Call(4, 2)
	v.start = v.root.ToFunction(1)
	library.setField("yield", v.root.Get(2))
}

func (v *vm) begin(L *glua.LState) int {
	L.Panic = v.onError // Resume has just replaced it
	return 0
}

func (v *vm) finish(L *glua.LState) int {
	v.handed = v.handed[:0]
	for i := range L.GetTop() {
		v.handed = append(v.handed, L.Get(i+1))
	}
	return 0
}

func (v *vm) suspend(L *glua.LState) int {
	if L != v.running || !threadOf(L).canYield() {
		v.here().raise(&failure{value: glua.LString("attempt to yield across metamethod/C-call boundary")})
	}
	v.finish(L)
	return L.Yield()
}

// canYield reports whether every running function was started by a call in the script, rather than as a metamethod, an
// iterator or a builtin's callback. gopher-lua crashes on a yield from those. No frame is looked at twice.
func (t *thread) canYield() bool {
	const passed = -1
	f := t.currentFrame
	for ; f.Parent != nil && f.Idx != passed; f = f.Parent {
		caller := f.Parent
		if caller.Fn.IsG {
			return false
		}
		if opcode := instruction(caller.Fn.Proto.Code[caller.Pc-1]).opcode(); opcode != glua.OP_CALL && opcode != glua.OP_TAILCALL {
			return false
		}
	}
	for inner := t.currentFrame; inner != f; inner = inner.Parent {
		inner.Idx = passed
	}
	return true
}

func (c call) newCoroutine() *glua.LState {
	if function, ok := c.arg(1).(*glua.LFunction); !ok || function.IsG {
		c.badArgument(1, "Lua function expected")
	}
	c.charge(createPrice)
	thread := c.vm.newThread(coroutineOptions).state()
	thread.Env = newTable(3, 0).value()
	tableOf(thread.Env).setItem(bodyKey, c.arg(1))
	setStatus(thread, suspended)
	tableOf(thread.Env).setItem(environmentKey, c.vm.environment.value())
	return thread
}

func (c call) coroutine() *glua.LState {
	thread, ok := c.arg(1).(*glua.LState)
	if !ok {
		c.badArgument(1, "coroutine expected")
	}
	return thread
}

// resume passes the arguments from first on. The results are valid until the next resume.
func (c call) resume(thread *glua.LState, first int) (results []glua.LValue, failed *failure) {
	v := c.vm
	c.charge(switchPrice)
	c.checkNesting()
	if status := tableOf(thread.Env).item(statusKey); status != suspended {
		return nil, &failure{value: "cannot resume " + status.(glua.LString) + " coroutine"}
	}
	args := make([]glua.LValue, 0, 4)
	if body := tableOf(thread.Env).item(bodyKey); body != glua.LNil {
		args = append(args, body)
		tableOf(thread.Env).setItem(bodyKey, glua.LNil)
	}
	for i := first; i <= c.count(); i++ {
		args = append(args, c.arg(i))
	}
	outer, hostCalls, environment := v.running, v.hostDepth, v.environment
	v.environment, _ = asTable(tableOf(thread.Env).item(environmentKey))
	setStatus(outer, normal)
	setStatus(thread, running)
	v.running = thread
	waiting := len(v.outer)
	v.enterThread(threadOf(thread))
	state, err, _ := c.thread.state().Resume(thread, v.start, args...)
	v.leaveThreads(waiting)
	tableOf(thread.Env).setItem(environmentKey, v.environment.value())
	v.running, v.hostDepth, v.environment = outer, hostCalls, environment
	setStatus(outer, running)
	if setStatus(thread, dead); state == glua.ResumeYield {
		setStatus(thread, suspended)
	}
	if err == nil {
		return v.handed, nil
	}
	if failed = v.failure; err.Error() != errUnwinding.Error() {
		failed = c.crash(err.Error())
	}
	c.caught(failed)
	return nil, failed
}
