// Package capture is UC Berkeley's Pac-Man Capture the Flag, in two variants: food is either carried home or scores
// at once. A bot written in Go is shown a [*State] and answers with a [Direction]'s action.
package capture

import (
	"cmp"
	"fmt"
	"time"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/internal/rule"
)

// Rules are the game's adjustable numbers.
type Rules struct {
	Moves       int    `json:"moves"`        // of all agents together
	Starter     string `json:"starter"`      // random, red or blue
	ScaredMoves int    `json:"scared_moves"` // of the scared agent's own
	Sight       int    `json:"sight"`        // by Manhattan distance
	SonarNoise  int    `json:"sonar_noise"`  // the most that a reading is off, either way
}

// Validate implements [engine.Rules].
func (r *Rules) Validate() error {
	if r.Starter != "random" && r.Starter != Red.String() && r.Starter != Blue.String() {
		return &engine.RuleError{Rule: "starter", Problem: fmt.Sprintf("must be random, red or blue, not %q", r.Starter)}
	}
	return cmp.Or(
		rule.Between("moves", r.Moves, 1, 100_000),
		rule.Between("scared_moves", r.ScaredMoves, 0, 10_000),
		rule.Between("sight", r.Sight, 0, 2*maxSide),
		rule.Between("sonar_noise", r.SonarNoise, 0, 2*maxSide),
	)
}

// Ruleset is the game since 2014, in which a dot scores when it is brought home.
func Ruleset() engine.Ruleset {
	return newRuleset("capture", "Capture the Flag: two teams of two, and food is carried home", 5*time.Second, false)
}

// ClassicRuleset is the game of 2010, in which a dot scores when it is eaten.
func ClassicRuleset() engine.Ruleset {
	return newRuleset("capture-classic", "Capture the Flag as in 2010: food scores at once", 3*time.Second, true)
}

func newRuleset(name, summary string, move time.Duration, classic bool) engine.Ruleset {
	start := func(setup engine.Setup) (engine.Game, error) { return newGame(setup, classic) }
	return engine.Ruleset{
		Name: name, Summary: summary, Version: 2,
		MinSeats: 2, MaxSeats: 2, Seats: 2,
		SeatNames: []string{Red.String(), Blue.String()},
		Ends: map[string]string{
			endFood:  "a team took all but two of the other's dots",
			endMoves: "the moves ran out",
		},
		Timing: engine.Timing{Init: 15 * time.Second, Warn: time.Second, Move: move, Warnings: 3},
		Series: engine.Series{Format: engine.Pairs},
		Rules: func() engine.Rules {
			return &Rules{Moves: 1200, Starter: "random", ScaredMoves: 40, Sight: 5, SonarNoise: 6}
		},
		CheckLayout: func(text string) error {
			_, err := parseLayout(text)
			return err
		},
		RandomLayout: randomLayout,
		New:          start,
		Positions:    positions(start),
		Codec:        codec{},
	}
}
