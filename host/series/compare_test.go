package series

import (
	"math/rand/v2"
	"testing"

	"github.com/pachost/pachost/engine/capture"
	"github.com/pachost/pachost/host"
)

const lost, tied, won = 0, 1, 2

// compared gives a comparer the results of A, as red and as blue, until it has had enough.
func compared(pairs int, untilSure bool, playPair func(pair int) (asRed, asBlue int)) Comparison {
	game := func(result, seat int) savedGame {
		winner := map[int]*int{won: new(seat), lost: new(1 - seat)}[result]
		return savedGame{Result: host.Result{Winner: winner, Seats: make([]host.SeatResult, 2)}}
	}
	c := &comparer{ruleset: capture.Ruleset(), untilSure: untilSure}
	for pair := range pairs {
		if asRed, asBlue := playPair(pair); c.addPair([2]savedGame{game(asRed, 0), game(asBlue, 1)}) {
			break
		}
	}
	c.conclude()
	return c.Comparison
}

func TestIntervalIsWilsons(t *testing.T) {
	// Where both games of a pair go the same way, 50 pairs are 50 trials: 40 of 50 gives 0.6696 to 0.8876.
	c := compared(50, false, func(pair int) (int, int) {
		if pair < 40 {
			return won, won
		}
		return lost, lost
	})
	if c.Wins != 80 || c.Losses != 20 || len(c.Lost) != 20 || c.Interval != [2]float64{0.6696, 0.8876} || c.Verdict != "better" {
		t.Errorf("got %+v", c)
	}
}

// simulated plays pairs in which A has a true win rate, some games are tied, and some pairs go the same way twice.
func simulated(random *rand.Rand, rate, ties, alike float64) func(int) (int, int) {
	game := func() int {
		switch chance := random.Float64(); {
		case chance < ties:
			return tied
		case chance < rate+ties/2:
			return won
		}
		return lost
	}
	return func(int) (int, int) {
		first := game()
		if random.Float64() < alike {
			return first, first
		}
		return first, game()
	}
}

func TestEqualBotsAreSeldomToldApart(t *testing.T) {
	random, wrong := rand.New(rand.NewPCG(1, 2)), 0
	for range 1000 {
		if compared(50, false, simulated(random, 0.5, 0, 0.3)).Verdict != "unclear" {
			wrong++
		}
	}
	if wrong < 20 || wrong > 75 {
		t.Errorf("%d of 1,000 comparisons of equal bots had a verdict, want about 50", wrong)
	}
}

// TestErrorRatesOfTheSequentialTest gives the table in docs/testing.md when it is run with -v.
func TestErrorRatesOfTheSequentialTest(t *testing.T) {
	const runs = 1000
	for _, c := range []struct {
		rate, ties, alike float64
		want              string
		meanGames         int
	}{
		{0.5, 0, 0, "unclear", 400}, {0.5, 0.6, 0, "unclear", 200}, {0.5, 0, 1, "unclear", 800},
		{0.6, 0, 0, "better", 300}, {0.6, 0.6, 0, "better", 200}, {0.4, 0, 1, "worse", 600},
		{0.75, 0, 0, "better", 70}, {1, 0, 0, "better", 16},
	} {
		random, wrong, undecided, missed, games := rand.New(rand.NewPCG(3, 4)), 0, 0, 0, 0
		for range runs {
			got := compared(500, true, simulated(random, c.rate, c.ties, c.alike))
			if games += got.Games; !got.Decided {
				undecided++
			} else if got.Verdict != c.want {
				wrong++
			}
			if c.rate < got.Interval[0] || c.rate > got.Interval[1] {
				missed++
			}
		}
		t.Logf("%+v: %d wrong verdicts, %d undecided, %d intervals missed, %d games", c, wrong, undecided, missed, games/runs)
		if wrong > runs/20 || missed > runs/20 || games/runs > c.meanGames {
			t.Errorf("%+v: of %d runs, %d had a wrong verdict and %d a wrong interval, in %d games each", c, runs, wrong, missed, games/runs)
		}
	}
}

func TestABotAgainstItselfIsSoonCalledClose(t *testing.T) {
	c := compared(500, true, func(int) (int, int) { return won, lost })
	if !c.Decided || c.Verdict != "unclear" || c.Games > 60 || c.Interval[0] < 0.4 || c.Interval[1] > 0.6 {
		t.Errorf("got %+v", c)
	}
}
