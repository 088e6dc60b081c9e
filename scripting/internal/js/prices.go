package js

import (
	"math"
	"slices"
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
	for _, holder := range []struct {
		path  string
		rules []priceRule
	}{
		{"", globalPrices}, {"Object", objectPrices}, {"JSON", jsonPrices},
		{"Function.prototype", functionPrices}, {"Array", arrayMakerPrices},
		{"String", stringMakerPrices}, {"RegExp.prototype", regexpPrices},
		{"Number.prototype", numberPrices}, {"BigInt", bigIntMakerPrices}, {"BigInt.prototype", bigIntPrices},
		{"Map", []priceRule{{"groupBy", groups, nil}}}, {"Map.prototype", mapPrices}, {"Set.prototype", setPrices},
		{"Promise", promiseMakerPrices}, {"Promise.prototype", []priceRule{{"then", fixed(promisePrice), nil}}},
	} {
		v.priceMethods(v.lookUp(holder.path), holder.rules)
	}
	v.padStringify()
	v.correctSplit()
	v.priceMethods(v.arrayPrototype, arrayPrices, slices.Concat(searches(isArray), quickArrayMethods, quickCopyingMethods)...)
	texts := v.stringPrototype
	v.priceMethods(texts, stringPrices, builtin{"localeCompare", localeCompareWithOptions})
	define(texts, "trimLeft", texts.Get("trimStart"))
	define(texts, "trimRight", texts.Get("trimEnd"))
	v.listers = map[string]goja.Value{}
	for _, name := range []string{"keys", "values", "entries"} {
		v.listers[name] = v.lookUp("Object").Get(name)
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
		v.guardConstructor(name, takesItems(0, fieldPrice, true), 1, nil)
	}
	v.constructors["RegExp"] = v.guardConstructor("RegExp", compilesRegexp, 2, v.regexpWithoutNew)
}

