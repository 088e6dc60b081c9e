package rating_test

import (
	"math"
	"testing"

	"github.com/pachost/pachost/host/internal/rating"
)

// For two teams the model has a closed form: the lead is 400 log10 of the odds, and its variance is 1/wins + 1/losses.
func TestTwoTeams(t *testing.T) {
	ratings := rating.Fit(rating.Wins{{0, 750}, {250, 0}})
	first, margin := ratings.Elo(0)
	second, _ := ratings.Elo(1)
	wantLead, wantMargin := 400*math.Log10(3), 1.96*400/math.Ln10*math.Sqrt(1.0/750+1.0/250)/2
	if math.Abs(first-second-wantLead) > 1 || first+second != 2*rating.Average || math.Abs(margin-wantMargin) > 1 {
		t.Errorf("got %v and %v ± %v, want a lead of %.0f and ± %.0f", first, second, margin, wantLead, wantMargin)
	}
}

func TestAbove(t *testing.T) {
	for wins, want := range map[[2]float64]bool{{0, 0}: false, {2, 0}: false, {6, 3}: false, {18, 0}: true, {58, 42}: false, {62, 38}: true} {
		ratings := rating.Fit(rating.Wins{{0, wins[0]}, {wins[1], 0}})
		if ratings.Above(0, 1) != want || ratings.Above(1, 0) || ratings.Above(0, 0) {
			t.Errorf("with wins of %v, the first is above the second: %t", wins, !want)
		}
	}
}

func TestTeamsThatAlwaysWinOrNeverPlayHaveFiniteRatings(t *testing.T) {
	const teams = 40
	wins := rating.NewWins(teams + 1)
	for a := range teams {
		for b := range a {
			wins[a][b] = 20_000
		}
	}
	ratings, below := rating.Fit(wins), math.Inf(-1)
	for team := range wins {
		elo, margin := ratings.Elo(team)
		if math.IsInf(elo+margin, 0) || !(margin > 0) || team < teams && !(elo > below) {
			t.Fatalf("team %d has %v ± %v, and the one below it %v", team, elo, margin, below)
		}
		below = elo
	}
}
