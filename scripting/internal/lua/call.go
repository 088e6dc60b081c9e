package lua

import (
	"fmt"
	"math"

	glua "github.com/yuin/gopher-lua"

	"github.com/pachost/pachost/scripting/internal/price"
)

// charge pays for work about to be done.
func (c call) charge(instructions int64) {
	if !c.vm.Meter.Charge(instructions) {
		c.raise(&failure{})
	}
}

func (c call) chargeBytes(n int) { c.charge(price.Bytes(n)) }

func (c call) badArgument(i int, format string, args ...any) {
	if operands := c.site().operands; len(operands) == 2 && operands[1].kind == methodOperand {
		i-- // the receiver is not counted
	}
	c.fail("bad argument #%d to '%s' (%s)", i, c.name(), fmt.Sprintf(format, args...))
}

func (c call) expected(i int, wanted string) {
	got := "no value"
	if i <= c.count() {
		got = c.arg(i).Type().String()
	}
	c.badArgument(i, "%s expected, got %s", wanted, got)
}

func (c call) has(i int) bool { return !isNil(c.arg(i)) }

func (c call) value(i int) glua.LValue {
	if i > c.count() {
		c.badArgument(i, "value expected")
	}
	return c.arg(i)
}

func (c call) number(i int) float64 {
	if n, ok := c.arg(i).(glua.LNumber); ok {
		return float64(n)
	}
	n, ok := c.asNumber(c.arg(i))
	if !ok {
		c.expected(i, "number")
	}
	return n
}

// asNumber also reads a string that spells a number.
func (c call) asNumber(value glua.LValue) (float64, bool) {
	switch value := value.(type) {
	case glua.LNumber:
		return float64(value), true
	case glua.LString:
		c.charge(numberTextPrice + int64(len(value))/4)
		return parseNumber(string(value))
	}
	return 0, false
}

// integer cuts off any fraction. Numbers out of range, on which processors disagree, are clamped.
func (c call) integer(i int) int {
	const largest = 1 << 53
	n := c.number(i)
	if math.IsNaN(n) {
		return 0
	}
	return int(max(-largest, min(n, largest)))
}

func (c call) integerOr(i, otherwise int) int {
	if !c.has(i) {
		return otherwise
	}
	return c.integer(i)
}

func (c call) text(i int) string {
	text, ok := c.asText(c.arg(i))
	if !ok {
		c.expected(i, "string")
	}
	return text
}

// asText also writes a number.
func (c call) asText(value glua.LValue) (string, bool) {
	switch value := value.(type) {
	case glua.LString:
		return string(value), true
	case glua.LNumber:
		c.chargeForText(value)
		return formatNumber(float64(value)), true
	}
	return "", false
}

func (c call) chargeForText(n glua.LNumber) {
	if float64(n) != math.Trunc(float64(n)) {
		c.charge(numberTextPrice)
	}
}

func (c call) textOr(i int, otherwise string) string {
	if !c.has(i) {
		return otherwise
	}
	return c.text(i)
}

func (c call) table(i int) *table {
	t, ok := asTable(c.arg(i))
	if !ok {
		c.expected(i, "table")
	}
	return t
}
