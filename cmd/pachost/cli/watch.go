package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pachost/pachost/cmd/pachost/internal/config"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/viewer"
	"github.com/pachost/pachost/host/words"
)

func watchCommand() *cobra.Command {
	l := &liveRun{}
	options := viewer.WatchOptions{
		Listening: l.listening, Finished: l.finished,
		Failed: func(err error) { fmt.Fprintln(l.log, "pachost:", words.Text(err.Error())) },
	}
	command := &cobra.Command{
		Use:   "watch [CONFIG]",
		Short: "Watch a game as it is played, and again whenever you save a bot",
		Long: "Show a game in the browser while it is played. Whenever you save a bot, the config or the maze, the game is played\n" +
			"again with the same seed, and the page returns to the move that you were looking at.\n" +
			"With no config, bots or game named, it takes this folder's config.yaml if there is one.",
		Example: "  pachost watch\n" +
			"  pachost watch --red mine.lua --seed 7 --budget 5%",
		Args: cobra.MaximumNArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			path := optional(args)
			named := path != "" || slices.ContainsFunc([]string{"red", "blue", "ruleset"}, command.Flags().Changed)
			if _, err := os.Stat("config.yaml"); err == nil && !named {
				path = "config.yaml"
			}
			return l.ended(viewer.Watch(command.Context(), l.reloader(command, path), options))
		},
	}
	command.Flags().SortFlags = false
	l.declare(command, &options.Port)
	return command
}

// reloader keeps the last game's seed, unless the settings give one.
func (l *liveRun) reloader(command *cobra.Command, path string) func() (host.Match, []string, error) {
	var seed *int64
	return func() (host.Match, []string, error) {
		match, err := l.load(command, path)
		if err != nil {
			return match, gameFiles(l.settings), err
		}
		if written, err := config.Load(path, command.Flags()); err == nil && written.Seed == nil && seed != nil {
			match.Seed = *seed
		}
		if seed != nil {
			fmt.Fprintln(l.log, "pachost: a file was saved; playing again with seed", match.Seed)
		}
		seed = &match.Seed
		return match, gameFiles(l.settings), nil
	}
}

// gameFiles lists the files that some settings read. Of an outside program's folder, in which it may itself write, these
// are command.txt and the first file that it names.
func gameFiles(settings *config.Config) []string {
	if settings == nil {
		return nil
	}
	files := []string{settings.File, string(settings.Layout.File)}
	for _, bot := range settings.Bots {
		if files = append(files, string(bot.Script), string(bot.Learned)); bot.Program == "" {
			continue
		}
		commandFile := filepath.Join(string(bot.Program), "command.txt")
		command, _ := os.ReadFile(commandFile) // playing reports one that is missing
		files = append(files, commandFile)
		for word := range strings.FieldsSeq(string(command)) {
			file := filepath.Join(string(bot.Program), strings.Trim(word, `"'`))
			if info, err := os.Stat(file); err == nil && !info.IsDir() {
				files = append(files, file)
				break
			}
		}
	}
	return slices.DeleteFunc(files, func(file string) bool { return file == "" || strings.HasPrefix(file, "builtin:") })
}
