package js

import (
	"math"
	"strings"

	"github.com/dop251/goja"

	"github.com/pachost/pachost/scripting/internal/price"
)

// A priceRule prices some methods of one object. Each part may be nil.
type priceRule struct {
	names string // separated by spaces
	// before pays before the method runs. It may replace arguments with ones that pay as they are used.
	before func(call)
	// after pays for what could not be known sooner. It is used only where earlier payments bound that work.
	after func(c call, result goja.Value)
}

func (v *vm) priceBuiltins() {
	v.priceStringify()
	for _, holder := range []struct {
		path  string
		rules []priceRule
	}{
		{"", globalPrices}, {"Object", objectPrices}, {"JSON", jsonPrices},
		{"Function.prototype", functionPrices}, {"Array", arrayMakerPrices}, {"Array.prototype", arrayPrices},
		{"String", stringMakerPrices}, {"String.prototype", stringPrices}, {"RegExp.prototype", regexpPrices},
		{"Number.prototype", numberPrices}, {"BigInt", bigIntMakerPrices}, {"BigInt.prototype", bigIntPrices},
		{"Map", []priceRule{{"groupBy", groups, nil}}}, {"Map.prototype", mapPrices}, {"Set.prototype", setPrices},
		{"Promise", promiseMakerPrices}, {"Promise.prototype", []priceRule{{"then", fixed(promisePrice), nil}}},
	} {
		v.priceMethods(v.lookUp(holder.path), holder.rules)
	}
	for _, name := range []string{"parseInt", "parseFloat"} {
		define(v.lookUp("Number"), name, v.rt.GlobalObject().Get(name))
	}
	for _, name := range strings.Fields(htmlMethods) {
		check(v.lookUp("String.prototype").Delete(name))
	}
	check(v.lookUp("RegExp").Delete("escape"))
	check(v.lookUp("RegExp.prototype").Delete("compile"))
	for _, name := range []string{"Map", "Set", "WeakMap", "WeakSet"} {
		v.guardConstructor(name, iterates, 1, nil)
	}
	v.guardConstructor("RegExp", compilesRegexp, 2, nil)
}

func (v *vm) priceMethods(holder *goja.Object, rules []priceRule) {
	for _, t := range rules {
		for name := range strings.FieldsSeq(t.names) {
			original, _ := goja.AssertFunction(holder.Get(name))
			v.defineAll(holder, builtin{name, func(c call) goja.Value {
				if t.before != nil {
					t.before(c)
				}
				result := must(original(c.This, c.Arguments...))
				if t.after != nil {
					t.after(c, result)
				}
				return result
			}})
		}
	}
}

// guardConstructor puts a proxy in place of a global constructor. Once before has run, only so many arguments are
// passed on. called, if it is set, answers a call without new.
func (v *vm) guardConstructor(name string, before func(call), arguments int, called func(goja.Value, []goja.Value) goja.Value) goja.Value {
	original := v.lookUp(name)
	construct, _ := goja.AssertConstructor(original)
	prepared := func(args []goja.Value) []goja.Value {
		before(call{v, goja.FunctionCall{This: original, Arguments: args}})
		return args[:min(len(args), arguments)]
	}
	proxy := v.rt.ToValue(v.rt.NewProxy(original, &goja.ProxyTrapConfig{
		Construct: func(_ *goja.Object, args []goja.Value, newTarget *goja.Object) *goja.Object {
			return must(construct(newTarget, prepared(args)...))
		},
		Apply: func(_ *goja.Object, this goja.Value, args []goja.Value) goja.Value {
			if called != nil {
				return called(this, args)
			}
			return v.invoke(original, this, prepared(args)...)
		},
	}))
	defineInstanceTest(original, v.function(builtin{"", inheritsFromThis})) // goja's own refuses a proxy
	define(original.Get("prototype").(*goja.Object), "constructor", proxy)
	define(v.rt.GlobalObject(), name, proxy)
	return proxy
}

func inheritsFromThis(c call) goja.Value {
	prototype := c.This.ToObject(c.rt).Get("prototype")
	for object, _ := c.Argument(0).(*goja.Object); object != nil; c.charge(price.Index) {
		if object = object.Prototype(); object == prototype {
			return c.rt.ToValue(true)
		}
	}
	return c.rt.ToValue(false)
}

func fixed(instructions int64) func(call) { return func(c call) { c.charge(instructions) } }

// perItem pays by the receiver's length.
func perItem(instructions float64) func(call) {
	return func(c call) { c.charge(1 + price.Of(lengthOf(c.This)*instructions)) }
}

