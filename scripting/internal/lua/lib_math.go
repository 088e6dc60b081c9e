package lua

import (
	"math"

	glua "github.com/yuin/gopher-lua"

	"github.com/pachost/pachost/scripting/internal/fmath"
	"github.com/pachost/pachost/scripting/internal/price"
)

const largestInteger = 1 << 53

func setMathConstants(library *table) {
	library.setField("pi", number(math.Pi))
	library.setField("huge", number(math.Inf(1)))
	library.setField("maxinteger", number(largestInteger))
	library.setField("mininteger", number(-largestInteger))
}

func unary(name string, f func(float64) float64) builtin {
	return builtin{name, func(c call) int { return c.giveNumber(f(c.number(1))) }}
}

func portable(name string, f func(float64) float64) builtin {
	return builtin{name, func(c call) int {
		c.charge(price.MathsOf(c.number(1)))
		return c.giveNumber(f(c.number(1)))
	}}
}

func binary(name string, cost int64, f func(a, b float64) float64) builtin {
	return builtin{name, func(c call) int {
		c.charge(cost)
		return c.giveNumber(f(c.number(1), c.number(2)))
	}}
}

func extreme(name string, beats func(a, b float64) bool) builtin {
	return builtin{name, func(c call) int {
		best := c.number(1)
		for i := 2; i <= c.count(); i++ {
			if n := c.number(i); beats(n, best) {
				best = n
			}
		}
		return c.giveNumber(best)
	}}
}

var mathLibrary = []builtin{
	unary("abs", math.Abs), unary("ceil", math.Ceil), unary("floor", math.Floor), unary("sqrt", math.Sqrt),
	unary("deg", func(x float64) float64 { return x / (math.Pi / 180) }),
	unary("rad", func(x float64) float64 { return x * (math.Pi / 180) }),
	portable("exp", fmath.Exp), portable("log10", fmath.Log10),
	portable("sin", fmath.Sin), portable("cos", fmath.Cos), portable("tan", fmath.Tan),
	portable("asin", fmath.Asin), portable("acos", fmath.Acos),
	portable("sinh", fmath.Sinh), portable("cosh", fmath.Cosh), portable("tanh", fmath.Tanh),
	binary("atan2", price.Maths, fmath.Atan2), binary("pow", price.Power, fmath.Pow),
	extreme("max", func(a, b float64) bool { return a > b }), extreme("min", func(a, b float64) bool { return a < b }),
	{"fmod", remainder}, {"mod", remainder},
	{"atan", func(c call) int {
		if c.charge(price.Maths); c.has(2) {
			return c.giveNumber(fmath.Atan2(c.number(1), c.number(2)))
		}
		return c.giveNumber(fmath.Atan(c.number(1)))
	}},
	{"log", func(c call) int {
		switch c.charge(price.Maths); {
		case !c.has(2):
			return c.giveNumber(fmath.Log(c.number(1)))
		case c.number(2) == 2:
			return c.giveNumber(fmath.Log2(c.number(1)))
		case c.number(2) == 10:
			return c.giveNumber(fmath.Log10(c.number(1)))
		}
		return c.giveNumber(fmath.Log(c.number(1)) / fmath.Log(c.number(2)))
	}},
	{"modf", func(c call) int {
		whole, fraction := math.Modf(c.number(1))
		if math.IsInf(whole, 0) {
			fraction = 0
		}
		return c.giveAll(number(whole), number(fraction))
	}},
	{"frexp", func(c call) int {
		fraction, exponent := math.Frexp(c.number(1))
		return c.giveAll(number(fraction), integer(exponent))
	}},
	{"ldexp", func(c call) int { return c.giveNumber(math.Ldexp(c.number(1), c.integer(2))) }},
	{"tointeger", func(c call) int {
		if !isInteger(c.value(1)) {
			return c.give(glua.LNil)
		}
		return c.give(c.arg(1))
	}},
	{"type", func(c call) int {
		switch {
		case c.value(1).Type() != glua.LTNumber:
			return c.give(glua.LNil)
		case isInteger(c.arg(1)):
			return c.giveText("integer")
		}
		return c.giveText("float")
	}},
	{"random", random},
	{"randomseed", func(c call) int {
		c.vm.Reseed(c.number(1))
		return 0
	}},
}

func isInteger(value glua.LValue) bool {
	n, ok := value.(glua.LNumber)
	return ok && math.Abs(float64(n)) <= largestInteger && float64(n) == math.Trunc(float64(n))
}

// random scales one draw as a JavaScript bot would, so that the same bot plays the same game in both languages.
func random(c call) int {
	draw, low := c.vm.Random.Float64(), 1
	switch c.count() {
	case 0:
		return c.giveNumber(draw)
	case 1:
	case 2:
		low = c.integer(1)
	default:
		c.fail("wrong number of arguments")
	}
	high := c.integer(c.count())
	if high < low {
		c.badArgument(c.count(), "interval is empty")
	}
	return c.giveNumber(math.Floor(draw*float64(high-low+1)) + float64(low))
}

// bitLibrary is the part of Lua 5.2's bit32 that stands in for the operators of Lua 5.3.
var bitLibrary = []builtin{
	bitwise("band", math.MaxUint32, func(a, b uint32) uint32 { return a & b }),
	bitwise("bor", 0, func(a, b uint32) uint32 { return a | b }),
	bitwise("bxor", 0, func(a, b uint32) uint32 { return a ^ b }),
	{"bnot", func(c call) int { return c.giveNumber(float64(^uint32(c.integer(1)))) }},
	{"lshift", func(c call) int { return c.shift(c.integer(2)) }},
	{"rshift", func(c call) int { return c.shift(-c.integer(2)) }},
}

func bitwise(name string, start uint32, combine func(a, b uint32) uint32) builtin {
	return builtin{name, func(c call) int {
		bits := start
		for i := 1; i <= c.count(); i++ {
			bits = combine(bits, uint32(c.integer(i)))
		}
		return c.giveNumber(float64(bits))
	}}
}

func (c call) shift(left int) int {
	if left < 0 {
		return c.giveNumber(float64(uint32(c.integer(1)) >> -left))
	}
	return c.giveNumber(float64(uint32(c.integer(1)) << left))
}

func remainder(c call) int {
	a, b := c.number(1), c.number(2)
	_, steps := math.Frexp(a / b) // Mod takes one for each bit of the quotient
	if math.IsInf(a/b, 0) {
		steps = 2048
	}
	c.charge(int64(max(0, steps) / 4))
	return c.giveNumber(math.Mod(a, b))
}
