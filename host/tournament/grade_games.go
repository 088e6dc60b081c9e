package tournament

import (
	"fmt"
	"iter"
	"slices"

	"github.com/pachost/pachost/host/internal/fixture"
	"github.com/pachost/pachost/host/internal/store"
	"github.com/pachost/pachost/host/words"
)

// A gradedGame is a recorded game, and the seat that the team had in it.
type gradedGame struct {
	store.Game
	Seat int
}

// games yields a team's games for one item, each with the team's seat. Those of a pair differ only in their seats.
func (g *grading) games(team, item int) iter.Seq2[fixture.Spec, int] {
	return func(yield func(fixture.Spec, int) bool) {
		if g.rubric.items[item].WinRate == 0 || g.seats[team].Problem != "" {
			return
		}
		for round, spec := range g.schedule.rounds {
			spec.Seed = g.schedule.draw("grade", round)
			for _, seat := range g.rubric.seats {
				spec.Seats = slices.Repeat(g.opponents[item:item+1], max(g.rubric.ruleset.MinSeats, len(g.rubric.seats)))
				if spec.Seats[seat] = g.seats[team]; !yield(spec, seat) {
					return
				}
			}
		}
	}
}

// distinctGames yields once a game that several teams or items share.
func (g *grading) distinctGames(yield func(fixture.Spec) bool) {
	seen := map[string]bool{}
	for team := range g.teams {
		for item := range g.rubric.items {
			for spec := range g.games(team, item) {
				if id := spec.ID(); !seen[id] {
					if seen[id] = true; !yield(spec) {
						return
					}
				}
			}
		}
	}
}

// markGames marks the items that are won in games, from the store.
func (g *grading) markGames(marks []Mark) error {
	for number, item := range g.rubric.items {
		var played []gradedGame
		for team := range marks {
			mark := &marks[team].Items[number]
			for spec, seat := range g.games(team, number) {
				result, err := g.db.Result(spec.ID())
				if err != nil {
					return err
				}
				mark.games = append(mark.games, gradedGame{store.Game{ID: spec.ID(), Number: len(mark.games) + 1, Result: result}, seat})
			}
			if mark.games == nil {
				continue
			}
			mark.score(item)
			if !slices.ContainsFunc(mark.games, func(game gradedGame) bool { return !game.Unloaded(game.Seat) }) {
				marks[team].Problem = mark.Faults[0]
			}
			played = append(played, mark.games...)
		}
		if err := g.checkOpponent(number, played); err != nil {
			return err
		}
	}
	return nil
}

func (m *ItemMark) score(item RubricItem) {
	var tally store.Tally
	for _, game := range m.games {
		store.Count(&tally, game.Verdict(game.Seat))
		if fault := game.Seats[game.Seat].Fault; fault != nil && !slices.Contains(m.Faults, fault.Message) {
			m.Faults = append(m.Faults, fault.Message)
		}
	}
	rate := float64(2*tally.Wins+tally.Ties) / float64(2*tally.Games())
	m.Points, m.Games = item.earned(rate, item.WinRate), &tally
	m.Result = fmt.Sprintf("won %d, tied %d and lost %d, which is %s", tally.Wins, tally.Ties, tally.Losses, percent(rate))
}

// checkOpponent keeps the staff's mistake from becoming everybody's full marks.
func (g *grading) checkOpponent(item int, games []gradedGame) error {
	var messages []string
	for _, game := range games {
		for seat, played := range game.Seats {
			if seat != game.Seat && game.Unloaded(seat) {
				return refuseRubric(fmt.Sprint("rubric.", item, ".opponent"), "it does not load: %s", played.Fault.Message)
			} else if seat != game.Seat && played.Fault != nil {
				messages = append(messages, played.Fault.Message)
			}
		}
	}
	if messages != nil {
		g.logf("the opponent %s had a fault in %s, so the marks may be too high: %s",
			g.rubric.opponents[item].Bot.Name, words.Count(len(messages), "game"), messages[0])
	}
	return nil
}
