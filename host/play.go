package host

import (
	"context"
	"errors"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host/internal/child"
)

// triesAfterLoss is how often a game is begun again because a child process was killed from outside. A seat whose child
// is lost yet again is taken to be the cause.
const triesAfterLoss = 2

// Play plays one game to its end. What a bot does wrong is part of the result; an error means a bad match, a cancelled
// context or a failing machine. Play is safe for concurrent use.
func Play(ctx context.Context, match Match) (Result, error) {
	p, err := match.plan()
	if err != nil {
		return Result{}, err
	}
	return p.play(ctx, nil)
}

// play plays rounds until one stands.
func (p plan) play(ctx context.Context, trainer *Trainer) (Result, error) {
	losses := make([]int, len(p.Bots))
	for round := 0; ; {
		game, err := p.newGame(round)
		if err != nil {
			return Result{}, err
		}
		t := &table{ctx: ctx, plan: p, game: game, round: round, losses: losses, trainer: trainer}
		result, err := t.play()
		switch {
		case errors.Is(err, child.ErrLost) && trainer == nil:
		case err != nil:
			return Result{}, err
		case game.Outcome().Rematch:
			round++
		default:
			return result, nil
		}
	}
}

func (p plan) newGame(round int) (engine.Game, error) {
	return p.ruleset.New(engine.Setup{
		Seats: len(p.Bots), Rules: p.rules, Layout: p.LayoutText,
		Seed: engine.NewSeed(p.Seed).Derive("engine", 0), Round: round,
	})
}
