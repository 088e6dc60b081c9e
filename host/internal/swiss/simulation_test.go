package swiss_test

import (
	"cmp"
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pachost/pachost/host/internal/rating"
	"github.com/pachost/pachost/host/internal/swiss"
)

var (
	classes = flag.Int("classes", 3, "how many classes to simulate; docs/rankings.md has the figures of 100")
	spread  = flag.Float64("spread", 300, "the standard deviation of the true ratings")
)

const teams = 73

// A class is teams of known strength, whose games go as the Bradley-Terry model says.
type class struct {
	random *rand.Rand
	truth  []float64 // with a mean of rating.Average
	wins   rating.Wins
	games  int
}

func newClass(seed int) *class {
	c := &class{random: rand.New(rand.NewPCG(uint64(seed), 1)), truth: make([]float64, teams), wins: rating.NewWins(teams)}
	mean := 0.0
	for i := range c.truth {
		c.truth[i] = *spread * c.random.NormFloat64()
		mean += c.truth[i] / teams
	}
	for i := range c.truth {
		c.truth[i] += rating.Average - mean
	}
	return c
}

func (c *class) play(a, b, games int) {
	for range games {
		if c.games++; c.random.Float64() < 1/(1+math.Pow(10, (c.truth[b]-c.truth[a])/400)) {
			c.wins[a][b]++
		} else {
			c.wins[b][a]++
		}
	}
}

func ranking(merit func(team int) float64) []int {
	order, merits := make([]int, teams), make([]float64, teams)
	for team := range order {
		order[team], merits[team] = team, merit(team)
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(merits[b], merits[a]) })
	return order
}

func (c *class) byRating() []int {
	ratings := rating.Fit(c.wins)
	return ranking(func(team int) float64 {
		elo, _ := ratings.Elo(team)
		return elo
	})
}

func (c *class) byShareOfWins() []int {
	return ranking(func(team int) float64 {
		won, lost := 0.0, 0.0
		for other := range teams {
			won, lost = won+c.wins[team][other], lost+c.wins[other][team]
		}
		return won / (won + lost)
	})
}

func (c *class) roundRobin(games int) *class {
	for a := range teams {
		for b := range a {
			c.play(a, b, games)
		}
	}
	return c
}

// rounds plays Swiss rounds, each paired by a ranking.
func (c *class) rounds(rounds, games int, order func() []int) *class {
	pairer := swiss.New(teams, rounds)
	for range rounds {
		for _, pair := range pairer.Next(order()) {
			c.play(pair[0], pair[1], games)
		}
	}
	return c
}

// accuracy is how near rankings came to the true order, on average.
type accuracy struct{ games, placesOff, topTen, winner, covered float64 }

func (a *accuracy) add(c *class, order []int) {
	share, truth, ratings := 1/float64(*classes), ranking(func(team int) float64 { return c.truth[team] }), rating.Fit(c.wins)
	a.games += share * float64(c.games)
	for place, team := range order {
		truePlace := slices.Index(truth, team)
		a.placesOff += share * math.Abs(float64(place-truePlace)) / teams
		if place < 10 && truePlace < 10 {
			a.topTen += share
		}
		if place == 0 && truePlace == 0 {
			a.winner += share
		}
		if elo, margin := ratings.Elo(team); math.Abs(elo-c.truth[team]) <= margin {
			a.covered += share / teams
		}
	}
}

func TestSwissComesNearTheTrueOrderWithATenthOfTheGames(t *testing.T) {
	simulate := func(name string, play func(*class) []int) (a accuracy) {
		for seed := range *classes {
			c := newClass(seed)
			a.add(c, play(c))
		}
		t.Logf("%-40s %5.0f games, %.1f places off, %.1f of the top ten, the winner in %2.0f%%, %.1f%% within the error",
			name, a.games, a.placesOff, a.topTen, 100*a.winner, 100*a.covered)
		return a
	}
	whole := simulate("round robin, 6 games a pair", func(c *class) []int { return c.roundRobin(6).byShareOfWins() })
	simulate("round robin, 2 games a pair", func(c *class) []int { return c.roundRobin(2).byShareOfWins() })
	usual := simulate("swiss, 21 rounds of 2", func(c *class) []int { return c.rounds(swiss.DefaultRounds(teams), 2, c.byRating).byRating() })
	simulate("swiss, 7 rounds of 6", func(c *class) []int { return c.rounds(7, 6, c.byRating).byRating() })
	simulate("swiss, 7 rounds of 2", func(c *class) []int { return c.rounds(7, 2, c.byRating).byRating() })
	byPoints := simulate("swiss, 21 rounds of 2, by points", func(c *class) []int { return c.rounds(21, 2, c.byShareOfWins).byShareOfWins() })
	simulate("21 rounds of 2, paired at random", func(c *class) []int {
		return c.rounds(21, 2, func() []int { return c.random.Perm(teams) }).byRating()
	})
	if usual.games > whole.games/10 || usual.placesOff > 5 || usual.topTen < 7.5 || usual.placesOff > byPoints.placesOff {
		t.Errorf("swiss: %+v", usual)
	}
	if whole.covered < 0.92 || whole.covered > 0.98 || usual.covered < 0.9 {
		t.Errorf("the 95%% intervals hold %.2f of the true ratings in a round robin, and %.2f in swiss", whole.covered, usual.covered)
	}
}
