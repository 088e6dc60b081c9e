package kit

import (
	"cmp"
	"maps"
	"math"
	"math/bits"
	"slices"
	"strings"

	"github.com/pachost/pachost/scripting"
)

const (
	keyPrice    = 2 // finding a key, beside the bytes of a string
	newKeyPrice = 8
	keyBytes    = 16 // of a string key, per instruction
)

// A Counter maps keys to numbers, in the order in which the keys came.
type Counter struct {
	slots  map[scripting.Key]int
	keys   []scripting.Value
	values []float64
	// textBytes is the length of all string keys, which work on the whole counter must hash again.
	textBytes int
}

// NewCounter makes an empty counter.
func NewCounter() *Counter { return &Counter{slots: map[scripting.Key]int{}} }

// Class implements [scripting.Object].
func (*Counter) Class() *scripting.Class { return CounterClass }

// Entries are the keys and their values, in order.
func (n *Counter) Entries() ([]scripting.Value, []float64) { return n.keys, n.values }

// Add adds to a key's value, and charges for that.
func (n *Counter) Add(c *scripting.Call, key scripting.Value, amount float64) {
	slot := n.slot(c, key)
	n.values[slot] += amount
}

// slot finds a key, and inserts it at 0 if it is missing.
func (n *Counter) slot(c *scripting.Call, key scripting.Value) int {
	slot, found := n.find(c, key)
	if found {
		return slot
	}
	if x, y := key.Point(); key.Kind() == scripting.NilKind || math.IsNaN(key.Number()) || math.IsNaN(x) || math.IsNaN(y) {
		c.Throw("a Counter's key cannot be " + key.String())
	}
	c.Charge(newKeyPrice)
	n.slots[key.Key()] = len(n.keys)
	n.keys, n.values, n.textBytes = append(n.keys, key), append(n.values, 0), n.textBytes+len(key.Text())
	return len(n.keys) - 1
}

func (n *Counter) find(c *scripting.Call, key scripting.Value) (slot int, found bool) {
	c.Charge(keyPrice + len(key.Text())/keyBytes)
	slot, found = n.slots[key.Key()]
	return slot, found
}

// Clone makes an independent copy, and charges for it.
func (n *Counter) Clone(c *scripting.Call) *Counter {
	c.Charge(newKeyPrice*len(n.keys) + n.textBytes/keyBytes)
	return &Counter{maps.Clone(n.slots), slices.Clone(n.keys), slices.Clone(n.values), n.textBytes}
}

// Total is the sum of the values. It charges for that.
func (n *Counter) Total(c *scripting.Call) float64 {
	c.Charge(len(n.values) / 8)
	total := 0.0
	for _, value := range n.values {
		total += value
	}
	return total
}

// Normalize scales the values to sum to 1, unless they sum to 0. It charges for that.
func (n *Counter) Normalize(c *scripting.Call) {
	if total := n.Total(c); total != 0 {
		n.divide(c, total)
	}
}

func (n *Counter) divide(c *scripting.Call, divisor float64) {
	c.Charge(len(n.values) / 8)
	for i := range n.values {
		n.values[i] /= divisor
	}
}

// AsCounter reads a Counter, or copies a table, object or Map of numbers into a new one.
func AsCounter(c *scripting.Call, v scripting.Value) *Counter {
	counter, ok := v.Ref().(*Counter)
	if !ok {
		counter = NewCounter()
		eachNumber(c, v, func(key scripting.Value, value float64) { counter.Add(c, key, value) })
	}
	return counter
}

func eachNumber(c *scripting.Call, v scripting.Value, visit func(key scripting.Value, value float64)) {
	if counter, ok := v.Ref().(*Counter); ok {
		for i, key := range counter.keys {
			visit(key, counter.values[i])
		}
		return
	}
	if v.Kind() != scripting.TableKind {
		c.Fail("needs a Counter or a table of numbers, but got %s", v)
	}
	c.Each(v, func(key, value scripting.Value) {
		if value.Kind() != scripting.NumberKind {
			c.Fail("the value of %s must be a number, but is %s", key, value)
		}
		visit(key, value.Number())
	})
}

func counterOf(c *scripting.Call) *Counter { return c.Self.(*Counter) }

var (
	counterGet = &scripting.Func{
		Name: "counter[key]", Params: Params("key any"), Returns: "number", Price: LookUpPrice, PriceNote: keyNote,
		Doc: "A key's value. A missing key gives 0, and is inserted.",
		Body: func(c *scripting.Call) scripting.Value {
			slot := counterOf(c).slot(c, c.Arg(0))
			return scripting.Number(counterOf(c).values[slot])
		},
	}
	counterSet = &scripting.Func{
		Name: "counter[key] = value", Params: Params("key any, value number"), Price: LookUpPrice, PriceNote: keyNote,
		Doc: "Sets a key's value.",
		Body: func(c *scripting.Call) scripting.Value {
			value, slot := c.Number(1), counterOf(c).slot(c, c.Arg(0))
			counterOf(c).values[slot] = value
			return scripting.Value{}
		},
	}
)

const (
	keyNote     = "2 to find a key, and 8 to insert it"
	sweepNote   = "1 per 8 keys"
	combineNote = "about 10 per key"
)

