// Package check tries a bot in a few whole games, to find its mistakes before a tournament does. It limits its own work
// by counted instructions and never by the clock, so a file always gets the same verdict.
package check

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/charset"
	"github.com/pachost/pachost/host/series"
)

// allowances are a check's bounds, in instructions.
type allowances struct {
	all      int64 // no more games are begun that would go over it
	aim      int64 // what a game should take, for a bot that uses all that it is told it has
	light    int64 // the most that a game may take at the whole budget
	game     int64 // the most that a game may take before it is shortened
	followUp int64 // if set, a bot whose first moves suggest a costlier game is checked no further
}

var (
	// A core counts about 25,000,000 instructions a second.
	usual = allowances{all: 350_000_000, aim: 60_000_000, light: 40_000_000, game: 180_000_000}
	quick = allowances{all: 100_000_000, aim: 30_000_000, light: 40_000_000, game: 60_000_000, followUp: 60_000_000}
)

const (
	// openingMoves is how many of the bot's moves are first played at the whole budget: enough for two agents to earn three
	// warnings each.
	openingMoves = 6
	// openingShare is the share of its budget that the bot's setup has in the opening.
	openingShare = 0.1
	// batch is how many games are played between looks at the allowance. It must not depend on the machine.
	batch = 2
	// assumedLength is for a game that has no rule for its length.
	assumedLength = 1000
)

// Options are optional.
type Options struct {
	// Seat is the bot's, except in a game for pairs, where it takes each in turn.
	Seat int
	// Jobs is how many games are played at once; the default is one for each core.
	Jobs int
	// Advance is told of the moves just played, and of the part of the check that they make up.
	Advance func(moves int, part float64)
}

// Run checks a bot with the ruleset, rules and limits of base, from its seed on, and on its layout as well as a few
// others. If base has a Budget, the games are played with that; if not, it is shrunk as far as the bot makes necessary. If
// ctx ends the check, the report holds the games so far, and the error may be a [*series.InterruptedError].
func Run(ctx context.Context, base host.Match, bot host.Bot, options Options) (Report, error) {
	return (&checker{allowances: usual, bot: bot, jobs: options.Jobs, advance: options.Advance}).run(ctx, base, options.Seat)
}

// Quick is [Run] for a server, on one core and with fewer games. It stops after a few moves for a bot that thinks for long.
func Quick(ctx context.Context, base host.Match, bot host.Bot) (Report, error) {
	return (&checker{allowances: quick, bot: bot, jobs: 1}).run(ctx, base, 0)
}

type checker struct {
	allowances
	bot     host.Bot
	jobs    int
	advance func(moves int, part float64)

	report  Report
	limits  host.Limits
	length  int     // of a whole game
	small   float64 // the share of the budget at which a game takes what it should
	share   float64 // the share that games begin with
	planned int     // moves in all the games

	mutex sync.Mutex
	spent int64
	setup int64 // spent before the first move
	moves int
	done  float64 // as told to advance
}

func (c *checker) run(ctx context.Context, base host.Match, seat int) (Report, error) {
	game, err := host.FindGame(cmp.Or(base.Ruleset, host.DefaultRuleset))
	if err != nil {
		return Report{}, err
	}
	base.Bots = game.Seated(seat, c.bot)
	resolved, err := base.Resolve()
	if err != nil {
		return Report{}, err
	}
	_, length := series.Length(base)
	c.limits, c.length = resolved.Limits, cmp.Or(length, assumedLength)
	c.report = Report{Games: []Game{}, Mistakes: []string{}, Notes: []string{}, Budget: c.limits.Instructions(c.limits.Warn)}
	trials := plan(game, base, c.bot, seat)
	c.planned = len(trials) * c.length
	goOn, err := c.open(ctx, trials, base.Budget)
	if goOn {
		err = c.playAll(ctx, trials)
	}
	c.report.Cut = err != nil && ctx.Err() != nil
	c.report.OK = err == nil && len(c.report.Mistakes) == 0
	c.report.Notes = append(c.report.Notes, suspectNames(game.API.Names(), c.bot, c.report.Mistakes)...)
	if line := charset.Garbled(c.bot.Source); line > 0 {
		c.report.Notes = append(c.report.Notes,
			fmt.Sprintf("%s:%d: this text seems to be in an encoding that pachost cannot read; save the file as UTF-8", c.bot.File, line))
	}
	return c.report, err
}

