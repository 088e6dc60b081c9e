package lua

import (
	"iter"
	"reflect"
	"slices"

	glua "github.com/yuin/gopher-lua"
)

// listLimit is the first index that a table keeps in its hash part. gopher-lua fills the gap below any smaller one,
// so t[n] = true takes 16 n bytes.
const listLimit = 1 << 18

// The setting belongs to the whole process; docs/embedding.md warns those who use gopher-lua themselves.
func init() { glua.MaxArrayIndex = listLimit }

func item(table *glua.LTable, index int) glua.LValue {
	if index >= 1 && index < listLimit {
		return table.RawGetInt(index)
	}
	return table.RawGetH(glua.LNumber(index))
}

// length is #table. gopher-lua keeps the slots of items that were set to nil and scans them each time, so this drops
// them.
func (c call) length(table *glua.LTable) int {
	length := table.Len()
	if length == 0 {
		table.RawSetInt(1, glua.LTrue) // marks where the dropping must stop
	}
	dropped, last := int64(0), table.Remove(0)
	for ; last == glua.LNil; last = table.Remove(0) {
		dropped++
	}
	if length > 0 {
		table.RawSetInt(length, last)
	}
	if dropped >= 16 {
		c.charge(dropped / 16)
	}
	if length < listLimit-1 {
		return length
	}
	c.charge(16)
	step := 1
	for ; item(table, length+step) != glua.LNil && step < 1<<40; step *= 2 {
		length += step
	}
	for ; step > 0; step /= 2 {
		if item(table, length+step) != glua.LNil {
			length += step
		}
	}
	return length
}

// next gives the items in order, and then the other keys in the order in which they first came.
func next(table *glua.LTable, key glua.LValue) (glua.LValue, glua.LValue) {
	// gopher-lua loses its way at an item whose slot has since been dropped.
	if index, ok := key.(glua.LNumber); ok && index >= 1 && index < listLimit && index == glua.LNumber(int(index)) {
		if table.RawGetInt(int(index)) == glua.LNil {
			if key = integer(min(int(index), table.Len())); key == zero {
				key = glua.LNil
			}
		}
	}
	return table.Next(key)
}

// The sizes of a table's parts, which gopher-lua does not tell. Its keys are all that the table has ever had.
var itemsOf, keysOf, stringKeysOf, otherKeysOf = sizeOf("array"), sizeOf("keys"), sizeOf("strdict"), sizeOf("dict")

func sizeOf(part string) func(*glua.LTable) int {
	field, _ := reflect.TypeFor[glua.LTable]().FieldByName(part) // without it, the next line panics at once
	index := field.Index[0]
	return func(table *glua.LTable) int { return reflect.ValueOf(table).Elem().Field(index).Len() }
}

// chargeGaps pays, at the start of a walk whose first key is given, for passing over what has been removed from a table.
func (c call) chargeGaps(table *glua.LTable, first glua.LValue) {
	const itemsPerInstruction, keysPerInstruction = 32, 2
	items := itemsOf(table)
	if index, ok := first.(glua.LNumber); ok && index >= 1 && index <= glua.LNumber(items) {
		items = int(index)
	}
	removed := keysOf(table) - stringKeysOf(table) - otherKeysOf(table)
	if cost := items/itemsPerInstruction + removed/keysPerInstruction; cost > 0 {
		c.charge(int64(cost))
	}
}

func entries(table *glua.LTable) iter.Seq2[glua.LValue, glua.LValue] {
	return func(yield func(key, value glua.LValue) bool) {
		for key, value := table.Next(glua.LNil); key != glua.LNil && yield(key, value); {
			key, value = next(table, key)
		}
	}
}

// fieldNames lists the string keys of a table, which may be nil.
func fieldNames(table *glua.LTable) (names []string) {
	if table == nil {
		return nil
	}
	for key := range entries(table) {
		if name, ok := key.(glua.LString); ok {
			names = append(names, string(name))
		}
	}
	slices.Sort(names)
	return names
}
