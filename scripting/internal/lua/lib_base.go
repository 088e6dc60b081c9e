package lua

import (
	"fmt"
	"slices"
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

func (v *vm) library(builtins []builtin) *table {
	t := newTable(0, len(builtins))
	v.fill(t, builtins)
	return t
}

func (v *vm) fill(t *table, builtins []builtin) {
	for _, b := range builtins {
		t.setField(b.name, v.builtin(b))
	}
}

func (v *vm) openLibraries() {
	open := func(name string, builtins []builtin) *table {
		t := v.library(builtins)
		v.globals.setField(name, t.value())
		return t
	}
	v.globals.setField("_G", v.globals.value())
	v.globals.setField("_VERSION", glua.LString(glua.LuaVersion))
	v.fill(v.globals, baseLibrary)
	v.openIterators()
	text := open("string", stringLibrary)
	open("table", tableLibrary)
	setMathConstants(open("math", mathLibrary))
	open("bit32", bitLibrary)
	open("os", osLibrary)
	open("debug", debugLibrary)
	v.openYield(open("coroutine", coroutineLibrary))
	v.openStreams(open("io", ioLibrary))

	v.stringMetatable = newTable(0, 1)
	v.stringMetatable.setField("__index", text.value())
	simple, ofStrings := v.library(simpleMetamethods), v.library(slices.Concat(simpleMetamethods, textArithmetic))
	for _, sample := range []glua.LValue{glua.LNil, glua.LTrue, integer(0)} {
		v.root.SetMetatable(sample, simple.value())
	}
	v.root.SetMetatable(glua.LString(""), ofStrings.value())
}

// openIterators adds next, pairs and ipairs.
func (v *vm) openIterators() {
	v.nextEntry = v.builtin(builtin{"next", func(c call) int {
		key, value := c.nextEntry(c.table(1), c.arg(2))
		if isNil(key) {
			return c.give(key)
		}
		return c.giveAll(key, value)
	}})
	v.nextItem = v.builtin(builtin{"ipairs", func(c call) int {
		index := c.integer(2) + 1
		value := c.table(1).item(index)
		if isNil(value) {
			return 0
		}
		return c.giveAll(integer(index), value)
	}})
	v.globals.setField("next", v.nextEntry)
	v.fill(v.globals, []builtin{
		{"pairs", func(c call) int {
			if object := v.objectOf(c.arg(1)); object != nil && object.Class().Index != nil && object.Class().Index.Entry != nil {
				return c.giveAll(v.entriesOf(object), c.arg(1), glua.LNil)
			}
			return c.giveAll(v.nextEntry, c.iterable(), glua.LNil)
		}},
		{"ipairs", func(c call) int { return c.giveAll(v.nextItem, c.iterable(), integer(0)) }},
	})
}

func (c call) iterable() glua.LValue {
	if _, ok := asTable(c.arg(1)); ok {
		return c.arg(1)
	}
	if object := c.vm.objectOf(c.arg(1)); object != nil {
		for _, method := range object.Class().Methods {
			if method.Name == "keys" || method.Name == "asList" {
				c.fail("%s needs a table, but got a %s; loop over its :%s()", c.name, object.Class().Name, method.Name)
			}
		}
	}
	return c.table(1).value()
}

var typeNames = func() (names [glua.LTChannel]glua.LValue) {
	for i := range names {
		names[i] = glua.LString(glua.LValueType(i).String())
	}
	return names
}()

var lockEvent = newName("__metatable")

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
	{"tostring", func(c call) int { return c.giveText(c.toString(c.value(1))) }},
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
	{"getfenv", func(c call) int {
		if function := c.functionOrLevel(); function != nil {
			return c.give(function.Env)
		}
		return c.give(c.vm.globals.value())
	}},
	{"setfenv", func(c call) int {
		function := c.functionOrLevel()
		if function == nil {
			c.fail("'setfenv' cannot change environment of given object")
		}
		function.Env = c.table(2).value()
		return c.give(function)
	}},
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
}

func raiseError(c call) int {
	failed := &failure{value: c.arg(1)}
	if text, ok := c.asText(c.arg(1)); ok {
		if level := c.integerOr(2, 1); level > 0 {
			c.chargeBytes(len(text))
			if f, _ := c.level(level); f != nil && prototypeOf(f.Fn) != nil {
				ch, at := f.place()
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

// functionOrLevel reads the first argument, and is nil for a function that the script did not write.
func (c call) functionOrLevel() *glua.LFunction {
	function, ok := c.arg(1).(*glua.LFunction)
	if !ok {
		level := c.integerOr(1, 1)
		c.charge(int64(max(0, level)))
		f, exists := c.level(level)
		if !exists || level < 0 {
			c.badArgument(1, "invalid level")
		} else if f == nil {
			c.fail("no function environment for tail call at level %d", level)
		}
		function = f.Fn
	}
	if prototypeOf(function) == nil {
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
	if reader, ok := c.arg(1).(*glua.LFunction); !ok {
		add(c.text(1))
		name = source.String()
	} else {
		for piece, _ := c.asText(c.vm.invoke(reader)); piece != ""; piece, _ = c.asText(c.vm.invoke(reader)) {
			add(piece)
		}
	}
	c.charge(loadPrice)
	compiled, err := compile(chunkName(c.textOr(2, name)), source.String(), false)
	if err == nil && compiled.slip != "" {
		err = vmkit.LoadFault(compiled.file, compiled.slipLine, compiled.slip)
	}
	if err != nil {
		return c.giveAll(glua.LNil, glua.LString(err.Error()))
	}
	function := c.vm.instantiate(compiled)
	if environment, ok := c.arg(4).(*glua.LTable); ok {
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