// perMade pays by the length of the result, if that is a string or an array.
func perMade(instructions float64) func(call, goja.Value) {
	return func(c call, result goja.Value) { c.charge(price.Of(lengthOf(result) * instructions)) }
}

// perFirst pays by the length of the first argument.
func perFirst(base int64, instructions float64) func(call) {
	return func(c call) { c.charge(base + price.Of(lengthOf(c.Argument(0))*instructions)) }
}

// iterates pays for the items of the first argument, each of which goes into a hash table.
func iterates(c call) {
	if c.charge(price.Allocation); len(c.Arguments) > 0 {
		c.Arguments[0] = c.items(c.Arguments[0])
		c.charge(price.Of(lengthOf(c.Arguments[0]) * fieldPrice))
	}
}

func groups(c call) {
	iterates(c)
	perFirst(0, price.Allocation)(c)
}

// touchesFields pays for the fields of the arguments from first on.
func touchesFields(first, times int) func(call) {
	return func(c call) {
		for range times {
			for _, argument := range c.Arguments[min(first, len(c.Arguments)):] {
				c.chargeFields(argument)
			}
		}
	}
}

// listsFields has the result to count, so beforehand it need only stop what is long without having been paid for.
func listsFields(c call) {
	if object, ok := c.Argument(0).(*goja.Object); !ok || isTypedArray(object) || object.ClassName() == "String" {
		c.chargeFields(c.Argument(0))
	}
	c.charge(price.Allocation)
}

// spreadsArgument pays for a list that becomes a call's arguments.
func spreadsArgument(i int) func(call) {
	return func(c call) { c.charge(1 + price.Of(lengthOf(c.Argument(i))*price.Element)) }
}

const promisePrice = 12

var objectPrices = []priceRule{
	{"keys values getOwnPropertyNames", listsFields, perMade(fieldPrice)},
	{"entries", listsFields, perMade(fieldPrice + price.Allocation)},
	{"freeze seal isFrozen isSealed getOwnPropertySymbols", touchesFields(0, 1), nil},
	{"getOwnPropertyDescriptors", touchesFields(0, 6), nil},
	{"assign", touchesFields(1, 2), nil},
	{"create defineProperties", touchesFields(1, 4), nil},
	{"defineProperty getOwnPropertyDescriptor", fixed(2 * price.Allocation), nil},
	{"fromEntries", iterates, nil},
	{"groupBy", groups, nil},
}

var reflectPrices = []priceRule{
	{"ownKeys", listsFields, perMade(fieldPrice)},
	{"apply", spreadsArgument(2), nil},
	{"construct", spreadsArgument(1), nil},
	{"defineProperty getOwnPropertyDescriptor", fixed(2 * price.Allocation), nil},
}

var functionPrices = []priceRule{
	{"apply", spreadsArgument(1), nil},
	{"bind", fixed(3 * price.Allocation), nil},
	{"toString", nil, perMade(perByte)},
}

func perEntry(instructions float64) func(call) {
	return func(c call) {
		entries := 0.0
		for _, collection := range []goja.Value{c.This, c.Argument(0)} {
			if collection, ok := collection.(*goja.Object); ok {
				entries += sizeOf(collection.Get("size"))
			}
		}
		c.charge(1 + price.Of(entries*instructions))
	}
}

var mapPrices = []priceRule{{"forEach", perEntry(price.Element), nil}}

var setPrices = []priceRule{
	{"forEach", perEntry(price.Element), nil},
	{"union intersection difference symmetricDifference isSubsetOf isSupersetOf isDisjointFrom", perEntry(3), nil},
}

var promiseMakerPrices = []priceRule{{"all allSettled any race", func(c call) {
	iterates(c)
	perFirst(promisePrice, promisePrice)(c)
}, nil}}

var numberPrices = []priceRule{{"toFixed toPrecision toExponential toString toLocaleString", fixed(4), perMade(1)}}

var bigIntMakerPrices = []priceRule{{"asIntN asUintN", func(c call) {
	if n, ok := asBigInt(c.Argument(1)); ok {
		c.chargeBigInt(float64(n.BitLen()))
	}
	c.chargeBigInt(sizeOf(c.Argument(0)))
}, nil}}

var bigIntPrices = []priceRule{{"toString toLocaleString", func(c call) {
	if n, ok := asBigInt(c.This); ok {
		c.chargeBigInt(math.Min(maxBigIntBits, 4*float64(n.BitLen())))
	}
}, perMade(0.25)}}
