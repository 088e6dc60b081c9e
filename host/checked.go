package host

import (
	"fmt"
	"runtime/debug"
	"slices"

	"github.com/pachost/pachost/engine"
)

// What follows makes an error of each way in which an embedder's game can break the contract of [engine.Game].

// mostRematches is far above what a game's own rules allow.
const mostRematches = 10_000

// turnsPerLook is how often the loop makes sure that a game has not ended. Looking each turn would slow every game.
const turnsPerLook = 1000

// catchPanic is deferred round calls of an embedder's code.
func catchPanic(ruleset string, err *error) {
	if value := recover(); value != nil {
		*err = fmt.Errorf("a game of %s ended in a panic: %v\n%s", ruleset, value, debug.Stack())
	}
}

func (p plan) brokenGame(format string, args ...any) error {
	return fmt.Errorf("the ruleset %s has a mistake: %s", p.ruleset.Name, fmt.Sprintf(format, args...))
}

func (p plan) checkNewGame(game engine.Game) error {
	if game == nil {
		return p.brokenGame("New returned neither a game nor an error")
	}
	seatOf := game.Seats()
	if seats := slices.Compact(slices.Sorted(slices.Values(seatOf))); len(seats) != len(p.Bots) || seats[0] != 0 || seats[len(seats)-1] != len(seats)-1 {
		return p.brokenGame("Seats gives %v, but must give each of the %d seats, from 0, at least one agent", seatOf, len(p.Bots))
	}
	return nil
}

func (p plan) checkDue(due []int, agents int) error {
	for i, agent := range due {
		if agent < 0 || agent >= agents || i > 0 && agent <= due[i-1] && slices.Contains(due[:i], agent) {
			return p.brokenGame("Due gives %v, but must list each agent at most once, from 0 to %d", due, agents-1)
		}
	}
	return nil
}

func (p plan) checkOutcome(outcome engine.Outcome) error {
	if len(outcome.Scores) != len(p.Bots) {
		return p.brokenGame("Outcome has %d Scores, but needs one for each of the %d seats", len(outcome.Scores), len(p.Bots))
	}
	if outcome.Winner < engine.NoWinner || outcome.Winner >= len(p.Bots) {
		return p.brokenGame("Outcome has the Winner %d, which is neither a seat nor engine.NoWinner", outcome.Winner)
	}
	return nil
}
