package host_test

import (
	"bytes"
	"context"
	"errors"
	"os"
	"reflect"
	"testing"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
)

// interrupted plays a match for so many moves, or with -1 not even its setup.
func interrupted(t *testing.T, match host.Match, moves int) host.Result {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	match.Record, match.Watch = true, func(_ []host.Step, game engine.Game) {
		if game.Outcome().Moves == moves {
			cancel()
		}
	}
	if moves < 0 {
		cancel()
	}
	result, err := host.Play(ctx, match)
	if !errors.Is(err, context.Canceled) || !result.Cut || result.End != "cut" || result.Winner != nil {
		t.Fatalf("got %+v and %v", result, err)
	}
	return result
}

func TestAnInterruptedGameIsAReplay(t *testing.T) {
	for _, ruleset := range []string{"capture", "royale", "pacghost", "zombies"} {
		for _, moves := range []int{-1, 0, 3} {
			result := interrupted(t, host.Match{Ruleset: ruleset, Seed: 1}, moves)
			var file bytes.Buffer
			if err := result.Replay.Write(&file); err != nil {
				t.Fatal(err)
			}
			replay, err := host.ReadReplay(&file)
			if err != nil {
				t.Fatal(err)
			}
			if err := replay.Verify(); err != nil || !replay.Result.Cut || replay.Result.Moves != max(moves, 0) {
				t.Errorf("%s after %d moves: %+v, %v", ruleset, moves, replay.Result, err)
			}
		}
	}
}

func TestACutReplayIsStillVerified(t *testing.T) {
	for name, alter := range map[string]func(*host.Replay){
		"not cut":      func(r *host.Replay) { r.Result.Cut = false },
		"a move fewer": func(r *host.Replay) { r.Steps = r.Steps[:len(r.Steps)-1] },
		"a score":      func(r *host.Replay) { r.Result.Seats[0].Score++ },
		"a winner":     func(r *host.Replay) { r.Result.Winner = new(0) },
	} {
		replay := interrupted(t, host.Match{Seed: 1}, 10).Replay
		if alter(replay); replay.Verify() == nil {
			t.Errorf("%s: it was verified", name)
		}
	}
}

func TestAStoredCutReplayOpens(t *testing.T) {
	file, err := os.Open("testdata/cut.replay")
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	replay, err := host.ReadReplay(file)
	if err != nil {
		t.Fatal(err)
	}
	if err := replay.Verify(); err != nil || !replay.Result.Cut || replay.Result.Budget != 0.05 {
		t.Errorf("got %+v and %v", replay.Result, err)
	}
}

func TestBudgetChangesOnlyWhatScriptsAreTold(t *testing.T) {
	searchers := []host.Bot{
		{File: "left.lua", Source: `function chooseAction() while budget.left() > 0 and budget.used() < 90000 do end return "Stop" end`},
		{File: "clock.js", Source: `function chooseAction() { const end = Date.now() + 900; while (Date.now() < end); return "Stop"; }`},
	}
	for _, isolation := range []host.Isolation{host.NoIsolation, host.ProcessIsolation} {
		match := host.Match{
			Bots: searchers, Budget: 0.05, FullBudget: []int{2, 3}, Rules: map[string]any{"moves": 4, "starter": "red"},
			Limits: host.Limits{InstructionsPerSecond: 100_000}, Isolation: isolation, Record: true,
		}
		result, err := host.Play(t.Context(), match)
		if err != nil || result.Budget != 0.05 || result.Replay.Result.Budget != 0.05 {
			t.Fatalf("got %+v and %v", result, err)
		}
		for move, step := range result.Replay.Steps[6:10] {
			if want := []int64{4500, 90_000}[move/2]; step.Instructions < want-100 || step.Instructions > want+100 {
				t.Errorf("%s: move %d took %d instructions, want %d", isolation, move, step.Instructions, want)
			}
		}
		match.Bots = []host.Bot{{File: "fixed.lua", Source: `function chooseAction() for i = 1, 20000 do end return "Stop" end`}}
		if result, err = host.Play(t.Context(), match); err != nil || result.Seats[0].Fault != nil || result.Seats[0].Warnings > 0 {
			t.Errorf("%s: a bot that ignores its budget has %+v, %v", isolation, result.Seats, err)
		}
	}
	for _, share := range []float64{-1, 5, 1e-9} {
		if _, err := (host.Match{Budget: share}).Resolve(); err == nil {
			t.Errorf("a budget of %v was accepted", share)
		}
	}
}

func TestPrintsCarryTheMoveAndTheAgent(t *testing.T) {
	var prints []host.Print
	_, err := host.Play(t.Context(), host.Match{
		Bots: []host.Bot{{File: "builtin:random.lua"}, {File: "bot.lua", Source: `print("file")
			function chooseAction(me) print("move") return "Stop" end
			function final(me) if me.index == 3 then print("final") end end`}},
		Rules: map[string]any{"moves": 4, "starter": "red"}, OnPrint: func(printed host.Print) { prints = append(prints, printed) },
	})
	want := []host.Print{
		{Seat: 1, Agent: 1, Phase: host.LoadPhase, Text: "file\n"}, {Seat: 1, Agent: 1, Move: 1, Text: "move\n"},
		{Seat: 1, Agent: 3, Move: 3, Text: "move\n"}, {Seat: 1, Agent: 3, Phase: host.FinalPhase, Move: 4, Text: "final\n"},
	}
	if err != nil || !reflect.DeepEqual(prints, want) {
		t.Errorf("got %+v and %v", prints, err)
	}
}
