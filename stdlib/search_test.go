package stdlib_test

import (
	"encoding/json"
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/pachost/pachost/host"
)

// Agents 1 and 3 start out of red's sight, and two ways of 4 and 8 steps lead from (1, 1) to (5, 1).
const twoWays = `
%%%%%%%%%%%%%%%%%%%%%%
%3    ..o     o..   4%
% %%% %%%%%%%%%%%%%% %
%1    %%%%%%%%%%%%%%2%
%%%%%%%%%%%%%%%%%%%%%%`

var luaTable = regexp.MustCompile(`\{ (\w+ = [^{}]*) \}|\{([^{}=]*)\}`)

// printing is a bot that prints some Lua expressions on its first move and then stops with an error. For JavaScript they
// are translated.
func printing(language, expressions string) host.Bot {
	if language == "lua" {
		return host.Bot{File: "bot.lua", Source: "function chooseAction(me, state) print(" + expressions + ") error('done') end"}
	}
	expressions = luaTable.ReplaceAllStringFunc(methodColon.ReplaceAllString(expressions, ".$1"), func(table string) string {
		if strings.Contains(table, "=") {
			return strings.ReplaceAll(table, " =", ":")
		}
		return "[" + table[1:len(table)-1] + "]"
	})
	return host.Bot{File: "bot.js", Source: "function chooseAction(me, state) { console.log([" + expressions +
		"].map((value) => String(value ?? 'nil')).join('\\t')); throw 'done'; }"}
}

func twoWaysMatch() host.Match {
	return host.Match{LayoutText: twoWays, Rules: map[string]any{"starter": "red"}, Seed: 1}
}

func firstSeat(t *testing.T, match host.Match, bot host.Bot) host.SeatResult {
	t.Helper()
	match.Bots, match.Isolation = []host.Bot{bot}, host.NoIsolation
	result, err := host.Play(t.Context(), match)
	if err != nil {
		t.Fatal(err)
	}
	return result.Seats[0]
}

// expect checks what is printed, with spaces for tabs, or else a part of the error.
func expect(t *testing.T, match host.Match, cases [][2]string) {
	t.Helper()
	for _, c := range cases {
		for _, language := range []string{"lua", "js"} {
			seat := firstSeat(t, match, printing(language, c[0]))
			got, _, _ := strings.Cut(strings.ReplaceAll(seat.Log, "\t", " "), "\n")
			if problem, fails := strings.CutPrefix(c[1], "error: "); fails && !strings.Contains(seat.Fault.Message, problem) || !fails && got != c[1] {
				t.Errorf("%s in %s %s: printed %q and ended with %q; want %s", c[0], match.Ruleset, language, got, seat.Fault.Message, c[1])
			}
		}
	}
}

func TestWithAgentAndRollout(t *testing.T) {
	const intruder = `state:withAgent(1, { position = pos(2, 1), direction = "West", scaredTimer = 7, numCarrying = 2 })`
	expect(t, twoWaysMatch(), [][2]string{
		{intruder + `:getAgentPosition(1), state:getAgentPosition(1)`, "(2, 1) nil"},
		{intruder + `:getAgentState(1).isPacman, ` + intruder + `:getAgentState(1):getDirection()`, "true West"},
		{intruder + `:withAgent(1, { scaredTimer = 0 }):getAgentState(1).numCarrying`, "2"},
		{intruder + `:generateSuccessor(0, "East"):getRedFood():count()`, "4"},
		{`state:withAgent(1, { position = state:getAgentPosition(1) }):equals(state)`, "true"},
		{`state:withAgent(1, { position = pos(0, 0) })`, "error: withAgent: position (0, 0) is a wall"},
		{`state:withAgent(1, { position = pos(1.5, 1) })`, "error: whole x and y"},
		{`state:withAgent(1, { direction = "Up" })`, "error: direction must be North"},
		{`state:withAgent(1, { scaredTimer = 0.5 })`, "error: scaredTimer must be a whole number"},
		{`state:withAgent(1, { isPacman = true })`, "error: follows from the position"},
		{`state:withAgent(1, { at = pos(1, 1) })`, `error: "at" is no field`},
		{`state:withAgent(1, pos(1, 1))`, "error: argument 2 (changes) must be"},
		{`state:withAgent(4, { scaredTimer = 0 })`, "error: from 0 to 3"},
		{`state:rollout(0, 9):getMovesLeft(), state:rollout(0, 0):equals(state), state:rollout(1, 50):getAgentPosition(1)`, "1191 true nil"},
		{intruder + `:rollout(1, 1):getAgentPosition(1)`, "(20, 1)"},
		{`state:rollout(0, -1)`, "error: a whole number from 0 up"},
	})
	short := twoWaysMatch()
	short.Rules["moves"] = 12
	expect(t, short, [][2]string{{`state:rollout(0, 1e12):getMovesLeft(), budget.used() < 100`, "0 true"}})
}

