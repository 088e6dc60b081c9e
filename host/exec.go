package host

import (
	"cmp"
	"context"

	"github.com/pachost/pachost/host/internal/seat"
)

// execOutputBytes is how much of a lone script's output is kept.
const execOutputBytes = 16 << 20

// ExecOptions are the parts of a [Match] that bear on a script with no game.
type ExecOptions struct {
	Seed      int64
	Limits    Limits
	Isolation Isolation
}

// An ExecResult is what a script with no game did.
type ExecResult struct {
	// Output is what it printed, up to 16 MiB.
	Output       string `json:"output"`
	Instructions int64  `json:"instructions"`
	Fault        *Fault `json:"fault"`
}

// Exec runs a script's file-level code in the sandbox, on the default game's init budget, with the API that every game has.
func Exec(ctx context.Context, script Bot, options ExecOptions) (ExecResult, error) {
	game, gameErr := FindGame(DefaultRuleset)
	limits, limitsErr := options.Limits.resolve(game.Ruleset.Timing)
	isolation, isolationErr := options.Isolation.resolve("")
	if err := cmp.Or(gameErr, limitsErr, isolationErr, script.resolve(game, "script")); err != nil {
		return ExecResult{}, err
	}
	spec := Match{Bots: []Bot{script}, Seed: options.Seed, Limits: limits}.scriptSpec(0, 0)
	spec.LogBytes = execOutputBytes
	player, err := startScript(ctx, isolation, spec)
	if err != nil {
		return ExecResult{}, err
	}
	defer player.Close()
	budget := limits.Instructions(limits.Init)
	reply, err := player.Ask(seat.Request{Phase: seat.Load, Limit: budget, Penalty: budget})
	if err := cmp.Or(ctx.Err(), err); err != nil {
		return ExecResult{}, err
	}
	result := ExecResult{Output: reply.Log, Instructions: reply.Instructions}
	if reply.Fault != nil {
		result.Fault = &Fault{Kind: reply.Fault.Kind, Message: reply.Fault.Message}
	}
	return result, nil
}
