package js

import (
	"math"

	"github.com/dop251/goja"

	"github.com/pachost/pachost/scripting/internal/price"
)

// An extension takes the place of the simplest of a function's instructions: payments, variables, jumps, arithmetic and
// the items of arrays. It goes from one to the next sooner than goja does. It runs none of the script and raises no
// error: whatever is not the plain case goes to goja's own instruction.
type extension struct {
	operations []operation // one for each instruction, and one for the end
}

// An operation is an instruction as an extension reads it.
type operation struct {
	kind     operationKind
	pops     uint8 // of a store or a jump: 1 if it takes the value off the stack
	lexical  bool  // of a store that is an error before the declaration has run
	level    uint8 // how many scopes lie between a function and a captured variable
	n        int32 // an index, or a distance to jump
	amount   int64 // of a payment
	constant goja.Value
	original instruction
}

type operationKind uint8

const (
	none operationKind = iota
	pay
	watchText

	loadConstant
	loadArgument
	loadLocal
	loadBareLocal // in a function that keeps its arguments off the stack
	loadCaptured
	storeLocal
	storeBareLocal
	duplicate
	drop

	jump
	jumpIfFalse
	jumpIfTrue
	jumpIfDefined

	negate
	same
	different
	increment
	decrement
	checkObject
	checkKey
	getLength
	getItem
	setItem
	stepLoop
	loadTurn

	// The rest take two numbers.
	add
	subtract
	multiply
	divide
	remainder
	less
	lessOrEqual
	greater
	greaterOrEqual
)

// exec is called by goja, as the method of its own instructions is.
func (e *extension) exec(m *machine) {
	stack, sp, pc := m.stack, m.sp, m.pc
	var op *operation
run:
	for ; ; pc++ {
		var value goja.Value // to be pushed
		switch op = &e.operations[pc]; op.kind {
		case pay:
			if p, isPayer := dynamicOf(m.captured(op)).(*payer); !isPayer || !p.paysAtOnce(op.amount) {
				break run
			}
			pc += 2
			continue
		case watchText:
			_, isWatcher := dynamicOf(stack[sp-2]).(*watcher)
			if _, isNumber := numberAt(&stack[sp-1]); !isWatcher || !isNumber && textLength(stack[sp-1]) >= price.BytesPerInstruction {
				break run
			}
			sp--
			stack[sp-1] = stack[sp]
			continue
		case loadConstant:
			value = op.constant
		case loadArgument:
			if int(op.n) <= m.args {
				value = stack[m.sb+int(op.n)]
			}
		case loadLocal:
			value = stack[m.sb+m.args+int(op.n)]
		case loadBareLocal:
			value = stack[m.sb+int(op.n)]
		case loadCaptured:
			value = m.captured(op)
		case duplicate:
			value = stack[sp-1]
		case storeLocal, storeBareLocal:
			at := m.sb + int(op.n)
			if op.kind == storeLocal {
				at += m.args
			}
			if stack[at] == nil && op.lexical {
				break run
			}
			stack[at], sp = stack[sp-1], sp-int(op.pops)
			continue
		case drop:
			sp--
			continue
		case jump:
			pc += int(op.n) - 1
			continue
		case jumpIfFalse, jumpIfTrue:
			if isTrueAt(&stack[sp-1]) == (op.kind == jumpIfTrue) {
				pc, sp = pc+int(op.n)-1, sp-int(op.pops)
			} else {
				sp--
			}
			continue
		case jumpIfDefined:
			if !isObjectAt(&stack[sp-1]) {
				break run
			}
			pc += int(op.n) - 1
			continue
		case negate:
			stack[sp-1] = boolean(!isTrueAt(&stack[sp-1]))
			continue
		case same, different:
			sp--
			stack[sp-1] = boolean(stack[sp-1].StrictEquals(stack[sp]) == (op.kind == same))
			continue
		case increment, decrement:
			n, isNumber := numberAt(&stack[sp-1])
			if !isNumber || math.IsNaN(n) {
				break run
			}
			stack[sp-1] = number(n + float64(op.n))
			continue
		case checkObject:
			if !isObjectAt(&stack[sp-1]) {
				break run
			}
			continue
		case checkKey:
			if _, isInteger := integerAt(&stack[sp-1]); !isInteger {
				break run
			}
			continue
		case getLength:
			list := storageOf(stack[sp-1])
			if list == nil {
				break run
			}
			stack[sp-1] = number(float64(list.length))
			continue
		case getItem:
			item := itemSlot(stack[sp-2], &stack[sp-1])
			if item == nil {
				break run
			}
			stack[sp-2], sp = *item, sp-1
			continue
		case setItem:
			item := itemSlot(stack[sp-3], &stack[sp-2])
			if item == nil {
				break run
			}
			*item, sp = stack[sp-1], sp-3
			continue
		case stepLoop:
			loop := &m.iterStack[len(m.iterStack)-1]
			c := cursorOf(loop.iter.iterator)
			if c == nil || !c.hasPlainItem() {
				break run
			}
			c.step()
			loop.val = c.item
			continue
		case loadTurn:
			value = m.iterStack[len(m.iterStack)-1].val
		case none:
			break run
		default:
			a, leftFits := numberAt(&stack[sp-2])
			b, rightFits := numberAt(&stack[sp-1])
			if !leftFits || !rightFits {
				break run
			}
			if value = calculate(op.kind, a, b); value != nil {
				sp -= 2
			}
		}
		if value == nil || sp == len(stack) {
			break
		}
		stack[sp], sp = value, sp+1
	}
	if m.sp, m.pc = sp, pc; op.original != nil {
		op.original.exec(m)
	}
	if op.kind == increment || op.kind == decrement { // goja makes a 6 of "5" that a Map does not take for 6
		if n, isNumber := numberAt(&m.stack[m.sp-1]); isNumber && !math.IsNaN(n) {
			m.stack[m.sp-1] = number(n)
		}
	}
}

// calculate gives nil for what it leaves to goja, such as NaN, whose bits vary with the processor.
func calculate(kind operationKind, a, b float64) goja.Value {
	switch kind {
	case less:
		return boolean(a < b)
	case lessOrEqual:
		return boolean(a <= b)
	case greater:
		return boolean(a > b)
	case greaterOrEqual:
		return boolean(a >= b)
	case add:
		a += b
	case subtract:
		a -= b
	case multiply:
		a *= b
	case divide:
		a /= b
	default:
		if !(a > 0 && a <= largestInteger && b > 0 && b <= largestInteger) || float64(int64(a)) != a || float64(int64(b)) != b {
			return nil
		}
		a = float64(int64(a) % int64(b))
	}
	if math.IsNaN(a) {
		return nil
	}
	return number(a)
}

// itemSlot is where an array keeps an item, if it has it.
func itemSlot(list goja.Value, key *goja.Value) *goja.Value {
	if i, isInteger := integerAt(key); isInteger {
		if a := storageOf(list); a != nil && uint64(i) < uint64(len(a.values)) && a.values[i] != nil {
			return &a.values[i]
		}
	}
	return nil
}
