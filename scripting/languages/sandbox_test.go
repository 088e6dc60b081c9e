package languages_test

import (
	"strings"
	"testing"

	"github.com/pachost/pachost/scripting"
)

// Each of these would run, or allocate, without end if some of its work were free.
var endless = map[string][]string{
	"bot.lua": {
		`repeat until false`,
		`::a:: goto a`,
		`for _ = 1, 0, 0 do end for _ = 1, math.huge do end`,
		`for _ in function() return 1 end do end`,
		`for _ in math.abs, 1 do end`,
		`while true do xpcall(function() while true do end end, function() while true do end end) end`,
		`while true do coroutine.resume(coroutine.create(function() while true do end end)) end`,
		`print(setmetatable({}, { __tostring = function() while true do end end }))`,
		`error(setmetatable({}, { __tostring = function() while true do end end }))`,
		`string.gsub("a", "a", function() while true do end end)`,
		`local function f(n) if n > 0 then f(n - 1) f(n - 1) end end f(100)`,
		`local function f(...) return f(1, ...) end f()`,
		`setfenv(1, setmetatable({}, { __index = function() return 0 end, __newindex = function() end })) while true do end`,
		`load(function() return "x = 1 " end)`,
		`local s = ("x"):rep(1e4) while true do s = s:gsub(".", s) end`,
		`local s = ("x"):rep(1e5) local t = {} for i = 1, 1e4 do t[i] = s end table.concat(t)`,
		`table.concat({ 1 }, "", 1, 1) table.move({}, 1, 1e15, 2)`,
		`table.insert({}, -1e15, 1)`,
		`("a"):rep(1e4):find(".-.-.-.-b")`,
		`local t = {} for i = 1, 7 do t = { t, t, t, t, t, t, t, t, t, t, t, t, t, t, t, t } end inspect(t)`,
		`local t = {} for i = 1, 2e4 do t[-i] = true end while next(t) do t[next(t)] = nil end`,
		`pcall(string.rep, "x", 1e18) print("caught")`,
	},
	"bot.js": {
		`do {} while (true)`,
		`a: for (;;) continue a`,
		`for (const x of { [Symbol.iterator]: () => ({ next: () => ({}) }) });`,
		`for (const x of new Array(2 ** 32 - 1).keys());`,
		`function* g(n, a = n && [g(n - 1), g(n - 1)]) {} g(100)`,
		`let n = 100; class A { a = n-- > 0 ? [new A(), new A(), n++] : n++ } new A()`,
		`({ get x() { for (;;); } }).x`,
		`new Proxy({}, { get() { for (;;); } }).x`,
		`[2, 1].sort(() => { for (;;); })`,
		`class A { static { for (;;); } }`,
		`(async () => { for (;;) await 1; })()`,
		`function* g() { try { yield; } finally { for (;;); } } for (const x of g()) for (;;);`,
		`try { 'x'.repeat(6e7); } catch {} finally { console.log("caught"); }`,
		`arguments[0] = arguments[1] = () => {}; globalThis["%pay"] = () => {}; for (;;);`,
		`[...new Array(2 ** 32 - 1)]`, `[...new Array(2 ** 32 - 1).keys()]`, `const [...all] = new Array(2 ** 32 - 1)`,
		`Array.from({ length: 2 ** 32 - 1 })`, `new Set(new Array(2 ** 32 - 1).keys())`, `Math.max.apply(null, { length: 2 ** 32 })`,
		`new Array(2 ** 32 - 1).join()`, `new Array(2 ** 32 - 1).reverse()`, `new Array(2 ** 32 - 1).sort()`, `new Array(2 ** 32 - 1).shift()`,
		`new Array(2 ** 32 - 1).concat()`, `String(new Array(2 ** 32 - 1))`, `JSON.stringify(new Array(2 ** 32 - 1))`,
		`[].includes.call({ length: 2 ** 53 }, 1)`, `console.log(new Array(2 ** 32 - 1))`, `Promise.all(new Array(2 ** 32 - 1))`,
		`new Float64Array(2 ** 32)`, `new Uint8Array({ length: 2 ** 32 })`, `new (new Uint8Array(1).constructor)(2 ** 33)`,
		`new (new Uint8Array(1).buffer.constructor)(2 ** 33)`,
		`let a = [1]; for (let i = 0; i < 60; i++) a = [a, a]; JSON.stringify(a)`,
		`let a = [1]; for (let i = 0; i < 60; i++) a = [a, a]; a.flat(99)`,
		`let a = [1]; for (let i = 0; i < 60; i++) a = [a, a]; String(a)`,
		`let s = "x"; for (;;) s = ` + "`${s}${s}`", `let s = "x"; for (;;) s = s.concat(s)`, `let a = [1]; for (;;) a = a.concat(a)`,
		`let s = "x".repeat(1e4); for (;;) s = s.replaceAll("x", s)`,
		`const o = {}; for (let i = 0; i < 1000; i++) o["k" + i] = 1; for (let i = 0; i < 1000; i++) for (const k in o) break;`,
		`let n = 5000; ({ get x() { if (n--) return this.x; for (;;); } }).x`,
		`let n = 300; (async function f() { try { new class { constructor() { if (n--) f(); else for (;;); } }(); } finally { console.log("caught"); } })()`,
		`new Array(2 ** 32 - 1).some(() => false)`, `new Array(2 ** 32 - 1).fill(0)`, `new Array(2 ** 32 - 1).unshift(1)`, `new Array(2 ** 32 - 1).toReversed()`,
		`let n = 0; [].indexOf.call({ get length() { return n++ ? 2 ** 53 : 1e9; } }, 1)`, `[].forEach.call(new Proxy(new Array(1e9), {}), Number)`,
		`Array.from(new Array(2 ** 32 - 1).keys(), Number)`, `new Map(new Array(2 ** 32 - 1).entries())`, `const [a = 1, ...all] = new Array(2 ** 32 - 1).keys()`,
		`for (const [i] of new Array(2 ** 32 - 1).entries());`, `const m = new Map([[0, 0]]); for (const [k] of m) m.set(k + 1, 0);`,
		`let a = { a: 1 }; for (let i = 0; i < 60; i++) a = { a, b: a }; JSON.stringify(a, ["a", "b"])`, `let s = typeof 1; for (;;) s = s + s;`,
		`let n = 3n; for (;;) try { n *= n; } catch {}`,
	},
}

