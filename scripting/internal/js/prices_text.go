package js

import (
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
	{"trim trimStart trimEnd trimLeft trimRight isWellFormed toWellFormed", perItem(perByte), nil},
	{"toUpperCase toLowerCase toLocaleUpperCase toLocaleLowerCase normalize", perItem(perConverted), nil},
	{"localeCompare", func(c call) { c.charge(8 + price.Of(lengthOf(c.This)+lengthOf(c.Argument(0)))) }, nil},
	{"concat", func(c call) {
		size := lengthOf(c.This)
		for _, argument := range c.Arguments {
			size += float64(textLength(argument))
		}
		c.chargeText(size)
	}, nil},
	{"repeat", func(c call) { c.chargeText(max(1, lengthOf(c.This)) * c.count()) }, nil},
	{"padStart padEnd", func(c call) { c.chargeText(c.count()) }, nil},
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

// count reads the first argument once and for all.
func (c call) count() float64 {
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

// Every other method of a regular expression goes through exec, once that has been replaced.
var regexpPrices = []priceRule{{"exec", func(c call) {
	c.matchedFrom = 0
	if pattern, ok := c.This.(*goja.Object); ok {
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

const jsonValuePrice = 4

var jsonPrices = []priceRule{
	{"parse", perFirst(2*price.Allocation, 1), nil},
	{"stringify", nil, perMade(perConverted)},
}

// priceStringify counts each value by way of a replacer, since a small structure can stand for a vast text.
func (v *vm) priceStringify() {
	json := v.lookUp("JSON")
	original := json.Get("stringify")
	v.defineAll(json, builtin{"stringify", func(c call) goja.Value {
		replacer, hasReplacer := goja.AssertFunction(c.Argument(1))
		counter := c.function(builtin{"", func(c call) goja.Value {
			value := c.Argument(1)
			if hasReplacer {
				value = must(replacer(c.This, c.Arguments...))
			}
			c.charge(jsonValuePrice + price.Bytes(textLength(value)))
			return value
		}})
		c.charge(2 * price.Allocation)
		text := c.invoke(original, json, c.Argument(0), counter, c.Argument(2))
		if isArray(c.Argument(1)) { // a list of names, which gives no more than has just been paid for
			return c.invoke(original, json, c.Arguments...)
		}
		return text
	}})
}
