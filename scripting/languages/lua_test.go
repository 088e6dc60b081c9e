package languages_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/pachost/pachost/scripting"
)

func TestLuaHooksAsPeopleHandThemOver(t *testing.T) {
	const base = `local Base = { name = "base" } Base.__index = Base
		function Base:chooseAction(me, state) return self.name .. me .. state end
		function Base:final(me, state) return self.name .. me .. state end `
	for source, want := range map[string]string{
		base + `return Base`: `"base12" "base12"`,
		base + `local Bot = setmetatable({}, Base) Bot.__index = Bot return setmetatable({ name = "bot" }, Bot)`:                    `"bot12" "bot12"`,
		base + `return setmetatable({ name = "bot" }, { __index = function(_, key) return assert(Base[key], "no such name") end })`: `"bot12" "bot12"`,
		base + `function Base.final(me, state) return me .. state end return Base`:                                                  `"base12" "12"`,
		base + `function Base.final(this, me, state) return this.name .. me .. state end return Base`:                               `"base12" "base12"`,
		base + `function Base:final() return self.name end return Base`:                                                             `"base12" "base"`,
		base + `Base.final = nil function final(me, state) return me .. state end return Base`:                                      `"base12" "12"`,
		base + `local function final() return "a helper" end return Base`:                                                           `"base12" "base12"`,
		// Without self and two more parameters, a hook's first argument is me.
		`local Bot = {} function Bot:chooseAction(state) return self .. state end Bot.final = Bot.chooseAction return Bot`: `"12" "12"`,
		`return { chooseAction = function(me, state, depth) return me .. state .. tostring(depth) end }`:                   `"12nil" none`,
		base + `return setmetatable({ chooseAction = function(me, state) return me .. state end }, Base)`:                  `"12" none`,
		base + `function chooseAction(me, state) return me .. state end Base.final = nil return Base`:                      `"12" none`,
		`local function hook(me, state) return me .. state end
		 return setmetatable({}, { __index = { chooseAction = hook, final = hook } })`: `"12" "12"`,
		`local t = {} return setmetatable(t, { __index = t })`: `none none`,
	} {
		s := run("bot.lua", source)
		got := []string{"none", "none"}
		for _, hook := range s.Hooks() {
			if i, known := map[string]int{"chooseAction": 0, "final": 1}[hook.Name]; known {
				got[i] = s.call(1000, hook.Name, scripting.Int(1), scripting.Int(2))
			}
		}
		if s.fault != nil || strings.Join(got, " ") != want {
			t.Errorf("%s\ngave %s %s, want %s", source, got, s.text(), want)
		}
	}
}

func TestLuaNamesATableOfHooksThatIsNotReturned(t *testing.T) {
	hooks := run("bot.lua", "local Bot = {}\nfunction Bot:chooseAction(me, state) end").Hooks()
	if want := (scripting.Hook{Name: "Bot.chooseAction", Line: 2}); len(hooks) != 1 || hooks[0] != want {
		t.Errorf("the hooks are %v", hooks)
	}
}

