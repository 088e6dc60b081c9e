package check

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/capture"
	"github.com/pachost/pachost/host"
)

func withoutSonar(t *testing.T, game engine.Game) string {
	var state map[string]any
	data, _ := json.Marshal(game.(engine.Inspectable).State())
	if err := json.Unmarshal(data, &state); err != nil {
		t.Fatal(err)
	}
	delete(state, "sonar")
	data, _ = json.Marshal([]any{state, game.Outcome()})
	return string(data)
}

// Each position of a game, written as a case and read back, is the same state, and the next move does the same to it.
func TestACaseHoldsAllOfAPosition(t *testing.T) {
	path, rules := filepath.Join(t.TempDir(), "case.yaml"), map[string]any{"moves": 300}
	for _, ruleset := range []engine.Ruleset{capture.Ruleset(), capture.ClassicRuleset()} {
		var rebuilt engine.Game
		result, err := host.Play(t.Context(), host.Match{
			Ruleset: ruleset.Name, Layout: "tiny", Seed: 2, Rules: rules,
			Bots: []host.Bot{{File: "builtin:raider.js"}, {File: "builtin:baseline.lua"}},
			Watch: func(steps []host.Step, game engine.Game) {
				if step := steps[0]; step.Phase == host.MovePhase {
					rebuilt.Apply([]engine.Answer{{Agent: step.Agent, Action: step.Action}})
					if got, want := withoutSonar(t, rebuilt), withoutSonar(t, game); got != want {
						t.Fatalf("got\n%s\nwant\n%s", got, want)
					}
				}
				if len(game.Due()) == 0 {
					return
				}
				if err := os.WriteFile(path, []byte(Case{Name: "a: b", Position: ruleset.Positions.Of(game)}.YAML()), 0o644); err != nil {
					t.Fatal(err)
				}
				cases, err := ReadCases(path)
				if err == nil {
					rebuilt, err = ruleset.Positions.New(engine.Setup{Seats: 2, Rules: &capture.Rules{Moves: 300, ScaredMoves: 40}}, cases[0].Position)
				}
				if err != nil {
					t.Fatal(err)
				}
			},
		})
		if err != nil || result.Score == 0 {
			t.Errorf("%v; the game should have had a score: %+v", err, result)
		}
	}
}
