package cli

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/pachost/pachost/cmd/pachost/internal/summary"
	"github.com/pachost/pachost/cmd/pachost/internal/terminal"
	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/check"
	"github.com/pachost/pachost/host/words"
)

func checkCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "check BOT",
		Short: "Look for a bot's mistakes in a few short games",
		Long: "Play a bot briefly on both colours and several mazes, and report its faults and its worst move.\n" +
			folderConfigHelp,
		Args: cobra.ExactArgs(1),
	}
	configPath := configFlag(command)
	commonFlags(command, "ruleset", "layout", "jobs", "isolation")
	settingFlag(command, "seed", "seed", "the `NUMBER` that decides the games (default 1)")
	asJSON := command.Flags().Bool("json", false, "print the report as JSON")
	command.RunE = func(command *cobra.Command, args []string) error {
		settings, base, err := loadFolderConfig(command, *configPath)
		if err != nil {
			return err
		}
		if base.Seed = 1; settings.Seed != nil {
			base.Seed = *settings.Seed
		}
		bot, seat, err := settings.NamedBot(base, args[0])
		if err != nil {
			return err
		}
		report, err := check.Run(command.Context(), base, bot, seat, settings.Jobs)
		if err != nil {
			return settings.Locate(err)
		}
		if *asJSON {
			err = printJSON(command.OutOrStdout(), report)
		} else {
			ruleset, _ := host.FindRuleset(base.Ruleset) // it has just been played
			printCheck(command.OutOrStdout(), ruleset, bot, report)
		}
		if err == nil && !report.OK {
			return errReported
		}
		return err
	}
	return command
}

func printCheck(w io.Writer, ruleset engine.Ruleset, bot host.Bot, report check.Report) {
	table := terminal.NewTable("layout", ">seed", "seat", ">moves", ">worst move", "fault")
	for _, game := range report.Games {
		fault := "none"
		if game.Fault != nil {
			fault = string(game.Fault.Kind)
		}
		table.Add(game.Layout, game.Seed, summary.SeatName(ruleset, game.Seat), game.Moves, words.Number(game.WorstMove), fault)
	}
	table.Print(w)
	for _, message := range append(report.Mistakes, report.Notes...) {
		fmt.Fprint(w, "\n", words.Indent("", message))
	}
	if report.WorstMove > 0 {
		fmt.Fprintf(w, "\nThe worst move took %s: %s of the budget of %s.", words.Count(report.WorstMove, "instruction"),
			words.Percent(report.WorstMove, report.Budget), words.Number(report.Budget))
	}
	if report.Warnings > 0 {
		fmt.Fprintf(w, "\nThat earned %s; in a whole game, more would forfeit. See budget.left().", words.Count(report.Warnings, "warning"))
	}
	verdict := "passed"
	if !report.OK {
		verdict = "failed, with " + words.Count(len(report.Mistakes), "mistake")
	}
	fmt.Fprintf(w, "\nThe check of %s for %s %s.\n", words.Line(bot.Name), ruleset.Name, verdict)
}
