package scripting

import (
	"fmt"
	"math"
	"math/rand/v2"
)

// A Runtime is the running VM as a host function sees it. Reading a table may run the script's own metamethods or
// getters, which are counted; if they fail, the method does not return.
type Runtime interface {
	// Throw raises an error that the script may catch, at the line of its call. It does not return.
	Throw(message string)
	// Abort ends the hook because the meter has tripped. It does not return.
	Abort()
	// Len is the length of a table's list part, or of an array.
	Len(table Value) int
	// Item reads a list's item, counting from 0 in both languages.
	Item(table Value, index int) Value
	// Field reads a named field.
	Field(table Value, name string) Value
	// Each visits the keys and values of a table, object or Map, in an order that never varies, and charges for
	// each. Keys are converted as for an [Index].
	Each(table Value, visit func(key, value Value))
	// Invoke calls a script's function and returns its first result.
	Invoke(function Value, args ...Value) Value
	// Random is the script's own generator, the one behind math.random and Math.random.
	Random() *rand.Rand
}

// A Call is one call of a [Func]. It and its Args are valid until the body returns; the values in Args may be kept
// for the life of the VM. Arguments count from 0 and leave out Self. A getter that meets the wrong type raises an
// error in the script, and does not return.
type Call struct {
	Runtime
	Meter *Meter
	Func  *Func
	Self  Object // the receiver of a method, always of the method's class
	Args  []Value
}

// Charge pays for work about to be done, and does not return if the budget is spent.
func (c *Call) Charge(instructions int) {
	if !c.Meter.Charge(int64(instructions)) {
		c.Abort()
	}
}

// Fail raises an error that starts with the function's name. It does not return.
func (c *Call) Fail(format string, args ...any) {
	c.Throw(c.Func.Name + ": " + fmt.Sprintf(format, args...))
}

// Reject raises an error saying that argument i should have been what is wanted, such as "a number".
func (c *Call) Reject(i int, wanted string) {
	name := fmt.Sprintf("argument %d", i+1)
	if i < len(c.Func.Params) {
		name += " (" + c.Func.Params[i].Name + ")"
	}
	c.Fail("%s must be %s, but is %s", name, wanted, c.Arg(i))
}

// Arg is argument i, or nil if there are too few.
func (c *Call) Arg(i int) Value {
	if i >= len(c.Args) {
		return Value{}
	}
	return c.Args[i]
}

// Has reports whether argument i was given and is not nil.
func (c *Call) Has(i int) bool { return i < len(c.Args) && c.Args[i].Kind() != NilKind }

func (c *Call) require(i int, kind Kind, wanted string) *Value {
	if i >= len(c.Args) || c.Args[i].Kind() != kind {
		c.Reject(i, wanted)
	}
	return &c.Args[i]
}

// Bool is argument i as true or false.
func (c *Call) Bool(i int) bool { return c.require(i, BoolKind, "true or false").Bool() }

// Number is argument i as a number.
func (c *Call) Number(i int) float64 { return c.require(i, NumberKind, "a number").x }

// Text is argument i as a string.
func (c *Call) Text(i int) string { return c.require(i, StringKind, "a string").Text() }

// Int is argument i as a whole number that fits 32 bits.
func (c *Call) Int(i int) int {
	n := c.require(i, NumberKind, "a whole number").x
	if n != math.Trunc(n) || math.Abs(n) > math.MaxInt32 {
		c.Reject(i, "a whole number")
	}
	return int(n)
}

// Point is argument i as a pair of coordinates; see [Call.AsPoint].
func (c *Call) Point(i int) (x, y float64) {
	x, y, ok := c.AsPoint(c.Arg(i))
	if !ok {
		c.Reject(i, "a position")
	}
	return x, y
}

// AsPoint reads a point, a table with x and y, or a list of two numbers.
func (c *Call) AsPoint(v Value) (x, y float64, ok bool) {
	if v.Kind() == PointKind {
		return v.x, v.y(), true
	}
	if v.Kind() != TableKind {
		return 0, 0, false
	}
	c.Charge(tableAsPointPrice)
	first, second := c.Field(v, "x"), c.Field(v, "y")
	if first.Kind() == NilKind && c.Len(v) == 2 {
		first, second = c.Item(v, 0), c.Item(v, 1)
	}
	return first.x, second.x, first.Kind() == NumberKind && second.Kind() == NumberKind
}

const tableAsPointPrice = 2

// List is argument i as a list, copied at one instruction an item.
func (c *Call) List(i int) []Value {
	table := *c.require(i, TableKind, "a list")
	length := c.Len(table)
	c.Charge(length)
	items := make([]Value, length)
	for index := range items {
		items[index] = c.Item(table, index)
	}
	return items
}

// ObjectArg is argument i as an object of type T, whose Class method must work on its zero value.
func ObjectArg[T Object](c *Call, i int) T {
	object, ok := c.Arg(i).Ref().(T)
	if !ok {
		c.Reject(i, withArticle(object.Class().Name))
	}
	return object
}
