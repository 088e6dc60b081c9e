package scripting

import "unsafe"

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
	_    [0]func() // forbids ==, which would compare the addresses of strings
	kind Kind
	x, y float64
	ref  any
}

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
		return Value{kind: BoolKind, x: 1}
	}
	return Value{kind: BoolKind}
}

// Number wraps a number.
func Number(n float64) Value { return Value{kind: NumberKind, x: n} }

// Int wraps a whole number.
func Int(n int) Value { return Number(float64(n)) }

// String wraps text. Like log/slog, it keeps the pointer and the length apart so as not to allocate.
func String(s string) Value {
	return Value{kind: StringKind, x: float64(len(s)), ref: unsafe.StringData(s)}
}

// Point wraps a pair of coordinates.
func Point(x, y float64) Value { return Value{kind: PointKind, x: x + 0, y: y + 0} } // adding 0 turns -0 into 0

// List wraps items without copying them.
func List(items []Value) Value {
	return Value{kind: ListKind, x: float64(len(items)), ref: unsafe.SliceData(items)}
}

// Record wraps entries without copying them. The script sees them in the order given.
func Record(entries []Entry) Value {
	return Value{kind: RecordKind, x: float64(len(entries)), ref: unsafe.SliceData(entries)}
}

// Handle wraps a Go object.
func Handle(object Object) Value { return Value{kind: ObjectKind, ref: object} }

// Native is for VMs: it wraps a comparable value of their own as a table, function or opaque value. An opaque value
// that has left its VM holds a string that describes it.
func Native(kind Kind, native any) Value { return Value{kind: kind, ref: native} }

// Kind says what v holds. Each accessor gives its zero value for another kind.
func (v Value) Kind() Kind { return v.kind }

// Bool reports whether v is true.
func (v Value) Bool() bool { return v.kind == BoolKind && v.x != 0 }

// Number is the number in v.
func (v Value) Number() float64 {
	if v.kind != NumberKind {
		return 0
	}
	return v.x
}

// Text is the string in v.
func (v Value) Text() string {
	if v.kind != StringKind {
		return ""
	}
	return unsafe.String(v.ref.(*byte), int(v.x))
}

// Point is the pair of coordinates in v.
func (v Value) Point() (x, y float64) {
	if v.kind != PointKind {
		return 0, 0
	}
	return v.x, v.y
}

// List holds the items of a list.
func (v Value) List() []Value {
	if v.kind != ListKind {
		return nil
	}
	return unsafe.Slice(v.ref.(*Value), int(v.x))
}

// Record holds the entries of a record.
func (v Value) Record() []Entry {
	if v.kind != RecordKind {
		return nil
	}
	return unsafe.Slice(v.ref.(*Entry), int(v.x))
}

// Ref is the Go object of a handle, or what was given to [Native]. It suits a type assertion.
func (v Value) Ref() any {
	if v.kind < ObjectKind {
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
	if v.kind == StringKind {
		return Key{kind: StringKind, text: v.Text()}
	}
	return Key{kind: v.kind, x: v.x, y: v.y, ref: v.ref}
}
