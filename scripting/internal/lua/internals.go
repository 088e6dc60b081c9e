package lua

import (
	"fmt"
	"reflect"
	"sync"
	"unsafe"

	glua "github.com/yuin/gopher-lua"

	"github.com/pachost/pachost/scripting/internal/vmkit"
)

// This file is all that knows how gopher-lua lays out its memory. Each type here repeats the first fields of one of its
// types, under the same names, and [checkLayout] refuses a version in which they differ.

// A thread is a [glua.LState].
type thread struct {
	G            *glua.Global
	Parent       *glua.LState // set while it runs as a coroutine
	Env          *glua.LTable
	Panic        func(*glua.LState)
	Dead         bool
	Options      glua.Options
	_            int32
	reg          *registers
	stack        frameStack
	_            unsafe.Pointer
	currentFrame *frame
}

// A frameStack stands for an interface of gopher-lua's with more methods, so it must be converted before it is called.
type frameStack interface{ SetSp(depth int) }

func (t *thread) dropFrames() { reflect.ValueOf(t.stack).Interface().(frameStack).SetSp(0) }

// registers hold the values of all of a thread's running functions. Those from top on are unused.
type registers struct {
	array []glua.LValue
	top   int
}

// A frame is one running function.
type frame struct {
	Idx        int // set when the function starts, and read only by debugging calls that are not used here
	Fn         *glua.LFunction
	Parent     *frame
	Pc         int // of the next instruction
	Base       int
	LocalBase  int // where its register 0 is
	ReturnBase int
	NArgs      int
	NRet       int
	TailCall   int // how many functions have given way to it
}

// tableFields are those of a [glua.LTable]. Of them, gopher-lua is left to read only Metatable and strdict.
type tableFields struct {
	Metatable glua.LValue
	array     []glua.LValue // the items
	_         unsafe.Pointer
	strdict   map[string]glua.LValue // a copy of the metamethods that gopher-lua calls itself
	keys      []glua.LValue          // all other keys that the table has ever had, in the order in which they came
	_         unsafe.Pointer
}

func threadOf(state *glua.LState) *thread { return (*thread)(unsafe.Pointer(state)) }

func (t *thread) state() *glua.LState { return (*glua.LState)(unsafe.Pointer(t)) }

// Every table, Go function, userdata and coroutine that a script can reach is made here, as the first part of a larger value.

func tableOf(value *glua.LTable) *table { return (*table)(unsafe.Pointer(value)) }

func (t *table) value() *glua.LTable { return (*glua.LTable)(unsafe.Pointer(t)) }

func nativeOf(value *glua.LFunction) *native { return (*native)(unsafe.Pointer(value)) }

func handleOf(value *glua.LUserData) *handle { return (*handle)(unsafe.Pointer(value)) }

func coroutineOf(value *glua.LState) *coroutine { return (*coroutine)(unsafe.Pointer(value)) }

// boxedText is a value that points at a string which will not change. A conversion would allocate a copy.
func boxedText(text *glua.LString) glua.LValue {
	var value glua.LValue = glua.LString("")
	(*[2]unsafe.Pointer)(unsafe.Pointer(&value))[1] = unsafe.Pointer(text)
	return value
}

// isIdentical reports whether two values are copies of one. It is quicker than ==, since it never reads a string.
func isIdentical(a, b *glua.LValue) bool {
	return *(*[2]uintptr)(unsafe.Pointer(a)) == *(*[2]uintptr)(unsafe.Pointer(b))
}

var checkLayout = sync.OnceValue(func() error {
	ours, theirs := reflect.TypeFor[tableFields](), reflect.TypeFor[glua.LTable]()
	if ours.Size() != theirs.Size() || !vmkit.StartsLike(ours, theirs) ||
		!vmkit.StartsLike(reflect.TypeFor[thread](), reflect.TypeFor[glua.LState]()) {
		return fmt.Errorf("pachost cannot run Lua on this version of %s; use the one that pachost's go.mod names", theirs.PkgPath())
	}
	return nil
})

// An instruction is one of gopher-lua's.
type instruction uint32

const (
	constantOperand = 1 << 8 // in operand B or C, marks the index of a constant rather than of a register
	farthestJump    = 1<<17 - 1
)

func (i instruction) opcode() int { return int(i >> 26) }
func (i instruction) a() int      { return int(i>>18) & 0xff }
func (i instruction) b() int      { return int(i & 0x1ff) }
func (i instruction) c() int      { return int(i>>9) & 0x1ff }
func (i instruction) bx() int     { return int(i & 0x3ffff) }
func (i instruction) jump() int   { return i.bx() - farthestJump }

func (i instruction) withJump(distance int) instruction {
	return i&^0x3ffff | instruction(distance+farthestJump)
}

// extended compares a function's first two constants, and ignores the answer. To do so gopher-lua calls the Type
// method of the first, which is how an [extension] gets to run.
const extended = instruction(glua.OP_EQ)<<26 | (constantOperand|1)<<9 | constantOperand
