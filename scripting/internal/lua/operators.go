package lua

import (
	"math"

	glua "github.com/yuin/gopher-lua"

	"github.com/pachost/pachost/scripting/internal/fmath"
	"github.com/pachost/pachost/scripting/internal/price"
)

// operatorHelpers are the helpers of the tree pass that every chunk shares.
var operatorHelpers = []builtin{
	{spreadName, func(c call) int {
		c.charge(int64(c.count()) * price.Element)
		return c.count()
	}},
	{concatName, concatenate},
	{moduloName, func(c call) int { return c.give(c.vm.modulo(c.arg(1), c.arg(2))) }},
	{powerName, func(c call) int {
		return c.give(c.arithmetic(powerEvent, c.arg(1), c.arg(2), func(a, b float64) float64 {
			c.charge(price.Power)
			return fmath.Pow(a, b)
		}))
	}},
}

// modulo is Lua's formula, which for large numbers differs from the exact remainder.
func modulo(a, b float64) float64 { return a - float64(math.Floor(a/b)*b) }

func (v *vm) modulo(left, right glua.LValue) glua.LValue {
	if a, ok := left.(glua.LNumber); ok {
		if b, ok := right.(glua.LNumber); ok {
			return number(modulo(float64(a), float64(b)))
		}
	}
	return v.here().arithmetic(moduloEvent, left, right, modulo)
}

func (c call) lengthOf(value glua.LValue) glua.LValue {
	switch value := value.(type) {
	case *glua.LTable:
		return integer(c.length(tableOf(value)))
	case glua.LString:
		return integer(len(value))
	}
	method := c.vm.metamethod(value, lengthEvent)
	if isNil(method) {
		c.raise(c.operandFailure("get length of", 0, value.Type().String()))
	}
	return c.vm.invoke(method, value)
}

func (c call) arithmetic(event *name, left, right glua.LValue, operate func(a, b float64) float64) glua.LValue {
	a, leftFits := c.asNumber(left)
	b, rightFits := c.asNumber(right)
	if leftFits && rightFits {
		return number(operate(a, b))
	}
	return c.arithmeticMetamethod(event, left, right, leftFits)
}

func (c call) arithmeticMetamethod(event *name, left, right glua.LValue, leftFits bool) glua.LValue {
	return c.binaryMetamethod(event, left, right, func() *failure {
		if leftFits {
			return c.operandFailure(arithmeticVerb, 1, right.Type().String())
		}
		return c.operandFailure(arithmeticVerb, 0, left.Type().String())
	})
}

// textMetamethods are what gopher-lua finds on strings, and no script can see. Without them it would read numbers as Go
// does. They pass the rest on to the metatable that scripts do see.
var textMetamethods = []builtin{
	{"__call", func(c call) int {
		method := c.vm.metamethod(c.arg(1), callEvent)
		if isNil(method) {
			c.raise(c.callFailure(c.arg(1)))
		}
		count := c.count()
		c.push(method)
		c.callPushed(c.giveAll(c.all()[:count]...), glua.MultRet)
		return c.count() - count
	}},
	{"__unm", func(c call) int {
		if n, ok := c.asNumber(c.arg(1)); ok {
			return c.giveNumber(-n)
		}
		return c.give(c.arithmeticMetamethod(negateEvent, c.arg(1), c.arg(1), false))
	}},
	onText("__add", func(a, b float64) float64 { return a + b }), onText("__sub", func(a, b float64) float64 { return a - b }),
	onText("__mul", func(a, b float64) float64 { return a * b }), onText("__div", func(a, b float64) float64 { return a / b }),
}

// onText reads text at no charge, since these operators have never cost more for it.
func onText(text string, operate func(a, b float64) float64) builtin {
	event := newName(text)
	read := func(value glua.LValue) (float64, bool) {
		if text, ok := value.(glua.LString); ok {
			return parseNumber(string(text))
		}
		n, ok := value.(glua.LNumber)
		return float64(n), ok
	}
	return builtin{text, func(c call) int {
		a, leftFits := read(c.arg(1))
		if b, rightFits := read(c.arg(2)); leftFits && rightFits {
			return c.giveNumber(operate(a, b))
		}
		return c.give(c.arithmeticMetamethod(event, c.arg(1), c.arg(2), leftFits))
	}}
}

func (c call) binaryMetamethod(event *name, left, right glua.LValue, otherwise func() *failure) glua.LValue {
	method := c.vm.metamethod(left, event)
	if isNil(method) {
		method = c.vm.metamethod(right, event)
	}
	if isNil(method) {
		c.raise(otherwise())
	}
	return c.vm.invoke(method, left, right)
}

// isText reports whether a value is a string, or a number, which may stand for one.
func isText(value glua.LValue) bool {
	switch value.(type) {
	case glua.LString, glua.LNumber:
		return true
	}
	return false
}

// concatenate works from the right, as the operator does, and joins each run of strings and numbers at once.
func concatenate(c call) int {
	last := c.count()
	for last > 1 {
		first := last + 1
		for first > 1 && isText(c.arg(first-1)) {
			first--
		}
		if first < last {
			c.thread.set(c.base+first-1, c.join(first, last))
			last = first
			continue
		}
		culprit := last - 1
		if isText(c.arg(culprit)) {
			culprit = last
		}
		c.thread.set(c.base+last-2, c.binaryMetamethod(concatEvent, c.arg(last-1), c.arg(last), func() *failure {
			return c.operandFailure("concatenate", culprit-1, c.arg(culprit).Type().String())
		}))
		last--
	}
	return c.give(c.arg(1))
}

func (c call) join(first, last int) glua.LValue {
	const short = 64
	parts, size := c.all()[first-1:last], 0
	for _, part := range parts {
		if text, ok := part.(glua.LString); ok {
			size += len(text)
		}
	}
	c.chargeBytes(size) // before a long string is made
	var room [short]byte
	text := room[:0]
	if size > short {
		text = make([]byte, 0, size+len(parts)*longestNumber)
	}
	for _, part := range parts {
		if n, ok := part.(glua.LNumber); ok {
			c.chargeForText(n)
			text = appendNumber(text, float64(n))
		} else {
			text = append(text, part.(glua.LString)...)
		}
	}
	c.charge(price.Bytes(len(text)) - price.Bytes(size))
	return glua.LString(text)
}
