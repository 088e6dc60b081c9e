package training_test

import (
	"context"
	"errors"
	"path/filepath"
	"testing"
	"testing/synctest"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/series"
	"github.com/pachost/pachost/host/training"
)

func TestAnInterruptionCutsALongGameAndSavesTheOthers(t *testing.T) {
	out := filepath.Join(t.TempDir(), "learned.json")
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		moves := 0
		opponent := host.PlayerFunc(func(game context.Context, _ int, _ engine.Observation) (engine.Action, error) {
			if moves++; moves == 3*4+2 { // in the fourth game
				cancel()
				<-game.Done()
			}
			return "Stop", nil
		})
		saved, err := training.Run(ctx, training.Options{Episodes: 100, Out: out, Match: host.Match{
			Rules: map[string]any{"moves": 8, "starter": "red"}, Record: true,
			Bots: []host.Bot{
				{File: "bot.lua", Source: `n = 0 function chooseAction() n = n + 1 return "Stop" end function saveLearned() return n end`},
				{NewPlayer: func(host.Seat) host.Player { return opponent }},
			},
		}})
		interrupted, ok := errors.AsType[*series.InterruptedError](err)
		if !ok || saved != 3 || interrupted.Replay.Result.Moves != 3 {
			t.Fatalf("%d episodes were saved, and the error is %#v", saved, err)
		}
	})
	if learned, err := training.ReadFile(out); string(learned) != "14" {
		t.Errorf("the file holds %s, %v", learned, err)
	}
}
