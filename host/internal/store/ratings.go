package store

import "github.com/pachost/pachost/host/internal/rating"

// WinsOf reads a grid of results for the ratings. A game that both teams lost says nothing of either.
func WinsOf(grid [][]Tally) rating.Wins {
	wins := rating.NewWins(len(grid))
	for a, row := range grid {
		for b, tally := range row {
			wins[a][b] = float64(tally.Wins) + float64(tally.Ties)/2
		}
	}
	return wins
}

// Rated reports whether the standings have ratings. Only a series that the first release played has none.
func (s Summary) Rated() bool { return s.ClassPlaces != nil }

// Rate gives ranked standings their ratings and places. number says which of the ratings belongs to a place.
func (s *Summary) Rate(ratings rating.Ratings, number func(place int) int) {
	above := func(a, b int) bool {
		if first, second := s.Standings[a], s.Standings[b]; s.Format == StaffOnly && first.Staff != second.Staff {
			return second.Staff // who are ranked below the class
		}
		return ratings.Above(number(a), number(b))
	}
	s.ClassPlaces = make([][2]int, len(s.Standings))
	for place := range s.Standings {
		standing := &s.Standings[place]
		standing.Rating, standing.RatingError = ratings.Elo(number(place))
		standing.Places, s.ClassPlaces[place] = s.places(place, above, true), s.places(place, above, false)
	}
}

// places counts the teams that are surely above a team and surely below it. Its own rank is always in the range, though
// points and ratings need not agree.
func (s *Summary) places(place int, above func(a, b int) bool, withStaff bool) [2]int {
	best, worst, rank := 1, 1, s.Standings[place].Rank
	for other, standing := range s.Standings {
		if other == place || standing.Staff && !withStaff {
			continue
		}
		if above(other, place) {
			best++
		}
		if !above(place, other) {
			worst++
		}
	}
	if !withStaff {
		rank = s.ClassRank(place)
	}
	return [2]int{min(best, rank), max(worst, rank)}
}

// ClassRank is the rank of Standings[place] with the staff left out.
func (s Summary) ClassRank(place int) int {
	rank := 1
	for _, other := range s.Standings {
		if !other.Staff && other.Rank < s.Standings[place].Rank {
			rank++
		}
	}
	return rank
}
