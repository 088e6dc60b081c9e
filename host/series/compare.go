package series

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/words"
)

// Merit is how well a seat did, as numbers to compare in order.
func Merit(ruleset engine.Ruleset, result host.Result, seat int) []int {
	switch series := ruleset.Series; {
	case series.Format == engine.Pairs && result.Winner != nil && *result.Winner == seat:
		return []int{1}
	case series.Format == engine.Pairs:
		return []int{0}
	case series.Merit != nil:
		return series.Merit(result.Outcome(), seat)
	}
	return []int{result.Seats[seat].Score}
}

// A Comparison tells how bot A did against bot B. Where bots play alone, a win is the better result on one board.
type Comparison struct {
	A      string `json:"a"`
	B      string `json:"b"`
	Seed   int64  `json:"seed"`
	Games  int    `json:"games"`
	Wins   int    `json:"wins"`
	Ties   int    `json:"ties"`
	Losses int    `json:"losses"`
	// WinRate counts a tie as half a win. Interval holds the true rate with 95% confidence.
	WinRate  float64    `json:"win_rate"`
	Interval [2]float64 `json:"interval"`
	// Verdict is "better", "worse" or "unclear".
	Verdict string `json:"verdict"`
	// Faults holds the first fault of A and of B, or nil.
	Faults [2]*host.Fault `json:"faults"`
}

// Compare plays pairs of games from the seed of base on. The games of a pair share a seed and a maze, and the bots swap
// seats. It calls played after each game.
func Compare(ctx context.Context, base host.Match, bots [2]host.Bot, pairs, jobs int, played func()) (Comparison, error) {
	kind, err := host.FindGame(base.Ruleset)
	if err != nil {
		return Comparison{}, err
	}
	ruleset := kind.Ruleset
	c := &comparer{Comparison: Comparison{A: bots[0].Name, B: bots[1].Name, Seed: base.Seed, Games: 2 * pairs}, ruleset: ruleset}
	if c.A == c.B {
		c.A, c.B = c.A+" (A)", c.B+" (B)"
	}
	var first host.Result
	err = Play(ctx, c.Games, jobs, func(game int) host.Match {
		match, seated := base, []host.Bot{bots[game%2], bots[1-game%2]}
		if ruleset.Series.Format == engine.Alone {
			seated = seated[:1]
		}
		match.Seed, match.Bots = base.Seed+int64(game/2), kind.Seated(0, seated...)
		return match
	}, func(game int, result host.Result) error {
		if played(); game%2 == 1 {
			c.addPair(first, result)
		}
		first = result
		return nil
	})
	c.conclude(pairs)
	return c.Comparison, err
}

type comparer struct {
	Comparison
	ruleset engine.Ruleset
	squares float64 // of A's win rate in each pair
}

func (c *comparer) addPair(first, second host.Result) {
	c.Faults[0], c.Faults[1] = cmp.Or(c.Faults[0], first.Seats[0].Fault), cmp.Or(c.Faults[1], second.Seats[0].Fault)
	signs := []int{slices.Compare(Merit(c.ruleset, first, 0), Merit(c.ruleset, second, 0))}
	if c.ruleset.Series.Format != engine.Alone {
		c.Faults[0], c.Faults[1] = cmp.Or(c.Faults[0], second.Seats[1].Fault), cmp.Or(c.Faults[1], first.Seats[1].Fault)
		signs = []int{
			slices.Compare(Merit(c.ruleset, first, 0), Merit(c.ruleset, first, 1)),
			slices.Compare(Merit(c.ruleset, second, 1), Merit(c.ruleset, second, 0)),
		}
	}
	rate := 0.0
	for _, sign := range signs {
		*[]*int{&c.Losses, &c.Ties, &c.Wins}[sign+1]++
		rate += float64(sign+1) / float64(2*len(signs))
	}
	c.squares += float64(rate * rate)
}

// conclude finds Wilson's interval. The two games of a pair are alike, so together they count as between one and two
// trials, by how much the pairs' results spread.
func (c *comparer) conclude(pairs int) {
	const z = 1.959964
	results := float64(max(c.Wins+c.Ties+c.Losses, 1))
	rate, trials := (float64(c.Wins)+float64(c.Ties)/2)/results, float64(pairs)
	if spread := c.squares/trials - rate*rate; rate > 0 && rate < 1 {
		trials = min(results, max(trials, trials*rate*(1-rate)/max(spread, 1e-9)))
	}
	centre := (rate + z*z/(2*trials)) / (1 + z*z/trials)
	margin := z / (1 + z*z/trials) * math.Sqrt(rate*(1-rate)/trials+z*z/(4*trials*trials))
	rounded := func(x float64) float64 { return math.Abs(math.Round(x*1e4)) / 1e4 }
	c.WinRate, c.Interval = rounded(rate), [2]float64{rounded(centre - margin), rounded(centre + margin)}
	switch {
	case c.Interval[0] > 0.5:
		c.Verdict = "better"
	case c.Interval[1] < 0.5:
		c.Verdict = "worse"
	default:
		c.Verdict = "unclear"
	}
}

// Sentence says whether A is better.
func (c Comparison) Sentence() string {
	verdict := map[string]string{"better": "is better than", "worse": "is worse than", "unclear": "is not clearly better or worse than"}
	trials := words.Count(c.Games, "game")
	if results := c.Wins + c.Ties + c.Losses; results < c.Games { // each bot played each board alone
		trials = words.Count(results, "board")
	}
	bound := func(rate float64) string {
		if math.Round(100*rate) == 50 { // on which side of that it lies is the verdict
			return fmt.Sprintf("%.2f%%", 100*rate)
		}
		return fmt.Sprintf("%.0f%%", 100*rate)
	}
	return fmt.Sprintf("%s %s %s: its win rate over %s is %.0f%% (95%% interval %s to %s).",
		words.Line(c.A), verdict[c.Verdict], words.Line(c.B), trials, 100*c.WinRate, bound(c.Interval[0]), bound(c.Interval[1]))
}
