package js

import (
	"github.com/dop251/goja"

	"github.com/pachost/pachost/scripting/internal/price"
)

// A search pays for each item that it visits what the same loop costs in Lua, up to the price of scanning the whole list.
const (
	comparedPrice = price.LoopTurn + price.CountedTurn + price.Operator
	testedPrice   = price.LoopTurn + price.CountedTurn - price.FunctionEntry
)

// A search is one of the methods that stop at the first item that will do.
type search struct {
	name       string
	backwards  bool
	skipsHoles bool
	answer     func(c call, index int64, item goja.Value) goja.Value // the index is -1 if no item would do
}

func isFound(_ call, index int64, _ goja.Value) goja.Value    { return boolean(index >= 0) }
func isNotFound(_ call, index int64, _ goja.Value) goja.Value { return boolean(index < 0) }
func foundIndex(c call, index int64, _ goja.Value) goja.Value { return c.integer(int(index)) }
func foundItem(_ call, _ int64, item goja.Value) goja.Value   { return orUndefined(item) }

// searches answer for a list of which isList approves, and give nil for any other receiver.
func searches(isList func(goja.Value) bool) (methods []builtin) {
	for _, s := range []search{
		{"includes", false, false, isFound}, {"indexOf", false, true, foundIndex}, {"lastIndexOf", true, true, foundIndex},
	} {
		methods = append(methods, builtin{s.name, func(c call) goja.Value {
			if !isList(c.This) || len(c.Arguments) > 1 && (s.backwards || !goja.IsNumber(c.Arguments[1])) {
				return nil
			}
			sought := c.Argument(0)
			findsNaN := !s.skipsHoles && goja.IsNaN(sought)
			return s.run(c, c.Argument(1), comparedPrice, func(item goja.Value, _ int64) bool {
				return sought.StrictEquals(item) || findsNaN && goja.IsNaN(item)
			})
		}})
	}
	for _, s := range []search{
		{"some", false, true, isFound}, {"every", false, true, isNotFound}, {"find", false, false, foundItem},
		{"findIndex", false, false, foundIndex}, {"findLast", true, false, foundItem}, {"findLastIndex", true, false, foundIndex},
	} {
		wanted := s.name != "every"
		methods = append(methods, builtin{s.name, func(c call) goja.Value {
			test := callable(c.Argument(0))
			if test == nil || !isList(c.This) {
				return nil
			}
			asked := goja.FunctionCall{This: c.Argument(1), Arguments: []goja.Value{nil, nil, c.This}}
			return s.run(c, goja.Undefined(), testedPrice, func(item goja.Value, index int64) bool {
				asked.Arguments[0], asked.Arguments[1], asked.Arguments[2] = item, c.integer(int(index)), c.This
				return orUndefined(test(asked)).ToBoolean() == wanted
			})
		}})
	}
	return methods
}

func (s search) run(c call, from goja.Value, itemPrice int64, accepts func(item goja.Value, index int64) bool) goja.Value {
	list := c.This.(*goja.Object)
	length := int64(lengthOf(list))
	unpaid := price.Of(float64(length) * perScanned)
	c.charge(1)
	for i := startOf(from, length); i < length; i++ {
		if unpaid > 0 {
			c.charge(min(unpaid, itemPrice))
			unpaid -= itemPrice
		}
		index := i
		if s.backwards {
			index = length - 1 - i
		}
		if item := itemOf(list, index); (item != nil || !s.skipsHoles) && accepts(orUndefined(item), index) {
			return s.answer(c, index, item)
		}
	}
	return s.answer(c, -1, nil)
}
