package js

import (
	"math"

	"github.com/dop251/goja"

	"github.com/pachost/pachost/scripting/internal/price"
)

const (
	perScanned = 0.5 // an item that is only compared
	perShifted = 1.0 / 16
	maxFlatten = 1000
)

var arrayMakerPrices = []priceRule{{"from", fromIterable, nil}}

// fromIterable also serves what has only a length.
func fromIterable(c call) {
	if len(c.Arguments) > 0 {
		c.Arguments[0] = c.items(c.Arguments[0])
	}
	perFirst(price.Allocation, price.Element)(c)
}

// listPrices are for the methods that arrays and typed arrays share.
var listPrices = []priceRule{
	{"indexOf lastIndexOf includes some every find findIndex findLast findLastIndex reverse copyWithin", perItem(perScanned), nil},
	{"forEach map filter reduce reduceRight fill toReversed with", perItem(price.Element), nil},
	{"slice", slicePrice, nil},
	{"sort toSorted", sortPrice, nil},
	{"join toLocaleString", joinPrice, perMade(perByte)},
}

var arrayPrices = append([]priceRule{
	{"shift", shiftPrice, nil},
	{"unshift splice", perItem(perScanned), nil},
	{"toSpliced", perItem(price.Element), nil},
	{"concat", func(c call) {
		perItem(price.Element)(c)
		for _, argument := range c.Arguments {
			if isArray(argument) {
				c.charge(price.Of(lengthOf(argument) * price.Element))
			}
		}
	}, nil},
	{"flat", func(c call) {
		depth := 1.0
		if !goja.IsUndefined(c.Argument(0)) {
			depth = sizeOf(c.Argument(0))
		}
		c.chargeNested(c.This.ToObject(c.rt), depth, 0)
	}, nil},
	{"flatMap", func(c call) {
		perItem(price.Element)(c)
		c.watchResults(0, func(result goja.Value) goja.Value {
			if isArray(result) {
				c.charge(price.Of(lengthOf(result) * price.Element))
			}
			return result
		})
	}, nil},
}, listPrices...)

// shiftPrice looks for holes in three places, since goja moves the items of an array with any one at a time.
func shiftPrice(c call) {
	list, length := c.This.ToObject(c.rt), int64(lengthOf(c.This))
	if isArray(list) && list.GetIdx(0) != nil && list.GetIdx(length/2) != nil && list.GetIdx(length-1) != nil {
		perItem(perShifted)(c)
	} else {
		perItem(price.Element)(c)
	}
}

// watchResults passes whatever a callback returns through a function.
func (c call) watchResults(i int, watch func(goja.Value) goja.Value) {
	if callback, ok := goja.AssertFunction(c.Argument(i)); ok {
		c.Arguments[i] = c.function(builtin{"", func(c call) goja.Value {
			c.charge(price.Call)
			return watch(must(callback(c.This, c.Arguments...)))
		}})
	}
}

// sliceLength is how many items or characters slice gives.
func (c call) sliceLength() float64 {
	length := lengthOf(c.This)
	bound := func(i int, otherwise float64) float64 {
		if !goja.IsNumber(c.Argument(i)) || goja.IsNaN(c.Argument(i)) {
			return otherwise
		}
		n := c.Argument(i).ToFloat()
		if n <= -1 {
			n += length
		}
		return max(0, min(n, length))
	}
	if goja.IsNaN(c.Argument(1)) {
		return 0
	}
	return max(0, bound(1, length)-bound(0, 0))
}

func slicePrice(c call) { c.charge(price.Allocation + price.Of(c.sliceLength()*price.Element)) }

func sortPrice(c call) {
	length := lengthOf(c.This)
	_, levels := math.Frexp(length)
	if !isFunction(c.Argument(0)) { // then each comparison makes two strings
		levels *= 3
	}
	c.charge(price.Allocation + price.Of(length*float64(levels)/2))
	c.watchResults(0, func(order goja.Value) goja.Value {
		if goja.IsNumber(order) && order.ToFloat() == 0 {
			return c.rt.ToValue(0) // goja takes -0 for "less", and so reorders equal items
		}
		return order
	})
}

func joinPrice(c call) {
	length := lengthOf(c.This)
	size := length * float64(textLength(c.Argument(0)))
	c.charge(1 + price.Of(2*length))
	if list, ok := c.This.(*goja.Object); ok && isArray(list) {
		for i := range int64(length) {
			size += float64(textLength(list.GetIdx(i)))
		}
	}
	c.checkText(size)
}

// chargeNested pays for flattening, and refuses the cycles on which goja would overflow Go's stack.
func (v *vm) chargeNested(list *goja.Object, depth float64, level int) {
	if level > maxFlatten {
		v.throw("RangeError", "Maximum call stack size exceeded")
	}
	length := lengthOf(list)
	v.charge(1 + price.Of(2*length))
	for i := int64(0); depth >= 1 && i < int64(length); i++ {
		if inner, ok := list.GetIdx(i).(*goja.Object); ok && (isArray(inner) || inner.ExportType() == proxyType) {
			v.chargeNested(inner, depth-1, level+1)
		}
	}
}

var bufferNames = []string{
	"ArrayBuffer", "Uint8Array", "Uint8ClampedArray", "Int8Array", "Uint16Array", "Int16Array", "Uint32Array", "Int32Array",
	"Float16Array", "Float32Array", "Float64Array", "BigInt64Array", "BigUint64Array",
}

var typedArrayPrices = append([]priceRule{{"set", perFirst(1, perScanned), nil}}, listPrices...)

func (v *vm) priceBuffers() {
	bytes := v.lookUp("Uint8Array")
	shared := bytes.Prototype()
	v.priceMethods(shared, arrayMakerPrices)
	v.priceMethods(shared.Get("prototype").(*goja.Object), typedArrayPrices)
	v.priceMethods(v.lookUp("ArrayBuffer.prototype"), []priceRule{{"slice", func(c call) {
		c.charge(price.Allocation + price.Of(sizeOf(c.This.ToObject(c.rt).Get("byteLength"))*perByte))
	}, nil}})
	for _, name := range []string{"transfer", "transferToFixedLength", "fromBase64", "fromHex", "setFromBase64", "setFromHex", "toBase64", "toHex"} {
		for _, holder := range []string{"ArrayBuffer.prototype", "Uint8Array", "Uint8Array.prototype"} {
			check(v.lookUp(holder).Delete(name)) // Node 20 has none of them
		}
	}
	for _, name := range bufferNames {
		itemBytes := max(1, sizeOf(v.lookUp(name).Get("BYTES_PER_ELEMENT")))
		v.guardConstructor(name, func(c call) {
			if source, ok := c.Argument(0).(*goja.Object); ok && name != "ArrayBuffer" {
				if isTypedArray(source) {
					perFirst(price.Allocation, perScanned)(c)
				} else {
					fromIterable(c)
				}
				return
			}
			if len(c.Arguments) > 0 {
				c.Arguments[0] = c.Arguments[0].ToNumber() // so that it cannot say one thing now and another later
			}
			c.charge(2*price.Allocation + price.Of(sizeOf(c.Argument(0))*itemBytes*perByte))
		}, 3, nil)
	}
}
