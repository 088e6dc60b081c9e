package tournament

import (
	"cmp"
	"iter"
	"slices"

	"github.com/pachost/pachost/host/internal/fixture"
	"github.com/pachost/pachost/host/internal/rating"
	"github.com/pachost/pachost/host/internal/store"
	"github.com/pachost/pachost/host/internal/teamname"
)

// totals adds up a schedule's games.
type totals struct {
	*schedule
	games   int
	lines   []*line // by entrant
	byTeam  map[string]*line
	colours []string // by seat, where the format is paired
}

// A line is one team's results as they are added up.
type line struct {
	store.Standing
	entrant int
	against []store.Tally // by entrant
	merits  [][]int       // by game of a series
	// order is compared from the left, higher first.
	order []float64
}

func (s *schedule) newTotals() *totals {
	t := &totals{schedule: s, byTeam: map[string]*line{}}
	if s.format.Paired() {
		t.colours = []string{"seat 0", "seat 1"}
		copy(t.colours, s.ruleset.SeatNames)
	}
	for i, entrant := range s.Entrants {
		l := &line{Standing: store.Standing{Team: entrant.Name, Staff: entrant.Staff}, entrant: i}
		if shown := teamname.Shown(entrant.DisplayName); shown != entrant.Name {
			l.Name = shown
		}
		if s.format.Paired() {
			l.against, l.Colours = make([]store.Tally, len(s.Entrants)), map[string]store.Tally{t.colours[0]: {}, t.colours[1]: {}}
		}
		t.lines, t.byTeam[entrant.Name] = append(t.lines, l), l
	}
	return t
}

func (t *totals) add(db *store.Store, games iter.Seq[fixture.Spec]) error {
	for spec := range games {
		result, err := db.Result(spec.ID())
		if err != nil {
			return err
		}
		t.games++
		for number := range spec.Seats {
			t.addSeat(spec, result, number)
		}
	}
	return nil
}

func (t *totals) addSeat(spec fixture.Spec, result fixture.Result, number int) {
	l, seat, verdict := t.byTeam[spec.Seats[number].Team], result.Seats[number], result.Verdict(number)
	store.Count(&l.Tally, verdict)
	l.Score += seat.Score
	if seat.Fault != nil {
		l.Faults++
	}
	if result.Unloaded(number) {
		l.Problem = cmp.Or(l.Problem, seat.Fault.Message)
	}
	switch {
	case t.format.Paired():
		store.Count(&l.against[t.byTeam[spec.Seats[1-number].Team].entrant], verdict)
		asColour := l.Colours[t.colours[number]]
		store.Count(&asColour, verdict)
		l.Colours[t.colours[number]] = asColour
		l.Conceded += result.Seats[1-number].Score
	case t.ruleset.Series.Merit == nil:
		l.merits = append(l.merits, []int{seat.Score})
	default:
		l.merits = append(l.merits, t.ruleset.Series.Merit(result.Outcome(), number))
	}
}

// wins says how the teams did against each other, by entrant.
func (t *totals) wins() rating.Wins {
	if t.format.Paired() {
		grid := make([][]store.Tally, len(t.lines))
		for i, l := range t.lines {
			grid[i] = l.against
		}
		return store.WinsOf(grid)
	}
	// In each game of a series, a team beats those of less merit. One game's comparisons are not independent: at this weight
	// they say as much as the team's place does, whose share of the field has a variance of (n+1)/12(n-1).
	wins, weight := rating.NewWins(len(t.lines)), 3/float64(len(t.lines)+1)
	for a, first := range t.lines {
		for b, second := range t.lines {
			for game, merit := range first.merits {
				wins[a][b] += weight * float64(slices.Compare(merit, second.merits[game])+1) / 2
			}
		}
	}
	return wins
}
