package cli

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/pachost/pachost/cmd/pachost/internal/starter"
	"github.com/pachost/pachost/cmd/pachost/internal/terminal"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/words"
)

var languageExtensions = map[string]string{"lua": "lua", "js": "js", "javascript": "js"}

func initCommand() *cobra.Command {
	command := &cobra.Command{
		Use:     "init [FOLDER]",
		Short:   "Start a bot: write a config, a first bot and types for your editor",
		Long:    "Write a config, a commented first bot and types for your editor. A file that is already there is left as it is.",
		Example: "  pachost init\n  pachost init --language js --ruleset royale",
		Args:    cobra.MaximumNArgs(1),
	}
	language := command.Flags().String("language", "lua", "the bot's `LANGUAGE`: lua or js")
	_ = command.RegisterFlagCompletionFunc("language", cobra.FixedCompletions([]string{"lua", "js"}, cobra.ShellCompDirectiveNoFileComp))
	commonFlags(command, "ruleset")
	command.Flags().SetNormalizeFunc(func(_ *pflag.FlagSet, name string) pflag.NormalizedName {
		if name == "lang" {
			return "language"
		}
		return pflag.NormalizedName(name)
	})
	command.RunE = func(command *cobra.Command, args []string) error {
		extension, known := languageExtensions[strings.ToLower(*language)]
		if !known {
			return misuse("--language: must be lua or js, not %q", *language)
		}
		return writeStarter(command, cmp.Or(optional(args), "."), extension)
	}
	return command
}

func writeStarter(command *cobra.Command, folder, extension string) error {
	settings, err := loadConfig(command, "")
	if err != nil {
		return err
	}
	game, err := host.FindGame(cmp.Or(settings.Ruleset, host.DefaultRuleset))
	if err != nil {
		return settings.Locate(err)
	}
	files, err := starter.Files(game, extension)
	if err != nil {
		return err
	}
	table := terminal.NewTable("file", "")
	for _, file := range files {
		written, err := file.Write(folder)
		if err != nil {
			return err
		} else if !written {
			file.Purpose = "was already there, and is unchanged"
		}
		table.Add(filepath.Join(folder, file.Name), file.Purpose)
	}
	table.Print(command.OutOrStdout())
	fmt.Fprintln(command.OutOrStdout(), "\nNext: pachost run", words.Line(filepath.Join(folder, "config.yaml")))
	return nil
}
