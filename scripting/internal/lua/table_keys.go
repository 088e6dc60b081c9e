package lua

import (
	"hash/maphash"
	"math"
	"math/bits"
	"reflect"

	glua "github.com/yuin/gopher-lua"
)

// fewKeys is the most keys that are searched one by one.
const fewKeys = 8

// A hashIndex finds a table's keys by open addressing. Hashes differ from run to run, but decide only how soon a key is
// found, and never the order of a walk.
type hashIndex struct {
	slots []int32 // one more than a key's position, or 0; a power of two of them, and at most half in use
}

var (
	textSeed   = maphash.MakeSeed()
	numberSeed = maphash.String(textSeed, "number")
)

func hashText(text glua.LString) uint32 { return uint32(maphash.String(textSeed, string(text))) }

func hashOf(key glua.LValue) uint32 {
	var word uint64
	switch typed := key.(type) {
	case glua.LString:
		return hashText(typed)
	case glua.LNumber:
		word = math.Float64bits(float64(typed) + 0) // adding 0 turns -0 into 0
	case glua.LBool:
	default:
		word = uint64(uintptr(reflect.ValueOf(key).UnsafePointer()))
	}
	high, low := bits.Mul64(word^numberSeed, 0x9e3779b97f4a7c15)
	high, low = bits.Mul64(high^low, 0x9e3779b97f4a7c15)
	return uint32(high ^ low)
}

// A name is a string key whose hash is known.
type name struct {
	key  glua.LValue
	text glua.LString
	hash uint32
}

func newName(text string) *name {
	return &name{glua.LString(text), glua.LString(text), hashText(glua.LString(text))}
}

// find is the position of a key that is no item's, or -1.
func (t *table) find(key glua.LValue) int {
	if text, ok := key.(glua.LString); ok {
		if t.index == nil {
			return t.findText(text, 0)
		}
		return t.findText(text, hashText(text))
	}
	if t.index == nil {
		for position, other := range t.keys {
			if other == key {
				return position
			}
		}
		return -1
	}
	slots := t.index.slots
	for at := int(hashOf(key)); ; at++ {
		if position := int(slots[at&(len(slots)-1)]) - 1; position < 0 || t.keys[position] == key {
			return position
		}
	}
}

func (t *table) findName(key *name) int { return t.findText(key.text, key.hash) }

// A lookup is a name in one VM's code. It remembers where it was last found, since it is mostly sought in like tables.
type lookup struct {
	*name
	found    glua.LValue
	position int
}

func (t *table) lookUp(key *lookup) int {
	if uint(key.position) < uint(len(t.keys)) && isIdentical(&t.keys[key.position], &key.found) {
		return key.position
	}
	return t.search(key)
}

func (t *table) search(key *lookup) int {
	position := t.findName(key.name)
	if position >= 0 {
		key.found, key.position = t.keys[position], position
	}
	return position
}

// findText needs the hash only if the table has an index.
func (t *table) findText(key glua.LString, hash uint32) int {
	if t.index == nil {
		for position, other := range t.keys {
			if text, ok := other.(glua.LString); ok && text == key {
				return position
			}
		}
		return -1
	}
	slots := t.index.slots
	for at := int(hash); ; at++ {
		position := int(slots[at&(len(slots)-1)]) - 1
		if position < 0 {
			return -1
		}
		if text, ok := t.keys[position].(glua.LString); ok && text == key {
			return position
		}
	}
}

func (t *table) valueAt(position int) glua.LValue {
	if position < 0 {
		return glua.LNil
	}
	return t.values[position]
}

func (t *table) field(text string) glua.LValue {
	return t.valueAt(t.findText(glua.LString(text), hashText(glua.LString(text))))
}

func (t *table) setField(text string, value glua.LValue) { t.set(glua.LString(text), value) }

// setAt is given what find said of the key.
func (t *table) setAt(position int, key, value glua.LValue) {
	switch {
	case position >= 0:
		if isNil(t.values[position]) {
			t.removed--
		}
		if t.values[position] = value; isNil(value) {
			t.removed++
		}
	case isNil(value):
		return
	default:
		t.addKey(key)
		t.values = appended(t.values, value)
	}
	if text, ok := key.(glua.LString); ok && len(text) >= len("__eq") && len(text) <= len("__call") && text[:2] == "__" {
		if t.strdict == nil {
			t.strdict = map[string]glua.LValue{}
		}
		t.strdict[string(text)] = value
	}
}

func (t *table) addKey(key glua.LValue) {
	count := len(t.keys)
	switch {
	case t.sharedKeys && count < cap(t.keys) && t.keys[:count+1][count] == key:
		t.keys = t.keys[:count+1]
	case t.sharedKeys || count == 0:
		t.keys, t.sharedKeys = append(append(make([]glua.LValue, 0, max(count+4, cap(t.values))), t.keys...), key), false
	default:
		t.keys = append(t.keys, key)
	}
	if count < fewKeys {
		return
	}
	from := count
	if t.index == nil || 2*len(t.keys) > len(t.index.slots) {
		t.index, from = &hashIndex{make([]int32, 2<<bits.Len(uint(max(count, cap(t.values)-1))))}, 0
	}
	slots := t.index.slots
	for position := from; position <= count; position++ {
		at := int(hashOf(t.keys[position]))
		for slots[at&(len(slots)-1)] != 0 {
			at++
		}
		slots[at&(len(slots)-1)] = int32(position + 1)
	}
}
