package cli

import (
	"cmp"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/pachost/pachost/cmd/pachost/internal/terminal"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/series"
	"github.com/pachost/pachost/host/words"
	"github.com/pachost/pachost/scripting"
)

const comparedGames = 100

func compareCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "compare A B",
		Short: "Tell whether one bot is better than another",
		Long: "Play pairs of games with colours swapped on the same mazes and seeds, and say whether A is better than B.\n" +
			folderConfigHelp,
		Example: "  pachost compare mybot.lua builtin:baseline.lua\n  pachost compare new.js old.js --games 400",
		Args:    cobra.ExactArgs(2),
	}
	configPath := configFlag(command)
	commonFlags(command, "ruleset", "seed", "jobs", "isolation")
	settingFlag(command, "layout", "layout", "the `MAZE` (default RANDOM, a new one for each pair)")
	settingFlag(command, "games", "games", fmt.Sprintf("play `N` games, rounded up to whole pairs (default %d)", comparedGames))
	asJSON := command.Flags().Bool("json", false, "print the comparison as JSON")
	command.RunE = func(command *cobra.Command, args []string) error {
		comparison, err := compare(command, *configPath, args)
		if err != nil {
			return err
		}
		if *asJSON {
			err = printJSON(command.OutOrStdout(), comparison)
		} else {
			printComparison(command.OutOrStdout(), comparison)
		}
		for _, fault := range comparison.Faults {
			if fault != nil && fault.Kind == scripting.LoadFault {
				return cmp.Or(err, errReported)
			}
		}
		return err
	}
	return command
}

func compare(command *cobra.Command, configPath string, names []string) (comparison series.Comparison, err error) {
	settings, base, err := loadFolderConfig(command, configPath)
	if err != nil {
		return comparison, err
	}
	// A config's own layout and games describe the one game that its author watches, which would tell little here.
	games := comparedGames
	if settings.Overridden("games") {
		games = settings.Games
	}
	if !settings.Overridden("layout") {
		base.Layout, base.LayoutText = "RANDOM", ""
	}
	base.Seed = settings.FirstSeed()
	var bots [2]host.Bot
	for i, name := range names {
		if bots[i], _, err = settings.NamedBot(base, name); err != nil {
			return comparison, err
		}
	}
	pairs := games/2 + games%2
	progress := terminal.NewProgress(command.ErrOrStderr(), 2*pairs, "games")
	defer progress.Close()
	comparison, err = series.Compare(command.Context(), base, bots, pairs, settings.Jobs, func() { progress.Add(1) })
	return comparison, settings.Locate(err)
}

func printComparison(w io.Writer, c series.Comparison) {
	fmt.Fprintf(w, "%s\nWon %d, tied %d, lost %d, with --seed %d.\n", c.Sentence(), c.Wins, c.Ties, c.Losses, c.Seed)
	for i, name := range []string{c.A, c.B} {
		if fault := c.Faults[i]; fault != nil {
			fmt.Fprintf(w, "\n%s had faults. The first (%s):\n%s", words.Line(name), fault.Kind, words.Indent("  ", fault.Message))
		}
	}
}
