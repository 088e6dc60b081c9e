package tournament

import (
	"cmp"
	"iter"
	"slices"

	"github.com/pachost/pachost/host/internal/fixture"
	"github.com/pachost/pachost/host/internal/rating"
	"github.com/pachost/pachost/host/internal/store"
	"github.com/pachost/pachost/host/internal/swiss"
)

// swissRounds is 0 in other formats.
func (t *plan) swissRounds() int {
	if t.format != Swiss {
		return 0
	}
	return min(cmp.Or(t.Rounds, swiss.DefaultRounds(len(t.Entrants))), swiss.MostRounds(len(t.Entrants)))
}

// swissGames is the number in all the rounds.
func (t *plan) swissGames() int { return t.swissRounds() * (len(t.Entrants) / 2) * t.perMeeting() }

func (s *schedule) swissMeetings(round int) (meetings []meeting) {
	for _, pair := range s.pairs[round] {
		meetings = append(meetings, meeting{[]int{min(pair[0], pair[1]), max(pair[0], pair[1])}, round * s.perMeeting()})
	}
	return meetings
}

// pairRounds pairs each Swiss round by the ratings of those before it, and gives it to play, which must leave its games in
// the store. Teams of equal rating go in an order drawn at random, so a run that is resumed pairs them as before.
func (s *schedule) pairRounds(db *store.Store, play func(round int, games iter.Seq[fixture.Spec]) error) error {
	pairer, sums := swiss.New(len(s.seats), s.swissRounds()), s.newTotals()
	drawn := make([]int64, len(s.seats))
	for team, seat := range s.seats {
		drawn[team] = s.draw("first round", seat.Team)
	}
	for round := range s.swissRounds() {
		ratings, ranking := rating.Fit(sums.wins()), s.numbers()
		slices.SortFunc(ranking, func(a, b int) int {
			first, _ := ratings.Elo(a)
			second, _ := ratings.Elo(b)
			return cmp.Or(cmp.Compare(second, first), cmp.Compare(drawn[a], drawn[b]))
		})
		s.pairs = append(s.pairs, pairer.Next(ranking))
		games := s.specs(slices.Values(s.swissMeetings(round)))
		if err := play(round+1, games); err != nil {
			return err
		}
		if err := sums.add(db, games); err != nil {
			return err
		}
	}
	return nil
}