// open plays a few moves at the whole budget, and by their cost sets the budget of the trials, unless one is given.
func (c *checker) open(ctx context.Context, trials []trial, given float64) (goOn bool, err error) {
	opening := trials[1]
	opening.match.Budget, opening.stopAfter = openingShare, openingMoves
	for move := range 64 * openingMoves {
		opening.match.FullBudget = append(opening.match.FullBudget, move)
	}
	seen, err := c.settle(ctx, opening)
	if err != nil {
		return false, err
	}
	botMoves := max(1, float64(c.length)*float64(seen.asked)/float64(max(seen.moves, seen.asked, 1)))
	wholeGame := botMoves * float64(c.report.Budget)
	cost := int64(botMoves * float64(seen.moveCost) / float64(max(seen.asked, 1)))
	costlySetup := float64(seen.worstSetup)/openingShare > float64(c.limits.Instructions(c.limits.Init))/2
	c.small, c.share = min(1, oneDigit(float64(c.aim)/wholeGame)), 1
	if given > 0 {
		c.small, c.share = given, given
		c.game = max(c.game, int64(min(1.5*given*wholeGame, 1<<60)))
		c.all = max(c.all, c.spent+batch*min(cost, c.game*2/3))
	} else if cost > c.light || costlySetup {
		c.share = c.small
	}
	goOn = (seen.fault == nil || seen.moveCost <= c.light) && (c.followUp == 0 || cost <= c.followUp)
	c.report.add(seen, !goOn || seen.fault != nil && c.share < 1)
	for i := range trials {
		// Two moves in a row, since where the seats take turns one of them is the opponent's.
		move := c.length * (1 + i%4) / 6
		if trials[i].match.FullBudget = []int{move, move + 1}; !costlySetup {
			trials[i].match.FullBudget = append(trials[i].match.FullBudget, host.SetupMove)
		}
	}
	return goOn, nil
}

// oneDigit rounds a share to one significant digit, so that it can be typed.
func oneDigit(share float64) float64 {
	scale := 1.0
	for share*scale < 1 && scale < 1e5 {
		scale *= 10
	}
	return max(1, math.Round(share*scale)) / scale
}

// playAll plays as many of the trials as the allowance pays for, and always the first batch.
func (c *checker) playAll(ctx context.Context, trials []trial) error {
	for next := range slices.Chunk(trials, batch) {
		before := c.spent
		if err := c.playBatch(ctx, next); err != nil {
			return err
		}
		if c.spent+(c.spent-before) > c.all {
			break
		}
	}
	// A bot that ends every game early has still to see one run out.
	ranOut := func(game Game) bool { return game.Moves >= c.length || game.Shortened || game.Fault != nil }
	if !slices.ContainsFunc(c.report.Games, ranOut) {
		if short, shorter := trials[0].within(max(1, c.report.Games[0].Moves*3/4)); shorter {
			return c.playBatch(ctx, []trial{short})
		}
	}
	return nil
}

func (c *checker) playBatch(ctx context.Context, trials []trial) error {
	seen, errs := make([]attempt, len(trials)), make([]error, len(trials))
	var games errgroup.Group
	games.SetLimit(cmp.Or(c.jobs, runtime.GOMAXPROCS(0)))
	for i, t := range trials {
		t.match.Budget = c.share
		games.Go(func() error {
			seen[i], errs[i] = c.settle(ctx, t)
			return nil
		})
	}
	_ = games.Wait() // the errors are kept in order
	for i := range seen {
		if errs[i] == nil {
			c.report.add(seen[i], true)
			c.share = min(c.share, seen[i].match.Budget)
		}
	}
	return cmp.Or(errs...)
}

// count notes work that has been done. The check is as far on as the further of its instructions and its moves.
func (c *checker) count(moves int, instructions int64) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.spent, c.moves = c.spent+instructions, c.moves+moves
	if c.moves == 0 {
		c.setup = c.spent
	}
	done := min(0.95, max(float64(c.spent-c.setup)/float64(c.all), float64(c.moves)/float64(c.planned)))
	if done < 0.002 { // too little to show the pace, such as one move of the opponent's
		done = 0
	}
	if c.advance != nil {
		c.advance(moves, done-c.done)
	}
	c.done = done
}