func TestAvoidAndDistanceMaps(t *testing.T) {
	const a, b = "pos(1, 1)", "pos(5, 1)"
	all := func(avoid string) string {
		return fmt.Sprintf("me:getMazeDistance(%[1]s, %[2]s, %[3]s), me:getNearestDistance(%[1]s, %[2]s, %[3]s), "+
			"me:getFirstStep(%[1]s, %[2]s, %[3]s), me:getDistanceMap(%[1]s, %[3]s):get(%[2]s)", a, b, avoid)
	}
	cases := [][2]string{
		{all("{pos(3, 1)}"), "8 8 North 8"},
		{all("{state:getAgentPosition(1), pos(3, 1), pos(1, 1), pos(0, 0), pos(-4, 99)}"), "8 8 North 8"},
		{"me:getNearest(" + a + ", {pos(4, 1), pos(4, 3)}, {pos(3, 1)})", "(4, 3)"},
		{"me:getPath(" + a + ", " + b + ", {pos(5, 1)}), me:getMazeDistance(" + a + ", " + b + ", {pos(5, 1)}) > 1e18", "nil true"},
		{"me:getPath(" + a + ", pos(9, 3), state:getRedFood()), me:getFirstStep(" + a + ", " + a + ", {pos(1, 1)})", "nil Stop"},
		{"me:getDistanceMap(state:getRedFood()):get(1, 3), me:getDistanceMap({pos(1, 1), pos(9, 3)}):get(7, 3)", "5 2"},
		{"me:getDistanceMap({}):get(1, 1), me:getDistanceMap(" + a + "):get(0, 0), me:getDistanceMap(" + a + "):get(-1, 99)", "nil nil nil"},
		{"me:getDistanceMap(7)", "error: a Grid or a list of positions"},
	}
	for _, other := range []string{"7", `"text"`, "true", "pos(3, 1)", "{3, 1}", "{ x = 3, y = 1 }", "{}", "state", "me"} {
		cases = append(cases, [2]string{all(other), "4 4 East 4"})
	}
	expect(t, twoWaysMatch(), cases)
}

func TestAnIgnoredAvoidCostsNothing(t *testing.T) {
	cost := func(arguments string) int64 {
		return firstSeat(t, twoWaysMatch(), printing("lua", "me:getMazeDistance(pos(1, 1), pos(5, 1)"+arguments)).Instructions
	}
	if without, with := cost("), #{1, 2}"), cost(", {1, 2}), -(2)"); with > without {
		t.Errorf("a list of numbers raised the price from %d to %d", without, with)
	}
}

func TestEveryGameHasAvoidAndDistanceMaps(t *testing.T) {
	for ruleset, ends := range map[string][2]string{
		"royale":   {"state:getPosition()", "state:wrap(state:getPosition().x + 3, state:getPosition().y + 2)"},
		"pacghost": {"state:getPosition(0)", "state:getOpponentPosition(0)"},
		"zombies":  {"state:getPacmanPosition()", "state:getExitPosition()"},
	} {
		name := strings.NewReplacer("HERE", ends[0], "THERE", ends[1]).Replace
		expect(t, host.Match{Ruleset: ruleset, Seed: 3}, [][2]string{
			{name("me:getDistanceMap(HERE):get(THERE) == me:getMazeDistance(HERE, THERE)"), "true"},
			{name("me:getDistanceMap({THERE}):get(HERE) == me:getMazeDistance(HERE, THERE)"), "true"},
			{name("me:getFirstStep(HERE, THERE, {THERE}), me:getDistanceMap(HERE, {THERE}):get(THERE)"), "nil nil"},
		})
	}
}

func TestDisableCoversTheSearchAPI(t *testing.T) {
	match := twoWaysMatch()
	match.Disable = []string{"withAgent", "rollout", "getDistanceMap", "getPath"}
	expect(t, match, [][2]string{
		{"state:withAgent(0, { scaredTimer = 1 })", "error: withAgent is turned off"},
		{"state:rollout(0, 1)", "error: rollout is turned off"},
		{"me:getDistanceMap(pos(1, 1))", "error: getDistanceMap is turned off"},
		{"me:getPath(pos(1, 1), pos(5, 1), {pos(3, 1)})", "error: getPath is turned off"},
	})
}

