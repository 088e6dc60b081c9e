package series

import (
	"context"
	"errors"
	"math"
	"testing"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
)

func shortGame(game int) host.Match {
	// Early games are the longest, so that they end out of order.
	return host.Match{Seed: int64(game), Layout: "tiny", Rules: map[string]any{"moves": max(1, 200-50*game)}}
}

func TestResultsComeInOrder(t *testing.T) {
	next := 0
	err := Play(t.Context(), 60, 4, shortGame, func(game int, result host.Result) error {
		if game != next || result.Seed != int64(game) {
			t.Errorf("game %d with seed %d came in place %d", game, result.Seed, next)
		}
		next++
		return nil
	})
	if err != nil || next != 60 {
		t.Errorf("%d games came, and %v", next, err)
	}
}

func TestPlayStopsAtAnError(t *testing.T) {
	full := errors.New("the disk is full")
	if err := Play(t.Context(), math.MaxInt, 2, shortGame, func(int, host.Result) error { return full }); !errors.Is(err, full) {
		t.Errorf("the error is %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	err := Play(ctx, math.MaxInt, 2, shortGame, func(int, host.Result) error { cancel(); return nil })
	if !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling, the error is %v", err)
	}
}

func TestAnInterruptedSeriesGivesItsFirstUnfinishedGame(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	finished := 0
	err := Play(ctx, 10, 1, func(game int) host.Match {
		return host.Match{Seed: int64(game), Layout: "tiny", Rules: map[string]any{"moves": 40}, Record: true,
			Watch: func(_ []host.Step, played engine.Game) {
				if game == 2 && played.Outcome().Moves == 7 {
					cancel()
				}
			}}
	}, func(int, host.Result) error { finished++; return nil })
	interrupted, ok := errors.AsType[*InterruptedError](err)
	if !ok || !errors.Is(err, context.Canceled) || finished != 2 {
		t.Fatalf("%d games were finished, and the error is %#v", finished, err)
	}
	if result := interrupted.Replay.Result; result.Seed != 2 || result.Moves != 7 || !result.Cut {
		t.Errorf("the unfinished game is %+v", result)
	}
}

func TestFollowCountsEachMoveAndEachGameOnce(t *testing.T) {
	for _, ruleset := range host.Rulesets() {
		match := host.Match{Ruleset: ruleset.Name, Seed: 1}
		rule, _ := Length(match)
		match.Rules = map[string]any{rule: 30}
		moves, games, first := 0, 0.0, 0.0
		result, err := host.Play(t.Context(), Follow(match, func(played int, part float64) {
			if moves, games = moves+played, games+part; first == 0 {
				first = part
			}
		}))
		if err != nil || moves != result.Moves+30*result.Rematches || math.Abs(games-1) > 1e-9 || first != 1.0/30 {
			t.Errorf("%s: %d moves and %v games, the first move %v, for %d moves (%v)", ruleset.Name, moves, games, first, result.Moves, err)
		}
	}
}
