package tournament

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/pachost/pachost/host/internal/fixture"
	"github.com/pachost/pachost/host/internal/store"
)

// A meeting is teams that play the games of some consecutive numbers together.
type meeting struct {
	entrants []int
	first    int // in schedule.rounds
}

// games yields each game with its number, which counts from 1 in its pairing or series, or through the Swiss rounds.
func (s *schedule) games(yield func(int, fixture.Spec) bool) {
	for m := range s.meetings {
		for number, spec := range s.gamesOf(m) {
			if !yield(number, spec) {
				return
			}
		}
	}
}

// specs gives the games of some meetings.
func (s *schedule) specs(meetings iter.Seq[meeting]) iter.Seq[fixture.Spec] {
	return func(yield func(fixture.Spec) bool) {
		for m := range meetings {
			for _, spec := range s.gamesOf(m) {
				if !yield(spec) {
					return
				}
			}
		}
	}
}

// gamesOf moves everybody on by one seat for each game after the first.
func (s *schedule) gamesOf(m meeting) iter.Seq2[int, fixture.Spec] {
	return func(yield func(int, fixture.Spec) bool) {
		seats := s.firstSeats(m)
		for round := m.first; round < m.first+s.perMeeting(); round++ {
			spec, turn := s.rounds[round], round%len(seats)
			spec.Seats = slices.Concat(seats[turn:], seats[:turn])
			if spec.Seed = s.gameSeed(round, spec.Seats); !yield(round+1, spec) {
				return
			}
		}
	}
}

// gameSeed depends on the bots, so that a published game tells nothing of the one that replaces it. That of a mirrored game
// depends on nothing else of the teams, so two copies of a bot also fare alike against every other.
func (s *schedule) gameSeed(round int, seats []fixture.Seat) int64 {
	switch {
	case s.format == store.Alone:
		return s.draw("board", round)
	case !s.Mirror:
		return s.draw("game", round, seats)
	}
	var bots []string
	for _, seat := range seats {
		bots = append(bots, strings.Join([]string{seat.Source, seat.Learned, seat.Program, string(seat.Options)}, " "))
	}
	slices.Sort(bots)
	return s.draw("mirrored game", round/2, bots)
}

// meetings yields each set of teams that meet; in the Swiss format, those that have been paired so far.
func (s *schedule) meetings(yield func(meeting) bool) {
	switch s.format {
	case store.Together:
		yield(meeting{entrants: s.numbers()})
	case store.Alone:
		for team := range s.seats {
			if !yield(meeting{entrants: []int{team}}) {
				return
			}
		}
	case Swiss:
		for round := range s.pairs {
			for _, m := range s.swissMeetings(round) {
				if !yield(m) {
					return
				}
			}
		}
	default:
		for a := range s.seats {
			for b := a + 1; b < len(s.seats); b++ {
				meet := s.format == RoundRobin || s.Entrants[a].Staff != s.Entrants[b].Staff
				if meet && !yield(meeting{entrants: []int{a, b}}) {
					return
				}
			}
		}
	}
}

// numbers lists the entrants' indices.
func (s *schedule) numbers() []int {
	numbers := make([]int, len(s.seats))
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}

// firstSeats draws the seats of a meeting's first game at random.
func (s *schedule) firstSeats(m meeting) (seats []fixture.Seat) {
	var teams []string
	for _, entrant := range m.entrants {
		seats, teams = append(seats, s.seats[entrant]), append(teams, s.seats[entrant].Team)
	}
	drawn := make(map[string]int64, len(teams))
	for _, team := range teams {
		drawn[team] = s.draw("seat", team, teams)
	}
	slices.SortStableFunc(seats, func(a, b fixture.Seat) int { return cmp.Compare(drawn[a.Team], drawn[b.Team]) })
	return seats
}
