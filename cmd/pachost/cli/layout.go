package cli

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pachost/pachost/cmd/pachost/internal/config"
	"github.com/pachost/pachost/cmd/pachost/internal/terminal"
	"github.com/pachost/pachost/host"
)

func layoutCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "layout [NAME]",
		Short: "Print a maze, or list the built-in ones",
		Long: "Print a maze as .lay text: a built-in one, RANDOM, RANDOM13, or a .lay file, which is checked.\n" +
			"Without a name, list the built-in mazes.",
		Example:           "  pachost layout RANDOM13 > mine.lay",
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: cobra.FixedCompletions(layoutNames(), cobra.ShellCompDirectiveDefault),
		RunE: func(command *cobra.Command, args []string) error {
			settings, err := loadConfig(command, "")
			if err != nil {
				return err
			}
			game, err := host.FindGame(cmp.Or(settings.Ruleset, host.DefaultRuleset))
			switch {
			case err != nil:
				return settings.Locate(err)
			case game.Ruleset.CheckLayout == nil:
				return settings.Refuse("ruleset", "%s makes its own board from the seed, and has no mazes", game.Ruleset.Name)
			case len(args) == 0:
				return listLayouts(command.OutOrStdout(), game)
			}
			return printLayout(command, settings, args[0])
		},
	}
	settingFlag(command, "seed", "seed", "print the maze that RANDOM gives in the game of this `NUMBER`")
	commonFlags(command, "ruleset")
	return command
}

func listLayouts(w io.Writer, game host.Game) error {
	table := terminal.NewTable("name", ">width", ">height", ">dots", ">capsules")
	for _, name := range game.LayoutNames() {
		match, err := host.Match{Ruleset: game.Ruleset.Name, Layout: name}.Resolve()
		if err != nil {
			return err
		}
		rows := strings.Split(strings.TrimSpace(match.LayoutText), "\n")
		table.Add(name, len(rows[0]), len(rows), strings.Count(match.LayoutText, "."), strings.Count(match.LayoutText, "o"))
	}
	table.Print(w)
	if game.Ruleset.RandomLayout != nil {
		fmt.Fprintln(w, "\nRANDOM is a new maze for each game; RANDOM13, with any number, is always the same one.")
	}
	return nil
}

func printLayout(command *cobra.Command, settings *config.Config, name string) error {
	layout, err := config.ParseLayout(name)
	if err != nil {
		return err
	}
	match, err := settings.WithLayout(host.Match{Ruleset: settings.Ruleset, Seed: settings.FirstSeed()}, layout, "")
	if err != nil {
		return err
	}
	if match, err = match.Resolve(); err != nil {
		return err
	}
	if match.Layout != name {
		fmt.Fprintln(command.ErrOrStderr(), "This is", match.Layout)
	}
	_, err = fmt.Fprintln(command.OutOrStdout(), strings.TrimSpace(match.LayoutText))
	return err
}
