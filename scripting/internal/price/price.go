// Package price is the one price list of both languages, in instructions.
//
// A block of statements is charged as a whole when it is entered, up to its first branch, loop or jump. Names and
// literals are free.
package price

// The prices of syntax.
const (
	Operator   = 1 // arithmetic, comparison, logic, length, typeof; also i++ and x += y as a whole
	Index      = 1 // t[k] and t.k
	Call       = 1 // also new; a method call is an Index and a Call
	Assignment = 1 // each target, and each declared name that is given a value
	LoopTurn   = 1 // each turn of any loop, and each goto
	// CountedTurn is added to a turn of Lua's numeric for, as JavaScript's spells out a comparison and a step. It is
	// also added to a turn of for-in and for-of, for the iterator.
	CountedTurn   = 2
	FunctionEntry = 1 // each time a script's function starts
	Allocation    = 4 // each new table, array, object or closure
	Element       = 1 // each item of a literal, and each item that is spread, copied or visited
)

// BytesPerInstruction is how many bytes one instruction makes, copies or scans.
const BytesPerInstruction = 16

// ShiftedPerInstruction is how many items one instruction moves up or down a list.
const ShiftedPerInstruction = 32

// Huge is above every budget, and small enough that a few such charges cannot overflow.
const Huge = 1 << 60

// Of turns an amount of work, perhaps absurd or NaN, into a charge.
func Of(work float64) int64 {
	if work >= Huge {
		return Huge
	}
	if work > 0 {
		return int64(work)
	}
	return 0
}

// Bytes is the price of making, copying or scanning n bytes.
func Bytes(n int) int64 { return int64(n / BytesPerInstruction) }

// The prices of the functions in package fmath, on top of the call or the operator.
const (
	Maths = 3
	Power = 4
)

// MathsOf is the price of such a function of one number. A huge angle takes long arithmetic.
func MathsOf(x float64) int64 {
	if x > 1e8 || x < -1e8 {
		return 5 * Maths
	}
	return Maths
}