// CounterClass declares [Counter].
var CounterClass = &scripting.Class{
	Name: "Counter",
	Doc: "A map from keys (strings, numbers, positions) to numbers, in which a missing key reads as 0. " +
		"For a key that is also the name of a method, use `get` and `set`. Loop over it, in the order in which the keys " +
		"came, with `for key, value in pairs(counter)` in Lua and `for (const [key, value] of counter)` in JavaScript.",
	Index: &scripting.Index{Get: counterGet, Set: counterSet, Has: func(object scripting.Object, key scripting.Value) bool {
		_, found := object.(*Counter).slots[key.Key()]
		return found
	}, Entry: func(object scripting.Object, i int) (key, value scripting.Value, ok bool) {
		if n := object.(*Counter); i < len(n.keys) {
			return n.keys[i], scripting.Number(n.values[i]), true
		}
		return key, value, false
	}},
	Methods: []*scripting.Func{
		Alias("get", counterGet),
		Alias("set", counterSet),
		{
			Name: "keys", Returns: "any[]", Doc: "The keys, in the order in which they came.", Price: HandlePrice,
			Body: func(c *scripting.Call) scripting.Value { return scripting.List(counterOf(c).keys) },
		},
		{
			Name: "incrementAll", Params: Params("keys any[], amount number"), Doc: "Adds the amount to each key.",
			Price: HandlePrice, PriceNote: "for each key, 3 and " + keyNote,
			Body: func(c *scripting.Call) scripting.Value {
				amount := c.Number(1)
				for _, key := range c.List(0) {
					counterOf(c).Add(c, key, amount)
				}
				return scripting.Value{}
			},
		},
		{
			Name: "argMax", Returns: "any", Price: LookUpPrice, PriceNote: sweepNote,
			Doc:  "The key with the largest value, the earliest of equals; nothing if there are no keys.",
			Body: counterArgMax,
		},
		{
			Name: "sortedKeys", Returns: "any[]", Doc: "The keys, largest value first.",
			Price: HandlePrice, PriceNote: "n log2 n for n keys", Body: counterSortedKeys,
		},
		{
			Name: "totalCount", Returns: "number", Doc: "The sum of the values.", Price: LookUpPrice, PriceNote: sweepNote,
			Body: func(c *scripting.Call) scripting.Value { return scripting.Number(counterOf(c).Total(c)) },
		},
		{
			Name: "normalize", Doc: "Scales the values to sum to 1, unless they sum to 0.", Price: LookUpPrice, PriceNote: "1 per 4 keys",
			Body: func(c *scripting.Call) scripting.Value {
				counterOf(c).Normalize(c)
				return scripting.Value{}
			},
		},
		{
			Name: "divideAll", Params: Params("divisor number"), Doc: "Divides every value.", Price: LookUpPrice, PriceNote: sweepNote,
			Body: func(c *scripting.Call) scripting.Value {
				if c.Number(0) == 0 {
					c.Reject(0, "a number other than 0")
				}
				counterOf(c).divide(c, c.Number(0))
				return scripting.Value{}
			},
		},
		{
			Name: "copy", Returns: "Counter", Doc: "An independent copy.", Price: 8, PriceNote: "8 per key",
			Body: func(c *scripting.Call) scripting.Value { return scripting.Handle(counterOf(c).Clone(c)) },
		},
		{
			Name: "dot", Params: Params("other Counter|table"), Returns: "number", Price: HandlePrice, PriceNote: "2 per key of `other`",
			Doc: "The sum of products over the keys that both have.", Body: counterDot,
		},
		counterCombination("add", "A new Counter of the sums, over the keys of either.", 1),
		counterCombination("subtract", "A new Counter of the differences, over the keys of either.", -1),
	},
	Text: counterText,
}

func counterArgMax(c *scripting.Call) scripting.Value {
	n := counterOf(c)
	if len(n.keys) == 0 {
		return scripting.Value{}
	}
	c.Charge(len(n.keys) / 8)
	best := 0
	for i, value := range n.values {
		if cmp.Less(n.values[best], value) {
			best = i
		}
	}
	return n.keys[best]
}

func counterSortedKeys(c *scripting.Call) scripting.Value {
	n := counterOf(c)
	c.Charge(len(n.keys) * bits.Len(uint(len(n.keys))))
	order := make([]int, len(n.keys))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(n.values[b], n.values[a]), a-b) })
	return ListOf(order, func(i int) scripting.Value { return n.keys[i] })
}

func counterDot(c *scripting.Call) scripting.Value {
	n, sum := counterOf(c), 0.0
	eachNumber(c, c.Arg(0), func(key scripting.Value, value float64) {
		if slot, found := n.find(c, key); found {
			sum += float64(n.values[slot] * value)
		}
	})
	return scripting.Number(sum)
}

func counterCombination(name, doc string, sign float64) *scripting.Func {
	return &scripting.Func{
		Name: name, Params: Params("other Counter|table"), Returns: "Counter", Doc: doc, Price: 8, PriceNote: combineNote,
		Body: func(c *scripting.Call) scripting.Value {
			result := counterOf(c).Clone(c)
			eachNumber(c, c.Arg(0), func(key scripting.Value, value float64) { result.Add(c, key, float64(sign*value)) })
			return scripting.Handle(result)
		},
	}
}

func counterText(c *scripting.Call) string {
	n := counterOf(c)
	c.Charge(16 * len(n.keys))
	entries := make([]string, len(n.keys))
	for i, key := range n.keys {
		entries[i] = key.String() + ": " + scripting.Number(n.values[i]).String()
	}
	return "Counter {" + strings.Join(entries, ", ") + "}"
}
