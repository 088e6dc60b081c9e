package host

import (
	"context"
	"fmt"
	"slices"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host/internal/seat"
)

// AskPosition sets a bot up and asks it for one move in a drawn position, with the ruleset, rules, limits and seed of a
// match. It returns the bot's steps, of which the last has its action or its fault. A position that the game refuses
// gives the error of [engine.Positions].
func AskPosition(ctx context.Context, match Match, bot Bot, position engine.Position) (_ []Step, err error) {
	match.Bots, match.Layout, match.LayoutText = nil, "", ""
	p, err := match.plan()
	if err != nil {
		return nil, err
	}
	if p.ruleset.Positions == nil {
		return nil, errNoPositions(p.ruleset)
	}
	defer catchPanic(p.Ruleset, &err)
	seats := max(p.ruleset.MinSeats, p.ruleset.Seats)
	game, err := p.ruleset.Positions.New(engine.Setup{Seats: seats, Rules: p.rules, Seed: p.engineSeed()}, position)
	if err != nil {
		return nil, err
	}
	alone := &soloGame{Game: game, seat: game.Seats()[position.Agent], apply: func([]engine.Answer) bool { return false }}
	return alone.play(ctx, p, seats, bot, 0)
}

func errNoPositions(ruleset engine.Ruleset) error {
	return refuse("ruleset", "%s has no drawn positions; they are for %s and its variants", ruleset.Name, DefaultRuleset)
}

// Position draws the game as it stood after so many moves, and gives the step that was taken there.
func (r *Replay) Position(moves int) (position engine.Position, taken Step, err error) {
	ruleset, err := FindRuleset(r.Ruleset)
	if err != nil {
		return position, taken, err
	}
	if ruleset.Positions == nil {
		return position, taken, errNoPositions(ruleset)
	}
	found, last, seen := false, -1, 0
	err = r.Walk(func(steps []Step, game engine.Game) {
		if seen += len(steps); len(game.Due()) == 0 {
			return
		}
		if last = game.Outcome().Moves; last == moves && !found {
			position, found = ruleset.Positions.Of(game), true
			if seen < len(r.Steps) { // a replay that was cut has no last step
				taken = r.Steps[seen]
			}
		}
	})
	if err == nil && !found {
		err = refuse("move", "the replay has positions from move 0 to move %d, not %d", last, moves)
	}
	return position, taken, err
}

// A Difference is where a bot first answers otherwise than a replay says.
type Difference struct {
	// Move is how many moves had been played.
	Move int
	// Recorded is the replay's step, and Step the bot's.
	Recorded, Step Step
}

// RerunOptions are optional.
type RerunOptions struct {
	Isolation Isolation
	// Agreed is told, after each turn, how many moves have been played with no difference.
	Agreed func(moves int)
}

// Rerun shows a bot what one seat was shown, with that seat's random numbers and limits, until it answers differently.
// It returns nil if it never does. The other seats' scripts are not needed.
func (r *Replay) Rerun(ctx context.Context, seat int, bot Bot, options RerunOptions) (difference *Difference, err error) {
	if seats := len(r.Result.Seats); seat < 0 || seat >= seats {
		return nil, refuse("seat", "must be from 0 to %d, not %d", seats-1, seat)
	}
	if err := r.Verify(); err != nil {
		return nil, err
	}
	p, err := Match{
		Ruleset: r.Ruleset, LayoutText: r.LayoutText, Rules: r.Rules, Limits: r.Limits, Seed: r.Result.Seed,
		Budget: r.Result.Budget, Isolation: options.Isolation,
	}.plan()
	if err != nil {
		return nil, err
	}
	defer catchPanic(p.Ruleset, &err)
	game, _ := r.newGame() // Verify has done all of this, and each step below
	w := &walk{game: game, steps: r.Steps, scores: make([]int, len(r.Result.Seats))}
	setup, _ := w.hooks(LoadPhase, SetupPhase)
	alone := &soloGame{Game: game, seat: seat}
	alone.apply = func(answers []engine.Answer) bool {
		for i, answer := range answers {
			if i < len(w.steps) && alone.owns(answer.Agent) && answer != w.steps[i].answer() {
				difference = &Difference{Move: game.Outcome().Moves, Recorded: w.steps[i]}
				return false
			}
		}
		_, err := w.turn() // which fails only at the end of a replay that was cut
		if options.Agreed != nil {
			options.Agreed(game.Outcome().Moves)
		}
		return err == nil && len(w.steps) > 0
	}
	steps, err := alone.play(ctx, p, len(r.Result.Seats), bot, r.Result.Rematches)
	if err != nil {
		return nil, err
	}
	failedEarly := func(step Step) bool { return alone.owns(step.Agent) && step.Phase != MovePhase && step.Fault != nil }
	switch was, is := slices.IndexFunc(setup, failedEarly), slices.IndexFunc(steps, failedEarly); {
	case is >= 0 && was < 0:
		difference = &Difference{Step: steps[is]}
	case was >= 0 && is < 0:
		difference = &Difference{Recorded: setup[was], Step: steps[len(steps)-1]}
	case difference != nil:
		for _, step := range steps {
			if step.Agent == difference.Recorded.Agent {
				difference.Step = step
			}
		}
	}
	return difference, nil
}

// A soloGame lets the match loop ask one seat of a game, and no other. Its answers go to apply, which says whether to go on.
type soloGame struct {
	engine.Game
	seat  int
	apply func([]engine.Answer) bool
	ended bool
}

// play returns the seat's steps.
func (g *soloGame) play(ctx context.Context, p plan, seats int, bot Bot, round int) (own []Step, err error) {
	game, err := FindGame(p.Ruleset)
	if err != nil {
		return nil, err
	}
	if err := bot.resolve(game, fmt.Sprint("bots.", g.seat)); err != nil {
		return nil, err
	}
	silent := PlayerFunc(func(context.Context, int, engine.Observation) (engine.Action, error) { return "", nil })
	p.Bots = slices.Repeat([]Bot{{NewPlayer: func(Seat) Player { return silent }}}, seats)
	p.Bots[g.seat], p.Record = bot, false
	p.Watch = func(steps []Step, _ engine.Game) {
		for _, step := range steps {
			if g.owns(step.Agent) {
				own = append(own, step)
			}
		}
	}
	// With no second try, a child that is lost is taken to be the bot's doing.
	l := &loop{ctx: ctx, plan: p, game: g, round: round, losses: slices.Repeat([]int{triesAfterLoss}, seats)}
	l.start = func(spec seat.Spec) (seat.Player, error) { return startScript(ctx, p.Isolation, spec) }
	_, err = l.play()
	return own, err
}

func (g *soloGame) owns(agent int) bool { return g.Seats()[agent] == g.seat }

func (g *soloGame) Due() []int {
	if g.ended || g.Game.Out(g.seat) {
		return nil
	}
	return g.Game.Due()
}

func (g *soloGame) Apply(answers []engine.Answer) {
	g.ended = !g.apply(answers) || len(g.Game.Due()) == 0
}

func (g *soloGame) Fail(agent int, _ engine.Status) { g.ended = g.ended || g.owns(agent) }

func (g *soloGame) Out(seat int) bool { return g.ended || seat != g.seat }