// priceMethods wraps methods. Where there is a quick one of the same name, that is asked first, and pays for itself.
func (v *vm) priceMethods(holder *goja.Object, rules []priceRule, quick ...builtin) {
	ofArrays, ofTexts := holder == v.arrayPrototype, holder == v.stringPrototype
	for i := range rules {
		rule := &rules[i]
		for name := range strings.FieldsSeq(rule.names) {
			original := callable(holder.Get(name))
			var first func(call) goja.Value
			if at := slices.IndexFunc(quick, func(b builtin) bool { return b.name == name }); at >= 0 {
				first = quick[at].body
			}
			v.defineAll(holder, builtin{name, func(c call) (result goja.Value) {
				if object, ok := c.This.(*goja.Object); ok && ofTexts && !slices.Contains(patternMethods, name) {
					c.This = object.ToString() // once only, and before it is measured
				}
				if first != nil {
					if result = first(c); result != nil {
						return result
					}
				}
				if rule.before != nil && ofArrays {
					result = c.onLikeArray(name, rule, original)
				}
				if result == nil {
					if rule.before != nil {
						rule.before(c)
					}
					result = original(c.FunctionCall)
				}
				if rule.after != nil {
					rule.after(c, result)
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
			return v.invoke(original, this) // which refuses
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

// takesItems pays for each item of the first argument, as the built-in takes it.
func takesItems(base, each int64, atOnce bool) func(call) {
	return func(c call) {
		if c.charge(base); len(c.Arguments) > 0 {
			c.Arguments[0] = c.paidItems(c.Arguments[0], each, atOnce)
		}
	}
}

var groups = takesItems(price.Allocation, fieldPrice+price.Allocation, false)

// touchesFields pays for the fields of the arguments from first on.
func touchesFields(first, times int) func(call) {
	return func(c call) {
		for _, argument := range c.Arguments[min(first, len(c.Arguments)):] {
			c.chargeFields(argument, times)
		}
	}
}

func definesField(c call) {
	notePrototypeItems(c)
	c.charge(2 * price.Allocation)
}

// listsFields has the result to count, so beforehand it need only stop what is long without having been paid for.
func listsFields(c call) {
	if object, ok := c.Argument(0).(*goja.Object); !ok || isTypedArray(object) || object.ClassName() == "String" {
		c.chargeFields(c.Argument(0), 1)
	}
	c.charge(price.Allocation)
}

// spreadsArgument pays for a list that becomes a call's arguments.
func spreadsArgument(i int) func(call) {
	return func(c call) {
		pay := func(length float64) { c.charge(price.Of(length * price.Element)) }
		if c.charge(1); len(c.Arguments) <= i {
			return
		}
		if list, ok := c.Arguments[i].(*goja.Object); ok && !c.hasPlainLength(list) {
			c.Arguments[i] = c.likeArray(list, math.Inf(1), pay)
		} else {
			pay(lengthOf(c.Arguments[i]))
		}
	}
}

const promisePrice = 12

var objectPrices = []priceRule{
	{"keys values getOwnPropertyNames", listsFields, perMade(fieldPrice)},
	{"entries", listsFields, perMade(fieldPrice + price.Allocation)},
	{"freeze seal isFrozen isSealed getOwnPropertySymbols", touchesFields(0, 1), nil},
	{"getOwnPropertyDescriptors", touchesFields(0, 6), nil},
	{"assign", touchesFields(1, 2), nil},
	{"create defineProperties", touchesFields(1, 4), nil},
	{"defineProperty", definesField, nil},
	{"getOwnPropertyDescriptor", fixed(2 * price.Allocation), nil},
	{"fromEntries", takesItems(price.Allocation, fieldPrice, true), nil},
	{"groupBy", groups, nil},
}

var reflectPrices = []priceRule{
	{"ownKeys", listsFields, perMade(fieldPrice)},
	{"apply", spreadsArgument(2), nil},
	{"construct", spreadsArgument(1), nil},
	{"defineProperty", definesField, nil},
	{"getOwnPropertyDescriptor", fixed(2 * price.Allocation), nil},
}

var functionPrices = []priceRule{
	{"apply", spreadsArgument(1), nil},
	{"bind", fixed(3 * price.Allocation), nil},
	{"toString", func(c call) {
		if object, ok := c.This.(*goja.Object); ok && targetOf(object) == nil { // goja would crash
			c.throw("TypeError", revokedProxy)
		}
	}, perMade(perByte)},
}

// perEntry pays by the sizes of the receiver and the argument. What is only like a Set pays through its own methods.
func perEntry(instructions float64) func(call) {
	return func(c call) {
		entries := 0.0
		for _, collection := range []goja.Value{c.This, c.Argument(0)} {
			if collection, ok := collection.(*goja.Object); ok && (isMap(collection) || isSet(collection)) {
				entries += c.sizeOfCollection(collection)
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
	const each = fieldPrice + promisePrice
	if c.rt.Try(func() { takesItems(price.Allocation+promisePrice, each, false)(c) }) != nil { // the promise is to be rejected instead
		c.Arguments[0] = c.newPaidIterable(&paidIterable{vm: c.vm, source: c.Arguments[0], itemPrice: each})
	}
}, nil}}

var numberPrices = []priceRule{{"toFixed toPrecision toExponential toString toLocaleString", fixed(4), perMade(1)}}

var bigIntMakerPrices = []priceRule{{"asIntN asUintN", func(c call) {
	if n, ok := asBigInt(c.Argument(1)); ok {
		c.chargeBigInt(float64(n.BitLen()))
	}
	c.chargeBigInt(c.amount())
}, nil}}

var bigIntPrices = []priceRule{{"toString toLocaleString", func(c call) {
	if n, ok := asBigInt(c.This); ok {
		c.chargeBigInt(math.Min(maxBigIntBits, 4*float64(n.BitLen())))
	}
}, perMade(0.25)}}
