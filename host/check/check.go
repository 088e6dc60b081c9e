// Package check tries a bot in a few short games, to find its mistakes before a tournament does.
package check

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
)

// A scope bounds a check: the moves in a game, and the number of boards.
type scope struct{ moves, boards int }

var whole, glance = scope{300, 4}, scope{40, 1}

// lightWork is the most instructions that a bot may use in one game of a glance, and still be given the whole check.
const lightWork = 2_000_000

var mazes = []string{"default", "tiny", "RANDOM"}

// A Report is what a check found.
type Report struct {
	// OK says that there were no faults and no misspelt hooks.
	OK    bool   `json:"ok"`
	Games []Game `json:"games"`
	// Mistakes holds each distinct fault's message, and each misspelt hook.
	Mistakes []string `json:"mistakes"`
	// Notes are about what may be wrong, but cost nothing in these games.
	Notes []string `json:"notes"`
	// WorstMove is the most instructions that a move took, and Budget the most that one may take with no penalty.
	WorstMove int64 `json:"worst_move"`
	Budget    int64 `json:"budget"`
	Warnings  int   `json:"warnings"`

	heaviest int64 // the most instructions in one game
}

// A Game is how the bot did in one game of a check.
type Game struct {
	Layout    string      `json:"layout"`
	Seed      int64       `json:"seed"`
	Seat      int         `json:"seat"`
	Moves     int         `json:"moves"`
	WorstMove int64       `json:"worst_move"`
	Fault     *host.Fault `json:"fault"`
}

// Run checks a bot against the baseline, with the ruleset, rules and limits of base, from its seed on, and on its layout
// as well as a few others. In a game for pairs the bot takes each seat in turn, and in others the one given.
func Run(ctx context.Context, base host.Match, bot host.Bot, seat, jobs int) (Report, error) {
	return whole.run(ctx, base, bot, seat, jobs)
}

// Quick is [Run] for someone who is waiting. It stops after a glance at a bot that fails, or that thinks for long.
func Quick(ctx context.Context, base host.Match, bot host.Bot) (Report, error) {
	report, err := glance.run(ctx, base, bot, 0, 1)
	if err != nil || !report.OK || report.heaviest > lightWork {
		return report, err
	}
	return Run(ctx, base, bot, 0, 1)
}

func (s scope) run(ctx context.Context, base host.Match, bot host.Bot, seat, jobs int) (Report, error) {
	base.Bots = nil
	resolved, err := base.Resolve()
	if err != nil {
		return Report{}, err
	}
	trials, err := s.plan(base, resolved, bot, seat)
	if err != nil {
		return Report{}, err
	}
	report := Report{Mistakes: []string{}, Notes: []string{}, Budget: resolved.Limits.Instructions(resolved.Limits.Warn)}
	results := make([]host.Result, len(trials))
	games, ctx := errgroup.WithContext(ctx)
	games.SetLimit(cmp.Or(jobs, runtime.GOMAXPROCS(0)))
	for i, trial := range trials {
		games.Go(func() (err error) {
			results[i], err = trial.play(ctx, patience)
			return err
		})
	}
	if err := games.Wait(); err != nil {
		return Report{}, err
	}
	for i, result := range results {
		report.add(result, trials[i].seat)
	}
	report.OK = len(report.Mistakes) == 0
	report.Notes = append(report.Notes, suspectNames(resolved.Ruleset, bot, report.Mistakes)...)
	return report, nil
}

func (s scope) plan(base, resolved host.Match, bot host.Bot, seat int) (trials []trial, err error) {
	game, err := host.FindGame(resolved.Ruleset)
	if err != nil {
		return nil, err
	}
	ruleset := game.Ruleset
	base.Rules = resolved.Rules
	boards, sides := slices.Repeat([]host.Match{base}, len(mazes)), []int{seat}
	if game.Layouts != nil || ruleset.RandomLayout != nil {
		for i, maze := range mazes {
			if maze == "tiny" && !slices.Contains(game.LayoutNames(), maze) {
				maze = "RANDOM"
			}
			boards[i].Layout, boards[i].LayoutText = maze, ""
		}
		if base.Layout != "" && !slices.Contains(mazes, base.Layout) {
			boards = append(boards, base)
		}
	}
	if ruleset.Series.Format == engine.Pairs {
		sides = []int{0, 1}
	}
	for i, match := range boards[:min(len(boards), s.boards)] {
		match.Seed += int64(i)
		for _, side := range sides {
			match.Bots = game.Seated(side, bot)
			brief, _ := trial{match, side}.within(s.moves)
			trials = append(trials, brief)
		}
	}
	return trials, nil
}

func (r *Report) add(result host.Result, seat int) {
	played := result.Seats[seat]
	r.Games = append(r.Games, Game{result.Layout, result.Seed, seat, result.Moves, played.WorstMove, played.Fault})
	r.WorstMove, r.Warnings = max(r.WorstMove, played.WorstMove), r.Warnings+played.Warnings
	r.heaviest = max(r.heaviest, played.Instructions)
	for line := range strings.Lines(played.Log) {
		switch note, fromHost := strings.CutPrefix(strings.TrimSpace(line), "pachost: "); {
		case fromHost && strings.Contains(note, " is not a hook; "):
			r.addMistake(note)
		case fromHost && strings.Contains(note, ": chooseAction gave ") && len(r.Notes) == 0:
			r.Notes = append(r.Notes, note)
		}
	}
	if played.Fault != nil {
		r.addMistake(played.Fault.Message)
	}
}

// addMistake keeps one mistake for each place in the file.
func (r *Report) addMistake(message string) {
	place := func(message string) string {
		place, _, _ := strings.Cut(message, ": ")
		return place
	}
	if !slices.ContainsFunc(r.Mistakes, func(known string) bool { return place(known) == place(message) }) {
		r.Mistakes = append(r.Mistakes, message)
	}
}
