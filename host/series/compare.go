package series

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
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

// CompareOptions say how two bots are compared. Only Pairs is required.
type CompareOptions struct {
	// Pairs is how many pairs of games are played, or with UntilSure the most.
	Pairs int
	// UntilSure stops as soon as a sequential test decides.
	UntilSure bool
	Jobs      int
	// Replays is a folder for each game's replay.
	Replays string
	// Advance is as for [Follow], and is called from several goroutines. Played is called after each game.
	Advance func(moves int, games float64)
	Played  func()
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
	// Lost lists the games that A lost, and Faulty each bot's fault in each game.
	Lost   []ListedGame `json:"lost"`
	Faulty []ListedGame `json:"faulty"`
	// Decided says that the sequential test ended the games. With the verdict "unclear", it found the bots close: the
	// whole interval is between 40% and 60%.
	Decided bool `json:"decided,omitempty"`
	// Budget is that of the match.
	Budget float64 `json:"budget,omitempty"`
	// Cut says that the games were interrupted.
	Cut bool `json:"cut,omitempty"`
}

// A ListedGame is one bot's part in a game of a [Comparison].
type ListedGame struct {
	// Bot is 0 for A and 1 for B. Unless it played alone, the other had the other of the first two seats.
	Bot    int         `json:"bot"`
	Seed   int64       `json:"seed"`
	Layout string      `json:"layout"`
	Seat   int         `json:"seat"`
	Fault  *host.Fault `json:"fault,omitempty"`
	Replay string      `json:"replay,omitempty"`
	// Command is for the caller to fill in, with a command that repeats the game.
	Command string `json:"command,omitempty"`
}

var errDecided = errors.New("the sequential test has decided")

// Compare plays pairs of games from the seed of base on. The games of a pair share a seed and a maze, and the bots swap
// seats. With an error, it still tells of the pairs that were finished.
func Compare(ctx context.Context, base host.Match, bots [2]host.Bot, options CompareOptions) (Comparison, error) {
	game, err := host.FindGame(cmp.Or(base.Ruleset, host.DefaultRuleset))
	if err != nil {
		return Comparison{}, err
	}
	c := &comparer{ruleset: game.Ruleset, untilSure: options.UntilSure, Comparison: Comparison{
		A: bots[0].Name, B: bots[1].Name, Seed: base.Seed, Budget: base.Budget, Lost: []ListedGame{}, Faulty: []ListedGame{},
	}}
	if c.A == c.B {
		c.A, c.B = c.A+" (A)", c.B+" (B)"
	}
	base.Record = base.Record || options.Replays != ""
	var pair [2]savedGame
	err = Play(ctx, 2*options.Pairs, options.Jobs, func(number int) host.Match {
		match, seated := base, []host.Bot{bots[number%2], bots[1-number%2]}
		if game.Ruleset.Series.Format == engine.Alone {
			seated = seated[:1]
		}
		match.Seed, match.Bots = base.Seed+int64(number/2), game.Seated(0, seated...)
		return Follow(match, options.Advance)
	}, func(number int, result host.Result) (err error) {
		if pair[number%2] = (savedGame{Result: result}); options.Replays != "" {
			if pair[number%2].path, err = SaveReplay(options.Replays, result.Replay); err != nil {
				return err
			}
		}
		if options.Played != nil {
			options.Played()
		}
		if number%2 == 1 && c.addPair(pair) {
			return errDecided
		}
		return nil
	})
	if errors.Is(err, errDecided) {
		err = nil
	}
	c.conclude()
	c.Cut = err != nil && ctx.Err() != nil
	return c.Comparison, err
}

type savedGame struct {
	host.Result
	path string // of its replay, or empty
}

type comparer struct {
	Comparison
	ruleset   engine.Ruleset
	untilSure bool
	pairs     pairCounts
}

// addPair takes the game in which A had the first seat, and then that in which B had. It reports whether to stop.
func (c *comparer) addPair(pair [2]savedGame) (decided bool) {
	part := func(bot, game int) ListedGame {
		seat := (bot + game) % 2
		return ListedGame{
			Bot: bot, Seed: pair[game].Seed, Layout: pair[game].Layout, Seat: seat,
			Fault: pair[game].Seats[seat].Fault, Replay: pair[game].path,
		}
	}
	merit := func(bot, game int) []int { return Merit(c.ruleset, pair[game].Result, (bot+game)%2) }
	meetings := [][2]int{{0, 0}, {1, 1}} // the game of A, and the game of B that it is set against
	if c.ruleset.Series.Format == engine.Alone {
		meetings = [][2]int{{0, 1}}
	}
	halves := 0
	for _, games := range meetings {
		sign := slices.Compare(merit(0, games[0]), merit(1, games[1]))
		*[]*int{&c.Losses, &c.Ties, &c.Wins}[sign+1]++
		if halves += sign + 1; sign < 0 {
			c.Lost = append(c.Lost, part(0, games[0]))
		}
		for bot, game := range games {
			if listed := part(bot, game); listed.Fault != nil {
				c.Faults[bot], c.Faulty = cmp.Or(c.Faults[bot], listed.Fault), append(c.Faulty, listed)
			}
		}
	}
	c.Games += 2
	c.pairs[2*halves/len(meetings)]++
	c.Decided = c.untilSure && c.pairs.decided()
	return c.Decided
}

func (c *comparer) conclude() {
	low, high := c.pairs.wilson(c.Wins + c.Ties + c.Losses)
	if c.untilSure {
		low, high = c.pairs.sequential()
	}
	c.WinRate, c.Interval = rounded(c.pairs.rate()), [2]float64{rounded(low), rounded(high)}
	if !c.untilSure {
		low, high = c.Interval[0], c.Interval[1]
	}
	switch {
	case low > 0.5:
		c.Verdict = "better"
	case high < 0.5:
		c.Verdict = "worse"
	default:
		c.Verdict = "unclear"
	}
}