func TestLuaExplainsSlips(t *testing.T) {
	const library, explained = "local M = {}\nfunction M.f() return 1 end\n", `^load bot.lua:3: this return ends the file.*pasted library`
	expect(t, "bot.lua", map[string]string{
		library + "return M\n\nfunction chooseAction() end":                       explained,
		library + "return M\n-- my bot\nlocal lib = require('lib')":               explained,
		library + "return M;\nx = 1":                                              explained,
		library + "return {\n f = function() return 1 end,\n}\nprint(1)":          explained,
		library + "return setmetatable(M, {})\nchooseAction = M.f":                explained,
		library + "return M\nlocal function f(a)\n return a != 1\nend":            explained,
		library + "return M +":                                                    `^load bot.lua:3: syntax error`,
		"x = = 1\n" + library + "return M\nlocal y":                               `^load bot.lua:1: syntax error`,
		"local lib = (function()\n" + library + "return M\nend)() print(lib.f())": `^1\n$`,

		"\nprint(#{1,,2}, #{1;,2})":                                                               `^pachost: bot.lua:2: warning: a table has nothing between "," and ","[^\n]*\n2\t2\n$`,
		"local t = { function() print(1);; end, } t[1]()":                                         `^1\n$`,
		"print(loadstring('return {1,,}'))":                                                       `^nil\t.*:1: a table has nothing between`,
		`print(loadstring([[return "\255\26x", "\\256"]]) ~= nil, loadstring([[return "\256"]]))`: `^true\tnil\t.*an escape is above`,
		"local function goto(x) end":                                                              `goto is a keyword`,

		"local p\nprint(p.x)":                             `^error bot.lua:2: attempt to index local 'p' \(a nil value\); .*opponent is out of sight`,
		"local function f() end print(f().y)":             `out of sight`,
		"local p print(p.z)":                              `\(a nil value\)\n`,
		"local p print(pcall(function() return p.x end))": `\(a nil value\)\n$`,
	})
}

// A tally is an object whose class lists its entries.
type tally struct{ keys []scripting.Value }

var tallyClass = &scripting.Class{Name: "Tally", Index: &scripting.Index{
	Get: &scripting.Func{Name: "get", Params: []scripting.Param{{Name: "key"}}, Body: func(*scripting.Call) scripting.Value { return scripting.Int(0) }},
	Entry: func(object scripting.Object, i int) (key, value scripting.Value, ok bool) {
		if keys := object.(*tally).keys; i < len(keys) {
			return keys[i], scripting.Int(10 * i), true
		}
		return key, value, false
	},
}}

func (*tally) Class() *scripting.Class { return tallyClass }

func TestLuaWalksAnObjectsEntriesAtThePriceOfATables(t *testing.T) {
	s := run("bot.lua", `function walk(t) for key, value in pairs(t) do for _ in pairs(t) do end print(key.x, key.y, value) end end`)
	keys := []scripting.Value{scripting.Point(3, 4), scripting.Point(1, 2)}
	s.call(1000, "walk", scripting.Handle(&tally{keys}))
	used := s.meter.Used()
	s.call(1000, "walk", scripting.Record([]scripting.Entry{{Key: keys[0], Value: scripting.Int(0)}, {Key: keys[1], Value: scripting.Int(10)}}))
	if want := strings.Repeat("3\t4\t0\n1\t2\t10\n", 2); s.text() != want || used != s.meter.Used() {
		t.Errorf("it printed %q, and used %d and %d", s.text(), used, s.meter.Used())
	}
}

// Only a function's first 256 constants fit in an instruction, and its registers start few and grow.
func TestLuaFunctionsMayBeLarge(t *testing.T) {
	var constants, names strings.Builder
	for i := range 300 {
		fmt.Fprintf(&constants, "n = n + %d.5 ", i)
	}
	for i := range 150 {
		fmt.Fprintf(&names, ", v%d", i)
	}
	expect(t, "bot.lua", map[string]string{
		"local n = 0 " + constants.String() + `local t = { a = "%1", [2] = n % 7 } t.b = t.a:rep(2) G = #t.b print(n, t[2], t.b, G)`:     `^45000\t4\t%1%1\t4\n$`,
		"local function f(n) for k" + names.String() + " in ipairs({ 5 }) do return n == 0 and v0 or f(n - 1) + k end end print(f(300))": `^305\n$`,
		"local function f(n) local v" + names.String() + " = math.abs(n) return n == 0 and 0 or f(n - 1) + v end print(f(300))":          `^45150\n$`,
		"local function f() local v" + names.String() + " = math.abs(1) return 1 + f() end print(pcall(f))":                              `^false\tbot.lua:1: stack overflow\n$`,
		"local t = setmetatable({}, { __index = function(t, k) return t[k + 1] end }) print(pcall(function() return t[1] end))":          `^false\tbot.lua:1: stack overflow\n$`,
	})
}
