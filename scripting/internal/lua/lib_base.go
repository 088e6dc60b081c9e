package lua

import (
	"fmt"
	"strconv"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"github.com/pachost/pachost/scripting/internal/price"
	"github.com/pachost/pachost/scripting/internal/vmkit"
)

const (
	maxUnpack        = 100_000
	loadPrice        = 1000
	loadPricePerByte = 40
)

func (v *vm) library(builtins []builtin) *glua.LTable {
	table := v.root.CreateTable(0, len(builtins))
	v.fill(table, builtins)
	return table
}

func (v *vm) fill(table *glua.LTable, builtins []builtin) {
	for _, b := range builtins {
		table.RawSetString(b.name, v.builtin(b))
	}
}

func (v *vm) openLibraries() {
	open := func(name string, builtins []builtin) *glua.LTable {
		table := v.library(builtins)
		v.globals.RawSetString(name, table)
		return table
	}
	v.globals.RawSetString("_G", v.globals)
	v.globals.RawSetString("_VERSION", glua.LString(glua.LuaVersion))
	v.fill(v.globals, baseLibrary)
	v.fill(v.globals, v.iterators())
	text := open("string", stringLibrary)
	open("table", tableLibrary)
	setMathConstants(open("math", mathLibrary))
	open("bit32", bitLibrary)
	open("os", osLibrary)
	open("debug", debugLibrary)
	v.openYield(open("coroutine", coroutineLibrary))
	v.openStreams(open("io", ioLibrary))

	// gopher-lua's own errors would not say what type of value was called or negated.
	refusals := []builtin{
		{"__call", func(c call) int {
			c.raise(c.callFailure(c.Get(1).Type().String()))
			return 0
		}},
		{"__unm", func(c call) int {
			n, ok := c.asNumber(c.Get(1))
			if !ok {
				c.raise(c.operandFailure(arithmeticVerb, 0, c.Get(1).Type().String()))
			}
			return c.giveNumber(-n)
		}},
	}
	simple, ofStrings := v.library(refusals), v.library(refusals)
	for _, sample := range []glua.LValue{glua.LNil, glua.LTrue, zero} {
		v.root.SetMetatable(sample, simple)
	}
	ofStrings.RawSetString("__index", text)
	v.root.SetMetatable(glua.LString(""), ofStrings)
}

// iterators are made for each VM, since pairs and ipairs return functions.
func (v *vm) iterators() []builtin {
	nextEntry := v.builtin(builtin{"next", func(c call) int {
		key, value := next(c.table(1), c.Get(2))
		if !c.has(2) {
			c.chargeGaps(c.table(1), key)
		}
		if key == glua.LNil {
			return c.give(key)
		}
		return c.giveAll(key, value)
	}})
	nextItem := v.builtin(builtin{"ipairs", func(c call) int {
		index := c.integer(2) + 1
		value := item(c.table(1), index)
		if value == glua.LNil {
			return 0
		}
		return c.giveAll(integer(index), value)
	}})
	v.globals.RawSetString("next", nextEntry)
	return []builtin{
		{"pairs", func(c call) int { return c.giveAll(nextEntry, c.iterable(), glua.LNil) }},
		{"ipairs", func(c call) int { return c.giveAll(nextItem, c.iterable(), zero) }},
	}
}

func (c call) iterable() *glua.LTable {
	if object := c.vm.objectOf(c.Get(1)); object != nil && !object.Class().Open {
		for _, method := range object.Class().Methods {
			if method.Name == "keys" || method.Name == "asList" {
				c.fail("%s needs a table, but got a %s; loop over its :%s()", c.name, object.Class().Name, method.Name)
			}
		}
	}
	return c.table(1)
}

var typeNames = func() (names [glua.LTChannel]glua.LValue) {
	for i := range names {
		names[i] = glua.LString(glua.LValueType(i).String())
	}
	return names
}()

