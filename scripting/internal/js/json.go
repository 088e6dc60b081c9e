package js

import (
	"slices"

	"github.com/dop251/goja"

	"github.com/pachost/pachost/scripting/internal/price"
)

const (
	jsonValuePrice = 4
	freeNames      = 100 // in a list of those to keep
)

var jsonPrices = []priceRule{
	{"parse", perFirst(2*price.Allocation, 1), nil},
	{"stringify", countsValues, perMade(perConverted)},
}

// countsValues pays for each value by way of a replacer, since a small structure can stand for a vast text.
func countsValues(c call) {
	c.charge(2 * price.Allocation)
	replacer, isListed := callable(c.Argument(1)), false
	if list, ok := c.Argument(1).(*goja.Object); ok && targetOf(list) == nil {
		c.throw("TypeError", revokedProxy)
	} else if ok && replacer == nil && isArray(targetOf(list)) {
		replacer, isListed = c.onlyListed(list), true
	}
	c.Arguments[1] = c.function(builtin{"", func(c call) goja.Value {
		value := c.Argument(1)
		if replacer != nil {
			value = orUndefined(replacer(c.FunctionCall))
		}
		if !isListed || !goja.IsUndefined(value) {
			c.charge(jsonValuePrice + price.Bytes(textLength(value)))
		}
		return value
	}})
}

// padStringify gives JSON.stringify room for the replacer that pays.
func (v *vm) padStringify() {
	json := v.lookUp("JSON")
	priced := callable(json.Get("stringify"))
	v.defineAll(json, builtin{"stringify", func(c call) goja.Value {
		return priced(goja.FunctionCall{This: c.This, Arguments: []goja.Value{c.Argument(0), c.Argument(1), c.Argument(2)}})
	}})
}

// A listedFields is an object with only some of its fields.
type listedFields struct {
	noMembers
	object *goja.Object
	names  *[]string
}

func (l listedFields) Get(name string) goja.Value { return field(l.object, name) }
func (l listedFields) Has(string) bool            { return true }
func (l listedFields) Keys() []string             { return *l.names }

// onlyListed is the replacer that does what a list of names does in its place.
func (v *vm) onlyListed(list *goja.Object) nativeFunction {
	var names []string
	seen := map[string]bool{}
	length := lengthOf(list)
	v.charge(price.Of(length - freeNames))
	for i := range int64(length) {
		name := orUndefined(list.GetIdx(i))
		if boxed, ok := name.(*goja.Object); goja.IsString(name) || goja.IsNumber(name) || ok && isBoxed(boxed, "Number", "String") {
			if text := name.String(); !seen[text] {
				names, seen[text] = append(names, text), true
			}
		}
	}
	return func(c goja.FunctionCall) goja.Value {
		object, ok := c.Argument(1).(*goja.Object)
		if !ok || isFunction(object) || isArray(targetOf(object)) || isBoxed(object, "Number", "String", "Boolean", "BigInt") {
			return c.Argument(1)
		}
		v.charge(price.Of(float64(len(names) - freeNames)))
		return v.rt.NewDynamicObject(listedFields{object: object, names: &names})
	}
}

func isBoxed(object *goja.Object, classes ...string) bool {
	return slices.Contains(classes, object.ClassName())
}
