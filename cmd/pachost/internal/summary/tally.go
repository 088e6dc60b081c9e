// Package summary prints how the games of a run, a check or a comparison went.
package summary

import (
	"cmp"
	"slices"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/series"
	"github.com/pachost/pachost/scripting"
)

// A Tally sums the games of one match, in constant memory.
type Tally struct {
	ruleset engine.Ruleset
	match   host.Match // resolved
	games   int
	seats   []seatTally
}

type seatTally struct {
	wins, ties, score, warnings int
	merit                       []int
	instructions, worstMove     int64
	faultyGames                 int
	firstFault                  *host.Fault
	firstFaultSeed              int64
	profile                     map[codeLine]int64
}

type codeLine struct {
	function string
	line     int
}

// NewTally starts a tally for games that differ from a match only in their seeds.
func NewTally(match host.Match) (*Tally, error) {
	resolved, err := match.Resolve()
	if err != nil {
		return nil, err
	}
	ruleset, err := host.FindRuleset(resolved.Ruleset)
	return &Tally{ruleset: ruleset, match: resolved, seats: make([]seatTally, len(resolved.Bots))}, err
}

// Add counts a game.
func (t *Tally) Add(result host.Result) {
	t.games++
	for number, played := range result.Seats {
		seat := &t.seats[number]
		if result.Winner != nil && *result.Winner == number {
			seat.wins++
		} else if t.isTie(result) {
			seat.ties++
		}
		seat.score, seat.warnings = seat.score+played.Score, seat.warnings+played.Warnings
		seat.instructions, seat.worstMove = seat.instructions+played.Instructions, max(seat.worstMove, played.WorstMove)
		for i, points := range series.Merit(t.ruleset, result, number) {
			if i == len(seat.merit) {
				seat.merit = append(seat.merit, 0)
			}
			seat.merit[i] += points
		}
		if played.Fault != nil {
			if seat.faultyGames++; seat.firstFault == nil {
				seat.firstFault, seat.firstFaultSeed = played.Fault, result.Seed
			}
		}
		for _, cost := range played.Profile {
			if seat.profile == nil {
				seat.profile = map[codeLine]int64{}
			}
			seat.profile[codeLine{cost.Function, cost.Line}] += cost.Instructions
		}
	}
}

// Games counts the games that have been added.
func (t *Tally) Games() int { return t.games }

func (t *Tally) isTie(result host.Result) bool {
	return result.Winner == nil && result.End != engine.Forfeit && t.ruleset.Series.Format == engine.Pairs
}

// order lists the seats, best first where all play in every game, and otherwise by number.
func (t *Tally) order() []int {
	order := make([]int, len(t.seats))
	for number := range order {
		order[number] = number
	}
	if t.ruleset.Series.Format == engine.Together {
		slices.SortStableFunc(order, func(a, b int) int { return slices.Compare(t.seats[b].merit, t.seats[a].merit) })
	}
	return order
}

// Unloaded is the fault of the first bot that did not load, or nil.
func (t *Tally) Unloaded() (fault *host.Fault) {
	for _, seat := range t.seats {
		if seat.firstFault != nil && seat.firstFault.Kind == scripting.LoadFault {
			fault = cmp.Or(fault, seat.firstFault)
		}
	}
	return fault
}
