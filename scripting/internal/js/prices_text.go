package js

import (
	"math"
	"strings"

	"github.com/dop251/goja"

	"github.com/pachost/pachost/scripting/internal/price"
)

const (
	perByte      = 1.0 / price.BytesPerInstruction
	perConverted = 0.25 // a character that is looked up, parsed or escaped
	perMatched   = 1    // a character that a regular expression passes
	matchPrice   = 20
	compilePrice = 200
)

// htmlMethods are removed rather than priced.
const htmlMethods = "anchor big blink bold fixed fontcolor fontsize italics link small strike sub sup"

// patternMethods may hand their receiver to a regular expression as it is.
var patternMethods = strings.Fields("match matchAll replace replaceAll search split")

var globalPrices = []priceRule{
	{"parseInt parseFloat encodeURI encodeURIComponent decodeURI decodeURIComponent escape unescape", perFirst(1, perConverted), nil},
}

var stringMakerPrices = []priceRule{{"raw", func(c call) {
	c.charge(price.Of(2 * lengthOf(field(c.Argument(0).ToObject(c.rt), "raw"))))
}, perMade(perByte)}}

var stringPrices = []priceRule{
	{"indexOf lastIndexOf includes", perItem(perByte), nil},
	{"startsWith endsWith", perFirst(0, perByte), nil},
	{"slice substring substr", nil, perMade(perByte)},
	{"trim trimStart trimEnd isWellFormed toWellFormed", perItem(perByte), nil},
	{"toUpperCase toLowerCase toLocaleUpperCase toLocaleLowerCase normalize", perItem(perConverted), nil},
	{"localeCompare", comparesText, nil},
	{"concat", func(c call) {
		size := lengthOf(c.This)
		for _, argument := range c.Arguments {
			size += float64(textLength(argument))
		}
		c.chargeText(size)
	}, nil},
	{"repeat", func(c call) {
		times := c.amount()
		if textLength(c.This) == 0 && times > 1 && !goja.IsInfinity(c.Arguments[0]) {
			c.Arguments[0] = c.integer(1) // goja would count up to it
		}
		c.chargeText(float64(textLength(c.This)) * min(times, maxText+1))
	}, nil},
	{"padStart padEnd", func(c call) { c.chargeText(c.amount()) }, nil},
	{"split", func(c call) {
		if goja.IsString(c.Argument(0)) && textLength(c.Argument(0)) == 0 {
			perItem(price.Element)(c)
		}
		c.charge(price.Allocation + price.Of(lengthOf(c.This)*perByte))
	}, perMade(price.Element)},
	{"replace replaceAll", replacePrice, perMade(perByte)},
	{"match matchAll search", func(c call) {
		if _, isObject := c.Argument(0).(*goja.Object); !isObject {
			compilesRegexp(c)
		}
	}, nil},
}

func comparesText(c call) { c.charge(8 + price.Of(lengthOf(c.This)+lengthOf(c.Argument(0)))) }

// amount reads the first argument once and for all.
func (c call) amount() float64 {
	if len(c.Arguments) > 0 {
		c.Arguments[0] = c.Arguments[0].ToNumber()
	}
	return sizeOf(c.Argument(0))
}

func (v *vm) chargeText(length float64) {
	v.checkText(length)
	v.charge(1 + price.Of(length*perByte))
}

// replacePrice leaves regular expressions to pay for each match. What is put in is paid for each time.
func replacePrice(c call) {
	subject, _ := c.This.(goja.String)
	c.charge(price.Allocation + price.Of(lengthOf(c.This)*perByte))
	c.watchResults(1, func(result goja.Value) goja.Value {
		c.charge(price.Bytes(textLength(result)))
		return result
	})
	if sought, ok := c.Argument(0).(goja.String); ok && subject != nil {
		matches := float64(strings.Count(subject.String(), sought.String()))
		c.charge(price.Of(matches * (0.5 + float64(textLength(c.Argument(1)))*perByte)))
	}
}

func compilesRegexp(c call) {
	c.charge(matchPrice)
	if source, ok := c.Argument(0).(*goja.Object); !ok || source.ClassName() != "RegExp" {
		c.charge(compilePrice + 10*int64(textLength(c.Argument(0))))
	}
}

// correctSplit makes a negative limit mean no limit, which goja forgets once exec has been replaced.
func (v *vm) correctSplit() {
	prototype := v.lookUp("RegExp.prototype")
	original := callable(prototype.GetSymbol(goja.SymSplit))
	split := v.namedFunction(builtin{"[Symbol.split]", func(c call) goja.Value {
		if goja.IsNumber(c.Argument(1)) {
			c.Arguments[1] = c.number(math.Mod(math.Mod(math.Trunc(c.Arguments[1].ToFloat()), 1<<32)+1<<32, 1<<32))
		}
		return original(c.FunctionCall)
	}})
	defineFixed(split, "length", v.integer(2))
	check(prototype.DefineDataPropertySymbol(goja.SymSplit, split, goja.FLAG_TRUE, goja.FLAG_TRUE, goja.FLAG_FALSE))
}

// regexpWithoutNew gives a regular expression back as it is, which goja's own would not do for the proxy in its place.
func (v *vm) regexpWithoutNew(_ goja.Value, args []goja.Value) goja.Value {
	c := call{v, goja.FunctionCall{Arguments: args}}
	if source, ok := c.Argument(0).(*goja.Object); ok && goja.IsUndefined(c.Argument(1)) {
		matches := orUndefined(source.GetSymbol(goja.SymMatch))
		isRegexp := matches.ToBoolean() || goja.IsUndefined(matches) && source.ClassName() == "RegExp"
		if isRegexp && source.Get("constructor") == v.constructors["RegExp"] {
			return source
		}
	}
	return must(v.rt.New(v.constructors["RegExp"], args...))
}

// Every other method of a regular expression goes through exec, once that has been replaced.
var regexpPrices = []priceRule{{"exec", func(c call) {
	c.matchedFrom = 0
	if pattern, ok := c.This.(*goja.Object); ok && pattern.ClassName() == "RegExp" && goja.IsNumber(pattern.Get("lastIndex")) {
		c.matchedFrom = sizeOf(pattern.Get("lastIndex"))
	}
	c.charge(matchPrice + price.Of(lengthOf(c.Argument(0))/joinedPerInstruction))
}, func(c call, result goja.Value) {
	end := lengthOf(c.Argument(0))
	if match, ok := result.(*goja.Object); ok {
		end = sizeOf(match.Get("index")) + lengthOf(match.GetIdx(0))
	} else if field(c.This.(*goja.Object), "sticky").ToBoolean() {
		return
	}
	if end < c.matchedFrom { // then lastIndex was not heeded
		c.matchedFrom = 0
	}
	c.charge(price.Of((end - c.matchedFrom) * perMatched))
}}}
