package series

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/pachost/pachost/engine/capture"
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

func compared(pairs int, winsPair func(pair int) (asRed, asBlue bool)) Comparison {
	won := func(seat int) host.Result { return host.Result{Winner: &seat, Seats: make([]host.SeatResult, 2)} }
	c := &comparer{ruleset: capture.Ruleset()}
	for pair := range pairs {
		asRed, asBlue := winsPair(pair)
		c.addPair(won(map[bool]int{true: 0, false: 1}[asRed]), won(map[bool]int{true: 1, false: 0}[asBlue]))
	}
	c.conclude(pairs)
	return c.Comparison
}

func TestIntervalIsWilsons(t *testing.T) {
	// Where both games of a pair go the same way, 50 pairs are 50 trials: 40 of 50 gives 0.6696 to 0.8876.
	c := compared(50, func(pair int) (bool, bool) { return pair < 40, pair < 40 })
	if c.Wins != 80 || c.Losses != 20 || c.Interval != [2]float64{0.6696, 0.8876} || c.Verdict != "better" {
		t.Errorf("got %+v", c)
	}
}

func TestEqualBotsAreSeldomToldApart(t *testing.T) {
	random, wrong := rand.New(rand.NewPCG(1, 2)), 0
	for range 1000 {
		c := compared(50, func(int) (bool, bool) {
			edge := random.Float64() // each maze suits one bot
			return random.Float64() < edge, random.Float64() < edge
		})
		if c.Verdict != "unclear" {
			wrong++
		}
	}
	if wrong < 20 || wrong > 75 {
		t.Errorf("%d of 1,000 comparisons of equal bots had a verdict, want about 50", wrong)
	}
}
