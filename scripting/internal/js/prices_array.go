package js

import (
	"math"
	"reflect"
	"strings"

	"github.com/dop251/goja"

	"github.com/pachost/pachost/scripting/internal/price"
)

const (
	perScanned = 0.5 // an item that is only compared
	perShifted = 1.0 / 16
	// impossibleLength is more than Go would try to allocate, so that goja raises an error at once.
	impossibleLength = 1 << 49
	maxFlatten       = 1000
)

var arrayMakerPrices = []priceRule{{"from", fromIterable, nil}}

// fromIterable also serves what has only a length.
func fromIterable(c call) {
	if c.charge(price.Allocation); len(c.Arguments) > 0 && !c.lacksCallback(1) {
		c.Arguments[0] = c.paidList(c.Arguments[0], price.Element, len(c.Arguments) == 1)
	}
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
	{"push pop", nil, nil},
	{"shift", shiftPrice, nil},
	{"unshift splice", perItem(perScanned), nil},
	{"toSpliced", toSplicedPrice, nil},
	{"concat", concatPrice, nil},
	{"flat", func(c call) {
		list, depth := c.This.ToObject(c.rt), 1.0
		if !goja.IsUndefined(c.Argument(0)) {
			depth = c.amount()
		}
		c.chargeNested(list, depth, 0)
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
	isHole := func(i int64) bool {
		if a := storageOf(list); a != nil {
			return i < 0 || i >= int64(len(a.values)) || a.values[i] == nil
		}
		return list.GetIdx(i) == nil
	}
	if isArray(list) && !isHole(0) && !isHole(length/2) && !isHole(length-1) {
		perItem(perShifted)(c)
	} else {
		perItem(price.Element)(c)
	}
}

// toSplicedPrice leaves a result that is too long for an array to goja's error.
func toSplicedPrice(c call) {
	if len(c.Arguments) < 3 || !goja.IsNumber(c.Arguments[1]) ||
		lengthOf(c.This)+float64(len(c.Arguments)-2)-sizeOf(c.Arguments[1]) <= math.MaxUint32 {
		perItem(price.Element)(c)
	}
}

// lacksCallback reports whether an argument that may be a function or be left out is neither, which a method checks first.
func (c call) lacksCallback(i int) bool {
	return !goja.IsUndefined(c.Argument(i)) && !isFunction(c.Argument(i))
}

// watchResults passes whatever a callback returns through a function.
func (c call) watchResults(i int, watch func(goja.Value) goja.Value) {
	if callback := callable(c.Argument(i)); callback != nil {
		c.Arguments[i] = c.function(builtin{"", func(c call) goja.Value {
			c.charge(price.Call)
			return watch(orUndefined(callback(c.FunctionCall)))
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

func concatPrice(c call) {
	c.charge(1)
	for _, list := range append([]goja.Value{c.This}, c.Arguments...) {
		if isArray(list) {
			c.charge(price.Of(lengthOf(list) * price.Element))
		}
	}
}

// chargeSort pays for all of a sort but the calls of its comparison.
func (c call) chargeSort() {
	length, levels := lengthOf(c.This), 1
	if !isFunction(c.Argument(0)) { // then each comparison makes two strings
		_, levels = math.Frexp(length)
		levels *= 3
	}
	c.charge(price.Allocation + price.Of(length*float64(levels)/2))
}

func sortPrice(c call) {
	if c.lacksCallback(0) {
		return
	}
	c.chargeSort()
	c.watchResults(0, func(order goja.Value) goja.Value {
		if goja.IsNumber(order) && order.ToFloat() == 0 {
			return c.integer(0) // goja takes -0 for "less", and so reorders equal items
		}
		return order
	})
}

// joinPrice is that of Lua's table.concat for each item that is a string or a whole number, and twice that for any other.
func joinPrice(c call) {
	length := lengthOf(c.This)
	size, others := length*float64(textLength(c.Argument(0))), length
	if a := arrayOf(c.This); a != nil {
		for _, item := range a.values {
			if size += float64(textLength(item)); item != nil && (goja.IsString(item) || item.ExportType() == integerType) {
				others--
			}
		}
	}
	c.charge(1 + price.Of(length+others))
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

var bufferType = reflect.TypeFor[goja.ArrayBuffer]()

var bufferNames = []string{
	"ArrayBuffer", "Uint8Array", "Uint8ClampedArray", "Int8Array", "Uint16Array", "Int16Array", "Uint32Array", "Int32Array",
	"Float16Array", "Float32Array", "Float64Array", "BigInt64Array", "BigUint64Array",
}

var typedArrayPrices = append([]priceRule{{"set", perFirst(1, perScanned), nil}}, listPrices...)

func isTyped(value goja.Value) bool {
	object, ok := value.(*goja.Object)
	return ok && isTypedArray(object)
}

func (v *vm) priceBuffers() {
	bytes := v.lookUp("Uint8Array")
	shared := bytes.Prototype()
	v.priceMethods(shared, arrayMakerPrices)
	v.priceMethods(shared.Get("prototype").(*goja.Object), typedArrayPrices, searches(isTyped)...)
	v.priceMethods(v.lookUp("ArrayBuffer.prototype"), []priceRule{{"slice", func(c call) {
		c.charge(price.Allocation + price.Of(sizeOf(c.This.ToObject(c.rt).Get("byteLength"))*perByte))
	}, nil}})
	for _, name := range strings.Fields("transfer transferToFixedLength fromBase64 fromHex setFromBase64 setFromHex toBase64 toHex") {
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
					c.charge(price.Allocation)
					if source.ExportType() != bufferType {
						c.Arguments[0] = c.paidList(source, price.Element, true)
					}
				}
				return
			}
			if len(c.Arguments) > 0 {
				c.Arguments[0] = c.Arguments[0].ToNumber() // so that it cannot say one thing now and another later
			}
			if c.charge(2 * price.Allocation); sizeOf(c.Argument(0)) < impossibleLength {
				c.charge(price.Of(sizeOf(c.Argument(0)) * itemBytes * perByte))
			}
		}, 3, nil)
	}
}
