package js

import (
	"math"
	"math/big"

	"github.com/dop251/goja"

	"github.com/pachost/pachost/scripting/internal/fmath"
	"github.com/pachost/pachost/scripting/internal/price"
)

const (
	// maxDepth is how deep calls nest before a RangeError. goja's own limit cannot be caught, so it lies above; a call
	// through a getter, a constructor or a built-in takes several of its frames.
	maxDepth       = 10_000
	gojaDepth      = 8 * maxDepth
	entriesPerLook = 1024
	overflowPrice  = 20_000

	maxText = 1 << 26
	// joinedPerInstruction is the rate for +. goja copies a sum only when it is read, if ever, so a string can be
	// built a piece at a time.
	joinedPerInstruction = 128
	maxBigIntBits        = 1 << 20
)

// helpers are the functions that the tree pass calls, beside pay and enterFunction.
var helpers = []builtin{
	{joinedName, func(c call) goja.Value {
		c.charge(int64(c.checkedLength() / joinedPerInstruction))
		return c.Arguments[0]
	}},
	{templateName, func(c call) goja.Value {
		c.charge(price.Bytes(c.checkedLength()))
		return c.Arguments[0]
	}},
	{bigName, func(c call) goja.Value {
		if n, ok := asBigInt(c.Arguments[0]); ok {
			c.chargeBigInt(float64(n.BitLen()))
		}
		return c.Arguments[0]
	}},
	{powerName, power},
	{itemsName, func(c call) goja.Value { return c.items(c.Arguments[0]) }},
	{fieldsName, func(c call) goja.Value {
		touchesFields(0, 2)(c)
		return c.Arguments[0]
	}},
	{keysName, func(c call) goja.Value { // for...in lists them all before its first turn
		if object, ok := c.Arguments[0].(*goja.Object); ok && object.ExportType() != proxyType && !isArray(object) {
			c.keys(object)
		}
		return c.Arguments[0]
	}},
	{declareName, func(c call) goja.Value {
		c.readers[c.Arguments[0].String()], _ = goja.AssertFunction(c.Arguments[1])
		return nil
	}},
}

// pay is called so often that it is a plain function of goja's, and not a builtin.
func (v *vm) pay(c goja.FunctionCall) goja.Value {
	amount := c.Arguments[0].ToInteger()
	if v.profiler != nil {
		segment := v.script.segments[amount]
		v.profiler.Record(segment, 1)
		amount, v.inSegments = segment.Price, v.inSegments+segment.Price
	}
	if !v.Meter.Charge(amount) {
		v.abort()
	}
	return c.Arguments[0]
}

func (v *vm) enterFunction(c goja.FunctionCall) goja.Value {
	if v.entries++; v.entries%entriesPerLook == 0 {
		v.checkDepth()
	}
	return v.pay(c)
}

func (v *vm) checkDepth() {
	if v.stack = v.rt.CaptureCallStack(gojaDepth, v.stack[:0]); len(v.stack) > maxDepth {
		v.charge(overflowPrice)
		v.throw("RangeError", "Maximum call stack size exceeded")
	}
}

func (c call) checkedLength() int {
	length := c.Arguments[0].(goja.String).Length()
	c.checkText(float64(length))
	return length
}

func (v *vm) checkText(length float64) {
	if length > maxText {
		v.throw("RangeError", "Invalid string length")
	}
}

func asBigInt(value goja.Value) (*big.Int, bool) {
	if !goja.IsBigInt(value) {
		return nil, false
	}
	return value.Export().(*big.Int), true
}

// chargeBigInt pays for one multiplication that gives so many bits.
func (v *vm) chargeBigInt(bits float64) {
	if bits > maxBigIntBits {
		v.throw("RangeError", "Maximum BigInt size exceeded")
	}
	words := bits / 64
	v.charge(2 + price.Of(words*math.Sqrt(words)/4))
}

func power(c call) goja.Value {
	base, baseIsBig := asBigInt(c.Arguments[0])
	exponent, exponentIsBig := asBigInt(c.Arguments[1])
	if !baseIsBig || !exponentIsBig {
		c.charge(price.Power)
		return c.number(pow(c.Arguments[0].ToFloat(), c.Arguments[1].ToFloat()))
	}
	if exponent.Sign() < 0 {
		c.throw("RangeError", "Exponent must be non-negative")
	}
	times, _ := exponent.Float64()
	if c.chargeBigInt(float64(exponent.BitLen())); base.BitLen() > 1 {
		c.chargeBigInt(float64(base.BitLen()) * times)
	}
	return c.rt.ToValue(new(big.Int).Exp(base, exponent, nil))
}

// pow differs from C's where the base is 1 or -1.
func pow(x, y float64) float64 {
	if math.Abs(x) == 1 && (math.IsInf(y, 0) || math.IsNaN(y)) {
		return math.NaN()
	}
	return fmath.Pow(x, y)
}
