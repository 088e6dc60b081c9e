package fmath

import (
	"encoding/binary"
	"hash/crc32"
	"math"
	"math/rand/v2"
	"testing"
)

var functions = []struct {
	name         string
	ours, theirs func(x, y float64) float64
}{
	{"Exp", unary(Exp), unary(math.Exp)},
	{"Expm1", unary(Expm1), unary(math.Expm1)},
	{"Log", unary(Log), unary(math.Log)},
	{"Log1p", unary(Log1p), unary(math.Log1p)},
	{"Log2", unary(Log2), unary(math.Log2)},
	{"Log10", unary(Log10), unary(math.Log10)},
	{"Cbrt", unary(Cbrt), unary(math.Cbrt)},
	{"Sin", unary(Sin), unary(math.Sin)},
	{"Cos", unary(Cos), unary(math.Cos)},
	{"Tan", unary(Tan), unary(math.Tan)},
	{"Asin", unary(Asin), unary(math.Asin)},
	{"Acos", unary(Acos), unary(math.Acos)},
	{"Atan", unary(Atan), unary(math.Atan)},
	{"Sinh", unary(Sinh), unary(math.Sinh)},
	{"Cosh", unary(Cosh), unary(math.Cosh)},
	{"Tanh", unary(Tanh), unary(math.Tanh)},
	{"Asinh", unary(Asinh), unary(math.Asinh)},
	{"Acosh", unary(Acosh), unary(math.Acosh)},
	{"Atanh", unary(Atanh), unary(math.Atanh)},
	{"Pow", Pow, math.Pow},
	{"Hypot", Hypot, math.Hypot},
	{"Atan2", Atan2, math.Atan2},
}

func unary(f func(float64) float64) func(x, y float64) float64 {
	return func(x, _ float64) float64 { return f(x) }
}

func samples() (pairs [][2]float64) {
	edges := []float64{0, math.Copysign(0, -1), 1, -1, 0.5, 2, -3, 700, -700, 1e22, 1e300, -1e300, 1e-100,
		math.Inf(1), math.Inf(-1), math.NaN()}
	for _, x := range edges {
		for _, y := range edges {
			pairs = append(pairs, [2]float64{x, y})
		}
	}
	random := rand.New(rand.NewPCG(1, 2))
	draw := func() float64 { return math.Ldexp(float64(random.Int64()>>10-1<<52), random.IntN(20)-64) }
	for range 5000 {
		pairs = append(pairs, [2]float64{draw(), draw()})
	}
	return pairs
}

func TestCloseToPackageMath(t *testing.T) {
	for _, f := range functions {
		for _, in := range samples() {
			got, want := f.ours(in[0], in[1]), f.theirs(in[0], in[1])
			near := isFinite(want) && math.Abs(got-want) <= 1e-11*math.Abs(want)
			if !(math.IsNaN(got) && math.IsNaN(want)) && (got != want && !near || math.Signbit(got) != math.Signbit(want)) {
				t.Fatalf("%s%v = %v, want about %v", f.name, in, got, want)
			}
		}
	}
}

func TestSameBitsOnEveryCPU(t *testing.T) {
	var bits []byte
	for _, f := range functions {
		for _, in := range samples() {
			if result := f.ours(in[0], in[1]); !math.IsNaN(result) {
				bits = binary.LittleEndian.AppendUint64(bits, math.Float64bits(result))
			}
		}
	}
	if got, want := crc32.ChecksumIEEE(bits), uint32(0x2128a281); got != want {
		t.Errorf("the results' checksum is %#x, want %#x", got, want)
	}
}

func TestCorrectlyRounded(t *testing.T) {
	for i, c := range [][2]float64{
		{Pow(2, 53), 1 << 53}, {Pow(10, 15), 1e15}, {Pow(10, 23), 1e23}, {Pow(10, 308), 1e308}, {Pow(10, -5), 1e-5},
		{Pow(9, 0.5), 3}, {Pow(16, 0.25), 2}, {Pow(2, -1074), 5e-324}, {Pow(-2, 101), -0x1p101}, {Pow(3, 34), 16677181699666569},
		{Log2(8), 3}, {Log2(5e-324), -1074}, {Log10(1000), 3}, {Log10(1e-300), -300}, {Log(math.E), 1}, {Log(10), math.Ln10},
		{Exp(1), math.E}, {Exp(-745), 5e-324}, {Cbrt(-27), -3}, {Hypot(3, 4), 5}, {Hypot(0x3p1000, 0x4p1000), 0x5p1000},
		{Cos(6381956970095103 * 0x1p797), -4.687165924254628e-19}, // the float that is nearest to a multiple of π/2
		{Sin(math.Pi), 1.2246467991473532e-16}, {Cos(math.Pi / 2), 6.123233995736766e-17}, {Sin(1e22), -0.8522008497671888},
		{Tan(math.Pi / 4), 0.9999999999999999}, {Atan(1), math.Pi / 4}, {Acos(-1), math.Pi}, {Asin(1), math.Pi / 2},
	} {
		if c[0] != c[1] {
			t.Errorf("case %d gives %v, want %v", i, c[0], c[1])
		}
	}
}
