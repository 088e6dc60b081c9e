package host_test

import (
	"encoding/json"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pachost/pachost/bots"
	"github.com/pachost/pachost/host"
)

func TestBrokenBots(t *testing.T) {
	data, err := os.ReadFile("testdata/broken-bots.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(data)) {
		var broken struct {
			Name, File, Source string
			Ends               []string
		}
		if err := json.Unmarshal([]byte(line), &broken); err != nil {
			t.Fatal(err)
		}
		t.Run(broken.File+"/"+broken.Name, func(t *testing.T) {
			t.Parallel()
			match := isolated(brief(200, host.Bot{File: broken.File, Source: broken.Source}))
			match.Limits = host.Limits{Init: 100 * time.Millisecond, Move: 100 * time.Millisecond, Memory: 32 << 20}
			result := play(t, match)
			if match.Isolation = host.GameIsolation; faultKind(result.Seats[0]) != "clock" { // which has a test of its own
				together := play(t, match)
				if kind := faultKind(together.Seats[0]); kind != faultKind(result.Seats[0]) ||
					kind != "memory" && fingerprint(t, together) != fingerprint(t, result) {
					t.Errorf("in one child the result is %+v", together)
				}
			}
			if red := result.Seats[0]; !slices.Contains(broken.Ends, faultKind(red)) {
				t.Errorf("the fault is %+v, want one of %v", red.Fault, broken.Ends)
			} else if red.Fault != nil && (!strings.HasPrefix(red.Fault.Message, broken.File) || strings.Contains(red.Fault.Message, ".go:")) {
				t.Errorf("the message is %q", red.Fault.Message)
			}
			if blue := result.Seats[1]; blue.Fault != nil {
				t.Errorf("blue got the fault %+v", blue.Fault)
			}
		})
	}
}

func TestFaultMessages(t *testing.T) {
	const stop = "\nfunction chooseAction() return 'Stop' end"
	for name, c := range map[string]struct {
		bot        host.Bot
		kind, want string
	}{
		"Lua stack": {lua("local function f(t)\n return t.x.y\nend\nfunction chooseAction()\n local a = f({})\n return a\nend"),
			"error", `(?s)^bot.lua:2: .*\n.*bot.lua:5`},
		"JS stack": {js("function f(t) {\n return t.x.y;\n}\nfunction chooseAction() {\n return f({});\n}"),
			"error", `(?s)^bot.js:2: .*\n.*bot.js:5`},
		"Lua syntax":       {lua("\n\nx = = 1"), "load", `^bot.lua:3:`},
		"JS syntax":        {js("\n\nlet x = = 1"), "load", `^bot.js:3:`},
		"no-break space":   {lua("\nx =\u00a01"), "load", `^bot.lua:2: .*no-break space`},
		"curly quotes":     {js("let x = “a”"), "load", `^bot.js:1: .*curly quotation marks`},
		"accent":           {lua("café = 1"), "load", `^bot.lua:1: invalid token: .*only ASCII`},
		"Lua case":         {mover("lua", "\nreturn Directions.North"), "error", `^bot.lua:3: .*did you mean NORTH`},
		"JS case":          {mover("js", "\nreturn Directions.North"), "error", `^bot.js:3: .*did you mean NORTH`},
		"wrong owner":      {mover("lua", `return state:getFood()`), "error", `^bot.lua:2: .*ask me for that`},
		"Lua without me":   {lua("function chooseAction(state) return state:getLegalActions(0) end"), "error", `are me, and then state`},
		"JS without me":    {js("function chooseAction(state) { return state.getLegalActions(0); }"), "error", `are me, and then state`},
		"self":             {mover("lua", `return self:getFood(state)`), "error", `first argument, me`},
		"misspelt index":   {mover("js", `return state.getLegalActions(me.Index)[0]`), "error", `^bot.js:2: .*getLegalActions`},
		"loop over a Grid": {mover("js", `for (const dot of me.getFood(state));`), "error", `asList`},
		"length of a Grid": {mover("lua", `return #me:getFood(state)`), "error", `:count\(\)`},
		"no then":          {mover("lua", "if me.red\nreturn 'Stop' end"), "load", `^bot.lua:2: .*need a then`},
		"square list":      {lua("a = [1, 2]"), "load", `in braces`},
		"endless setter":   {mover("js", `class A { set x(v) { this.x = v; } } new A().x = 1`), "error", `^bot.js:2: RangeError`},
		"wall":             {mover("lua", `return "West"`), "illegal", `^bot.lua:1: chooseAction returned "West", but .*Stop`},
		"wrong case":       {mover("js", `return "stop"`), "illegal", `returned "stop", but .*Stop`},
		"list":             {mover("js", `return ["Stop"]`), "illegal", `returned .*Stop.*, but .*Stop`},
		"no hook":          {lua("x = 1"), "load", `^bot.lua: there is no function chooseAction`},
		"misspelt hook":    {js("\nfunction chooseActoin() {}"), "load", `^bot.js:2: chooseActoin .*did you mean chooseAction`},
		"Lua method":       {mover("lua", `return state:getLegalAction(0)`), "error", `^bot.lua:2: .*getLegalActions\b`},
		"JS method":        {mover("js", `return me.getMazeDistanse(1, 2)`), "error", `^bot.js:2: .*getMazeDistance\b`},
		"dot for colon":    {mover("lua", `return state.getScore()`), "error", `^bot.lua:2: .*:getScore\(`},
		"error in set-up":  {lua("function registerInitialState() error('no') end" + stop), "error", `^bot.lua:1: no`},
		"error in final":   {lua("function final() error('no') end" + stop), "error", `^bot.lua:1: no`},
		"too large":        {lua(strings.Repeat(" ", 1<<20) + stop), "load", `limit of 1 MiB`},
		"Lua nesting":      {lua("x = " + strings.Repeat("(", 100_000) + "1" + strings.Repeat(")", 100_000) + stop), "load", `^bot.lua`},
		"JS nesting":       {js("x = " + strings.Repeat("[", 100_000) + strings.Repeat("]", 100_000)), "load", `^bot.js`},
		"language":         {host.Bot{File: "myTeam.py"}, "load", `\.lua or \.js`},
	} {
		t.Run(name, func(t *testing.T) {
			result := play(t, brief(8, c.bot))
			red := result.Seats[0]
			if faultKind(red) != c.kind || !regexp.MustCompile(c.want).MatchString(red.Fault.Message) {
				t.Fatalf("the fault is %+v; want kind %s, matching %s", red.Fault, c.kind, c.want)
			}
			if result.End != "forfeit" || *result.Winner != 1 {
				t.Errorf("the game ended by %s", result.End)
			}
		})
	}
}

