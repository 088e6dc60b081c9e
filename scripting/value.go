package scripting

import (
	"math"
	"unsafe"
)

// A Kind says what a [Value] holds.
type Kind uint8

// The kinds of value. Tables and functions belong to a VM, and are read through the [Call] that received them.
const (
	NilKind      Kind = iota // nil; in JavaScript null, and on the way in also undefined
	BoolKind                 // true or false
	NumberKind               // a float64
	StringKind               // text
	PointKind                // an immutable x and y; equal points are one object in the script
	ListKind                 // a list made in Go, which the script receives as a new sequence or array
	RecordKind               // named values made in Go, which the script receives as a new table or object
	ObjectKind               // a handle on a Go [Object]
	TableKind                // the script's own table, array or object
	FunctionKind             // the script's own function
	OpaqueKind               // anything else, such as a coroutine or a symbol
)

// A Value is data on its way into or out of a script. Making one allocates nothing. The zero value is nil.
// Compare values by [Value.Key].
type Value struct {
	_ [0]func() // forbids ==, which would compare the addresses of strings
	// tag is the kind, or for a point the bits of y with pointMask flipped. That keeps a Value to four words, which is
	// the most that the compiler holds in registers.
	tag uint64
	x   float64
	ref any
}

// pointMask is a signalling NaN, as is every pattern that it would turn into a kind. No arithmetic gives one.
const pointMask = 0x7ff4 << 48

func (v Value) y() float64 { return math.Float64frombits(v.tag ^ pointMask) }

// An Entry is one named value of a record.
type Entry struct {
	Name  string
	Value Value
	// Key is set if Name only spells the true key, such as a number. A language whose keys are all strings ignores it.
	Key Value
}

// Bool wraps true or false.
func Bool(b bool) Value {
	if b {
		return Value{tag: uint64(BoolKind), x: 1}
	}
	return Value{tag: uint64(BoolKind)}
}

// Number wraps a number.
func Number(n float64) Value { return Value{tag: uint64(NumberKind), x: n} }

// Int wraps a whole number.
func Int(n int) Value { return Number(float64(n)) }

// String wraps text. Like log/slog, it keeps the pointer and the length apart so as not to allocate.
func String(s string) Value {
	return Value{tag: uint64(StringKind), x: float64(len(s)), ref: unsafe.StringData(s)}
}

// Point wraps a pair of coordinates.
func Point(x, y float64) Value {
	return Value{tag: math.Float64bits(y+0) ^ pointMask, x: x + 0} // adding 0 turns -0 into 0
}

// List wraps items without copying them.
func List(items []Value) Value {
	return Value{tag: uint64(ListKind), x: float64(len(items)), ref: unsafe.SliceData(items)}
}

// Record wraps entries without copying them. The script sees them in the order given.
func Record(entries []Entry) Value {
	return Value{tag: uint64(RecordKind), x: float64(len(entries)), ref: unsafe.SliceData(entries)}
}

// Handle wraps a Go object.
func Handle(object Object) Value { return Value{tag: uint64(ObjectKind), ref: object} }

// Native is for VMs: it wraps a comparable value of their own as a table, function or opaque value. An opaque value
// that has left its VM holds a string that describes it.
func Native(kind Kind, native any) Value { return Value{tag: uint64(kind), ref: native} }

// Kind says what v holds. Each accessor gives its zero value for another kind.
func (v Value) Kind() Kind {
	if v.tag > uint64(OpaqueKind) {
		return PointKind
	}
	return Kind(v.tag)
}

// Bool reports whether v is true.
func (v Value) Bool() bool { return v.Kind() == BoolKind && v.x != 0 }

// Number is the number in v.
func (v Value) Number() float64 {
	if v.Kind() != NumberKind {
		return 0
	}
	return v.x
}

// Text is the string in v.
func (v Value) Text() string {
	if v.Kind() != StringKind {
		return ""
	}
	return unsafe.String(v.ref.(*byte), int(v.x))
}

// Point is the pair of coordinates in v.
func (v Value) Point() (x, y float64) {
	if v.Kind() != PointKind {
		return 0, 0
	}
	return v.x, v.y()
}

// List holds the items of a list.
func (v Value) List() []Value {
	if v.Kind() != ListKind {
		return nil
	}
	return unsafe.Slice(v.ref.(*Value), int(v.x))
}

// Record holds the entries of a record.
func (v Value) Record() []Entry {
	if v.Kind() != RecordKind {
		return nil
	}
	return unsafe.Slice(v.ref.(*Entry), int(v.x))
}

// Ref is the Go object of a handle, or what was given to [Native]. It suits a type assertion.
func (v Value) Ref() any {
	if v.Kind() < ObjectKind {
		return nil
	}
	return v.ref
}

// A Key is a comparable form of a [Value]: strings, numbers and points by content, and the rest by identity.
type Key struct {
	kind Kind
	x, y float64
	text string
	ref  any
}

// Key makes v usable in a map.
func (v Value) Key() Key {
	if v.Kind() == StringKind {
		return Key{kind: StringKind, text: v.Text()}
	}
	_, y := v.Point()
	return Key{kind: v.Kind(), x: v.x, y: y, ref: v.ref}
}
