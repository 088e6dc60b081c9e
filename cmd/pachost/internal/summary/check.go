package summary

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/pachost/pachost/cmd/pachost/internal/terminal"
	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/check"
	"github.com/pachost/pachost/host/words"
)

// PrintCheck writes a check's games, what it found and its verdict.
func PrintCheck(w io.Writer, ruleset engine.Ruleset, bot host.Bot, report check.Report) {
	table := terminal.NewTable("layout", ">seed", "seat", "against", ">budget", ">moves", ">worst move", "fault")
	for _, game := range report.Games {
		fault := "none"
		if game.Fault != nil {
			fault = string(game.Fault.Kind)
		}
		table.Add(game.Layout, game.Seed, SeatName(ruleset, game.Seat), cmp.Or(game.Opponent, "-"),
			words.Share(cmp.Or(game.Budget, 1)), game.Moves, words.Number(game.WorstMove), fault)
	}
	if len(report.Games) > 0 {
		table.Print(w)
	}
	for _, message := range slices.Concat(report.Mistakes, report.Notes) {
		fmt.Fprint(w, "\n", words.Indent("", message))
	}
	if i := slices.IndexFunc(report.Games, func(game check.Game) bool { return game.Budget > 0 }); i >= 0 {
		fmt.Fprintf(w, "\nTo save time, games were played as with --budget %s. A few moves had the whole budget.",
			words.Share(report.Games[i].Budget))
	}
	if report.WorstMove > 0 {
		fmt.Fprintf(w, "\nThe worst move took %s: %s of the budget of %s.", words.Count(report.WorstMove, "instruction"),
			words.Percent(report.WorstMove, report.Budget), words.Number(report.Budget))
	}
	if report.Warnings > 0 {
		fmt.Fprintf(w, "\nThat earned %s, and a few in one game forfeit it. See budget.left().", words.Count(report.Warnings, "warning"))
	}
	verdict := "passed"
	if mistakes := words.Count(len(report.Mistakes), "mistake"); report.Cut {
		verdict = fmt.Sprintf("was stopped after %s, with %s so far", words.Count(len(report.Games), "game"), mistakes)
	} else if !report.OK {
		verdict = "failed, with " + mistakes
	}
	fmt.Fprintf(w, "\nThe check of %s for %s %s.\n", words.Line(bot.Name), ruleset.Name, verdict)
}
