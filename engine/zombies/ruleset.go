// Package zombies is "Pac-Man vs Zombies": one Pac-Man must cure or shoot every zombie, and then reach the exit. A second
// seat, if there is one, plays the zombies. A bot written in Go is shown a [*State]. As Pac-Man it answers with a
// [Move]'s action, and as the zombies with one for each, joined by spaces.
package zombies

import (
	"cmp"
	"fmt"
	"time"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/internal/rule"
)

const (
	maxSide    = 40
	maxZombies = 12
	// cellsPerThing leaves so much room that a board which passes the checks is soon drawn.
	cellsPerThing = 5
)

// The seats, each of which has the agent of its own number.
const (
	PacmanSeat = iota
	ZombieSeat
)

// Rules are the game's adjustable numbers.
type Rules struct {
	Turns      int `json:"turns"`
	Rows       int `json:"rows"`
	Columns    int `json:"columns"`
	Zombies    int `json:"zombies"`
	Obstacles  int `json:"obstacles"`
	Vaccines   int `json:"vaccines"` // in all; there is one at a time
	Shots      int `json:"shots"`
	CurePoints int `json:"cure_points"`
}

func defaultRules() *Rules {
	return &Rules{Turns: 1000, Rows: 15, Columns: 10, Zombies: 4, Obstacles: 10, Vaccines: 4, Shots: 3, CurePoints: 10}
}

// Validate implements [engine.Rules].
func (r *Rules) Validate() error {
	return cmp.Or(
		rule.Between("turns", r.Turns, 1, 100_000),
		rule.Between("rows", r.Rows, 5, maxSide),
		rule.Between("columns", r.Columns, 5, maxSide),
		rule.Between("zombies", r.Zombies, 0, maxZombies),
		rule.Between("obstacles", r.Obstacles, 0, 100),
		r.checkRoom(),
		rule.Between("vaccines", r.Vaccines, 0, maxZombies),
		rule.Between("shots", r.Shots, 0, maxZombies),
		rule.Between("cure_points", r.CurePoints, 0, 10_000),
	)
}

func (r *Rules) checkRoom() error {
	if most := r.Rows * r.Columns / cellsPerThing; r.Zombies+r.Obstacles > most {
		return &engine.RuleError{Rule: "obstacles", Problem: fmt.Sprintf(
			"must be fewer: a board of %d by %d has room for %d obstacles and zombies, not %d", r.Rows, r.Columns, most, r.Zombies+r.Obstacles)}
	}
	return nil
}

// Ruleset is the game, for Pac-Man alone or against a seat that plays the zombies.
func Ruleset() engine.Ruleset {
	return engine.Ruleset{
		Name: "zombies", Summary: "One Pac-Man cures or shoots the zombies, and then finds the exit", Version: 1,
		MinSeats: 1, MaxSeats: 2, Seats: 1, SeatNames: []string{"pacman", "zombies"},
		Ends: map[string]string{
			string(Won):      "Pac-Man reached the exit",
			string(Captured): "a zombie captured Pac-Man",
			string(Fell):     "Pac-Man fell into the pit",
			string(TimedOut): "the turns ran out",
		},
		Timing: engine.Timing{Init: 2 * time.Second, Move: time.Second},
		Series: engine.Series{Format: engine.Alone, Games: 100, Merit: merit},
		Rules:  func() engine.Rules { return defaultRules() },
		New:    func(setup engine.Setup) (engine.Game, error) { return newGame(setup), nil },
		Codec:  codec{},
	}
}

// merit ranks by wins, then score, then the fewest turns in won games.
func merit(outcome engine.Outcome, seat int) []int {
	if outcome.Winner == seat {
		return []int{1, outcome.Scores[seat], -outcome.Moves}
	}
	return []int{0, outcome.Scores[seat], 0}
}
