package cli

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/pachost/pachost/cmd/pachost/internal/config"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/words"
	"github.com/pachost/pachost/scripting"
)

// commonSettings describes the top-level settings that several commands offer as flags.
var commonSettings = map[string]struct {
	usage   string
	choices func() []string
}{
	"ruleset":   {"the `GAME` to play", rulesetNames},
	"layout":    {"the `MAZE`: a built-in name, a .lay file, RANDOM or RANDOM13", layoutNames},
	"games":     {"play `N` games", nil},
	"seed":      {"the `NUMBER` that decides the first game; the next game takes the next number", nil},
	"jobs":      {"play `N` games at once (default: one for each core)", nil},
	"replays":   {"write each game's replay into this `FOLDER`", nil},
	"isolation": {"the `MODE` in which scripts run: game (one child process), process (one for each bot) or none", isolations},
}

func rulesetNames() (names []string) {
	for _, ruleset := range host.Rulesets() {
		names = append(names, ruleset.Name)
	}
	return names
}

func layoutNames() []string { return append(config.LayoutNames(), "RANDOM") }

func isolations() []string {
	return []string{string(host.GameIsolation), string(host.ProcessIsolation), string(host.NoIsolation)}
}

// commonFlags gives a command flags for some of commonSettings.
func commonFlags(command *cobra.Command, names ...string) {
	for _, name := range names {
		setting := commonSettings[name]
		if name == "ruleset" {
			setting.usage += ": " + strings.Join(rulesetNames(), ", ")
		}
		settingFlag(command, name, name, setting.usage)
		if setting.choices != nil {
			_ = command.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(setting.choices(), cobra.ShellCompDirectiveDefault))
		}
	}
}

// settingFlag gives a command a flag that overrides a setting, such as "tournament.games". The config checks its value.
func settingFlag(command *cobra.Command, name, setting, usage string) {
	command.Flags().String(name, "", usage)
	config.Bind(command.Flags(), name, setting)
}

// configFlag is for commands whose arguments are not a config.
func configFlag(command *cobra.Command) *string {
	return command.Flags().String("config", "", "take the game and its limits from this config `FILE`")
}

// loadConfig reads the file, if there is one, with the environment and the command's flags laid over it.
func loadConfig(command *cobra.Command, path string) (*config.Config, error) {
	settings, err := config.Load(path, command.Flags())
	if err != nil {
		return nil, err
	}
	for _, warning := range settings.Warnings {
		fmt.Fprintln(command.ErrOrStderr(), "pachost:", words.Line(warning))
	}
	return settings, requireSandbox(settings)
}

const folderConfigHelp = "The game and its limits come from --config, or else from this folder's config.yaml if there is one."

// loadFolderConfig is for commands that take bots as arguments. Its match has a layout, but no bots.
func loadFolderConfig(command *cobra.Command, path string) (*config.Config, host.Match, error) {
	if _, err := os.Stat("config.yaml"); err == nil && path == "" {
		path = "config.yaml"
	}
	settings, err := loadConfig(command, path)
	if err != nil {
		return nil, host.Match{}, err
	}
	match, err := settings.Base()
	if err == nil {
		match, err = settings.WithLayout(match, settings.Layout, "layout")
	}
	return settings, match, err
}

// optional is a command's only argument, or empty.
func optional(args []string) string { return append(args, "")[0] }

// suggestFlag adds the nearest flag to the complaint about an unknown one.
func suggestFlag(command *cobra.Command, err error) error {
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok {
		return err
	}
	var names []string
	command.Flags().VisitAll(func(flag *pflag.Flag) { names = append(names, flag.Name) })
	typed := unknown.GetSpecifiedName()
	if shorthands := unknown.GetSpecifiedShortnames(); shorthands != "" {
		typed = shorthands
	}
	if nearest := scripting.Suggest(typed, names); nearest != "" {
		return fmt.Errorf("%w; did you mean --%s?", err, nearest)
	}
	return err
}
