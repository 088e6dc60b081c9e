package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pachost/pachost/cmd/pachost/internal/config"
	"github.com/pachost/pachost/cmd/pachost/internal/terminal"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/training"
	"github.com/pachost/pachost/host/words"
)

func trainCommand() *cobra.Command {
	course := &training.Course{}
	command := &cobra.Command{
		Use:   "train CONFIG",
		Short: "Let a bot learn over many games",
		Long: "Keep one bot alive through many games, and save what its saveLearned hook returns as JSON.\n" +
			`A config hands that file to a bot with "learned: FILE". Ctrl-C keeps what has been learned.`,
		Example: "  pachost train config.yaml --episodes 2000 --out learned.json",
		Args:    cobra.ExactArgs(1),
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.IntVar(&course.Episodes, "episodes", 1000, "play `N` games")
	flags.StringVar(&course.Out, "out", "learned.json", "save what is learned in this `FILE`")
	flags.IntVar(&course.Seat, "seat", 0, "train the bot in seat `N`, from 0 (default: the first with a saveLearned hook)")
	commonFlags(command, "ruleset", "layout", "seed", "isolation")
	asJSON := flags.Bool("json", false, "print the learning curve as JSON")
	command.RunE = func(command *cobra.Command, args []string) error {
		if course.Episodes < 1 || course.Episodes > 1e9 {
			return misuse("--episodes must be from 1 to 1000000000, not %d", course.Episodes)
		}
		settings, err := loadConfig(command, args[0])
		if err != nil {
			return err
		}
		if !training.MayReplace(course.Out) {
			return misuse("--out: %s is there already, and holds no learned data; give another name", course.Out)
		}
		forgetUnwritten(settings, course.Out)
		if course.Match, err = settings.Match(); err != nil {
			return err
		}
		if !flags.Changed("seat") {
			course.Seat = max(0, slices.IndexFunc(course.Match.Bots, func(b host.Bot) bool { return strings.Contains(b.Source, "saveLearned") }))
		} else if course.Seat < 0 || course.Seat >= len(course.Match.Bots) {
			return misuse("--seat must be from 0 to %d, not %d", len(course.Match.Bots)-1, course.Seat)
		}
		return settings.Locate(train(command, course, *asJSON))
	}
	return command
}

// forgetUnwritten lets one config serve both training and play, by naming a file that this run will be the first to write.
func forgetUnwritten(settings *config.Config, out string) {
	out, _ = filepath.Abs(out) // without a working folder, nothing matches
	for i, bot := range settings.Bots {
		path, _ := filepath.Abs(string(bot.Learned))
		if _, err := os.Stat(path); path == out && errors.Is(err, fs.ErrNotExist) {
			settings.Bots[i].Learned = ""
		}
	}
}

func train(command *cobra.Command, course *training.Course, asJSON bool) error {
	out, log := command.OutOrStdout(), command.ErrOrStderr()
	progress := terminal.NewProgress(log, course.Episodes, "episodes")
	course.Match.Log = func(seat int, text string) {
		progress.Print(log, words.Indent("["+words.Line(course.Match.Bots[seat].Name)+"] ", text))
	}
	curve := []training.Stretch{}
	course.Played = func() { progress.Add(1) }
	course.Finished = func(stretch training.Stretch) {
		if curve = append(curve, stretch); !asJSON {
			progress.Print(out, curveLine(stretch, len(curve) == 1))
		}
	}
	saved, err := course.Run(command.Context())
	progress.Close()
	if asJSON {
		return errors.Join(err, printJSON(out, map[string]any{"seed": course.Match.Seed, "episodes": saved, "curve": curve}))
	}
	if saved > 0 {
		fmt.Fprintf(out, "\nWhat %s learned in %s is in %s. To train it so again, add --seed %d\n",
			words.Line(course.Match.Bots[course.Seat].Name), words.Count(saved, "episode"), words.Line(course.Out), course.Match.Seed)
	}
	return err
}

// curveLine is printed as soon as it is known, so its columns have fixed widths.
func curveLine(s training.Stretch, withHeadings bool) (line string) {
	const layout, barWidth = "%17s  %10s  %10s  %6s  %5s  %s", 25
	if withHeadings {
		line = strings.TrimRight(fmt.Sprintf(layout, "episodes", "mean score", "mean moves", "faults", "won", ""), " ") + "\n"
	}
	mean := func(total int) string { return fmt.Sprintf("%.1f", float64(total)/float64(s.Games())) }
	row := fmt.Sprintf(layout, fmt.Sprint(s.First, "-", s.Last), mean(s.Score), mean(s.Moves), fmt.Sprint(s.Faults),
		fmt.Sprint(100*s.Wins/s.Games(), "%"), strings.Repeat("#", barWidth*s.Wins/s.Games()))
	return line + strings.TrimRight(row, " ") + "\n"
}
