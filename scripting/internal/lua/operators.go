package lua

import (
	"math"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"github.com/pachost/pachost/scripting/internal/fmath"
	"github.com/pachost/pachost/scripting/internal/price"
)

// operatorHelpers are the helpers of the tree pass that every chunk shares.
var operatorHelpers = []builtin{
	{flushName, func(c call) int {
		c.charge(0)
		return 0
	}},
	{spreadName, func(c call) int {
		c.charge(int64(c.GetTop()) * price.Element)
		return c.GetTop()
	}},
	// Left to itself, gopher-lua makes room for 32 entries at the first.
	{tableName, func(c call) int { return c.give(c.CreateTable(4, 1)) }},
	{lengthName, lengthOperator},
	{concatName, concatenate},
	{moduloName, arithmetic("__mod", 0, modulo)},
	{powerName, arithmetic("__pow", price.Power, fmath.Pow)},
}

// modulo is Lua's formula, which for large numbers differs from the exact remainder.
func modulo(a, b float64) float64 { return a - float64(math.Floor(a/b)*b) }

func lengthOperator(c call) int {
	switch value := c.Get(1).(type) {
	case *glua.LTable:
		return c.give(integer(c.length(value)))
	case glua.LString:
		return c.give(integer(len(value)))
	}
	method := c.metamethod(c.Get(1), "__len")
	if method == glua.LNil {
		c.raise(c.operandFailure("get length of", 0, c.Get(1).Type().String()))
	}
	return c.give(c.invoke(method, c.Get(1)))
}

func arithmetic(event string, cost int64, operate func(a, b float64) float64) func(call) int {
	return func(c call) int {
		left, right := c.Get(1), c.Get(2)
		if a, ok := left.(glua.LNumber); ok && cost == 0 {
			if b, ok := right.(glua.LNumber); ok {
				return c.giveNumber(operate(float64(a), float64(b)))
			}
		}
		a, leftFits := c.asNumber(left)
		b, rightFits := c.asNumber(right)
		if leftFits && rightFits {
			if cost > 0 {
				c.charge(cost)
			}
			return c.giveNumber(operate(a, b))
		}
		culprit := 0
		if leftFits {
			culprit = 1
		}
		return c.give(c.binaryMetamethod(event, left, right, func() *failure {
			return c.operandFailure(arithmeticVerb, culprit, c.Get(culprit+1).Type().String())
		}))
	}
}

func (c call) binaryMetamethod(event string, left, right glua.LValue, otherwise func() *failure) glua.LValue {
	method := c.metamethod(left, event)
	if method == glua.LNil {
		method = c.metamethod(right, event)
	}
	if method == glua.LNil {
		c.raise(otherwise())
	}
	return c.invoke(method, left, right)
}

// concatenate works from the right, as the operator does, and joins each run of strings and numbers at once.
func concatenate(c call) int {
	last := c.GetTop()
	for last > 1 {
		first := last + 1
		for first > 1 && glua.LVCanConvToString(c.Get(first-1)) {
			first--
		}
		if first < last {
			c.Replace(first, c.join(first, last))
			last = first
			continue
		}
		culprit := last - 1
		if glua.LVCanConvToString(c.Get(culprit)) {
			culprit = last
		}
		c.Replace(last-1, c.binaryMetamethod("__concat", c.Get(last-1), c.Get(last), func() *failure {
			return c.operandFailure("concatenate", culprit-1, c.Get(culprit).Type().String())
		}))
		last--
	}
	return c.give(c.Get(1))
}

func (c call) join(first, last int) glua.LValue {
	parts, size := make([]string, 0, concatRun), 0
	for i := first; i <= last; i++ {
		part, _ := c.asText(c.Get(i))
		parts, size = append(parts, part), size+len(part)
	}
	c.chargeBytes(size)
	return glua.LString(strings.Join(parts, ""))
}