var baseLibrary = []builtin{
	{"assert", func(c call) int {
		if glua.LVAsBool(c.value(1)) {
			return c.GetTop()
		}
		if !c.has(2) {
			c.fail("assertion failed!")
		}
		if text, ok := c.asText(c.Get(2)); ok {
			c.chargeBytes(len(text))
			c.fail("%s", text)
		}
		c.raise(&failure{value: c.Get(2)})
		return 0
	}},
	{"error", raiseError},
	{"pcall", pcall},
	{"xpcall", xpcall},
	{"type", func(c call) int { return c.give(typeNames[c.value(1).Type()]) }},
	{"tostring", func(c call) int { return c.giveText(c.toString(c.value(1))) }},
	{"tonumber", toNumber},
	{"inspect", func(c call) int { return c.giveText(c.inspect(c.value(1))) }},
	{"print", func(c call) int {
		words := make([]string, c.GetTop())
		for i := range words {
			words[i] = c.toString(c.Get(i + 1))
			c.charge(price.Element + price.Bytes(len(words[i])))
		}
		c.charge(vmkit.PrintPrice)
		c.vm.Print(strings.Join(words, "\t") + "\n")
		return 0
	}},
	{"select", selectArguments},
	{"unpack", unpack},
	{"rawequal", func(c call) int { return c.give(glua.LBool(c.RawEqual(c.value(1), c.value(2)))) }},
	{"rawget", func(c call) int { return c.give(c.table(1).RawGet(c.value(2))) }},
	{"rawlen", lengthOperator},
	{"rawset", func(c call) int {
		c.RawSet(c.table(1), c.value(2), c.value(3))
		return c.give(c.Get(1))
	}},
	{"getmetatable", func(c call) int {
		if kind := c.value(1).Type(); kind == glua.LTNil || kind == glua.LTBool || kind == glua.LTNumber {
			return c.give(glua.LNil)
		}
		return c.give(c.GetMetatable(c.Get(1)))
	}},
	{"setmetatable", func(c call) int {
		table := c.table(1)
		if _, ok := c.Get(2).(*glua.LTable); !ok && (c.has(2) || c.GetTop() < 2) {
			c.badArgument(2, "nil or table expected")
		}
		if c.metamethod(table, "__metatable") != glua.LNil {
			c.fail("cannot change a protected metatable")
		}
		table.Metatable = c.Get(2)
		return c.give(table)
	}},
	{"getfenv", func(c call) int {
		if function := c.functionOrLevel(); function != nil {
			return c.give(function.Env)
		}
		return c.give(c.vm.globals)
	}},
	{"setfenv", func(c call) int {
		function := c.functionOrLevel()
		if function == nil {
			c.fail("'setfenv' cannot change environment of given object")
		}
		function.Env = c.table(2)
		return c.give(function)
	}},
	{"loadstring", load},
	{"load", load},
	{"require", func(c call) int {
		if library, ok := c.vm.globals.RawGetString(c.text(1)).(*glua.LTable); ok {
			return c.give(library)
		}
		c.fail("require cannot load %.40q: %s", c.text(1), vmkit.OneFile)
		return 0
	}},
	// The collector is Go's, and what it has done must not reach a game.
	{"collectgarbage", func(c call) int { return c.give(zero) }},
}

func raiseError(c call) int {
	failed := &failure{value: c.Get(1)}
	if text, ok := c.asText(c.Get(1)); ok {
		if level := c.integerOr(2, 1); level > 0 {
			c.chargeBytes(len(text))
			if _, ch, at := c.level(level); ch != nil {
				text = fmt.Sprintf("%s:%d: %s", ch.file, at.Line, text)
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
	count := c.GetTop() - 1
	if c.Get(1) == glua.LString("#") {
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
	if data, ok := c.Get(1).(*glua.LUserData); ok {
		if p, ok := data.Value.(*point); ok {
			return c.giveAll(p.x, p.y)
		}
	}
	table, first := c.table(1), c.integerOr(2, 1)
	count := max(0, c.lastIndex(3, table)-first+1)
	if count > maxUnpack {
		c.fail("too many results to unpack")
	}
	c.charge(int64(count) * price.Element)
	for i := range count {
		c.Push(item(table, first+i))
	}
	return count
}

// lastIndex is an optional argument that stands for the table's length.
func (c call) lastIndex(i int, table *glua.LTable) int {
	if c.has(i) {
		return c.integer(i)
	}
	return c.length(table)
}

// functionOrLevel reads the first argument, and is nil for a function that the script did not write.
func (c call) functionOrLevel() *glua.LFunction {
	function, ok := c.Get(1).(*glua.LFunction)
	if !ok {
		level := c.integerOr(1, 1)
		c.charge(int64(max(0, level)))
		if function, _, _ = c.level(level); function == nil || level < 0 {
			c.badArgument(1, "invalid level")
		}
	}
	if chunkOf(function) == nil {
		return nil
	}
	return function
}

// load sends text through the same tree pass as the file.
func load(c call) int {
	var source strings.Builder
	add := func(text string) {
		c.charge(loadPricePerByte * int64(len(text)))
		source.WriteString(text)
	}
	name := "=(load)"
	if reader, ok := c.Get(1).(*glua.LFunction); !ok {
		add(c.text(1))
		name = source.String()
	} else {
		for piece, _ := c.asText(c.invoke(reader)); piece != ""; piece, _ = c.asText(c.invoke(reader)) {
			add(piece)
		}
	}
	c.charge(loadPrice)
	compiled, err := compile(chunkName(c.textOr(2, name)), source.String(), false)
	if err != nil {
		return c.giveAll(glua.LNil, glua.LString(err.Error()))
	}
	function := c.vm.instantiate(compiled)
	if environment, ok := c.Get(4).(*glua.LTable); ok {
		function.Env = environment
	}
	return c.give(function)
}

func chunkName(name string) string {
	const longest = 43
	if strings.IndexAny(name, "=@") == 0 {
		return name[1:min(len(name), longest)]
	}
	if line, _, _ := strings.Cut(name[:min(len(name), longest)], "\n"); line != name {
		name = line + "..."
	}
	return `[string "` + name + `"]`
}
