package lua

import (
	glua "github.com/yuin/gopher-lua"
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
	text.setField("gfind", text.field("gmatch"))
	open("table", tableLibrary)
	setMathConstants(open("math", mathLibrary))
	open("bit32", bitLibrary)
	open("os", osLibrary)
	open("debug", debugLibrary)
	v.openYield(open("coroutine", coroutineLibrary))
	v.openStreams(open("io", ioLibrary))

	v.stringMetatable = newTable(0, 1)
	v.stringMetatable.setField("__index", text.value())
	v.root.SetMetatable(glua.LString(""), v.library(textMetamethods).value())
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
				c.fail("%s needs a table, but got a %s; loop over its :%s()", c.name(), object.Class().Name, method.Name)
			}
		}
	}
	return c.table(1).value()
}
