package site

import (
	"fmt"
	"math"
	"strconv"

	"github.com/pachost/pachost/host/internal/store"
)

type rankings struct {
	Rows     []rankingRow
	Unloaded []store.Standing
}

// A rankingRow has a team's rank and places twice: with the staff, and without.
type rankingRow struct {
	store.Standing
	ClassRank   int
	ClassPlaces [2]int
	Share       string
	// Low, Middle and High place the rating and its interval on a scale from 0 to 100.
	Low, Middle, High string
}

func (s *Site) rankings(access Access) (page rankings) {
	lowest, highest := math.Inf(1), math.Inf(-1)
	for _, standing := range s.summary.Standings {
		lowest, highest = min(lowest, standing.Rating-standing.RatingError), max(highest, standing.Rating+standing.RatingError)
	}
	scale := func(rating float64) string { return fmt.Sprintf("%.1f", 100*(rating-lowest)/max(highest-lowest, 1)) }
	for place, standing := range s.standings(access) {
		row := rankingRow{
			Standing: standing, ClassRank: s.summary.ClassRank(place), Share: s.shareOfPoints(standing),
			Low: scale(standing.Rating - standing.RatingError), Middle: scale(standing.Rating), High: scale(standing.Rating + standing.RatingError),
		}
		if s.summary.Rated() {
			row.ClassPlaces = s.summary.ClassPlaces[place]
		}
		if page.Rows = append(page.Rows, row); standing.Problem != "" {
			page.Unloaded = append(page.Unloaded, standing)
		}
	}
	return page
}

// shareOfPoints is how far a team came from the fewest points that its games could earn to the most. A series has no such
// bounds, so there it is the team's part of all the points above 0.
func (s *Site) shareOfPoints(team store.Standing) string {
	part, whole := max(team.Points, 0), 0.0
	if each, games := s.summary.Points, float64(team.Games()); s.summary.Format.Paired() {
		fewest := games * min(each.Win, each.Tie, each.Loss)
		part, whole = max(team.Points-fewest, 0), games*max(each.Win, each.Tie, each.Loss)-fewest
	} else {
		for _, standing := range s.summary.Standings {
			whole += max(standing.Points, 0)
		}
	}
	if whole == 0 {
		return "–"
	}
	return fmt.Sprintf("%.0f%%", 100*part/whole)
}

// placesText writes a range of places, such as 2–5.
func placesText(places [2]int) string {
	if places[0] == places[1] {
		return strconv.Itoa(places[0])
	}
	return fmt.Sprintf("%d–%d", places[0], places[1])
}
