package languages_test

import (
	"flag"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
)

var programs = flag.Int("programs", 300, "how many programs to generate in each language")

// A grammar gives the choices for each <part> of a program. The first never recurses.
type grammar map[string][]string

var part = regexp.MustCompile(`<(\w+)>`)

func (g grammar) expand(text string, random *rand.Rand, depth int) string {
	return part.ReplaceAllStringFunc(text, func(name string) string {
		choices := g[name[1:len(name)-1]]
		if strings.Contains(choices[len(choices)-1], "<") && depth <= 0 {
			return g.expand(choices[0], random, 0)
		}
		return g.expand(choices[random.IntN(len(choices))], random, depth-1-random.IntN(2))
	})
}

// Numbers stay whole and positive, and every loop is bounded, so that any program runs to its end.
var luaGrammar = grammar{
	"var":     {"a", "b", "c", "p", "q", "G", "up"},
	"literal": {"1", "2", "3", "7", "010"},
	"target":  {"<var>", "<var>", "t[<key>]", "t.x", "id(t)[<key>]"},
	"key":     {"1", "2", "(<number>) % 3 + 1"},
	"number": {"<var>", "<var>", "<literal>", "t[<key>]", "t.x", "(<number> + <number>) % 97", "(<number> * <number>) % 97",
		"(<test> and <number> or <number>)", "((<any>) and 1 or <number>)", "(id(<number>, <any>))", "id(<number>)", "#{ <number>, two(<number>) }",
		"(two(<number>))", "o:get(<number>)", "(...)", "select('#', <any>, ...)", "#(<number> .. 'x' .. <number>)", "(nil or <number>)",
		"(function(...) <block> return <number> end)(<number>)", "({ <number>, k = two(<number>) }).k", "2 ^ (<key>)"},
	"test": {"<var> < <var>", "<number> == <number>", "<number> >= <number>", "not (<test>)", "(<test> and <test>)", "(<test> or <test>)",
		"true", "false", "(<any>)", "not <var>", "nil ~= (<any>)"},
	"any":   {"<var>", "nil", "false", "'s'", "<test>", "<number>", "<any> and <any>", "<any> or <any>", "(<any> or <any>) and <any>", "not (<any>)"},
	"block": {"note(<var>)", "<statement> <statement>", "<statement> <statement> <statement>"},
	"statement": {"note(<var>);", "<target> = <number>;", "<target>, <target> = <number>, <number>;", "<target>, <target> = two(<number>);",
		"<target>, <target>, <target> = <var>, <var>, <var>;", "<target> = <number>, two(<number>);", "note(<any>, <any>);",
		"local a = <number>;", "local b, c = two(<number>);", "local x, y = <any>; x = <any>; y = y or x and <any>; note(x, y);",
		"if <test> then <block> end", "if <test> then <block> elseif <test> then <block> else <block> end", "do <block> end",
		"for a = 1, <key> do <block> <leave> end", "for _, b in ipairs({ <number>, <number> }) do <block> <leave> end",
		"for c in next, { 5 } do <block> end", "do local n = 0 while <test> and n < 2 do n = n + 1 <block> <leave> end end",
		"do local n = 0 repeat n = n + 1 local c = <number>; <block> until n > 1 or <test> end",
		"kept[#kept + 1] = function() a = (a + 1) % 97 return a, b, c end;", "if #kept > 0 then note(kept[#kept]()) end",
		"note(pcall(function(...) <block> if <test> then error('e', 0) end return <any> end, 4));",
		"note(coroutine.wrap(function(...) <block> coroutine.yield(<any>) end)(5));", "if <test> then return <number>, <any>, two(<number>) end"},
	"leave": {"", "if <test> then break end", "do local c = <number>; kept[#kept + 1] = function() return c end if <test> then break end end"},
}

const luaProgram = `coroutine.wrap(function()
G = 1
local up, t, kept, o = 2, { 1, 2, 3, x = 4 }, {}, {}
local function note(...) for i = 1, select('#', ...) do io.write(tostring((select(i, ...))), ' ') end end
local function id(x) return x end
local function two(x) return x, x + 1 end
function o:get(x) return x + 2 end
local function main(p, q, ...) local a, b, c = 3, 4, 5; <statement> <statement> <statement> <block> note(a, b, c, p, q) end
note(main(6, 7, 8, 9))
for _, f in ipairs(kept) do note(f()) end
print(G, up, t[1], t[2], t[3], t.x)
end)();
`

