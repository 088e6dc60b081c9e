package lua

import (
	"strings"
	"sync"

	glua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/parse"
)

const (
	createPrice = 200 // a coroutine that has started takes 17 KB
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
	running *coroutine
	handed  []glua.LValue // from a coroutine that has just yielded or returned
	spare   *thread       // of a coroutine that has ended
}

// A coroutine is a thread to the script, but has one to run on only from its first resume to its end.
type coroutine struct {
	glua.LState
	thread      *thread
	body        glua.LValue
	status      glua.LValue
	environment *table
}

var (
	suspended, running glua.LValue = glua.LString("suspended"), glua.LString("running")
	normal, dead       glua.LValue = glua.LString("normal"), glua.LString("dead")
)

func (co *coroutine) setStatus(status glua.LValue) {
	if co != nil {
		co.status = status
	}
}

var coroutineLibrary = []builtin{
	{"create", func(c call) int { return c.give(&c.newCoroutine().LState) }},
	{"resume", func(c call) int {
		results, failed := c.resume(c.coroutine(), 2)
		if failed != nil {
			return c.giveAll(glua.LFalse, failed.value)
		}
		return c.give(glua.LTrue) + c.giveAll(results...)
	}},
	{"wrap", func(c call) int {
		co := c.newCoroutine()
		return c.give(c.vm.builtin(builtin{"wrap", func(c call) int {
			results, failed := c.resume(co, 1)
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
	{"status", func(c call) int { return c.give(c.coroutine().status) }},
	{"running", func(c call) int {
		if c.vm.running == nil {
			return c.give(glua.LNil)
		}
		return c.give(&c.vm.running.LState)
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
	if v.running == nil || threadOf(L) != v.running.thread || !threadOf(L).canYield() {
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

func (c call) newCoroutine() *coroutine {
	if function, ok := c.arg(1).(*glua.LFunction); !ok || function.IsG {
		c.badArgument(1, "Lua function expected")
	}
	c.charge(createPrice)
	return &coroutine{body: c.arg(1), status: suspended, environment: c.vm.environment}
}

func (c call) coroutine() *coroutine {
	state, ok := c.arg(1).(*glua.LState)
	if !ok {
		c.badArgument(1, "coroutine expected")
	}
	return coroutineOf(state)
}

// resume passes the arguments from first on. The results are valid until the next resume.
func (c call) resume(co *coroutine, first int) (results []glua.LValue, failed *failure) {
	v := c.vm
	c.charge(switchPrice)
	c.checkNesting()
	if co.status != suspended {
		return nil, &failure{value: "cannot resume " + co.status.(glua.LString) + " coroutine"}
	}
	args := c.all()[first-1:]
	if co.thread == nil {
		if co.thread, v.spare = v.spare, nil; co.thread == nil {
			co.thread = v.newThread(coroutineOptions)
		}
		args = append([]glua.LValue{co.body}, args...)
	}
	outer, hostCalls, environment, waiting := v.running, v.hostDepth, v.environment, len(v.outer)
	outer.setStatus(normal)
	v.running, v.environment, co.status = co, co.environment, running
	v.enterThread(co.thread)
	state, err, _ := c.thread.state().Resume(co.thread.state(), v.start, args...)
	v.leaveThreads(waiting)
	co.environment, co.status = v.environment, suspended
	v.running, v.hostDepth, v.environment = outer, hostCalls, environment
	outer.setStatus(running)
	if state != glua.ResumeYield {
		if state == glua.ResumeOK && co.thread.reset() {
			v.spare = co.thread
		}
		co.thread, co.body, co.status = nil, nil, dead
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
