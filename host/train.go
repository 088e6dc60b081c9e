package host

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/pachost/pachost/host/internal/seat"
)

// A Trainer keeps one script alive, with its globals and each agent's `me`, through many games. The other bots start
// afresh each time. It is used by one goroutine at a time.
type Trainer struct {
	ctx    context.Context
	match  Match
	seat   int
	player seat.Player
	save   seat.Request
}

// NewTrainer starts the script in one seat of a match. It lives until Close, or until ctx is done.
func NewTrainer(ctx context.Context, match Match, number int) (*Trainer, error) {
	p, err := match.plan()
	if err != nil {
		return nil, err
	}
	if number < 0 || number >= len(p.Bots) || p.Bots[number].File == "" {
		return nil, refuse(fmt.Sprint("bots.", number), "only a script can be trained")
	}
	if err := p.ready(); err != nil {
		return nil, err
	}
	game, err := p.newGame(0)
	if err != nil {
		return nil, err
	}
	spec := p.scriptSpec(number, 0)
	spec.Config.Training = true
	player, err := startScript(ctx, p.Isolation, spec)
	if err != nil {
		return nil, err
	}
	budget := p.Limits.Instructions(p.Limits.Init)
	save := seat.Request{Phase: seat.Save, Agent: slices.Index(game.Seats(), number), Limit: budget, Penalty: budget}
	return &Trainer{ctx, match, number, player, save}, nil
}

// Play plays one more game. After a memory or clock fault of the trained bot, no more can be played.
func (t *Trainer) Play(seed int64) (Result, error) { return t.PlayContext(t.ctx, seed) }

// PlayContext is Play for a game that ctx may interrupt, as in [Play]: the trained script finishes its hook, and lives on.
// It must be done no later than the context of [NewTrainer].
func (t *Trainer) PlayContext(ctx context.Context, seed int64) (Result, error) {
	t.match.Seed = seed
	p, err := t.match.plan()
	if err != nil {
		return Result{}, err
	}
	return p.play(ctx, t)
}

// Learned calls the script's saveLearned hook, on the init budget, and returns its result in the form that
// [Bot.Learned] takes. At least one game must have been played. The script's own failure is a *scripting.Fault.
func (t *Trainer) Learned() (json.RawMessage, error) {
	reply, err := t.player.Ask(t.save)
	if err == nil && reply.Fault != nil {
		err = reply.Fault
	}
	return reply.Data, err
}

// Close ends the script.
func (t *Trainer) Close() { t.player.Close() }
