package js

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/dop251/goja"

	"github.com/pachost/pachost/scripting/internal/price"
)

// quickCopyingMethods do for a plain array what goja's own do, at the same price, and give nil for any other receiver. goja's
// define each item of a new array as if it might meet a setter.
var quickCopyingMethods = []builtin{
	{"map", func(c call) goja.Value {
		callback := c.plainCallback()
		if callback == nil {
			return nil
		}
		results := make([]goja.Value, int(lengthOf(c.This)))
		holes := len(results)
		c.visit(callback, func(i int, _, result goja.Value) { results[i], holes = result, holes-1 })
		list := fill(c.rt.NewArray(), results)
		arrayOf(list).count -= holes
		return list
	}},
	{"filter", func(c call) goja.Value {
		callback := c.plainCallback()
		if callback == nil {
			return nil
		}
		list, kept := c.newArray(min(int(lengthOf(c.This)), 8))
		c.visit(callback, func(_ int, item, result goja.Value) {
			if result.ToBoolean() {
				kept = append(kept, item)
			}
		})
		c.lastList = lastList{list, "filter"}
		return fill(list, kept)
	}},
	{"slice", func(c call) goja.Value {
		items := c.plainItems(c.This)
		if items == nil || slices.ContainsFunc(c.Arguments, isNoNumber) || !c.makesPlainArrays(c.This) {
			return nil
		}
		start, end := startOf(c.Argument(0), int64(len(items))), int64(len(items))
		if len(c.Arguments) > 1 {
			end = max(start, startOf(c.Arguments[1], end))
		}
		if slices.Contains(items[start:end], nil) {
			return nil
		}
		slicePrice(c)
		return c.arrayWith(items[start:end]...)
	}},
	{"concat", func(c call) goja.Value {
		first, second := c.plainItems(c.This), c.plainItems(c.Argument(0))
		if first == nil || second == nil || len(c.Arguments) > 1 || c.script.reflects || !c.makesPlainArrays(c.This) {
			return nil
		}
		if slices.Contains(first, nil) || slices.Contains(second, nil) {
			return nil
		}
		concatPrice(c)
		return fill(c.rt.NewArray(), slices.Concat(first, second))
	}},
	{"fill", func(c call) goja.Value {
		a := storageOf(c.This)
		if a == nil || len(c.Arguments) != 1 || !c.canGrow(a) || a.length > longestPrepaid {
			return nil
		}
		perItem(price.Element)(c)
		a.values, a.count = slices.Grow(a.values[:0], int(a.length))[:a.length], int(a.length)
		for i := range a.values {
			a.values[i] = c.Arguments[0]
		}
		return c.This
	}},
	{"sort", func(c call) goja.Value {
		if sorted := c.sortedAsText(); sorted != nil {
			copy(c.plainItems(c.This), sorted)
			return c.This
		}
		items, compare := c.plainItems(c.This), callable(c.Argument(0))
		if items == nil || compare == nil || slices.Contains(items, nil) || slices.ContainsFunc(items, goja.IsUndefined) {
			return nil
		}
		c.chargeSort()
		sorted, pair := slices.Clone(items), make([]goja.Value, 2)
		ascends := c.Argument(0) == c.ascending && !slices.ContainsFunc(items, isNoNumber)
		slices.SortStableFunc(sorted, func(a, b goja.Value) int {
			if c.charge(price.Call); ascends {
				if a.ToFloat() < b.ToFloat() {
					return -1
				}
				return 0
			}
			if pair[0], pair[1] = a, b; orUndefined(compare(goja.FunctionCall{This: goja.Undefined(), Arguments: pair})).ToFloat() < 0 {
				return -1
			}
			return 0 // a stable sort asks only which is less
		})
		if now := c.plainItems(c.This); len(now) >= len(sorted) {
			copy(now, sorted)
			return c.This
		}
		for i, item := range sorted { // the comparison has changed the array
			check(c.This.(*goja.Object).Set(strconv.Itoa(i), item))
		}
		return c.This
	}},
	{"toSorted", func(c call) goja.Value {
		if sorted := c.sortedAsText(); sorted != nil {
			return fill(c.rt.NewArray(), sorted)
		}
		return nil
	}},
}

// sortedAsText pays for and gives a plain array's numbers and strings in the default order, or else nil. goja would turn a
// number into text anew for each comparison.
func (c call) sortedAsText() []goja.Value {
	items := c.plainItems(c.This)
	isOther := func(item goja.Value) bool { return item == nil || !goja.IsNumber(item) && !goja.IsString(item) }
	if items == nil || !goja.IsUndefined(c.Argument(0)) || slices.ContainsFunc(items, isOther) {
		return nil
	}
	c.chargeSort()
	texts, order := make([]goja.String, len(items)), make([]int, len(items))
	for i, item := range items {
		if goja.IsNumber(item) {
			item = c.rt.ToValue(item.String())
		}
		texts[i], order[i] = item.(goja.String), i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(texts[a].CompareTo(texts[b]), a-b) })
	sorted := make([]goja.Value, len(items))
	for i, from := range order {
		sorted[i] = items[from]
	}
	return sorted
}

func isNoNumber(value goja.Value) bool { return !goja.IsNumber(value) }

// plainItems gives the items of an ordinary array that has some, and otherwise nil.
func (v *vm) plainItems(list goja.Value) []goja.Value {
	if a := arrayOf(list); a != nil && a.prototype() == v.arrayPrototype && len(a.values) > 0 {
		return a.values
	}
	return nil
}

// plainCallback gives the first argument, and pays for calling it on each item, if the receiver is a plain array.
func (c call) plainCallback() nativeFunction {
	if c.plainItems(c.This) == nil || !c.makesPlainArrays(c.This) {
		return nil
	}
	callback := callable(c.Argument(0))
	if callback != nil {
		c.charge(1 + price.Of(lengthOf(c.This)*price.Element))
	}
	return callback
}

func (c call) visit(callback nativeFunction, take func(i int, item, result goja.Value)) {
	list := c.This.(*goja.Object)
	asked := goja.FunctionCall{This: c.Argument(1), Arguments: make([]goja.Value, 3)}
	for i := range int(lengthOf(list)) {
		if item := itemOf(list, int64(i)); item != nil {
			asked.Arguments[0], asked.Arguments[1], asked.Arguments[2] = item, c.integer(i), list
			take(i, item, orUndefined(callback(asked)))
		}
	}
}
