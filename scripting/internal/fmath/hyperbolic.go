package fmath

import "math"

// lopsided is the size above which e^-x is nothing beside e^x.
const lopsided = 40

// vast is the size above which 1 is nothing beside x².
const vast = 0x1p54

// halfExp is e^x / 2, which overflows later than e^x.
func halfExp(x float64) float64 { return roundedExp(exact(min(x, expRange)).sub(ln2)) }

// Sinh is the hyperbolic sine.
func Sinh(x float64) float64 {
	size := math.Abs(x)
	switch {
	case size < tiny || math.IsNaN(x):
		return x
	case size > lopsided:
		return math.Copysign(halfExp(size), x)
	}
	e := expm1(size)
	return math.Copysign(e.add(e.div(e.add(one))).scale(0.5).hi, x)
}

// Cosh is the hyperbolic cosine.
func Cosh(x float64) float64 {
	size := math.Abs(x)
	switch {
	case math.IsNaN(x):
		return x
	case size > lopsided:
		return halfExp(size)
	}
	e := expm1(size).add(one)
	return e.add(one.div(e)).scale(0.5).hi
}

// Tanh is the hyperbolic tangent.
func Tanh(x float64) float64 {
	size := math.Abs(x)
	if size < tiny || math.IsNaN(x) {
		return x
	}
	e := expm1(float64(2 * min(size, lopsided)))
	return math.Copysign(e.div(e.add(exact(2))).hi, x)
}

// Asinh is the inverse of Sinh.
func Asinh(x float64) float64 {
	size := math.Abs(x)
	if size < 0x1p-27 || !isFinite(x) {
		return x
	}
	return math.Copysign(logOfSumWithRoot(size, 1), x)
}

// Acosh is the inverse of Cosh.
func Acosh(x float64) float64 {
	if x <= 1 || !isFinite(x) {
		return math.Acosh(x)
	}
	return logOfSumWithRoot(x, -1)
}

// logOfSumWithRoot is log(x + sqrt(x² + offset)).
func logOfSumWithRoot(x, offset float64) float64 {
	if x > vast {
		return log(exact(x)).add(ln2).hi
	}
	return log(product(x, x).add(exact(offset)).sqrt().add(exact(x))).hi
}

// Atanh is the inverse of Tanh.
func Atanh(x float64) float64 {
	switch size := math.Abs(x); {
	case size < 0x1p-27:
		return x
	case size < 1:
		return log(sum(1, x).div(sum(1, -x))).scale(0.5).hi
	}
	return math.Atanh(x)
}
