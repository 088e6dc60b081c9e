package fmath

import "math"

// powersOfTwo holds 2^(i/steps).
var powersOfTwo = func() (table [steps]wide) {
	for i := range table {
		parts := taylor(ln2.mul(exact(float64(i) / steps)))
		table[i] = parts[0].add(parts[1]).add(parts[2]).add(parts[3])
	}
	return table
}()

// logs holds log(1 + i/steps).
var logs = func() (table [steps + 1]wide) {
	for i := 1; i < steps; i++ {
		table[i] = table[i-1].add(arcSeries(one.div(exact(float64(2*(steps+i)-1))), 1).scale(2))
	}
	table[steps] = ln2
	return table
}()

// expRange is past the point where exp overflows or vanishes.
const expRange = 800

// exp is e^x as fraction times 2^k, for |x| up to expRange.
func exp(x wide) (fraction wide, k int) {
	n := math.Round(float64(x.hi * (steps / math.Ln2)))
	base := powersOfTwo[int(n)&(steps-1)]
	return base.add(base.mul(expm1Series(x.sub(ln2.mul(exact(n / steps)))))), int(n) >> 6
}

// expm1Series is e^x - 1 for |x| below 1/128.
func expm1Series(x wide) wide {
	square := x.mul(x)
	tail := float64(x.hi * polynomial(x.hi, 1.0/6, 1.0/24, 1.0/120, 1.0/720, 1.0/5040, 1.0/40320))
	return x.add(square.mul(orderedSum(0.5, tail)))
}

// expm1 is e^x - 1 for |x| up to 100.
func expm1(x float64) wide {
	if math.Abs(x) < 1.0/128 {
		return expm1Series(exact(x))
	}
	fraction, k := exp(exact(x))
	return fraction.scale(math.Ldexp(1, k)).sub(one)
}

// log is the logarithm of a finite, positive number.
func log(x wide) wide {
	fraction, k := math.Frexp(x.hi)
	m := wide{fraction + fraction, math.Ldexp(x.lo, 1-k)}
	i := math.Round(float64((m.hi - 1) * steps))
	nearest := exact(1 + float64(i/steps))
	rest := arcSeries(m.sub(nearest).div(m.add(nearest)), 1).scale(2)
	return ln2.mul(exact(float64(k - 1))).add(logs[int(i)]).add(rest)
}

// Exp is e^x.
func Exp(x float64) float64 {
	if math.IsNaN(x) {
		return x
	}
	return roundedExp(exact(x))
}

func roundedExp(x wide) float64 {
	switch {
	case x.hi > expRange:
		return math.Inf(1)
	case x.hi < -expRange:
		return 0
	}
	fraction, k := exp(x)
	return fraction.shift(k)
}

// Expm1 is e^x - 1.
func Expm1(x float64) float64 {
	switch size := math.Abs(x); {
	case size < tiny:
		return x
	case size < 100:
		return expm1(x).hi
	}
	return Exp(x) - 1
}

// Log is the natural logarithm.
func Log(x float64) float64 { return logTo(one, x) }

// Log2 is the binary logarithm.
func Log2(x float64) float64 { return logTo(ln2, x) }

// Log10 is the decimal logarithm.
func Log10(x float64) float64 { return logTo(ln10, x) }

func logTo(logOfBase wide, x float64) float64 {
	if x <= 0 || !isFinite(x) {
		return math.Log(x)
	}
	return log(exact(x)).div(logOfBase).hi
}

// Log1p is log(1 + x).
func Log1p(x float64) float64 {
	if x <= -1 || math.Abs(x) < tiny || !isFinite(x) {
		return math.Log1p(x)
	}
	return log(sum(1, x)).hi
}

// Pow is x^y.
func Pow(x, y float64) float64 {
	size, whole := math.Abs(x), y == math.Trunc(y)
	switch {
	case y == 2:
		return float64(x * x)
	case x == 0 || y == 0 || y == 0.5 || !isFinite(x) || !isFinite(y):
		return math.Pow(x, y)
	case x < 0 && !whole:
		return math.NaN()
	case whole && y > 0 && y <= 64 && size > 0x1p-14 && size < 0x1p14:
		return wholePower(x, int(y))
	}
	exponent := log(exact(size))
	if rough := float64(exponent.hi * y); math.Abs(rough) > expRange {
		exponent = exact(rough)
	} else {
		exponent = exponent.mul(exact(y))
	}
	if x < 0 && math.Mod(y, 2) != 0 {
		return -roundedExp(exponent)
	}
	return roundedExp(exponent)
}

// wholePower is quicker than a logarithm, and right even where the result lies halfway between two floats.
func wholePower(x float64, n int) float64 {
	result, square := one, exact(x)
	for ; n > 1; n >>= 1 {
		if n&1 == 1 {
			result = result.mul(square)
		}
		square = square.mul(square)
	}
	return result.mul(square).hi
}

// Cbrt is the cube root.
func Cbrt(x float64) float64 {
	if x == 0 || !isFinite(x) {
		return x
	}
	return math.Copysign(roundedExp(log(exact(math.Abs(x))).div(exact(3))), x)
}

// Hypot is the square root of p² + q².
func Hypot(p, q float64) float64 {
	if p == 0 || q == 0 || !isFinite(p) || !isFinite(q) {
		return math.Hypot(p, q)
	}
	p, q, k := normalise(p, q)
	return product(p, p).add(product(q, q)).sqrt().shift(k)
}

// normalise divides two numbers by 2^k, so that the larger is near 1.
func normalise(p, q float64) (scaledP, scaledQ float64, k int) {
	_, k = math.Frexp(max(math.Abs(p), math.Abs(q)))
	return math.Ldexp(p, -k), math.Ldexp(q, -k), k
}
