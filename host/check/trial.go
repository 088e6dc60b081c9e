package check

import (
	"context"
	"maps"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
)

const (
	// patience is how many instructions a bot's moves may take in all, before its game is shortened.
	patience = 40_000_000
	// grace is how many moves a shortened game goes on from there. In capture that is enough to forfeit by warnings.
	grace = 16
)

var lengthRules = []string{"moves", "turns"}

// A trial is one game of a check.
type trial struct {
	match host.Match // with every rule spelt out
	seat  int
}

// within is the same trial in a game of at most so many moves, and whether that is shorter.
func (t trial) within(moves int) (_ trial, shorter bool) {
	t.match.Rules = maps.Clone(t.match.Rules)
	for _, rule := range lengthRules {
		if length, has := t.match.Rules[rule].(float64); has && length > float64(moves) {
			t.match.Rules[rule], shorter = float64(moves), true
		}
	}
	return t, shorter
}

// play keeps a check brief for a bot that searches or loops: once its moves have used the allowance, a shorter game is
// played instead. Merely stopping would leave its final hook untried.
func (t trial) play(ctx context.Context, allowance int64) (host.Result, error) {
	watched, stop := context.WithCancel(ctx)
	defer stop()
	var used int64
	var short trial
	var cut bool
	match := t.match
	match.Watch = func(steps []host.Step, game engine.Game) {
		for _, step := range steps {
			if step.Phase == host.LoadPhase { // the game begins, or begins again
				used = 0
			} else if step.Phase == host.MovePhase && game.Seats()[step.Agent] == t.seat {
				used += step.Instructions
			}
		}
		if used > allowance && !cut {
			if short, cut = t.within(game.Outcome().Moves + grace); cut {
				stop()
			}
		}
	}
	result, err := host.Play(watched, match)
	if cut {
		return host.Play(ctx, short.match)
	}
	return result, err
}
