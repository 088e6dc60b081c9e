// Package fmath holds the functions of package math whose results vary with the CPU, in a form whose results do not.
//
// Everything is worked out to about 70 bits and rounded once, so a result is exact where it can be and almost always
// correctly rounded. Every product is wrapped in float64, or is an explicit FMA, so that no compiler may fuse it.
// Infinities, zeros and NaN are treated as package math treats them.
package fmath

import "math"

// A wide number is the sum of two floats, the second below the last bit of the first.
type wide struct{ hi, lo float64 }

var (
	one    = wide{1, 0}
	ln2    = wide{0.6931471805599453, 2.3190468138462996e-17}
	ln10   = wide{2.302585092994046, -2.1707562233822494e-16}
	halfPi = wide{1.5707963267948966, 6.123233995736766e-17}
)

// steps is how many entries a table has for each unit of its argument.
const steps = 64

// tiny is the size below which sin, tan, expm1 and their kin round to their argument.
const tiny = 0x1p-54

func exact(x float64) wide { return wide{x, 0} }

func sum(a, b float64) wide {
	hi := a + b
	part := hi - a
	return wide{hi, (a - (hi - part)) + (b - part)}
}

// orderedSum is sum for |a| >= |b|.
func orderedSum(a, b float64) wide {
	hi := a + b
	return wide{hi, b - (hi - a)}
}

func product(a, b float64) wide {
	hi := float64(a * b)
	return wide{hi, math.FMA(a, b, -hi)}
}

func (a wide) neg() wide { return wide{-a.hi, -a.lo} }

// scale multiplies by a power of two, or by its negative.
func (a wide) scale(by float64) wide { return wide{float64(a.hi * by), float64(a.lo * by)} }

func (a wide) add(b wide) wide {
	s := sum(a.hi, b.hi)
	return sum(s.hi, s.lo+(a.lo+b.lo))
}

func (a wide) sub(b wide) wide { return a.add(b.neg()) }

func (a wide) mul(b wide) wide {
	p := product(a.hi, b.hi)
	return orderedSum(p.hi, p.lo+(float64(a.hi*b.lo)+float64(a.lo*b.hi)))
}

func (a wide) div(b wide) wide {
	q := a.hi / b.hi
	rest := math.FMA(-q, b.hi, a.hi) + (a.lo - float64(q*b.lo))
	return orderedSum(q, rest/b.hi)
}

func (a wide) sqrt() wide {
	if a.hi == 0 {
		return a
	}
	root := math.Sqrt(a.hi)
	return orderedSum(root, (math.FMA(-root, root, a.hi)+a.lo)/(root+root))
}

// shift rounds a times 2^k, once, even where the result is subnormal.
func (a wide) shift(k int) float64 {
	result := math.Ldexp(a.hi, k)
	if math.Abs(result) >= 0x1p-1022 {
		return result
	}
	rest := a.sub(exact(math.Ldexp(result, -k)))
	return result + math.Ldexp(rest.hi, k)
}

// polynomial is c[0] + c[1]x + c[2]x² and so on.
func polynomial(x float64, c ...float64) float64 {
	total := c[len(c)-1]
	for i := len(c) - 2; i >= 0; i-- {
		total = c[i] + float64(total*x)
	}
	return total
}

// arcSeries is atanh(x) for sign 1 and atan(x) for sign -1, for |x| below 1/64.
func arcSeries(x wide, sign float64) wide {
	square := x.mul(x).scale(sign)
	tail := float64(square.hi * polynomial(square.hi, 1.0/5, 1.0/7, 1.0/9, 1.0/11, 1.0/13))
	third := wide{1.0 / 3, 1.850371707708594e-17}
	return x.add(x.mul(square).mul(third.add(exact(tail))))
}

// taylor sums the terms of exp(x) in four parts, by their powers modulo 4. It is slow, and only fills tables.
func taylor(x wide) (parts [4]wide) {
	term := one
	for n := range 28 {
		parts[n%4] = parts[n%4].add(term)
		term = term.mul(x).div(exact(float64(n + 1)))
	}
	return parts
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
