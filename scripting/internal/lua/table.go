package lua

import (
	"iter"
	"slices"

	glua "github.com/yuin/gopher-lua"
)

// listLimit is the first index that a table keeps among its keys. The gap below any smaller one is filled, so that
// t[n] = true takes 16 n bytes.
const listLimit = 1 << 18

// A table is a list of items, and then other keys in the order in which they came. gopher-lua's own has two Go maps for
// those, which take most of a bot's time.
type table struct {
	tableFields
	values  []glua.LValue // of the keys; nil for one that has been removed
	index   *hashIndex    // unless there are few keys
	removed int32
	gapped  bool // an item has been put beyond the end of the list
	// sharedKeys is set while keys is the start of a constructor's own list, which must not be written to.
	sharedKeys bool
}

// newTable makes room for so many items and other keys. A small table takes one allocation.
func newTable(items, keys int) (t *table) {
	var room []glua.LValue
	switch size := items + keys; {
	case size <= 2:
		both := new(withRoom[[2]glua.LValue])
		t, room = &both.table, both.room[:]
	case size <= 4:
		both := new(withRoom[[4]glua.LValue])
		t, room = &both.table, both.room[:]
	case size <= 8:
		both := new(withRoom[[8]glua.LValue])
		t, room = &both.table, both.room[:]
	default:
		t, room = new(table), make([]glua.LValue, size)
	}
	split := len(room) - keys
	t.Metatable, t.array, t.values = glua.LNil, room[:0:split], room[split:split]
	return t
}

type withRoom[Room any] struct {
	table
	room Room
}

// appended is append, but leaves nothing in an outgrown slice, which may live as long as its table.
func appended(values []glua.LValue, value glua.LValue) []glua.LValue {
	if len(values) < cap(values) {
		return append(values, value)
	}
	grown := append(slices.Grow(values, max(4, len(values)/4)), value)
	clear(values)
	return grown
}

func isNil(value glua.LValue) bool {
	_, is := value.(*glua.LNilType)
	return is
}

func isTrue(value glua.LValue) bool {
	if b, ok := value.(glua.LBool); ok {
		return bool(b)
	}
	return !isNil(value)
}

func asTable(value glua.LValue) (*table, bool) {
	t, ok := value.(*glua.LTable)
	return tableOf(t), ok
}

// asIndex is false for a key that is no item's.
func asIndex(key glua.LValue) (int, bool) {
	n, _ := key.(glua.LNumber)
	return int(n), n >= 1 && n < listLimit && n == glua.LNumber(int(n))
}

func (t *table) get(key glua.LValue) glua.LValue {
	if index, ok := asIndex(key); ok {
		return t.item(index)
	}
	return t.valueAt(t.find(key))
}

// set takes any key but nil and NaN.
func (t *table) set(key, value glua.LValue) {
	if index, ok := asIndex(key); ok {
		t.setItem(index, value)
	} else {
		t.setAt(t.find(key), key, value)
	}
}

func (t *table) item(index int) glua.LValue {
	if uint(index-1) < uint(len(t.array)) {
		return t.array[index-1]
	}
	if index >= 1 && index < listLimit {
		return glua.LNil
	}
	return t.valueAt(t.find(glua.LNumber(index)))
}

func (t *table) setItem(index int, value glua.LValue) {
	switch end := len(t.array); {
	case index < 1 || index >= listLimit:
		t.set(glua.LNumber(index), value)
	case index <= end:
		t.array[index-1] = value
	case index == end+1:
		t.array = appended(t.array, value)
	case !isNil(value):
		t.array, t.gapped = slices.Grow(appended(t.array, glua.LNil), index-end-1)[:index], true
		for i := end; i < index-1; i++ {
			t.array[i] = glua.LNil
		}
		t.array[index-1] = value
	}
}

// length is #t. It drops the nils at the end of the list, so as not to pass them again. A list keeps its length when
// items within it are removed, as it mostly does in PUC Lua.
func (c call) length(t *table) int {
	length := len(t.array)
	if length > 0 && isNil(t.array[length-1]) {
		for length > 0 && isNil(t.array[length-1]) {
			length--
		}
		dropped := len(t.array) - max(1, length)
		t.array, t.gapped = t.array[:length], t.gapped && length > 0
		c.charge(int64(dropped / 16))
	}
	if t.gapped {
		length = t.border(0)
	}
	if length == listLimit-1 {
		c.charge(16)
		return t.border(length)
	}
	return length
}

// border searches from an item, or from 0, for one that is followed by nil. It looks where PUC Lua would among keys.
func (t *table) border(from int) int {
	beyond := from + 1
	for !isNil(t.item(beyond)) && beyond < 1<<30 {
		from, beyond = beyond, 2*beyond
	}
	for beyond-from > 1 {
		if middle := from + (beyond-from)/2; isNil(t.item(middle)) {
			beyond = middle
		} else {
			from = middle
		}
	}
	return from
}

// next gives the entry after a key, or nils. It is false if the table has never had that key.
func (t *table) next(key glua.LValue) (_, _ glua.LValue, ok bool) {
	position := 0
	if index, isItem := asIndex(key); isItem || isNil(key) {
		for ; index < len(t.array); index++ {
			if value := t.array[index]; !isNil(value) {
				return integer(index + 1), value, true
			}
		}
	} else if position = t.find(key) + 1; position == 0 {
		return glua.LNil, glua.LNil, false
	}
	for ; position < len(t.values); position++ {
		if value := t.values[position]; !isNil(value) {
			return t.keys[position], value, true
		}
	}
	return glua.LNil, glua.LNil, true
}

// nextEntry is next for a script. At the start of a walk, it pays for passing over what has been removed.
func (c call) nextEntry(t *table, after glua.LValue) (key, value glua.LValue) {
	const itemsPerInstruction, keysPerInstruction = 32, 2
	key, value, ok := t.next(after)
	if !ok {
		c.raise(&failure{value: glua.LString("invalid key to 'next'")})
	}
	if isNil(after) {
		items, isItem := asIndex(key)
		if !isItem {
			items = len(t.array)
		}
		c.charge(int64(items/itemsPerInstruction + int(t.removed)/keysPerInstruction))
	}
	return key, value
}

// entries visits what next would, even while the table changes.
func (t *table) entries() iter.Seq2[glua.LValue, glua.LValue] {
	return func(yield func(key, value glua.LValue) bool) {
		for i := 0; i < len(t.array); i++ {
			if !isNil(t.array[i]) && !yield(integer(i+1), t.array[i]) {
				return
			}
		}
		for i := 0; i < len(t.values); i++ {
			if !isNil(t.values[i]) && !yield(t.keys[i], t.values[i]) {
				return
			}
		}
	}
}

// fieldNames lists the string keys of a table, which may be nil.
func (t *table) fieldNames() (names []string) {
	if t == nil {
		return nil
	}
	for key := range t.entries() {
		if name, ok := key.(glua.LString); ok {
			names = append(names, string(name))
		}
	}
	slices.Sort(names)
	return names
}
