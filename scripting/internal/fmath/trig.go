package fmath

import (
	"math"
	"math/big"
	"sync"
)

// circle holds the sine and cosine of i/steps, up to a little past π/4.
var circle = func() (table [steps]struct{ sin, cos wide }) {
	for i := range table {
		parts := taylor(exact(float64(i) / steps))
		table[i].sin, table[i].cos = parts[1].sub(parts[3]), parts[0].sub(parts[2])
	}
	return table
}()

// arcs holds atan(i/steps).
var arcs = func() (table [steps + 1]wide) {
	for i := 1; i <= steps; i++ {
		table[i] = table[i-1].add(arcSeries(exact(steps).div(exact(float64(steps*steps+i*(i-1)))), -1))
	}
	return table
}()

// reduce splits x, which is finite and not negative, into quarter turns and an angle of at most about π/4.
func reduce(x float64) (quarters int, angle wide) {
	if x > 1<<30 {
		return reduceLarge(x)
	}
	const halfPiTail = -1.4973849048591698e-33
	n := math.Round(float64(x * (2 / math.Pi)))
	angle = exact(math.FMA(-n, halfPi.hi, x)).sub(product(n, halfPi.lo))
	return int(n), angle.sub(product(n, halfPiTail))
}

// longBits is enough of π to reduce the largest float.
const longBits = 1280

// longHalfPi is π/2 times 2^longBits, by Machin's formula.
var longHalfPi = sync.OnceValue(func() *big.Int {
	atanOfInverse := func(factor, n int64) *big.Int {
		total, power := new(big.Int), new(big.Int).Lsh(big.NewInt(factor), longBits)
		power.Quo(power, big.NewInt(n))
		for k := int64(1); power.Sign() != 0; k += 2 {
			total.Add(total, new(big.Int).Quo(power, big.NewInt(k)))
			power.Quo(power, big.NewInt(-n*n))
		}
		return total
	}
	return new(big.Int).Sub(atanOfInverse(8, 5), atanOfInverse(2, 239))
})

func reduceLarge(x float64) (quarters int, angle wide) {
	fraction, k := math.Frexp(x)
	scaled := big.NewInt(int64(math.Ldexp(fraction, 53)))
	eighth := new(big.Int).Rsh(longHalfPi(), 1)
	scaled.Lsh(scaled, uint(longBits+k-53)).Add(scaled, eighth)
	turns, rest := scaled.QuoRem(scaled, longHalfPi(), new(big.Int))
	long := new(big.Float).SetInt(rest.Sub(rest, eighth))
	long.SetMantExp(long, -longBits)
	angle.hi, _ = long.Float64()
	angle.lo, _ = long.Sub(long, big.NewFloat(angle.hi)).Float64()
	return int(turns.Bit(1)<<1 | turns.Bit(0)), angle
}

func sincos(x float64) (sin, cos wide) {
	quarters, angle := reduce(math.Abs(x))
	sign := math.Copysign(1, angle.hi)
	angle = angle.scale(sign)
	i := math.Round(float64(angle.hi * steps))
	r := angle.sub(exact(float64(i / steps)))
	square := r.mul(r)
	sinR := r.add(exact(float64(float64(r.hi*square.hi) * polynomial(square.hi, -1.0/6, 1.0/120, -1.0/5040))))
	cosR := one.add(square.mul(orderedSum(-0.5, float64(square.hi*polynomial(square.hi, 1.0/24, -1.0/720, 1.0/40320)))))
	near := circle[int(i)]
	sin, cos = near.sin.mul(cosR).add(near.cos.mul(sinR)).scale(sign), near.cos.mul(cosR).sub(near.sin.mul(sinR))
	for range quarters & 3 {
		sin, cos = cos, sin.neg()
	}
	return sin.scale(math.Copysign(1, x)), cos
}

// Sin is the sine.
func Sin(x float64) float64 {
	if math.Abs(x) < tiny || !isFinite(x) {
		return math.Sin(x)
	}
	sin, _ := sincos(x)
	return sin.hi
}

// Cos is the cosine.
func Cos(x float64) float64 {
	if !isFinite(x) {
		return math.NaN()
	}
	_, cos := sincos(x)
	return cos.hi
}

// Tan is the tangent.
func Tan(x float64) float64 {
	if math.Abs(x) < tiny || !isFinite(x) {
		return Sin(x)
	}
	sin, cos := sincos(x)
	return sin.div(cos).hi
}

// angleOf is atan2 for y >= 0, where the larger of y and |x| is near 1.
func angleOf(y, x wide) wide {
	switch {
	case x.hi < 0:
		return halfPi.scale(2).sub(angleOf(y, x.neg()))
	case y.hi > x.hi:
		return halfPi.sub(angleOf(x, y))
	}
	slope := y.div(x)
	i := math.Round(float64(slope.hi * steps))
	nearest := exact(float64(i / steps))
	return arcs[int(i)].add(arcSeries(slope.sub(nearest).div(one.add(slope.mul(nearest))), -1))
}

// Atan is the inverse of Tan.
func Atan(x float64) float64 { return Atan2(x, 1) }

// Atan2 is the angle of the point (x, y).
func Atan2(y, x float64) float64 {
	switch {
	case x == 0 || y == 0 || !isFinite(x) || !isFinite(y):
		return math.Atan2(y, x)
	case x > 0 && math.Abs(y/x) < tiny:
		return y / x
	}
	rise, run, _ := normalise(math.Abs(y), x)
	return math.Copysign(angleOf(exact(rise), exact(run)).hi, y)
}

// otherSide is the square root of 1 - x².
func otherSide(x float64) wide { return sum(1, x).mul(sum(1, -x)).sqrt() }

// Asin is the inverse of Sin.
func Asin(x float64) float64 {
	switch size := math.Abs(x); {
	case size < tiny:
		return x
	case size <= 1:
		return math.Copysign(angleOf(exact(size), otherSide(x)).hi, x)
	}
	return math.NaN()
}

// Acos is the inverse of Cos.
func Acos(x float64) float64 {
	if math.Abs(x) <= 1 {
		return angleOf(otherSide(x), exact(x)).hi
	}
	return math.NaN()
}
