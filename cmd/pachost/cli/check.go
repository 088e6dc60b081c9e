package cli

import (
	"cmp"
	"errors"

	"github.com/spf13/cobra"

	"github.com/pachost/pachost/cmd/pachost/internal/summary"
	"github.com/pachost/pachost/cmd/pachost/internal/terminal"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/check"
)

func checkCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "check BOT",
		Short: "Look for a bot's mistakes in a few whole games",
		Long: "Play a bot on both colours and several mazes, and report its faults and its worst move.\n" +
			"A bot that searches is given a smaller budget, so that the check takes about 15 seconds.\n" + folderConfigHelp,
		Args: cobra.ExactArgs(1),
	}
	configPath := configFlag(command)
	commonFlags(command, "ruleset", "layout", "jobs", "isolation")
	settingFlag(command, "seed", "seed", "the `NUMBER` that decides the games (default 1)")
	budget := budgetFlag(command)
	asJSON := command.Flags().Bool("json", false, "print the report as JSON")
	command.RunE = func(command *cobra.Command, args []string) error {
		settings, base, err := loadFolderConfig(command, *configPath)
		if err != nil {
			return err
		}
		if base.Seed, base.Budget = 1, *budget; settings.Seed != nil {
			base.Seed = *settings.Seed
		}
		bot, seat, err := settings.NamedBot(base, args[0])
		if err != nil {
			return err
		}
		out, log := command.OutOrStdout(), command.ErrOrStderr()
		progress := terminal.NewProgress(log, 1, "")
		if base.Budget > 0 {
			progress.Advise("a smaller --budget, or none")
		}
		report, err := check.Run(command.Context(), base, bot, check.Options{Seat: seat, Jobs: settings.Jobs, Advance: progress.Advance})
		if progress.Close(); err != nil && !report.Cut {
			return settings.Locate(err)
		}
		if *asJSON {
			err = errors.Join(err, printJSON(out, report))
			out = log
		} else {
			ruleset, _ := host.FindRuleset(base.Ruleset) // it has just been played
			summary.PrintCheck(out, ruleset, bot, report)
		}
		if saveUnfinished(err, "", out); !report.OK {
			return cmp.Or(err, errReported)
		}
		return err
	}
	return command
}
