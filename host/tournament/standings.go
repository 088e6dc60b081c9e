package tournament

import (
	"math"
	"slices"

	"github.com/pachost/pachost/host/internal/rating"
	"github.com/pachost/pachost/host/internal/store"
)

// summarise ranks the teams, once all the games are in the store.
func (s *schedule) summarise(db *store.Store) (store.Summary, error) {
	sums := s.newTotals()
	if err := sums.add(db, s.specs(s.meetings)); err != nil {
		return store.Summary{}, err
	}
	summary := store.Summary{
		Ruleset: s.ruleset.Name, Format: s.format, Rounds: s.perMeeting(), Games: sums.games, SwissRounds: s.swissRounds(),
		Mirror: s.Mirror, Points: s.points(), Mazes: s.mazes(), Colours: sums.colours,
	}
	ratings, lines := rating.Fit(sums.wins()), slices.Clone(sums.lines)
	for _, l := range lines {
		l.Rating, _ = ratings.Elo(l.entrant)
	}
	s.rank(lines)
	for _, l := range lines {
		summary.Standings = append(summary.Standings, l.Standing)
		if s.format.Paired() {
			row := make([]store.Tally, len(lines))
			for i, opponent := range lines {
				row[i] = l.against[opponent.entrant]
			}
			summary.Grid = append(summary.Grid, row)
		}
	}
	summary.Rate(ratings, func(place int) int { return lines[place].entrant })
	return summary, nil
}

// worth is rounded to a millionth, so that three tenths equal 0.3.
func worth(tally store.Tally, points store.Points) float64 {
	millionths := func(games int, each float64) int64 { return int64(games) * int64(math.Round(each*1e6)) }
	return float64(millionths(tally.Wins, points.Win)+millionths(tally.Ties, points.Tie)+
		millionths(tally.Losses, points.Loss)) / 1e6
}

// rank sorts lines that are in order of name, and gives them their points and ranks.
func (s *schedule) rank(lines []*line) {
	if s.format.Paired() {
		s.orderPairs(lines)
	} else {
		for _, l := range lines {
			l.order = sumOf(l.merits)
			if len(l.order) > 0 {
				l.Points = l.order[0]
			}
		}
	}
	slices.SortStableFunc(lines, func(a, b *line) int { return slices.Compare(b.order, a.order) })
	for i, l := range lines {
		if l.Rank = i + 1; i > 0 && slices.Equal(l.order, lines[i-1].order) {
			l.Rank = lines[i-1].Rank
		}
	}
}

func sumOf(merits [][]int) (sum []float64) {
	for _, merit := range merits {
		for i, amount := range merit {
			if i == len(sum) {
				sum = append(sum, 0)
			}
			sum[i] += float64(amount)
		}
	}
	return sum
}

// orderPairs goes by points, then points against the teams that have as many, then wins, then score difference. In the
// staff-only format the staff have played other games than the class, so they come after it. In the Swiss format
// the rating comes first, since the better teams have met stronger opponents.
func (s *schedule) orderPairs(lines []*line) {
	for _, l := range lines {
		l.Points = worth(l.Tally, *s.Points)
	}
	apart := func(l *line) bool { return l.Staff && s.format == store.StaffOnly }
	for _, l := range lines {
		var level store.Tally
		for _, other := range lines {
			if other.Points == l.Points && apart(other) == apart(l) {
				tally := l.against[other.entrant]
				level = store.Tally{Wins: level.Wins + tally.Wins, Ties: level.Ties + tally.Ties, Losses: level.Losses + tally.Losses}
			}
		}
		l.order = []float64{1, l.Points, worth(level, *s.Points), float64(l.Wins), float64(l.Score - l.Conceded)}
		if apart(l) {
			l.order[0] = 0
		} else if s.format == Swiss {
			l.order[0] = l.Rating
		}
	}
}
