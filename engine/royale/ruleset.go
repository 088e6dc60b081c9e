// Package royale is "Programmin' Pac-Man", the Code Golf contest of 2014: any number of Pac-Men compete for food in one
// wrapping maze, and those who are caught play on as ghosts. A bot written in Go is shown a [*View] and answers with a
// [Direction]'s action.
package royale

import (
	"cmp"
	"fmt"
	"time"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/internal/rule"
)

const (
	maxSeats  = 64
	maxSide   = 128
	maxTurns  = 10_000
	maxPoints = 10_000
)

// Rules are the game's adjustable numbers.
type Rules struct {
	Turns int `json:"turns"`

	CellsPerSeat    int `json:"cells_per_seat"` // the maze is the smallest square with at least this many
	GhostsPerSeat   int `json:"ghosts_per_seat"`
	CapsulesPerSeat int `json:"capsules_per_seat"`
	FruitPerSeat    int `json:"fruit_per_seat"`

	PelletPoints  int `json:"pellet_points"`
	CapsulePoints int `json:"capsule_points"`
	FruitPoints   int `json:"fruit_points"`
	GhostPoints   int `json:"ghost_points"`

	PowerTurns int `json:"power_turns"` // after the one in which the capsule is taken
	GhostSight int `json:"ghost_sight"` // of a player ghost, by box distance

	ShortestPeriod int `json:"shortest_period"` // of a house ghost's modes, in turns
	LongestPeriod  int `json:"longest_period"`
	ChaseRange     int `json:"chase_range"` // within which Blinky, Pinky and Inky find prey, by box distance
	ClydeRange     int `json:"clyde_range"`
}

func defaultRules() *Rules {
	return &Rules{
		Turns: 500, CellsPerSeat: 100, GhostsPerSeat: 2, CapsulesPerSeat: 4, FruitPerSeat: 2,
		PelletPoints: 10, CapsulePoints: 50, FruitPoints: 100, GhostPoints: 200,
		PowerTurns: 10, GhostSight: 5, ShortestPeriod: 5, LongestPeriod: 11, ChaseRange: 5, ClydeRange: 8,
	}
}

// Validate implements [engine.Rules].
func (r *Rules) Validate() error {
	const mostCells = maxSide * maxSide / maxSeats
	return cmp.Or(
		rule.Between("turns", r.Turns, 1, maxTurns),
		rule.Between("cells_per_seat", r.CellsPerSeat, 25, mostCells),
		rule.Between("ghosts_per_seat", r.GhostsPerSeat, 0, mostCells/cellsPerExtra),
		rule.Between("capsules_per_seat", r.CapsulesPerSeat, 0, mostCells/cellsPerExtra),
		rule.Between("fruit_per_seat", r.FruitPerSeat, 0, mostCells/cellsPerExtra),
		r.checkRoom(),
		rule.Between("pellet_points", r.PelletPoints, 0, maxPoints),
		rule.Between("capsule_points", r.CapsulePoints, 0, maxPoints),
		rule.Between("fruit_points", r.FruitPoints, 0, maxPoints),
		rule.Between("ghost_points", r.GhostPoints, 0, maxPoints),
		rule.Between("power_turns", r.PowerTurns, 0, maxTurns),
		rule.Between("ghost_sight", r.GhostSight, 0, 10),
		rule.Between("shortest_period", r.ShortestPeriod, 1, maxTurns),
		rule.Between("longest_period", r.LongestPeriod, r.ShortestPeriod, maxTurns),
		rule.Between("chase_range", r.ChaseRange, 0, maxSide/2),
		rule.Between("clyde_range", r.ClydeRange, 0, maxSide/2),
	)
}

// cellsPerExtra keeps plain pellets so common that start cells, which need them all round, are soon found.
const cellsPerExtra = 3

func (r *Rules) checkRoom() error {
	extras := r.GhostsPerSeat + r.CapsulesPerSeat + r.FruitPerSeat
	if r.CellsPerSeat >= cellsPerExtra*extras {
		return nil
	}
	return &engine.RuleError{Rule: "cells_per_seat", Problem: fmt.Sprintf(
		"must be at least %d, not %d, to leave room round %d ghosts, capsules and fruit a seat",
		cellsPerExtra*extras, r.CellsPerSeat, extras)}
}

// Ruleset is the game, for 1 to 64 seats.
func Ruleset() engine.Ruleset {
	return engine.Ruleset{
		Name: "royale", Summary: "Any number of Pac-Men in one wrapping maze; the caught play on as ghosts", Version: 1,
		MinSeats: 1, MaxSeats: maxSeats, Seats: 4,
		Ends: map[string]string{
			endCaught: "no Pac-Man was left",
			endFood:   "the last pellet was gone",
			endTurns:  "the turns ran out",
		},
		Timing:   engine.Timing{Init: 2 * time.Second, Move: time.Second},
		Series:   engine.Series{Format: engine.Together, Games: 10},
		Rules:    func() engine.Rules { return defaultRules() },
		New:      func(setup engine.Setup) (engine.Game, error) { return newGame(setup), nil },
		Codec:    codec{},
		Protocol: newProtocol(),
	}
}