func TestAStateStringifiesAsItsData(t *testing.T) {
	for ruleset, want := range map[string]string{
		"capture":  `{"position":null,"direction":null,"isPacman":false,"scaredTimer":0,"numCarrying":0,"numReturned":0}`,
		"royale":   `"isOver":false,"score":null,"visible":[{"position":{"x":`,
		"pacghost": `"width":40,"height":40,"turn":0`,
		"zombies":  `"result":"playing"`,
	} {
		// A log line has a greatest length, so the lists of cells are cut short.
		bot := printing("js", "JSON.stringify(state, (_, value) => Array.isArray(value) ? value.slice(0, 4) : value)")
		text, _, _ := strings.Cut(firstSeat(t, host.Match{Ruleset: ruleset, Seed: 1}, bot).Log, "\n")
		if !json.Valid([]byte(text)) || !strings.Contains(text, want) {
			t.Errorf("%s gives %s, which lacks %s", ruleset, text, want)
		}
	}
}

// The opponents walk in one game and stand in the other. Sonar is all that may differ, and the bot does not print it.
func TestHiddenOpponentsChangeNoResultAndNoPrice(t *testing.T) {
	bot := host.Bot{File: "bot.js", Source: `function chooseAction(me, state) {
		const guessed = state.withAgent(1, { position: pos(9, 3) }).withAgent(3, { scaredTimer: 2 });
		for (const s of [state, guessed, state.rollout(0, 60), guessed.rollout(3, 60)]) {
			const { agents, redFood, blueFood, score } = s.toJSON();
			console.log(JSON.stringify([agents, redFood, blueFood, score]), budget.used());
		}
		return "Stop";
	}`}
	var logs []string
	for _, action := range []string{"Stop", "West"} {
		match := twoWaysMatch()
		match.Rules["moves"] = 12
		match.Bots = []host.Bot{bot, {File: "blue.lua", Source: `function chooseAction(me) return me.index == 3 and "` + action + `" or "Stop" end`}}
		result, err := host.Play(t.Context(), match)
		if err != nil || result.Moves != 12 {
			t.Fatalf("%v: %+v", err, result)
		}
		logs = append(logs, result.Seats[0].Log)
	}
	if logs[0] != logs[1] {
		t.Errorf("the logs differ:\n%s\n%s", logs[0], logs[1])
	}
}

// Each step of the page adds to the file, and a function replaces an earlier one of its name.
func TestTheSearchPageBuildsTheBuiltInBot(t *testing.T) {
	page, err := os.ReadFile("../docs/search.md")
	builtin, err2 := os.ReadFile("../bots/capture/montecarlo.js")
	if err != nil || err2 != nil {
		t.Fatal(err, err2)
	}
	match := host.Match{Layout: "tiny", Seed: 1, Rules: map[string]any{"moves": 80}, Limits: host.Limits{InstructionsPerSecond: 50_000}}
	source, blocks := "", regexp.MustCompile("(?s)```js\n(.*?)```").FindAllSubmatch(page, -1)
	for i, block := range blocks {
		source += string(block[1]) + "\n"
		if !strings.Contains(string(block[1]), "function chooseAction") {
			continue
		}
		if seat := firstSeat(t, match, host.Bot{File: "bot.js", Source: source}); seat.Fault != nil || seat.Warnings > 0 {
			t.Errorf("up to block %d: %d warnings, and the fault %+v", i+1, seat.Warnings, seat.Fault)
		}
	}
	for _, part := range strings.Split(string(builtin), "\n\n")[1:] {
		if !strings.Contains(source, strings.TrimSpace(part)) {
			t.Errorf("the page lacks this part of montecarlo.js:\n%s", part)
		}
	}
	if lines := strings.Count(string(builtin), "\n"); lines >= 120 {
		t.Errorf("montecarlo.js has %d lines, and is meant to be read at one go", lines)
	}
}

func TestLoopingOverACounter(t *testing.T) {
	for file, source := range map[string]string{
		"bot.lua": `function chooseAction(me) for cell, chance in pairs(me:getBelief(1)) do print(cell.x .. " " .. chance) end error() end`,
		"bot.js":  `function chooseAction(me) { for (const [cell, chance] of me.getBelief(1)) console.log(cell.x, chance); throw 0; }`,
	} {
		if seat := firstSeat(t, twoWaysMatch(), host.Bot{File: file, Source: source}); !strings.HasPrefix(seat.Log, "20 1\n") {
			t.Errorf("%s printed %q and ended with %+v", file, seat.Log, seat.Fault)
		}
	}
}
