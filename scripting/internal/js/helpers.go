package js

import (
	"math"
	"math/big"
	"slices"

	"github.com/dop251/goja"

	"github.com/pachost/pachost/scripting/internal/fmath"
	"github.com/pachost/pachost/scripting/internal/price"
)

const (
	maxText = 1 << 26
	// joinedPerInstruction is the rate for +. goja copies a sum only when it is read, if ever, so a string can be
	// built a piece at a time.
	joinedPerInstruction = 128
	maxBigIntBits        = 1 << 20
)

// The names that the tree pass adds. No source can spell them.
const (
	payName   = "%pay"
	enterName = "%enter"

	joinedName   = "%joined"
	templateName = "%template"
	bigName      = "%big"
	calledName   = "%called"
	discardName  = "%discard"
	orderName    = "%order"

	powerName     = "%power"
	itemsName     = "%items"
	restName      = "%rest"
	sourceName    = "%source"
	copiedName    = "%copied"
	fieldsName    = "%fields"
	keysName      = "%keys"
	unpackName    = "%unpack"
	resultName    = "%result"
	loopName      = "%loop"
	eachName      = "%each"
	entriesName   = "%entries"
	listingName   = "%listing"
	turnName      = "%turn"
	callbackName  = "%callback"
	constructName = "%construct"
	declareName   = "%declare"

	textField      = "%text" // of the watchers that care only for long strings
	callbackPrefix = "%callback "
	globalPrefix   = "%global "
	valueName      = "%value" // a scratch variable, which is read before any of the script's code can run
)

// watchers are what the tree pass assigns values to.
var watchers = []struct {
	name  string
	watch func(*vm, goja.Value)
}{
	{joinedName, func(v *vm, sum goja.Value) {
		if length := textLength(sum); length >= joinedPerInstruction {
			v.checkText(float64(length))
			v.charge(int64(length / joinedPerInstruction))
		}
	}},
	{templateName, func(v *vm, text goja.Value) {
		v.checkText(float64(textLength(text)))
		v.charge(price.Bytes(textLength(text)))
	}},
	{bigName, func(v *vm, result goja.Value) {
		if n, ok := asBigInt(result); ok {
			v.chargeBigInt(float64(n.BitLen()))
		}
	}},
	{calledName, func(v *vm, _ goja.Value) { v.usedCallbacks = max(0, v.usedCallbacks-1) }},
	{orderName, func(v *vm, compare goja.Value) { v.ascending = compare }},
	{discardName, func(v *vm, removed goja.Value) {
		if v.isFresh(removed, "splice") {
			v.recycle(removed.(*goja.Object))
		}
	}},
}

// helpers are the functions that the tree pass calls.
var helpers = []builtin{
	{powerName, power},
	{itemsName, func(c call) goja.Value { return c.paidItems(c.Arguments[0], 0, true) }},
	{restName, func(c call) goja.Value { return c.paidItems(c.Arguments[0], 0, false) }},
	{sourceName, func(c call) goja.Value { // the value of an assignment with a rest
		if paid, isPaid := dynamicOf(c.Arguments[0]).(*paidIterable); isPaid {
			return paid.source
		}
		return c.Arguments[0]
	}},
	{copiedName, func(c call) goja.Value {
		c.charge(price.Of(lengthOf(c.Arguments[0]) * price.Element))
		return nil
	}},
	{fieldsName, func(c call) goja.Value {
		c.chargeFields(c.Arguments[0], 2)
		return c.Arguments[0]
	}},
	{keysName, func(c call) goja.Value { // for...in lists them all before its first turn
		if object, ok := c.Arguments[0].(*goja.Object); ok && object.ExportType() != proxyType && !isArray(object) {
			c.keys(object)
		}
		return c.Arguments[0]
	}},
	{unpackName, func(c call) goja.Value { return c.unpack(c.Arguments[0], c.count(1)) }},
	{resultName, func(c call) goja.Value { return c.result(c.count(0), c.Arguments[1:]) }},
	{loopName, func(c call) goja.Value {
		return c.loopOver(c.Arguments[0], c.Arguments[1].ToBoolean(), c.Arguments[2].String())
	}},
	{eachName, func(c call) goja.Value { return c.newCursor(c.Arguments).object }},
	{entriesName, func(c call) goja.Value { return c.loopOverEntries(c.Arguments[0]) }},
	{listingName, func(c call) goja.Value {
		return c.loopOverListing(c.Arguments[0], c.Arguments[1].String(), c.Arguments[2])
	}},
	{turnName, func(c call) goja.Value { return c.turn(c.Arguments[0], c.count(1), c.count(2), c.Arguments[3]) }},
	{callbackName, func(c call) goja.Value {
		return c.takeCallback(c.count(0), c.Arguments[1], c.Arguments[2], c.Arguments[3:])
	}},
	{constructName, func(c call) goja.Value { return must(c.rt.New(c.Arguments[0], slices.Clone(c.Arguments[1:])...)) }},
	{declareName, func(c call) goja.Value {
		c.readers[c.Arguments[0].String()] = callable(c.Arguments[1])
		return nil
	}},
}

// count reads a number that the tree pass has written.
func (c call) count(i int) int { return int(c.Arguments[i].ToInteger()) }

func helperNames() []string {
	names := []string{payName, enterName}
	for _, w := range watchers {
		names = append(names, w.name)
	}
	for _, h := range helpers {
		names = append(names, h.name)
	}
	return names
}

// helperValues are in the order of their names.
func (v *vm) helperValues() []goja.Value {
	values := []goja.Value{v.rt.NewDynamicObject(&payer{vm: v}), v.rt.NewDynamicObject(&payer{vm: v, enters: true})}
	for _, w := range watchers {
		values = append(values, v.rt.NewDynamicObject(&watcher{vm: v, watch: w.watch}))
	}
	for _, h := range helpers {
		values = append(values, v.function(h))
	}
	return values
}

// result fills the one array or object that stands for a returned literal.
func (v *vm) result(site int, values []goja.Value) *goja.Object {
	keys := v.script.results[site]
	switch {
	case v.results[site] == nil && keys == nil:
		v.results[site] = v.arrayWith(values...)
	case keys == nil:
		refill(v.results[site], values...)
	case v.results[site] == nil:
		v.results[site] = v.rt.NewObject()
		for i, key := range keys {
			put(v.results[site], key, values[i])
		}
	default:
		for i, key := range keys {
			check(v.results[site].Set(key, values[i]))
		}
	}
	return v.results[site]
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
	for i, operand := range c.Arguments {
		if _, isObject := operand.(*goja.Object); isObject {
			c.Arguments[i] = c.invoke(c.toNumeric, goja.Undefined(), operand)
		}
	}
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