func TestTwoBotsThatDoNotLoadBothLose(t *testing.T) {
	result := play(t, brief(8, lua("x ="), js("x =")))
	if result.Winner != nil || result.End != "forfeit" || faultKind(result.Seats[0]) != "load" || faultKind(result.Seats[1]) != "load" {
		t.Errorf("the result is %+v", result)
	}
}

func TestDisabledFunction(t *testing.T) {
	for _, language := range languages {
		source, _ := bots.Source("capture", "baseline."+language)
		match := brief(8, builtin("baseline."+language), host.Bot{File: "copy." + language, Source: source})
		match.Disable = []string{"getNearestDistance"}
		result := play(t, match)
		if blue := result.Seats[1]; result.Seats[0].Fault != nil || faultKind(blue) != "error" || !strings.Contains(blue.Fault.Message, "getNearestDistance") {
			t.Errorf("%s: the built-in bot and its copy gave %+v", language, result.Seats)
		}
	}
}

func TestWhereAllCrashInOneHookNobodyWins(t *testing.T) {
	for _, ruleset := range builtinRulesets {
		for _, hook := range []string{"registerInitialState", "final"} {
			if hook == "final" && !strings.HasPrefix(ruleset, "capture") {
				continue // the others keep the result that was played
			}
			bot := lua("function chooseAction() return 'Stop' end function " + hook + "() error('no') end")
			result := play(t, host.Match{Ruleset: ruleset, Seed: 1, Bots: []host.Bot{bot, bot}, Record: true})
			if result.Winner != nil || result.Seats[0].Faults != 1 || result.Seats[1].Faults != 1 {
				t.Errorf("%s, %s: %+v", ruleset, hook, result)
			}
			if err := result.Replay.Verify(); err != nil {
				t.Error(err)
			}
		}
	}
}

// Version 1 of capture did not ask blue once red had crashed.
func TestAnOldForfeitInSetUpStillVerifies(t *testing.T) {
	file, err := os.Open("testdata/version1/both-crash.replay")
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	replay, err := host.ReadReplay(file)
	if err != nil || replay.Verify() != nil || *replay.Result.Winner != 1 {
		t.Errorf("%v, %+v", err, replay)
	}
}
