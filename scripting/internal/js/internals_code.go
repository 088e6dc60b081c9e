package js

import (
	"iter"
	"math"
	"reflect"
	"unsafe"

	"github.com/dop251/goja"

	"github.com/pachost/pachost/scripting/internal/vmkit"
)

// This file alone knows how goja stores code, numbers and the state of a run. Each struct here repeats the first fields of one
// of goja's. If a later goja differs, no function is given an [extension], and scripts run more slowly at the same prices.

// An instruction is one of goja's, or an extension. goja's own interface for them also has just this method, with a pointer to
// its vm, so either can be called in place of the other.
type instruction interface{ exec(*machine) }

// A machine is goja's vm.
type machine struct {
	_, _         unsafe.Pointer
	pc           int
	stack        []goja.Value
	sp, sb, args int // the top of the stack, the start of the running function's part, and how many arguments that has
	stash        *stash
	_            unsafe.Pointer
	_            []struct{}
	iterStack    []loopState
}

// A stash holds the variables of one scope that closures capture.
type stash struct {
	values []goja.Value // nil until the declaration has run
	_      []goja.Value
	_, _   unsafe.Pointer
	outer  *stash
}

// A loopState belongs to one running for...in or for...of.
type loopState struct {
	val  goja.Value // of this turn
	_    unsafe.Pointer
	iter *struct{ iterator *goja.Object }
	_    unsafe.Pointer
}

func (m *machine) captured(op *operation) goja.Value {
	scope := m.stash
	for range op.level {
		scope = scope.outer
	}
	return scope.values[op.n]
}

const (
	largestInteger    = 1 << 53 // that goja stores as one
	leastSmallInteger = -1024
)

var valueLayout struct {
	integerKind, floatKind, boolKind, objectKind unsafe.Pointer // nil unless all of this file holds
	yes, no                                      goja.Value
	smallIntegers                                [8192]int64 // which values point to, so as not to be allocated
}

// idle does nothing. Calling it keeps the linker from dropping an extension's method, which it cannot see goja call.
var idle instruction = &extension{make([]operation, 1)}

func findCodeLayout(rt *goja.Runtime) {
	idle.exec(&machine{})
	integer, float, object := rt.ToValue(1), rt.ToValue(0.5), goja.Value(rt.NewObject())
	valueLayout.yes, valueLayout.no = rt.ToValue(true), rt.ToValue(false)
	state, _ := reflect.TypeFor[goja.Runtime]().FieldByName("vm")
	code, _ := reflect.TypeFor[goja.Program]().FieldByName("code")
	if state.Type == nil || state.Type.Kind() != reflect.Pointer || !vmkit.StartsLike(reflect.TypeFor[machine](), state.Type.Elem()) ||
		code.Type == nil || code.Offset != 0 || code.Type.Kind() != reflect.Slice || code.Type.Elem().NumMethod() != 1 ||
		code.Type.Elem().Method(0).Type != reflect.FuncOf([]reflect.Type{state.Type}, nil, false) ||
		reflect.TypeOf(integer).Kind() != reflect.Int64 || reflect.TypeOf(float).Kind() != reflect.Float64 ||
		reflect.TypeOf(valueLayout.yes).Kind() != reflect.Bool {
		return
	}
	for i := range valueLayout.smallIntegers {
		valueLayout.smallIntegers[i] = int64(i + leastSmallInteger)
	}
	valueLayout.integerKind, valueLayout.floatKind = wordsOf(&integer).kind, wordsOf(&float).kind
	valueLayout.boolKind, valueLayout.objectKind = wordsOf(&valueLayout.yes).kind, wordsOf(&object).kind
}

func knowsCode() bool { return valueLayout.integerKind != nil }

func codeOf(program *goja.Program) []instruction { return *(*[]instruction)(unsafe.Pointer(program)) }

// programsIn gives the functions that an instruction makes.
func programsIn(made reflect.Value) iter.Seq[*goja.Program] {
	return func(yield func(*goja.Program) bool) {
		if made.Kind() != reflect.Pointer || made.Elem().Kind() != reflect.Struct {
			return
		}
		for _, name := range []string{"prg", "ctor", "initFields"} {
			field := made.Elem().FieldByName(name)
			isProgram := field.IsValid() && field.Type() == reflect.TypeFor[*goja.Program]() && !field.IsNil()
			if isProgram && !yield((*goja.Program)(field.UnsafePointer())) {
				return
			}
		}
	}
}

// constantOf is the value that goja's loadVal pushes, or nil.
func constantOf(load instruction) goja.Value {
	if kind := reflect.TypeOf(load); kind.Kind() != reflect.Struct || kind.NumField() != 1 || kind.Field(0).Type != reflect.TypeFor[goja.Value]() {
		return nil
	}
	return *(*goja.Value)((*interfaceValue)(unsafe.Pointer(&load)).data)
}

func wordsOf(value *goja.Value) *interfaceValue { return (*interfaceValue)(unsafe.Pointer(value)) }

func integerAt(value *goja.Value) (int64, bool) {
	if words := wordsOf(value); words.kind == valueLayout.integerKind {
		return *(*int64)(words.data), true
	}
	return 0, false
}

func numberAt(value *goja.Value) (float64, bool) {
	switch words := wordsOf(value); words.kind {
	case valueLayout.integerKind:
		return float64(*(*int64)(words.data)), true
	case valueLayout.floatKind:
		return *(*float64)(words.data), true
	}
	return 0, false
}

func isObjectAt(value *goja.Value) bool { return wordsOf(value).kind == valueLayout.objectKind }

func isTrueAt(value *goja.Value) bool {
	if words := wordsOf(value); words.kind == valueLayout.boolKind {
		return *(*bool)(words.data)
	}
	return (*value).ToBoolean()
}

func boolean(b bool) goja.Value {
	if b {
		return valueLayout.yes
	}
	return valueLayout.no
}

// number makes any number but NaN as goja would, and with fewer allocations.
func number(n float64) goja.Value {
	var words interfaceValue
	switch whole := int64(n); {
	case float64(whole) != n || math.Abs(n) > largestInteger || whole == 0 && math.Signbit(n):
		words = interfaceValue{valueLayout.floatKind, unsafe.Pointer(new(n))}
	case uint64(whole-leastSmallInteger) < uint64(len(valueLayout.smallIntegers)):
		words = interfaceValue{valueLayout.integerKind, unsafe.Pointer(&valueLayout.smallIntegers[whole-leastSmallInteger])}
	default:
		words = interfaceValue{valueLayout.integerKind, unsafe.Pointer(new(whole))}
	}
	return *(*goja.Value)(unsafe.Pointer(&words))
}
