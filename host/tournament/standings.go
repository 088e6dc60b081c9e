package tournament

import (
	"cmp"
	"math"
	"slices"

	"github.com/pachost/pachost/host/internal/fixture"
	"github.com/pachost/pachost/host/internal/store"
)

// A line is one team's results as they are added up.
type line struct {
	store.Standing
	entrant int
	against []store.Tally // by entrant
	merit   []int         // of a series
	// order is compared from the left, higher first.
	order []float64
}

func (s *schedule) summarise(db *store.Store) (store.Summary, error) {
	summary := store.Summary{
		Ruleset: s.ruleset.Name, Format: s.format, Rounds: s.Games, Points: s.points(), Mazes: s.mazes(),
	}
	lines, byTeam := make([]*line, len(s.Entrants)), map[string]*line{}
	for i, entrant := range s.Entrants {
		lines[i] = &line{Standing: store.Standing{Team: entrant.Name, Name: entrant.DisplayName, Staff: entrant.Staff}, entrant: i}
		lines[i].against = make([]store.Tally, len(lines))
		byTeam[entrant.Name] = lines[i]
	}
	for _, spec := range s.games {
		result, err := db.Result(spec.ID())
		if err != nil {
			return summary, err
		}
		summary.Games++
		for number, seat := range spec.Seats {
			l := byTeam[seat.Team]
			l.count(result, number)
			if s.format.Paired() {
				store.Count(&l.against[byTeam[spec.Seats[1-number].Team].entrant], result.Verdict(number))
				l.Conceded += result.Seats[1-number].Score
			} else {
				l.addMerit(s.merit(result, number))
			}
		}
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
	return summary, nil
}

func (l *line) count(result fixture.Result, number int) {
	seat := result.Seats[number]
	store.Count(&l.Tally, result.Verdict(number))
	l.Score += seat.Score
	if seat.Fault != nil {
		l.Faults++
	}
	if result.Unloaded(number) {
		l.Problem = cmp.Or(l.Problem, seat.Fault.Message)
	}
}

func (s *schedule) merit(result fixture.Result, seat int) []int {
	if s.ruleset.Series.Merit == nil {
		return []int{result.Seats[seat].Score}
	}
	return s.ruleset.Series.Merit(result.Outcome(), seat)
}

func (l *line) addMerit(merit []int) {
	for i, amount := range merit {
		if i == len(l.merit) {
			l.merit = append(l.merit, 0)
		}
		l.merit[i] += amount
	}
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
			for _, amount := range l.merit {
				l.order = append(l.order, float64(amount))
			}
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

// orderPairs goes by points, then points against the teams that have as many, then wins, then score difference. In the
// staff-only format the staff have played other games than the class, so they come after it.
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
		}
	}
}
