package lua

import (
	"strconv"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"github.com/pachost/pachost/scripting/internal/price"
	"github.com/pachost/pachost/scripting/internal/vmkit"
)

const maxUnpack = 100_000

var typeNames = func() (names [glua.LTChannel]glua.LValue) {
	for i := range names {
		names[i] = glua.LString(glua.LValueType(i).String())
	}
	return names
}()

var baseLibrary = []builtin{
	{"assert", func(c call) int {
		if glua.LVAsBool(c.value(1)) {
			return c.count()
		}
		if !c.has(2) {
			c.fail("assertion failed!")
		}
		if text, ok := c.asText(c.arg(2)); ok {
			c.chargeBytes(len(text))
			c.fail("%s", text)
		}
		c.raise(&failure{value: c.arg(2)})
		return 0
	}},
	{"error", raiseError},
	{"pcall", pcall},
	{"xpcall", xpcall},
	{"type", func(c call) int { return c.give(typeNames[c.value(1).Type()]) }},
	{"tostring", func(c call) int {
		if method := c.vm.metamethod(c.value(1), textEvent); !isNil(method) {
			return c.give(c.vm.invoke(method, c.arg(1)))
		}
		return c.giveText(c.toString(c.arg(1)))
	}},
	{"tonumber", toNumber},
	{"inspect", func(c call) int { return c.giveText(c.inspect(c.value(1))) }},
	{"print", func(c call) int {
		words := make([]string, c.count())
		for i := range words {
			words[i] = c.toString(c.arg(i + 1))
			c.charge(price.Element + price.Bytes(len(words[i])))
		}
		c.charge(vmkit.PrintPrice)
		c.vm.Print(strings.Join(words, "\t") + "\n")
		return 0
	}},
	{"select", selectArguments},
	{"unpack", unpack},
	{"rawequal", func(c call) int { return c.give(glua.LBool(c.value(1) == c.value(2))) }},
	{"rawget", func(c call) int { return c.give(c.table(1).get(c.value(2))) }},
	{"rawlen", func(c call) int { return c.give(c.lengthOf(c.arg(1))) }},
	{"rawset", func(c call) int {
		c.vm.rawSet(c.table(1), c.value(2), c.value(3))
		return c.give(c.arg(1))
	}},
	{"getmetatable", func(c call) int {
		metatable := c.vm.metatable(c.value(1))
		if shown := c.vm.metamethod(c.arg(1), lockEvent); metatable == nil || !isNil(shown) {
			return c.give(shown)
		}
		return c.give(metatable.value())
	}},
	{"setmetatable", func(c call) int {
		t := c.table(1)
		if _, ok := c.arg(2).(*glua.LTable); !ok && (c.has(2) || c.count() < 2) {
			c.badArgument(2, "nil or table expected")
		}
		if !isNil(c.vm.metamethod(c.arg(1), lockEvent)) {
			c.fail("cannot change a protected metatable")
		}
		t.Metatable = c.arg(2)
		return c.give(c.arg(1))
	}},
	{"getfenv", getEnvironment},
	{"setfenv", setEnvironment},
	{"loadstring", load},
	{"load", load},
	{"require", func(c call) int {
		if library, ok := c.vm.globals.field(c.text(1)).(*glua.LTable); ok {
			return c.give(library)
		}
		c.fail("require cannot load %.40q: %s", c.text(1), vmkit.OneFile)
		return 0
	}},
	// The collector is Go's, and what it has done must not reach a game.
	{"collectgarbage", func(c call) int { return c.give(integer(0)) }},
	{"newproxy", newProxy},
}

// newProxy makes an empty userdata with no metatable, a new one, or that of another proxy.
func newProxy(c call) int {
	c.charge(2 * price.Allocation)
	proxy := &handle{LUserData: glua.LUserData{Metatable: glua.LNil}}
	if other, ok := c.arg(1).(*glua.LUserData); ok && other.Value == nil && !isNil(other.Metatable) {
		proxy.Metatable = other.Metatable
	} else if c.arg(1) == glua.LTrue {
		proxy.Metatable = newTable(0, 0).value()
	} else if isTrue(c.arg(1)) {
		c.badArgument(1, "boolean or proxy expected")
	}
	return c.give(&proxy.LUserData)
}

func raiseError(c call) int {
	failed := &failure{value: c.arg(1)}
	if text, ok := c.asText(c.arg(1)); ok {
		if level := c.integerOr(2, 1); level > 0 {
			c.chargeBytes(len(text))
			if f, _ := c.level(level); f != nil && prototypeOf(f.Fn) != nil {
				ch, at := f.place()
				text = ch.locate(at, text)
			}
			failed.value = glua.LString(text)
		}
	}
	c.raise(failed)
	return 0
}

func toNumber(c call) int {
	base := c.integerOr(2, 10)
	if base == 10 {
		if n, ok := c.asNumber(c.value(1)); ok {
			return c.giveNumber(n)
		}
		return c.give(glua.LNil)
	}
	if base < 2 || base > 36 {
		c.badArgument(2, "base out of range")
	}
	c.charge(numberTextPrice + int64(len(c.text(1))/4))
	digits := strings.ToLower(strings.Trim(c.text(1), spaces))
	if base == 16 {
		digits = strings.TrimPrefix(digits, "0x")
	}
	n, err := strconv.ParseInt(digits, base, 64)
	if err != nil {
		return c.give(glua.LNil)
	}
	return c.giveNumber(float64(n))
}

func selectArguments(c call) int {
	count := c.count() - 1
	if c.arg(1) == glua.LString("#") {
		return c.give(integer(count))
	}
	first := c.integer(1)
	if first < 0 {
		first += count + 1
	}
	if first < 1 {
		c.badArgument(1, "index out of range")
	}
	return max(0, count+1-first)
}

func unpack(c call) int {
	if data, ok := c.arg(1).(*glua.LUserData); ok {
		if p, ok := data.Value.(*point); ok {
			return c.giveAll(p.x, p.y)
		}
	}
	t, first := c.table(1), c.integerOr(2, 1)
	count := max(0, c.lastIndex(3, t)-first+1)
	if count > maxUnpack {
		c.fail("too many results to unpack")
	}
	c.charge(int64(count) * price.Element)
	for i := range count {
		c.push(t.item(first + i))
	}
	return count
}

// lastIndex is an optional argument that stands for the table's length.
func (c call) lastIndex(i int, t *table) int {
	if c.has(i) {
		return c.integer(i)
	}
	return c.length(t)
}
