package lua

import (
	"iter"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"github.com/pachost/pachost/scripting/internal/price"
)

var tableLibrary = []builtin{
	{"insert", tableInsert},
	{"remove", tableRemove},
	{"concat", tableConcat},
	{"sort", tableSort},
	{"unpack", unpack},
	{"getn", func(c call) int { return c.give(integer(c.length(c.table(1)))) }},
	{"foreach", func(c call) int { return c.visit(c.table(1).entries()) }},
	{"foreachi", func(c call) int {
		return c.visit(func(yield func(key, value glua.LValue) bool) {
			for i := range c.length(c.table(1)) {
				if !yield(integer(i+1), c.table(1).item(i+1)) {
					return
				}
			}
		})
	}},
	{"maxn", func(c call) int {
		largest := glua.LNumber(0)
		for key := range c.table(1).entries() {
			c.charge(price.Element)
			if n, ok := key.(glua.LNumber); ok {
				largest = max(largest, n)
			}
		}
		return c.give(largest)
	}},
	{"pack", func(c call) int {
		c.charge(2*price.Allocation + int64(c.count())*price.Element)
		return c.give(packed(c.all()).value())
	}},
	{"move", func(c call) int {
		from, to := c.table(1), c.table(1)
		if c.has(5) {
			to = c.table(5)
		}
		c.move(from, c.integer(2), c.integer(3), to, c.integer(4))
		return c.give(to.value())
	}},
}

// packed is a list of values, with their number under n.
func packed(values []glua.LValue) *table {
	t := newTable(len(values), 1)
	t.array = append(t.array, values...)
	t.setField("n", integer(len(values)))
	return t
}

// move copies the items from first to last so that they start at target. The two ranges may overlap.
func (c call) move(from *table, first, last int, to *table, target int) {
	count := max(0, last-first+1)
	c.charge(int64(count) * 2 * price.Element)
	for i := range count {
		if target > first {
			i = count - 1 - i
		}
		to.setItem(target+i, from.item(first+i))
	}
}

func tableInsert(c call) int {
	t := c.table(1)
	length := c.length(t)
	if c.count() == 2 {
		t.setItem(length+1, c.arg(2))
		return 0
	}
	if c.count() != 3 {
		c.fail("wrong number of arguments to 'insert'")
	}
	index := c.integer(2)
	if index >= 1 && index <= length && length+1 < listLimit {
		c.charge(int64(length-index) / price.ShiftedPerInstruction)
		t.setItem(length+1, glua.LNil)
		copy(t.array[index:length+1], t.array[index-1:])
		t.array[index-1] = c.arg(3)
	} else {
		c.move(t, index, length, t, index+1)
		t.setItem(index, c.arg(3))
	}
	return 0
}

func tableRemove(c call) int {
	t := c.table(1)
	length := c.length(t)
	index := c.integerOr(2, length)
	if index < 1 || index > length {
		return 0
	}
	removed := t.item(index)
	if length+1 >= listLimit {
		c.move(t, index+1, length+1, t, index)
		return c.give(removed)
	}
	c.charge(int64(length-index) / price.ShiftedPerInstruction)
	copy(t.array[index-1:], t.array[index:length])
	if t.array[length-1] = glua.LNil; length == len(t.array) {
		t.array = t.array[:length-1]
	}
	return c.give(removed)
}

func tableConcat(c call) int {
	t, separator, first := c.table(1), c.textOr(2, ""), c.integerOr(3, 1)
	var text strings.Builder
	for i, last := first, c.lastIndex(4, t); i <= last; i++ {
		part, ok := c.asText(t.item(i))
		if !ok {
			c.fail("invalid value (%s) at index %d in table for 'concat'", t.item(i).Type(), i)
		}
		c.charge(price.Element + price.Bytes(len(part)+len(separator)))
		if text.WriteString(part); i < last {
			text.WriteString(separator)
		}
	}
	return c.giveText(text.String())
}

// A sorter is a quicksort on the median of three. It compares and swaps in the same order as Lua 5.1's, so that equal
// items end where they would there.
type sorter struct {
	call
	list       *table
	comparator glua.LValue
}

func tableSort(c call) int {
	s := sorter{c, c.table(1), c.arg(2)}
	if c.has(2) && s.comparator.Type() != glua.LTFunction {
		c.expected(2, "function")
	}
	s.sort(1, c.length(s.list))
	return 0
}

func (s *sorter) less(a, b glua.LValue) bool {
	if !isNil(s.comparator) {
		s.charge(price.Call)
		return isTrue(s.vm.invoke(s.comparator, a, b))
	}
	text, _ := a.(glua.LString)
	s.charge(price.Operator + price.Bytes(len(text)))
	return s.thread.state().LessThan(a, b)
}

func (s *sorter) at(i int) glua.LValue { return s.list.item(i) }

func (s *sorter) swap(i, j int) {
	a, b := s.at(i), s.at(j)
	s.list.setItem(i, b)
	s.list.setItem(j, a)
}

func (s *sorter) sort(low, high int) {
	for low < high {
		if s.less(s.at(high), s.at(low)) {
			s.swap(low, high)
		}
		if high-low == 1 {
			return
		}
		middle := (low + high) / 2
		if s.less(s.at(middle), s.at(low)) {
			s.swap(middle, low)
		} else if s.less(s.at(high), s.at(middle)) {
			s.swap(middle, high)
		}
		if high-low == 2 {
			return
		}
		// The smaller side goes first, which keeps the recursion shallow.
		if split := s.partition(low, middle, high); split-low < high-split {
			s.sort(low, split-1)
			low = split + 1
		} else {
			s.sort(split+1, high)
			high = split - 1
		}
	}
}

// partition returns where the item that was in the middle now is, with none greater before it and none less after.
func (s *sorter) partition(low, middle, high int) int {
	pivot, left, right := s.at(middle), low, high-1
	s.swap(middle, right)
	for {
		for left++; s.less(s.at(left), pivot); left++ {
			s.checkOrder(left <= high)
		}
		for right--; s.less(pivot, s.at(right)); right-- {
			s.checkOrder(right >= low)
		}
		if right < left {
			s.swap(high-1, left)
			return left
		}
		s.swap(left, right)
	}
}

func (s *sorter) checkOrder(inRange bool) {
	if !inRange {
		s.fail("invalid order function for sorting")
	}
}

// visit calls the second argument for each entry, until it returns something.
func (c call) visit(entries iter.Seq2[glua.LValue, glua.LValue]) int {
	for key, value := range entries {
		c.charge(price.Element + price.Call)
		if result := c.vm.invoke(c.value(2), key, value); result != glua.LNil {
			return c.give(result)
		}
	}
	return 0
}