func TestNoWorkIsFree(t *testing.T) {
	const limit = 300_000
	for file, sources := range endless {
		for _, source := range sources {
			s := start(file, source, limit, scripting.Config{})
			if !strings.HasPrefix(s.text(), "budget "+file+":1: ran out") || s.meter.Used() != limit+1 {
				t.Errorf("%s\nused %d, and gave %.200s", source, s.meter.Used(), s.text())
			}
		}
	}
}

func TestTextCannotRunAsJavaScript(t *testing.T) {
	cases := map[string]string{}
	for _, way := range []string{
		`eval`, `(0, eval)`, `Function`, `new Function`, `(() => {}).constructor`, `(function* () {}).constructor`,
		`(async () => {}).constructor`, `Object.constructor`, `Map.constructor`, `Object.getPrototypeOf(Object).constructor`,
	} {
		cases[way+`("console.log('ran')")()`] = `^error bot.js:1: Error: \w+ is not allowed`
	}
	expect(t, "bot.js", cases)
}

var hooks = map[string]string{
	"bot.lua": `local n = 0
		local function spin() n = n + 1 local function inner() return n end
		  for _ in coroutine.wrap(function() pcall(table.sort, { 1, 2 }, function() while inner() do end end) end) do end end
		function count() return n end
		function data() local t = { 1, { k = "v" }, print } t[4] = t return t end
		function draw() return math.random() end`,
	"bot.js": `let n = 0;
		const spin = async () => { n++; await 0; for (const x of (function* () { [1, 2].sort(() => { for (;;); }); })()); };
		async function count() { await null; return n; }
		module.exports.data = () => { const t = [1, { k: "v" }, () => {}]; t.push(t); return t; };
		function draw() { return Math.random(); }`,
}

func TestVMPlaysOnAfterABudgetFault(t *testing.T) {
	for file, source := range hooks {
		s := run(file, source)
		for range 300 {
			if got := s.call(2000, "spin"); !strings.HasPrefix(got, "budget "+file) {
				t.Fatalf("%s: spin gave %s", file, got)
			}
		}
		if got := s.call(1000, "count"); got != "300" {
			t.Errorf("%s: count gave %s", file, got)
		}
		if got := s.call(10_000, "data"); !strings.HasPrefix(got, `[1, {k: "v"}, `) || !strings.Contains(got, "holds itself") {
			t.Errorf("%s: data gave %s", file, got)
		}
		var names []string
		for _, hook := range s.Hooks() {
			names = append(names, hook.Name)
		}
		if got := strings.Join(names, " "); got != "count data draw spin" {
			t.Errorf("%s: the hooks are %s", file, got)
		}
	}
}

func TestChanceComesFromTheSeedAlone(t *testing.T) {
	draw := func(file string, seed uint64) string {
		return start(file, hooks[file], plenty, scripting.Config{Seed: [2]uint64{seed}}).call(1000, "draw")
	}
	if first := draw("bot.lua", 1); first != draw("bot.js", 1) || first == draw("bot.lua", 2) {
		t.Errorf("the draws are %s, %s and %s", first, draw("bot.js", 1), draw("bot.lua", 2))
	}
}

func TestVMsShareNothing(t *testing.T) {
	for file, source := range map[string]string{
		"bot.lua": `print(("x"):upper(), math.pi > 3, seen) string.upper = print math.pi = 0 seen = true getmetatable("").__index = {}`,
		"bot.js":  `console.log([].seen, "x".toUpperCase(), globalThis.seen); Array.prototype.seen = globalThis.seen = 1; String.prototype.toUpperCase = null`,
	} {
		if first, second := run(file, source), run(file, source); first.fault != nil || first.text() != second.text() {
			t.Errorf("%s printed %q and then %q", file, first.text(), second.text())
		}
	}
}

func TestPanicInTheLibraryIsAFault(t *testing.T) {
	library := &scripting.Library{Funcs: []*scripting.Func{{Name: "broken", Body: func(*scripting.Call) scripting.Value { panic("oh") }}}}
	for file, source := range map[string]string{
		"bot.lua": "function bad() broken() end function good() return 1 end",
		"bot.js":  "function bad() { broken(); } function good() { return 1; }",
	} {
		s := start(file, source, plenty, scripting.Config{Library: library})
		if bad, good := s.call(1000, "bad"), s.call(1000, "good"); !strings.HasPrefix(bad, "error "+file) || good != "1" {
			t.Errorf("%s gave %s, and then %s", file, bad, good)
		}
	}
}
