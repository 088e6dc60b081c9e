package fmath

import (
	"encoding/binary"
	"math"
	"math/big"
	"math/bits"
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

// longWords is enough of 2/π to reduce the largest float.
const longWords = 22

// twoOverPi is 2/π as words of 64 bits, by Machin's formula. The first word, 0, is the part before the point.
var twoOverPi = sync.OnceValue(func() (words [longWords]uint64) {
	const longBits = 64 * longWords
	atanOfInverse := func(factor, n int64) *big.Int {
		total, power := new(big.Int), new(big.Int).Lsh(big.NewInt(factor), longBits)
		power.Quo(power, big.NewInt(n))
		for k := int64(1); power.Sign() != 0; k += 2 {
			total.Add(total, new(big.Int).Quo(power, big.NewInt(k)))
			power.Quo(power, big.NewInt(-n*n))
		}
		return total
	}
	inverse := new(big.Int).Lsh(big.NewInt(1), 2*longBits-64)
	inverse.Quo(inverse, new(big.Int).Sub(atanOfInverse(8, 5), atanOfInverse(2, 239)))
	digits := inverse.FillBytes(make([]byte, 8*longWords))
	for i := range words {
		words[i] = binary.BigEndian.Uint64(digits[8*i:])
	}
	return words
})

// reduceLarge is Payne and Hanek's method: it multiplies by only those 256 bits of 2/π that give the last two bits of
// the number of quarters, and the fraction.
func reduceLarge(x float64) (quarters int, angle wide) {
	fraction, k := math.Frexp(x)
	mantissa, words, first := uint64(fraction*(1<<53)), twoOverPi(), k-53+62
	var turns [4]uint64
	for i, carry := len(turns)-1, uint64(0); i >= 0; i-- {
		at, shift := first/64+i, uint(first%64)
		high, low := bits.Mul64(mantissa, words[at]<<shift|words[at+1]>>(64-shift))
		turns[i], carry = bits.Add64(low, carry, 0)
		carry += high
	}
	quarters, sign := int((turns[0]+1<<61)>>62), 1.0
	if turns[0]&(1<<61) != 0 { // the next quarter is the nearer
		sign, turns = -1, [4]uint64{^turns[0], ^turns[1], ^turns[2], ^turns[3]}
	}
	turns[0] &= 1<<62 - 1
	unit := 0x1p-62
	for _, word := range turns[:3] {
		angle = angle.add(orderedSum(float64(float64(word>>32<<32)*unit), float64(float64(uint32(word))*unit)))
		unit /= 1 << 64
	}
	return quarters, angle.mul(halfPi).scale(sign)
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
