package lua

import (
	"fmt"
	"math"

	glua "github.com/yuin/gopher-lua"

	"github.com/pachost/pachost/scripting/internal/price"
)

// A builtin is a function written in Go. Its body returns how many values it has pushed.
type builtin struct {
	name string
	body func(call) int
}

// A call is one running builtin. Arguments count from 1, and a method that fails does not return.
type call struct {
	*glua.LState
	vm   *vm
	name string
}

func (v *vm) builtin(b builtin) *glua.LFunction {
	if v.ledger == nil {
		return v.root.NewFunction(func(L *glua.LState) int { return b.body(call{L, v, b.name}) })
	}
	return v.root.NewFunction(func(L *glua.LState) int {
		c := call{L, v, b.name}
		defer v.enterPlace(v.enterPlace(c.site().Place))
		return b.body(c)
	})
}

// charge pays for work about to be done.
func (c call) charge(instructions int64) {
	if !c.vm.pay(instructions) {
		c.raise(&failure{})
	}
}

func (c call) chargeBytes(n int) { c.charge(price.Bytes(n)) }

func (c call) give(value glua.LValue) int {
	c.Push(value)
	return 1
}

func (c call) giveAll(values ...glua.LValue) int {
	for _, value := range values {
		c.Push(value)
	}
	return len(values)
}

func (c call) giveNumber(n float64) int { return c.give(number(n)) }

func (c call) giveText(text string) int { return c.give(glua.LString(text)) }

// invoke calls a function for its first result.
func (c call) invoke(function glua.LValue, args ...glua.LValue) glua.LValue {
	c.Push(function)
	c.Call(c.giveAll(args...), 1)
	result := c.Get(-1)
	c.Pop(1)
	return result
}

// metamethod is nil if the value has none of that name.
func (c call) metamethod(value glua.LValue, name string) glua.LValue {
	var metatable glua.LValue
	switch value := value.(type) {
	case *glua.LTable:
		metatable = value.Metatable
	case *glua.LUserData:
		metatable = value.Metatable
	}
	if table, ok := metatable.(*glua.LTable); ok {
		return table.RawGetString(name)
	}
	return glua.LNil
}

func (c call) badArgument(i int, format string, args ...any) {
	if operands := c.site().operands; len(operands) == 2 && operands[1].kind == methodOperand {
		i-- // the receiver is not counted
	}
	c.fail("bad argument #%d to '%s' (%s)", i, c.name, fmt.Sprintf(format, args...))
}

func (c call) expected(i int, wanted string) {
	got := "no value"
	if i <= c.GetTop() {
		got = c.Get(i).Type().String()
	}
	c.badArgument(i, "%s expected, got %s", wanted, got)
}

func (c call) has(i int) bool { return c.Get(i) != glua.LNil }

func (c call) value(i int) glua.LValue {
	if i > c.GetTop() {
		c.badArgument(i, "value expected")
	}
	return c.Get(i)
}

func (c call) number(i int) float64 {
	if n, ok := c.Get(i).(glua.LNumber); ok {
		return float64(n)
	}
	n, ok := c.asNumber(c.Get(i))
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
	text, ok := c.asText(c.Get(i))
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
		if float64(value) != math.Trunc(float64(value)) {
			c.charge(numberTextPrice)
		}
		return formatNumber(float64(value)), true
	}
	return "", false
}

func (c call) textOr(i int, otherwise string) string {
	if !c.has(i) {
		return otherwise
	}
	return c.text(i)
}

func (c call) table(i int) *glua.LTable {
	table, ok := c.Get(i).(*glua.LTable)
	if !ok {
		c.expected(i, "table")
	}
	return table
}
