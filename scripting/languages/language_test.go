package languages_test

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/pachost/pachost/scripting"
)

func scripts(t testing.TB, folder string) (paths []string) {
	outputs, _ := filepath.Glob(filepath.Join("..", "testdata", folder, "*.out"))
	for _, output := range outputs {
		paths = append(paths, strings.TrimSuffix(output, ".out"))
	}
	if len(paths) == 0 {
		t.Fatal("no scripts in", folder)
	}
	return paths
}

// Each .out file is what PUC Lua 5.1.5 or Node 20 printed.
func TestScriptsPrintWhatTheReferencesPrint(t *testing.T) {
	for _, path := range scripts(t, "language") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			plain := run(filepath.Base(path), readFile(t, path))
			if got, want := plain.text(), readFile(t, path+".out"); got != want {
				t.Errorf("got\n%s\nwant\n%s", got, want)
			}
			holdToFirstList(t, path, plain)
			profiled := start(filepath.Base(path), readFile(t, path), plenty, scripting.Config{Profile: true})
			total := int64(0)
			for _, line := range profiled.Profile() {
				total += line.Instructions
			}
			if used := plain.meter.Used(); profiled.text() != plain.text() || profiled.meter.Used() != used || total > used || total < used*9/10 {
				t.Errorf("it used %d, but %d when profiled, of which the lines have %d", used, profiled.meter.Used(), total)
			}
		})
	}
}

// expect holds what each script must print, or its fault, as a regular expression.
func expect(t *testing.T, file string, cases map[string]string) {
	t.Helper()
	for source, want := range cases {
		if got := run(file, source).text(); !regexp.MustCompile("(?s)" + want).MatchString(got) {
			t.Errorf("%.200s\ngave %.400s\nwant %s", source, got, want)
		}
	}
}

func TestLuaIsKindToBeginners(t *testing.T) {
	expect(t, "bot.lua", map[string]string{
		"x = 1\nprint(7 // 2)":               `^load bot.lua:2: .*math.floor\(a / b\)`,
		"print(6 & 3)":                       `bit32.band`,
		"print(1 << 3)":                      `bit32.band`,
		"if a != b then end":                 `write ~=`,
		"x = 0\nx += 1":                      `^load bot.lua:2: .*x = x \+ 1`,
		"local n <const> = 1":                `no <const>`,
		"for i = 1, 2 do\n continue\nend":    `goto continue`,
		"// hello":                           `a comment starts with --`,
		"function f()\n return 1\n":          `^load bot.lua:2: .*is an end`,
		"x = 'open\ny = 1":                   `^load bot.lua:1: unterminated string`,
		"x = 1\ngoto nowhere":                `^load bot.lua:2: no visible label 'nowhere'`,
		"\nbreak":                            `^load bot.lua:2: no loop to break`,
		"local u = require('util2')":         `^error bot.lua:1: require cannot load "util2": a bot is one file`,
		"io.open('x')":                       `no files`,
		"\nprnt(1)":                          `^error bot.lua:2: attempt to call global 'prnt' .*did you mean print\?`,
		"math.flor(1)":                       `did you mean floor\?`,
		"for _, v in {1} do end":             `ipairs\(t\) or pairs\(t\)`,
		"error({ code = 1 })":                `^error bot.lua:1: error: \{code = 1\}`,
		"#!/usr/bin/lua\nprint(1)":           `^1\n$`,
		"print({}, {}, print)":               `^table: 0x00000001\ttable: 0x00000002\tfunction: 0x00000003\n$`,
		"print(os.time(), os.clock() < .01)": `^1262304000\ttrue\n$`,
		"print(table.unpack({1, 2})) print(math.tointeger(3.0), math.tointeger(3.5), bit32.band(6, 3), table.pack(1, nil).n)": `^1\t2\n3\tnil\t2\t2\n$`,
		"local t = {1, 'a', k = {[true] = 2}} t.me = t print(inspect(t))":                                                     `^\{1, "a", k = \{\[true\] = 2\}, me = <cycle>\}\n$`,
		// goto, which PUC Lua 5.1 lacks, must leave shared variables shared, and close those of the loop.
		`local n, made = 0, {}
		 local function bump() n = n + 1 end
		 for i = 1, 4 do
		   if i % 2 == 0 then goto continue end
		   local kept = i
		   made[#made + 1] = function() return kept end
		   bump()
		   ::continue::
		 end
		 bump() print(n, made[1](), made[2]()) goto done print("no") ::done::`: `^3\t1\t3\n$`,
	})
}

