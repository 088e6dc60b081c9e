package languages_test

import (
	"strings"
	"testing"

	"github.com/pachost/pachost/scripting"
)

func TestJavaScriptHooksAreFoundHoweverTheyAreHandedOver(t *testing.T) {
	const class = `class Base { final() { return this.n; } get broken() { throw 1; } }
		class Bot extends Base { n = 7; chooseAction() { return this.n; } }`
	for _, source := range []string{
		class + "module.exports = new Bot();", class + "export default new Bot();", class + "const bot = new Bot();\nexport { bot as default };",
		class + "exports.default = new Bot();", class + "const bot = new Bot(), same = bot;", class + "globalThis.bot = { default: new Bot() };",
		class + "var module = { exports: new Bot() };",
		"module.exports = class { static n = 7; static chooseAction() { return this.n; } static final() { return 7; } };",
		"function chooseAction() { return this.n; }\nmodule.exports = { n: 7, chooseAction, final: () => 7 };",
		"export function chooseAction() { return 7; }\nexport async function final() { return 7; }",
		"export const chooseAction = () => 7, final = chooseAction", "export const { chooseAction, final } = { chooseAction: () => 7, final: () => 7 };",
		"export default function chooseAction() { return 7; }\nfunction final() { return 7; }",
		"export default\n{\n  n: 7, chooseAction() { return this.n; }, final: () => 7 }",
		"const chooseAction = () => 0, pick = () => 7\nexport {\n  pick as chooseAction, // the move\n  pick as final,\n}",
		"const a=()=>7;export{a as chooseAction,a as final};", "export {};\r\nexport let chooseAction = () => 7;\r\nexport var final = () => 7;\r\n",
		"const text = `\nexport const a\n`; // export default\nexport function chooseAction() { return text === '\\nexport const a\\n' ? 7 : 0; }\n" +
			"export const final = () => ({ export: 7 }).export;",
		"if (true) { function chooseAction() { return 7; } var final = () => 7; }",
	} {
		s := run("bot.js", source)
		if s.fault != nil {
			t.Errorf("%s\ngave %s", source, s.text())
			continue
		}
		found := 0
		for _, hook := range s.Hooks() {
			if (hook.Name == "chooseAction" || hook.Name == "final") && s.call(1000, hook.Name) == "7" {
				found++
			}
		}
		if found != 2 {
			t.Errorf("%s\nhas the hooks %v, of which %d work", source, s.Hooks(), found)
		}
	}
}

// Every built-in is called with receivers and arguments of many wrong kinds.
func TestNoBuiltInEndsInAnInternalError(t *testing.T) {
	s := start("bot.js", `
		const revoked = Proxy.revocable([], {}); revoked.revoke();
		const odd = () => [undefined, null, 2, -1, "a", 3n, Symbol(), {}, [1, , 2], [[3, 1]], (x) => x, new Map([[1, 2]]), new Uint8Array(2), /a/g,
			revoked.proxy, Object.create(null), { get length() { return 2; } }, new Date(0)];
		const holders = [globalThis, console, JSON, Math, Reflect, Object.getPrototypeOf(Int8Array), Object.getPrototypeOf(Int8Array.prototype)];
		for (const kind of [Object, Function, Array, String, Number, BigInt, RegExp, Map, Set, Date, Error, ArrayBuffer]) holders.push(kind, kind.prototype);
		const all = holders.flatMap((holder) => Reflect.ownKeys(holder).map((name) => Object.getOwnPropertyDescriptor(holder, name).value))
			.filter((f) => typeof f === "function" && f !== queueMicrotask);
		function count() { return all.length; }
		function name(i) { return all[i].name; }
		function attempt(i) {
			const values = odd();
			for (let j = 0; j < values.length; j++) {
				for (const step of [1, 7]) {
					const args = [values[(j * 5 + step) % values.length], values[(j * 7 + step) % values.length]].slice(0, (j + step) % 3);
					try { Reflect.apply(all[i], values[j], args); } catch {}
				}
				try { Reflect.construct(all[i], [values[j]]); } catch {}
			}
			return "fine";
		}`, plenty, scripting.Config{})
	s.meter.Start(1000, 1000)
	count, err := s.Call("count")
	if err != nil || count.Number() < 300 {
		t.Fatal(s.text(), count, err)
	}
	for i := range int(count.Number()) {
		if got := s.call(plenty, "attempt", scripting.Int(i)); got != `"fine"` {
			first, _, _ := strings.Cut(got, "\n")
			t.Errorf("%s gave %s", s.call(1000, "name", scripting.Int(i)), first)
		}
	}
}
