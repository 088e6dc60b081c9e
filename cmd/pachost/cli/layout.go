package cli

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pachost/pachost/cmd/pachost/internal/config"
	"github.com/pachost/pachost/cmd/pachost/internal/terminal"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/layouts"
)

func layoutCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "layout [NAME]",
		Short: "Print a maze, or list the built-in ones",
		Long: "Print a Capture the Flag maze as .lay text: a built-in one, RANDOM, RANDOM13, or a .lay file, which is checked.\n" +
			"Without a name, list the built-in mazes.",
		Example:           "  pachost layout RANDOM13 > mine.lay",
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: cobra.FixedCompletions(layoutNames(), cobra.ShellCompDirectiveDefault),
		RunE: func(command *cobra.Command, args []string) error {
			if len(args) == 0 {
				listLayouts(command.OutOrStdout())
				return nil
			}
			return printLayout(command, args[0])
		},
	}
	settingFlag(command, "seed", "seed", "print the maze that RANDOM gives in the game of this `NUMBER`")
	return command
}

func listLayouts(w io.Writer) {
	table := terminal.NewTable("name", ">width", ">height", ">dots", ">capsules")
	for _, name := range layouts.Names() {
		text, _ := layouts.Text(name)
		table.Add(name, strings.Index(text, "\n"), strings.Count(text, "\n"), strings.Count(text, "."), strings.Count(text, "o"))
	}
	table.Print(w)
	fmt.Fprintln(w, "\nRANDOM is a new maze for each game; RANDOM13, with any number, is always the same one.")
}

func printLayout(command *cobra.Command, name string) error {
	settings, err := loadConfig(command, "")
	if err != nil {
		return err
	}
	layout, err := config.ParseLayout(name)
	if err != nil {
		return err
	}
	match, err := settings.WithLayout(host.Match{Seed: settings.FirstSeed()}, layout, "")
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