func TestJavaScriptIsKindToBeginners(t *testing.T) {
	expect(t, "bot.js", map[string]string{
		"\nexport { x } from './x.js';":              `^load bot.js:2: .*a bot is one file.*esbuild`,
		"export * from './x.js';":                    `^load bot.js:1: .*a bot is one file`,
		"const a = 1;\nexport { b };":                `^load bot.js:2: .*b is exported, but`,
		"export const a = 1;\nlet b = ;":             `^load bot.js:2: SyntaxError: Unexpected token ;$`,
		"function f() {\n  export const a = 1;\n}":   `^load bot.js:2: .*only at the top level`,
		"function f(n: number) {}":                   `^load bot.js:1: .*TypeScript`,
		"while (false) function f() {}":              `^load bot.js:1: SyntaxError`,
		"import { x } from './x.js';":                `^load bot.js:1: .*a bot is one file`,
		"const fs = require('fs');":                  `^error bot.js:1: Error: require cannot load 'fs': a bot is one file`,
		"with (Math) { floor(1); }":                  `^load bot.js:1: with is not allowed`,
		"\n/(?<a>.)(?<a>.)(/;":                       `^load bot.js:2: SyntaxError`,
		"let a; let a;":                              `^load bot.js:1: SyntaxError: .*already been declared`,
		"const count = 1;\nconsole.log(cuont);":      `^error bot.js:2: ReferenceError: cuont is not defined; did you mean count\?`,
		"Math.flor(1)":                               `did you mean floor\?`,
		"setTimeout(() => {}, 1)":                    `no timers`,
		"throw { code: 1 }":                          `^error bot.js:1: uncaught \{ code: 1 \}`,
		"(async () => {\n throw new Error('x') })()": `^error bot.js:2: Error: x`,
		"//# sourceMappingURL=/etc/passwd":           `^$`,
		"console.log(Date.now(), new Date().getHours(), String(new Date(0)))": `^1262304000000 0 Thu Jan 01 1970 00:00:00 GMT\+0000`,
	})
}

func TestSourcePastALimitIsALoadFault(t *testing.T) {
	nested := func(open, middle, end string) string {
		return strings.Repeat(open, 100_000) + middle + strings.Repeat(end, 100_000)
	}
	for file, sources := range map[string][]string{
		"bot.lua": {"x=" + nested("(", "1", ")"), "x=" + nested("{", "", "}"), nested("do ", "", " end"), "x=" + nested("- ", "1", ""),
			"x=" + nested("", "1", "+1"), "x=" + nested("", "a", ".b"), "x=" + nested("", "f", "()"), "x=" + nested("2^", "1", "")},
		"bot.js": {"x=" + nested("(", "1", ")"), "x=" + nested("[", "", "]"), nested("{", "", "}"), "x=" + nested("!", "1", ""),
			"x=" + nested("", "1", "+1"), "x=" + nested("", "a", ".b"), "x=" + nested("", "f", "()"), "x=" + nested("a=>", "1", ""),
			"x=" + nested("`${", "1", "}`"), nested("if(a)", ";", ""), "let " + nested("[", "a", "]") + "=1"},
	} {
		for _, source := range sources {
			if got := run(file, source).text(); !strings.HasPrefix(got, "load "+file+":1: the code is nested too deeply") {
				t.Errorf("%.30s... gave %.200s", source, got)
			}
		}
	}
}

func TestLargeDataLoads(t *testing.T) {
	var numbers, statements strings.Builder
	for i := range 60_000 {
		fmt.Fprintf(&numbers, "%d.5,", i)
		fmt.Fprintf(&statements, "w[%d]=%d.5\n", i, i%400)
	}
	expect(t, "bot.lua", map[string]string{
		"local w = {" + numbers.String() + "} print(#w, w[60000])":                                                                                `^60000\t59999.5\n$`,
		"local w = {}\n" + statements.String()[:strings.Index(statements.String(), "w[900]")] + "w.last = 1 print(w[899], w.last, ('a'):upper())": `^99.5\t1\tA\n$`,
		"local w = {}\n" + statements.String():                                                                                                    `^load bot.lua:\d+: .*write the data as a table`,
		"local a = 'a' print(#(a" + strings.Repeat(" .. a", 999) + "))":                                                                           `^1000\n$`,
	})
	expect(t, "bot.js", map[string]string{"const w = [" + numbers.String() + "]; console.log(w.length)": `^60000\n$`})
}
