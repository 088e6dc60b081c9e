package host

import (
	"context"
	"errors"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host/internal/child"
	"github.com/pachost/pachost/host/internal/seat"
)

// triesAfterLoss is how often a game is begun again because a child process was killed from outside. A seat whose child
// is lost yet again is taken to be the cause.
const triesAfterLoss = 2

// Play plays one game to its end. What a bot does wrong is part of the result; an error means a bad match, a cancelled
// context or a failing machine. If the context ends a game that is being recorded, the error comes with the game so far; see
// Result.Cut. Play is safe for concurrent use.
func Play(ctx context.Context, match Match) (Result, error) {
	p, err := match.plan()
	if err != nil {
		return Result{}, err
	}
	return p.play(ctx, nil)
}

// play plays rounds until one stands.
func (p plan) play(ctx context.Context, trainer *Trainer) (_ Result, err error) {
	if err := p.ready(); err != nil {
		return Result{}, err
	}
	defer catchPanic(p.Ruleset, &err)
	losses := make([]int, len(p.Bots))
	for round := range mostRematches {
		played, err := p.finishRound(ctx, round, losses, trainer)
		if err != nil || !played.Rematch {
			return played.Result, err
		}
	}
	return Result{}, p.brokenGame("Outcome asks for a Rematch without end")
}

// finishRound begins a round again for as long as its children are lost.
func (p plan) finishRound(ctx context.Context, round int, losses []int, trainer *Trainer) (played roundResult, err error) {
	var delivered delivery
	if p.Isolation == GameIsolation && trainer == nil && p.fitsOneChild() {
		if played, err = delivered.newTry(p).playRoundInChild(ctx, round); !errors.Is(err, child.ErrLost) {
			return played, err
		}
		defer func() { p.noteTrip(played.Result) }()
	}
	release, err := p.reserveChildren(ctx)
	if err != nil {
		return roundResult{}, err
	}
	defer release()
	start := func(spec seat.Spec) (seat.Player, error) { return startScript(ctx, p.Isolation, spec) }
	for {
		played, err = delivered.newTry(p).playRound(&loop{ctx: ctx, round: round, losses: losses, trainer: trainer, start: start})
		if !errors.Is(err, child.ErrLost) || trainer != nil {
			return played, err
		}
	}
}

// playRound completes a loop with the plan and a new game, and runs it.
func (p plan) playRound(l *loop) (played roundResult, err error) {
	l.plan = p
	if l.game, err = p.newGame(l.round); err != nil {
		return played, err
	}
	played.Result, err = l.play()
	played.Rematch = err == nil && l.game.Outcome().Rematch
	return played, err
}

// ready refuses a match that left to defaults what its game has no default for.
func (p plan) ready() error {
	if len(p.Bots) == 0 {
		return missingBots(p.ruleset, 0)
	}
	if p.ruleset.CheckLayout != nil && p.LayoutText == "" {
		return refuse("layout", "%s has no mazes of its own, so name a .lay file", p.Ruleset)
	}
	return nil
}

func (p plan) engineSeed() engine.Seed { return engine.NewSeed(p.Seed).Derive("engine", 0) }

func (p plan) newGame(round int) (engine.Game, error) {
	game, err := p.ruleset.New(engine.Setup{
		Seats: len(p.Bots), Rules: p.rules, Layout: p.LayoutText,
		Seed: p.engineSeed(), Round: round,
	})
	if err != nil {
		return nil, err
	}
	return game, p.checkNewGame(game)
}
