package host_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/pachost/pachost/host"
)

func playsWithNoFault(t *testing.T, bot host.Bot) {
	t.Helper()
	if fault := play(t, brief(8, bot)).Seats[0].Fault; fault != nil {
		t.Errorf("%s: %s", bot.File, fault.Message)
	}
}

func TestHooksPlayHoweverTheyAreHandedOver(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join("..", "scripting", "testdata", "hooks", "*"))
	if len(paths) == 0 {
		t.Fatal("no bots")
	}
	for _, path := range paths {
		source, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		playsWithNoFault(t, host.Bot{File: filepath.Base(path), Source: string(source)})
	}
}

func TestBundlesOfTypeScriptPlay(t *testing.T) {
	if _, err := exec.LookPath("esbuild"); err != nil && os.Getenv("CI") == "" {
		t.Skip("esbuild is not on PATH")
	}
	folder := t.TempDir()
	for name, source := range map[string]string{
		// Its function has the name of a hook, so the bundler renames the hook itself.
		"library.ts": `export enum Way { Stop = "Stop" }
			export function chooseAction<T>(list: T[]): T { return list[list.length - 1]; }`,
		"named.ts": `import * as library from "./library";
			export function registerInitialState(me: any) { me.ready = true; }
			export function chooseAction(me: any): string { return me.ready && library.chooseAction([library.Way.Stop]); }`,
		"default.ts": `import { Way } from "./library";
			abstract class Base { protected way?: Way; registerInitialState() { this.way = Way.Stop; } }
			class Bot extends Base { #moves = 0; chooseAction() { this.#moves++; return this.way; } }
			export default new Bot();`,
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(source), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, entry := range []string{"named.ts", "default.ts"} {
		for _, flags := range []string{
			"--format=esm", "--format=esm --minify", "--format=cjs", "--format=cjs --platform=node --target=es2017 --keep-names",
			"--format=iife --global-name=bot", "--format=iife --global-name=teams.red.bot --minify",
		} {
			arguments := append(strings.Fields(flags), "--bundle", filepath.Join(folder, entry))
			bundle, err := exec.CommandContext(t.Context(), "esbuild", arguments...).Output()
			if err != nil {
				t.Fatal(flags, err)
			}
			playsWithNoFault(t, host.Bot{File: entry + flags + ".js", Source: string(bundle)})
		}
	}
}

func TestHookThatIsNotHandedOverSaysWhatToWrite(t *testing.T) {
	for _, c := range []struct {
		bot  host.Bot
		want string
	}{
		{js("class Bot {\n chooseAction() {} }"), `^bot.js:2: chooseAction is inside the class Bot, .* module.exports = new Bot\(\)$`},
		{js("export default class Bot { chooseAction() {} }"), `inside the class Bot, .* export default new Bot\(\)`},
		{js("const a = { chooseAction() {} }, b = { chooseAction() {} };"), `inside a, .* module.exports = a$`},
		{js("export default (me, state) => 'Stop';"), `^bot.js:1: the default export .* export function chooseAction`},
		{js("(() => {\n  function chooseAction(me) {}\n})();"), `^bot.js:2: chooseAction is not handed over.* --global-name`},
		{js("module.exports = class { chooseAction() {} }"), `^bot.js:1: chooseAction is not handed over.* new Bot\(\)`},
		{js("// function chooseAction(me) {}"), `there is no function chooseAction`},
		{lua("local Bot = {}\nfunction Bot:chooseAction(me, state) end"), `^bot.lua:2: chooseAction is inside Bot, .* return Bot$`},
	} {
		if fault := play(t, brief(1, c.bot)).Seats[0].Fault; fault == nil || !regexp.MustCompile(c.want).MatchString(fault.Message) {
			t.Errorf("%s\ngave %+v", c.bot.Source, fault)
		}
	}
}

func TestJavaScriptReadsTheGamesObjectsAsData(t *testing.T) {
	playsWithNoFault(t, mover("js", `
		const expect = (got, want) => { if (JSON.stringify(got) !== want) throw new Error(JSON.stringify(got)); };
		const counter = Counter(), seen = [];
		counter[pos(1, 2)] = 0.5; counter.set("add", 2); counter[3] = 1;
		for (const [key, value] of counter) seen.push(key, value);
		expect([seen, seen[0] === pos(1, 2)], '[[{"x":1,"y":2},0.5,"add",2,3,1],true]');
		expect([[...counter].flat(), new Map(counter).get(pos(1, 2))], '[[{"x":1,"y":2},0.5,"add",2,3,1],0.5]');
		for (const [{ x }] of counter) { expect(x, "1"); break; }
		expect(counter, '{"3":1,"(1, 2)":0.5,"add":2}');
		const data = JSON.parse(JSON.stringify({ state, food: me.getFood(state) }));
		expect([data.state.agents[0].position, data.state.agents[1].position], JSON.stringify([state.getAgentPosition(0), null]));
		expect(data.food, JSON.stringify({ width: state.getWidth(), height: state.getHeight(), cells: me.getFood(state).asList() }));
		return "Stop";`))
}

func TestCoordinateOfAHiddenOpponentSaysThatItIsOutOfSight(t *testing.T) {
	for body, isHidden := range map[string]bool{
		"state.getAgentPosition(1).x": true, "state.getAgentState(1).getPosition().y": true, "const { x } = state.getAgentPosition(1)": true,
		"const [x, y] = state.getAgentPosition(1)": true, "me.target.x": false,
	} {
		fault := play(t, brief(1, mover("js", body))).Seats[0].Fault
		if fault == nil || strings.Contains(fault.Message, "the opponent is out of sight") != isHidden {
			t.Errorf("%s gave %+v", body, fault)
		}
	}
}
