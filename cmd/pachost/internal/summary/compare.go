package summary

import (
	"fmt"
	"io"
	"math"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host/series"
	"github.com/pachost/pachost/host/words"
)

// PrintComparison writes the lost games, the faults, and last, where it stays in sight, the verdict.
func PrintComparison(w io.Writer, ruleset engine.Ruleset, c series.Comparison, options series.CompareOptions) {
	names := [2]string{words.Line(c.A), words.Line(c.B)}
	if len(c.Lost) > 0 {
		fmt.Fprintf(w, "%s lost %s:\n", names[0], words.Count(len(c.Lost), trialName(c)))
		for _, game := range c.Lost {
			fmt.Fprintf(w, "  %s: %s\n", where(ruleset, game), words.Line(game.Command))
			printReplay(w, game)
		}
		fmt.Fprintln(w)
	}
	for bot, name := range names {
		if c.Faults[bot] != nil {
			fmt.Fprintf(w, "%s had faults:\n", name)
			printFaults(w, ruleset, c.Faulty, bot)
		}
	}
	if c.Games > 0 {
		fmt.Fprintf(w, "%s\nWon %d, tied %d, lost %d, with --seed %d.\n", sentence(names, c), c.Wins, c.Ties, c.Losses, c.Seed)
	}
	switch games := words.Count(c.Games, "game"); {
	case c.Cut:
		fmt.Fprintf(w, "Stopped after %s; only whole pairs count.\n", games)
	case c.Decided && c.Verdict == "unclear":
		fmt.Fprintf(w, "The sequential test decided after %s that the two are close.\n", games)
	case c.Decided:
		fmt.Fprintf(w, "The sequential test decided after %s.\n", games)
	case options.UntilSure:
		fmt.Fprintf(w, "The sequential test had not decided after %s; allow more with --games.\n", games)
	}
	if fmt.Fprint(w, BudgetNote(c.Budget)); options.Replays != "" {
		fmt.Fprintf(w, "The replays are in %s\n", words.Line(options.Replays))
	}
}

// printFaults gives a message only where it differs from the last.
func printFaults(w io.Writer, ruleset engine.Ruleset, faulty []series.ListedGame, bot int) {
	last := ""
	for _, game := range faulty {
		if game.Bot != bot {
			continue
		}
		fmt.Fprintf(w, "  %s, move %d (%s): %s\n", where(ruleset, game), game.Fault.Move, game.Fault.Kind, words.Line(game.Command))
		if printReplay(w, game); game.Fault.Message != last {
			last = game.Fault.Message
			fmt.Fprint(w, words.Indent("    ", last))
		}
	}
	fmt.Fprintln(w)
}

func where(ruleset engine.Ruleset, game series.ListedGame) string {
	maze := ""
	if ruleset.CheckLayout != nil {
		maze = ", maze " + words.Line(game.Layout)
	}
	return fmt.Sprintf("seed %d%s, seat %s", game.Seed, maze, SeatName(ruleset, game.Seat))
}

func printReplay(w io.Writer, game series.ListedGame) {
	if game.Replay != "" {
		fmt.Fprintf(w, "    to watch it: pachost replay %s\n", words.Line(words.Argument(game.Replay)))
	}
}

func trialName(c series.Comparison) string {
	if c.Wins+c.Ties+c.Losses < c.Games { // each bot played each board alone
		return "board"
	}
	return "game"
}

// sentence says whether A is better.
func sentence(names [2]string, c series.Comparison) string {
	verdict := map[string]string{"better": "is better than", "worse": "is worse than", "unclear": "is not clearly better or worse than"}
	bound := func(rate float64) string {
		if math.Round(100*rate) == 50 { // on which side of that it lies is the verdict
			return fmt.Sprintf("%.2f%%", 100*rate)
		}
		return fmt.Sprintf("%.0f%%", 100*rate)
	}
	return fmt.Sprintf("%s %s %s: its win rate over %s is %.0f%% (95%% interval %s to %s).", names[0], verdict[c.Verdict], names[1],
		words.Count(c.Wins+c.Ties+c.Losses, trialName(c)), 100*c.WinRate, bound(c.Interval[0]), bound(c.Interval[1]))
}