var jsGrammar = grammar{
	"var":     {"a", "b", "c", "p"},
	"literal": {"1", "2", "3", "7"},
	"target":  {"<var>", "t[<key>]", "t.x", "id(t)[<key>]"},
	"key":     {"0", "1", "(<number>) % 3"},
	"number": {"<var>", "<literal>", "t[<key>]", "(<number> + <number> + <number>) % 97", "(<number> * <number>) % 97", "<var>++",
		"(<test> ? <number> : <number>)", "id(<number>)", "(<text>).length", "(<target> = <number>)", "((<key>) ** 2)", "(t?.none?.x ?? <number>)",
		"Math.max(...[<number>, <number>], ...new Set([<number>]))", "((d = <number>, ...r) => <number> + d + r.length)(undefined, 1)",
		"(function (b) { <block> return <number>; })(<number>)", "({ ...t, k: <number> }).k", "(<number>, <number>)",
		"new (class { f = <number>; get g() { return this.f + <number>; } })().g", "[...(function* () { yield <number>; <block> })()][0]",
		"[1, 2].map((n) => n + <number>)[1]", "[1, 2].reduce((n) => { <block> return (n + <number>) % 97; }, <number>)", "pair(<number>)[1]"},
	"text":  {"'s'", "<number> + 'x' + <number>", "`${<number>}-${<text>}`", "<text> + (<number> + <number>)", "typeof <var> + <var>"},
	"test":  {"<var> < <var>", "<number> === <number>", "!(<test>)", "(<test> && <test>)", "(<test> || <test>)", "<text> > '5'"},
	"block": {"note(<var>);", "<statement> <statement>", "<statement> <statement> <statement>"},
	"statement": {"note(<var>);", "<target> = <number>;", "<target> += <number>;", "{ const i = <key>; t[i] %= 9; t[i] **= <key>; }", "note(<text>);",
		"[<target>, <target> = <number>] = [<number>];", "{ const { x = <number>, ...r } = t, [y, ...z] = t; note(x, y, z.length, r[0]); }",
		"{ let s = <text>; s += <text>; s += <number>; note(s); }", "if (<test>) <statement>", "if (<test>) { <block> } else <statement>",
		"for (let i = 0; i < 2; i++) { kept.push(() => i + a); <block> <leave> }", "for (const [k, ...v] of [[1, 2], [3]]) { note(k, v.length); <leave> <block> }",
		"for (const k in { u: 1, w: 2 }) <statement>", "{ let n = 0; do { <block> <leave> } while (++n < 2); }", "{ let n = 0; while (n++ < 2 && <test>) <statement> }",
		"switch (<key>) { case 0: <block> case 1: <block> break; default: <block> }", "if (<test>) { note(later()); function later() { return <number>; } }",
		"try { <block> if (<test>) throw <number>; } catch (e) { note(e); } finally { <block> }",
		"(() => { out: for (let i = 0; i < 2; i++) for (;;) { <block> if (<test>) continue out; break out; } })();", "if (<test>) return <literal>;",
		"{ const a = <literal>; let u; note(a, u); u = a; }", "{ let b = <literal>, c = b + 1; <block> }", "[<target>, <target>] = [<number>, <number>];",
		"{ let [c, , p] = pair(<literal>); p = 1; <block> }", "[<var>, <var>] = pair(<number>);", "for (let [a, b] of [[1, 2], [3, 4]]) { <block> <leave> }",
		"for (let [k, c] of new Map([[1, <literal>], [2, 3]])) { note(k); <block> <leave> }", "for (let b of Object.values({ u: 1, w: 2 })) { <block> <leave> }",
		"{ if (<test>) { function seen() { return <literal>; } } note(typeof seen); }",
		"note(q.push(<number>), q.shift());", "note(q.unshift(<number>, 1), q.pop());", "q.splice(<key>, <key>, <number>);", "note(...q.splice(-1), q.indexOf(<key>));",
		"for (const item of q.filter((n) => n > <key>).slice(0, 2)) { note(item); <block> }", "q.length = <key>; q.push(2, 1); q.sort((x, y) => x - y);"},
	"leave": {"", "if (<test>) break;", "if (<test>) continue;"},
}

const jsProgram = `{
const t = Object.assign([1, 2, 3], { x: 4 }), kept = [], notes = [], id = (x) => x, note = (...values) => notes.push(...values);
const q = [4, 5, 6], pair = (n) => { if (n > 9) { const [x, y] = pair(n % 9); return [y, x]; } return [n, n + 1]; };
function main(p) { let a = 3, b = 4, c = 5; <statement> <statement> <statement> <block> note(a, b, c, p); }
note(main(6), ...kept.map((f) => f()));
console.log(notes.join(), t.join(), t.x, q.join());
}
`

// The tree pass never changes what a program prints, which the language's own interpreter decides.
func TestGeneratedPrograms(t *testing.T) {
	for _, language := range []struct {
		file, interpreter, program string
		grammar
	}{{"bot.lua", "lua5.1", luaProgram, luaGrammar}, {"bot.js", "node", jsProgram, jsGrammar}} {
		t.Run(language.file, func(t *testing.T) {
			t.Parallel()
			sources := make([]string, *programs)
			for seed := range sources {
				sources[seed] = language.expand(language.program, rand.New(rand.NewPCG(uint64(seed), 0)), 4+seed%7)
			}
			printed := strings.SplitAfter(reference(t, language.interpreter, strings.Join(sources, "")), "\n")
			for seed, source := range sources {
				if got := run(language.file, source).text(); got != printed[seed] {
					t.Fatalf("seed %d:\n%s\ngot  %s\nwant %s", seed, source, got, printed[seed])
				}
			}
		})
	}
}
