package host_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
)

// eachGame runs a test for every built-in ruleset in both languages, on a short game in which seat 0 is to be replaced.
func eachGame(t *testing.T, test func(t *testing.T, match host.Match, language string)) {
	for _, ruleset := range builtinRulesets {
		for _, language := range languages {
			t.Run(ruleset+"/"+language, func(t *testing.T) {
				t.Parallel()
				length := "turns"
				if strings.HasPrefix(ruleset, "capture") {
					length = "moves"
				}
				baseline := builtin("baseline." + language)
				match := host.Match{Ruleset: ruleset, Seed: 5, Rules: map[string]any{length: 60}, Record: true}
				match.Bots = []host.Bot{baseline, baseline}
				test(t, match, language)
			})
		}
	}
}

func TestSuiteCoversEveryRuleset(t *testing.T) {
	known := append([]string{brokenRuleset.Name, "host-only", "lastdot"}, builtinRulesets...) // the first are the tests' own
	for _, ruleset := range host.Rulesets() {
		if !slices.Contains(known, ruleset.Name) {
			t.Errorf("add %s to builtinRulesets", ruleset.Name)
		}
	}
}

func TestEveryGameRepeatsFromItsSeed(t *testing.T) {
	eachGame(t, func(t *testing.T, match host.Match, language string) {
		match.Bots[1] = builtin("random." + language)
		first := play(t, match)
		for _, seat := range first.Seats {
			if seat.Faults > 0 {
				t.Errorf("%s: %+v", seat.Name, seat.Fault)
			}
		}
		if fingerprint(t, first) != fingerprint(t, play(t, match)) || fingerprint(t, first) != fingerprint(t, play(t, isolated(match))) {
			t.Error("the same seed gave another game")
		}
		if err := read(t, stored(t, first.Replay)).Verify(); err != nil {
			t.Error(err)
		}
		match.Seed++
		if fmt.Sprint(first.Replay.Steps) == fmt.Sprint(play(t, match).Replay.Steps) {
			t.Error("another seed gave the same game")
		}
	})
}

func TestEveryBaselineBeatsRandom(t *testing.T) {
	eachGame(t, func(t *testing.T, match host.Match, language string) {
		match.Rules, match.Record = nil, false
		totals := map[string]int{}
		for match.Seed = range int64(4) {
			for _, pair := range [][2]string{{"baseline", "random"}, {"random", "baseline"}} {
				match.Bots = []host.Bot{builtin(pair[0] + "." + language), builtin(pair[1] + "." + language)}
				if match.Ruleset == "zombies" {
					match.Bots = match.Bots[:1]
				}
				for _, seat := range play(t, match).Seats {
					totals[seat.Name] += seat.Score
				}
			}
		}
		if totals["baseline"] <= 2*totals["random"] {
			t.Errorf("the totals are %v", totals)
		}
	})
}

// What a script is told of the other pieces is held against the picture of what its seat can see.
func TestNoGameShowsAHiddenPiece(t *testing.T) {
	visible := map[string][2]string{ // in Lua and in JavaScript: lists of the cells of pieces
		"capture":  {`{state:getAgentPosition(1)}, {state:getAgentPosition(3)}`, `[state.getAgentPosition(1), state.getAgentPosition(3)]`},
		"royale":   {`state:getGhostPositions(), state:getPacmanPositions()`, `state.getGhostPositions(), state.getPacmanPositions()`},
		"pacghost": {`state:getOpponentPositions()`, `state.getOpponentPositions()`},
		"zombies":  {`state:getZombiePositions()`, `state.getZombiePositions()`},
	}
	eachGame(t, func(t *testing.T, match host.Match, language string) {
		match.Rules = nil
		match, err := match.Resolve()
		if err != nil {
			t.Fatal(err)
		}
		lists := visible[strings.TrimSuffix(match.Ruleset, "-classic")]
		if language == "lua" {
			match.Bots[0] = lua(match.Bots[0].Source + `local choose = chooseAction function chooseAction(me, state)
				for _, list in ipairs({` + lists[0] + `}) do for _, p in ipairs(list) do print(p) end end return choose(me, state) end`)
		} else {
			match.Bots[0] = js(strings.Replace(match.Bots[0].Source, "chooseAction", "choose", 1) + `function chooseAction(me, state) {
				for (const p of [` + lists[1] + `].flat()) if (p) console.log(String(p)); return choose(me, state); }`)
		}
		var inSight []string
		told := 0
		match.Watch = func(steps []host.Step, game engine.Game) {
			for _, step := range steps {
				for cell := range strings.Lines(step.Log) {
					if told++; !slices.Contains(inSight, cell) {
						t.Fatalf("the script was told of %q, and its seat saw only %q", cell, inSight)
					}
				}
			}
			inSight = nil
			scene, sight := game.(engine.Drawable).Scene(), game.(engine.Drawable).Sight(0)
			for i, piece := range scene.Pieces {
				if sight.Pieces == nil || sight.Pieces[i] {
					inSight = append(inSight, fmt.Sprintln(piece.At))
				}
			}
		}
		if result := play(t, match); told == 0 {
			t.Errorf("the script saw nobody: %+v", result.Seats[0].Fault)
		}
	})
}

func TestEveryFaultHasItsEffect(t *testing.T) {
	const forfeits, isRemoved, playsOn = "forfeits", "is removed", "plays on"
	effects := map[string]map[string]string{
		"capture":  {"load": forfeits, "error": forfeits, "illegal": forfeits, "budget": forfeits},
		"royale":   {"load": isRemoved, "error": isRemoved, "illegal": playsOn, "budget": isRemoved},
		"pacghost": {"load": isRemoved, "error": isRemoved, "illegal": playsOn, "budget": playsOn},
		"zombies":  {"load": forfeits, "error": forfeits, "illegal": playsOn, "budget": playsOn},
	}
	eachGame(t, func(t *testing.T, match host.Match, language string) {
		match.Limits = host.Limits{InstructionsPerSecond: 200_000}
		for kind, body := range map[string]string{
			"load": "= =", "error": "return nothing.at.all", "illegal": `return "Sideways"`, "budget": spend(language, 1e9),
		} {
			match.Bots[0] = mover(language, body)
			result := play(t, match)
			got := playsOn
			if result.End == engine.Forfeit {
				got = forfeits
			} else if result.Seats[0].Faults == 1 && result.Moves > 1 {
				got = isRemoved
			}
			want := effects[strings.TrimSuffix(match.Ruleset, "-classic")][kind]
			if got != want || faultKind(result.Seats[0]) != kind || result.Seats[0].Score != 0 || result.Seats[1].Fault != nil {
				t.Errorf("after a %s fault the seat %s, want %s: %+v", kind, got, want, result.Seats)
			}
		}
	})
}
