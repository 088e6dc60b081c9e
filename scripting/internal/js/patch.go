package js

import (
	"reflect"
	"slices"
	"strconv"

	"github.com/dop251/goja"
)

// operations gives what an extension does for each of goja's instructions, by the name of its type.
var operations = map[string]operation{
	"loadVal": {kind: loadConstant}, "_loadUndef": {kind: loadConstant, constant: goja.Undefined()},
	"loadStack": {kind: loadLocal}, "loadStackLex": {kind: loadLocal},
	"loadStack1": {kind: loadBareLocal}, "loadStack1Lex": {kind: loadBareLocal},
	"loadStash": {kind: loadCaptured}, "loadStashLex": {kind: loadCaptured},
	"storeStack": {kind: storeLocal}, "storeStackP": {kind: storeLocal, pops: 1}, "initStackP": {kind: storeLocal, pops: 1},
	"storeStack1": {kind: storeBareLocal}, "storeStack1P": {kind: storeBareLocal, pops: 1}, "initStack1P": {kind: storeBareLocal, pops: 1},
	"storeStackLexP":  {kind: storeLocal, pops: 1, lexical: true},
	"storeStack1LexP": {kind: storeBareLocal, pops: 1, lexical: true},
	"_dup":            {kind: duplicate}, "_pop": {kind: drop},

	"jump": {kind: jump}, "jcoalesc": {kind: jumpIfDefined},
	"jne": {kind: jumpIfFalse}, "jneP": {kind: jumpIfFalse, pops: 1}, "jeq": {kind: jumpIfTrue}, "jeqP": {kind: jumpIfTrue, pops: 1},

	"_not": {kind: negate}, "_op_strict_eq": {kind: same}, "_op_strict_neq": {kind: different},
	"_inc": {kind: increment, n: 1}, "_dec": {kind: decrement, n: -1},
	"_checkObjectCoercible": {kind: checkObject}, "_toPropertyKey": {kind: checkKey},
	"_getElem": {kind: getItem}, "_getKey": {kind: getItem}, "_setElemP": {kind: setItem}, "_setElemStrictP": {kind: setItem},
	"iterNext": {kind: stepLoop}, "_enumGet": {kind: loadTurn},
	"_add": {kind: add}, "_sub": {kind: subtract}, "_mul": {kind: multiply}, "_div": {kind: divide}, "_mod": {kind: remainder},
	"_op_lt": {kind: less}, "_op_lte": {kind: lessOrEqual}, "_op_gt": {kind: greater}, "_op_gte": {kind: greaterOrEqual},
}

// patch gives a compiled function, and each within it, an extension.
func patch(program *goja.Program) {
	code := codeOf(program)
	e := &extension{make([]operation, len(code)+1)}
	for pc, original := range code {
		if _, isDone := original.(*extension); isDone {
			return
		}
		e.operations[pc] = operationOf(original)
		e.operations[pc].original = original
		for inner := range programsIn(reflect.ValueOf(original)) {
			patch(inner)
		}
	}
	for pc := range code {
		op := &e.operations[pc]
		if op.kind == loadCaptured && pc+2 < len(code) && e.operations[pc+2].kind == drop {
			if amount, isPayment := paymentIn(code[pc+1]); isPayment {
				op.kind, op.amount = pay, amount
			}
		}
		if op.kind != none {
			code[pc] = e
		}
	}
}

func operationOf(original instruction) operation {
	value := reflect.ValueOf(original)
	name := value.Type().Name()
	op := operations[name]
	switch {
	case name == "getProp" && value.String() == "length":
		op.kind = getLength
	case (name == "setProp" || name == "setPropStrict") && value.String() == textField:
		op.kind = watchText
	case name == "loadVal":
		op.constant = constantOf(original)
	case op.kind == loadCaptured:
		op.level, op.n = uint8(value.Uint()>>24), int32(value.Uint()&(1<<24-1))
	case value.CanInt():
		op.n = int32(value.Int())
	}
	if op.n <= 0 && name == "loadStackLex" {
		op.kind, op.n = loadArgument, -op.n
	} else if op.n <= 0 && slices.Contains([]operationKind{loadLocal, loadBareLocal, storeLocal, storeBareLocal}, op.kind) {
		op.kind = none // it is this, or an argument
	}
	return op
}

// paymentIn reads the amount from an instruction that gets a field whose name is a number: see [payer].
func paymentIn(get instruction) (amount int64, ok bool) {
	value := reflect.ValueOf(get)
	if value.Type().Name() != "getProp" {
		return 0, false
	}
	amount, err := strconv.ParseInt(value.String(), 10, 64)
	return amount, err == nil
}
