package check

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/series"
)

const (
	// grace is how many moves a shortened game goes on from where it proved too costly.
	grace = 16
	// A game's budget is multiplied by budgetStep after mostExcused faults that came only from its being small, or two that
	// are within grace moves of each other.
	mostExcused, budgetStep = 3, 5
	// followedMoves is how many moves get the whole budget after one that earned a warning with it.
	followedMoves = 32
)

// An attempt is one playing of a trial, which may be stopped early. It holds only what the watcher saw until then, since
// how soon a game stops depends on the machine.
type attempt struct {
	trial
	opponent, layout string
	moves, asked     int   // of the game, and of the bot
	moveCost         int64 // of all seats, since the opponent may be a copy of the bot
	worstSetup       int64
	worstMove        int64
	warnings         int
	sampleWarned     []int // moves that had the whole budget in a game that had less, and earned a warning
	log              []string
	fault            *host.Fault
	faultMove        int         // of the first fault, as Match.FullBudget takes it
	excused          *host.Fault // the first that did not recur at the whole budget
	tooCostly        bool
}

func (t trial) isShrunk(move int) bool {
	return t.match.Budget < 1 && !slices.Contains(t.match.FullBudget, move)
}

// unproven reports a fault that may have come only from the small budget.
func (a *attempt) unproven() bool { return a.fault != nil && a.isShrunk(a.faultMove) }

// settle plays a trial until an attempt stands. A game that costs too much gets a smaller budget, or else fewer moves:
// merely stopping would leave its final hook untried. A move that fails on a small budget is played again, in the same game,
// on the whole one.
func (c *checker) settle(ctx context.Context, t trial) (attempt, error) {
	var firstExcused *host.Fault
	var retried []int // the moves that have been played again at the present budget
	var spent int64
	fullBudget, mayShrink := t.match.FullBudget, t.match.Budget > c.small
	for {
		t.match.FullBudget = slices.Concat(fullBudget, retried)
		a, err := c.play(ctx, t, mayShrink)
		if err != nil || a.fault != nil && !a.unproven() {
			return a, err
		}
		spent += a.moveCost
		short, canShorten := t.within(a.moves + grace)
		switch {
		case a.unproven() && len(retried) > 0 && (len(retried) == mostExcused || spent > c.game || a.faultMove < slices.Max(retried)+grace):
			t.match.Budget, retried, mayShrink = min(1, oneDigit(t.match.Budget*budgetStep)), nil, false
		case a.unproven():
			retried, firstExcused = append(retried, a.faultMove), cmp.Or(firstExcused, a.fault)
		case a.tooCostly && mayShrink:
			t.match.Budget, mayShrink = c.small, false
		case a.tooCostly && canShorten:
			t = short
			t.shortened = true
		default:
			a.excused, a.shortened = firstExcused, a.shortened || a.tooCostly
			return c.followWarning(ctx, a)
		}
	}
}

// followWarning gives the whole budget to the moves after a sampled one that earned a warning, since single moves can never earn
// enough warnings to forfeit. It returns that attempt if it ends in a fault, and otherwise the one that it was given.
func (c *checker) followWarning(ctx context.Context, a attempt) (attempt, error) {
	if len(a.sampleWarned) == 0 || a.stopAfter > 0 {
		return a, nil
	}
	t, end := a.trial, a.sampleWarned[0]+followedMoves
	t.match.FullBudget, t.stopAfter = slices.Clone(t.match.FullBudget), max(1, a.asked*end/max(a.moves, 1))
	for move := a.sampleWarned[0]; move < end; move++ {
		t.match.FullBudget = append(t.match.FullBudget, move)
	}
	followed, err := c.play(ctx, t, false)
	if err != nil || followed.fault == nil || followed.unproven() {
		return a, err
	}
	followed.stopAfter = 0
	return followed, nil
}

func (c *checker) play(ctx context.Context, t trial, mayShrink bool) (attempt, error) {
	watched, stop := context.WithCancel(ctx)
	defer stop()
	match, err := t.match.Resolve()
	if err != nil {
		return attempt{}, err
	}
	begun := attempt{trial: t, layout: match.Layout}
	if len(match.Bots) > 1 {
		begun.opponent = match.Bots[1-min(t.seat, 1)].Name
	}
	a, stopped, limit := begun, false, c.game
	if mayShrink {
		limit = c.light
	}
	match.Record = c.advance != nil // for someone who may interrupt
	match.Watch = func(steps []host.Step, game engine.Game) {
		if stopped {
			return
		}
		if steps[0].Phase == host.LoadPhase { // the game begins, or begins again
			a = begun
		}
		outcome := game.Outcome()
		c.count(outcome.Moves-a.moves, a.see(steps, game.Seats(), c.limits))
		a.moves = outcome.Moves
		over := outcome.End != ""
		wholeGame := float64(a.moveCost) * max(1, float64(c.length)/float64(max(a.moves, 1)))
		a.tooCostly = !over && !t.shortened && t.stopAfter == 0 && a.moveCost > c.light && wholeGame > float64(limit)
		if stopped = a.tooCostly || a.unproven() || !over && t.stopAfter > 0 && a.asked >= t.stopAfter; stopped {
			stop()
		}
	}
	result, err := host.Play(watched, match)
	switch {
	case ctx.Err() != nil && result.Cut:
		return a, &series.InterruptedError{Err: ctx.Err(), Replay: result.Replay}
	case stopped:
		return a, ctx.Err()
	case err != nil:
		return a, err
	}
	if a.warnings = result.Seats[t.seat].Warnings; t.match.Budget == 1 {
		a.fault = result.Seats[t.seat].Fault // the one that put the bot out, if any did
	}
	return a, nil
}

// see takes in some steps, and returns their instructions.
func (a *attempt) see(steps []host.Step, seatOf []int, limits host.Limits) (instructions int64) {
	for _, step := range steps {
		if instructions += step.Instructions; step.Phase == host.MovePhase {
			a.moveCost += step.Instructions
		}
		if seatOf[step.Agent] != a.seat {
			continue
		}
		move := a.moves
		switch step.Phase {
		case host.LoadPhase, host.SetupPhase:
			move, a.worstSetup = host.SetupMove, max(a.worstSetup, step.Instructions)
		case host.MovePhase:
			a.asked, a.worstMove = a.asked+1, max(a.worstMove, step.Instructions)
			if step.Status != engine.Late && step.Instructions > limits.Instructions(limits.Warn) {
				if a.warnings++; a.match.Budget < 1 && !a.isShrunk(move) {
					a.sampleWarned = append(a.sampleWarned, move)
				}
			}
		}
		if a.fault == nil && step.Fault != nil {
			a.fault, a.faultMove = step.Fault, move
		}
		if strings.Contains(step.Log, hostPrefix) {
			a.log = append(a.log, step.Log)
		}
	}
	return instructions
}
