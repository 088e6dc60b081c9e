package lua

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"sync"

	glua "github.com/yuin/gopher-lua"
)

// numberTextPrice is for reading a number from text, or writing one that has a fraction.
const numberTextPrice = 3

const boxedFrom, boxedTo = -1024, 4096

// boxed holds the common whole numbers as interface values, which would otherwise each be allocated.
var boxed [boxedTo - boxedFrom]glua.LValue

// fillBoxed must be called before number is.
var fillBoxed = sync.OnceFunc(func() {
	for i := range boxed {
		boxed[i] = glua.LNumber(i + boxedFrom)
	}
})

func number(n float64) glua.LValue {
	if n >= boxedFrom && n < boxedTo && float64(int(n)) == n {
		return boxed[int(n)-boxedFrom]
	}
	return glua.LNumber(n)
}

func integer(n int) glua.LValue {
	if n >= boxedFrom && n < boxedTo {
		return boxed[n-boxedFrom]
	}
	return glua.LNumber(n)
}

// longestNumber is the most bytes that formatNumber gives.
const longestNumber = len("-1.2345678901234e-100")

// formatNumber is C's %.14g.
func formatNumber(n float64) string { return string(appendNumber(make([]byte, 0, longestNumber), n)) }

func appendNumber(text []byte, n float64) []byte {
	switch {
	case math.Abs(n) < 1e14 && n == math.Trunc(n):
		return strconv.AppendInt(text, int64(n), 10)
	case math.IsNaN(n):
		return append(text, "nan"...)
	case math.IsInf(n, 1):
		return append(text, "inf"...)
	case math.IsInf(n, -1):
		return append(text, "-inf"...)
	}
	return strconv.AppendFloat(text, n, 'g', 14, 64)
}

const spaces = " \t\n\v\f\r"

// parseNumber reads what C's strtod does.
func parseNumber(text string) (float64, bool) {
	text = strings.Trim(text, spaces)
	if strings.Contains(text, "_") {
		return 0, false
	}
	if strings.ContainsAny(text, "xX") && !strings.ContainsAny(text, "pP") {
		text += "p0"
	}
	n, err := strconv.ParseFloat(text, 64)
	return n, err == nil || errors.Is(err, strconv.ErrRange)
}
