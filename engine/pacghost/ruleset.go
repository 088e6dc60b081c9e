// Package pacghost is the "Pac-Ghost Challenge" of BUET CSE Fest 2013: two sides, each with two Pacs and three Ghosts,
// compete for food and freeze each other. A bot written in Go is shown a [*View]. It answers with the contest's eight
// letters: a [Move] for each piece, and then Y or N for each Ghost's bomb.
package pacghost

import (
	"cmp"
	"time"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/internal/rule"
)

// The numbers that the contest's protocol fixes.
const (
	Side   = 40 // of the field
	Pacs   = 2  // a side's first pieces; the rest are Ghosts
	Pieces = 5
	Reach  = 3 // of a piece's sight, in each direction
)

// Rules are the game's adjustable numbers.
type Rules struct {
	Turns     int `json:"turns"`
	Rematches int `json:"rematches"` // the most times that a tie is played again

	PositivePoints int `json:"positive_points"`
	NegativePoints int `json:"negative_points"`
	PowerPoints    int `json:"power_points"`

	PositivePercent int `json:"positive_percent"` // of the free cells
	NegativePercent int `json:"negative_percent"`
	PowerPercent    int `json:"power_percent"`
	FewestObstacles int `json:"fewest_obstacles"` // the range from which the generator's goal is drawn
	MostObstacles   int `json:"most_obstacles"`

	BombTurns   int `json:"bomb_turns"`
	PowerTurns  int `json:"power_turns"`
	ReloadTurns int `json:"reload_turns"`
	FieldRadius int `json:"field_radius"` // of both kinds; 2 makes them 5 by 5
}

func defaultRules() *Rules {
	return &Rules{
		Turns: 500, Rematches: 3, PositivePoints: 5, NegativePoints: -2, PowerPoints: 10,
		PositivePercent: 9, NegativePercent: 6, PowerPercent: 1, FewestObstacles: 320, MostObstacles: 560,
		BombTurns: 8, PowerTurns: 8, ReloadTurns: 20, FieldRadius: 2,
	}
}

// Validate implements [engine.Rules].
func (r *Rules) Validate() error {
	const (
		maxPoints = 10_000
		maxTimer  = 99
		// The last rectangle and its twin add at most 36 cells, so the total stays under 40% of the field.
		maxObstacles = 600
	)
	return cmp.Or(
		rule.Between("turns", r.Turns, 1, 10_000),
		rule.Between("rematches", r.Rematches, 0, 10),
		rule.Between("positive_points", r.PositivePoints, -maxPoints, maxPoints),
		rule.Between("negative_points", r.NegativePoints, -maxPoints, maxPoints),
		rule.Between("power_points", r.PowerPoints, -maxPoints, maxPoints),
		rule.Between("positive_percent", r.PositivePercent, 0, 100),
		rule.Between("negative_percent", r.NegativePercent, 0, 100-r.PositivePercent),
		rule.Between("power_percent", r.PowerPercent, 0, 100-r.PositivePercent-r.NegativePercent),
		rule.Between("most_obstacles", r.MostObstacles, 0, maxObstacles),
		rule.Between("fewest_obstacles", r.FewestObstacles, 0, r.MostObstacles),
		rule.Between("bomb_turns", r.BombTurns, 0, maxTimer),
		rule.Between("power_turns", r.PowerTurns, 0, maxTimer),
		rule.Between("reload_turns", r.ReloadTurns, 1, 10_000),
		rule.Between("field_radius", r.FieldRadius, 0, 10),
	)
}

// Ruleset is the game, for two seats.
func Ruleset() engine.Ruleset {
	return engine.Ruleset{
		Name: "pacghost", Summary: "Two sides of two Pacs and three Ghosts race for food and freeze each other", Version: 1,
		MinSeats: 2, MaxSeats: 2, Seats: 2,
		Ends:     map[string]string{endTurns: "the turns ran out"},
		Timing:   engine.Timing{Init: 2 * time.Second, Move: 500 * time.Millisecond},
		Series:   engine.Series{Format: engine.Pairs},
		Rules:    func() engine.Rules { return defaultRules() },
		New:      func(setup engine.Setup) (engine.Game, error) { return newGame(setup), nil },
		Codec:    codec{},
		Protocol: &engine.Protocol{Prompt: appendState, Action: readAction},
	}
}
