package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pachost/pachost/cmd/pachost/internal/config"
	"github.com/pachost/pachost/cmd/pachost/internal/summary"
	"github.com/pachost/pachost/cmd/pachost/internal/terminal"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/series"
	"github.com/pachost/pachost/host/training"
	"github.com/pachost/pachost/host/words"
)

func trainCommand() *cobra.Command {
	options := &training.Options{}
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
	flags.IntVar(&options.Episodes, "episodes", 1000, "play `N` games")
	flags.StringVar(&options.Out, "out", "learned.json", "save what is learned in this `FILE`")
	flags.IntVar(&options.Seat, "seat", 0, "train the bot in seat `N`, from 0 (default: the first with a saveLearned hook)")
	commonFlags(command, "ruleset", "layout", "seed", "isolation")
	budget := budgetFlag(command)
	asJSON := flags.Bool("json", false, "print the learning curve as JSON")
	command.RunE = func(command *cobra.Command, args []string) error {
		if options.Episodes < 1 || options.Episodes > 1e9 {
			return misuse("--episodes must be from 1 to 1000000000, not %d", options.Episodes)
		}
		settings, err := loadConfig(command, args[0])
		if err != nil {
			return err
		}
		if !training.MayReplace(options.Out) {
			return misuse("--out: %s is there already, and holds no learned data; give another name", options.Out)
		}
		forgetUnwritten(settings, options.Out)
		if options.Match, err = settings.Match(); err != nil {
			return err
		}
		if options.Match.Budget = *budget; !flags.Changed("seat") {
			options.Seat = training.LearnerSeat(options.Match.Bots)
		} else if options.Seat < 0 || options.Seat >= len(options.Match.Bots) {
			return misuse("--seat must be from 0 to %d, not %d", len(options.Match.Bots)-1, options.Seat)
		}
		return settings.Locate(train(command, options, *asJSON))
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

func train(command *cobra.Command, options *training.Options, asJSON bool) error {
	out, log, match := command.OutOrStdout(), command.ErrOrStderr(), options.Match
	progress := terminal.NewProgress(log, options.Episodes, "episodes")
	progress.Advise(summary.Shortcuts(match, "--episodes"))
	curve, episode := []training.Point{}, 1
	match.Record, match.OnPrint = true, func(printed host.Print) {
		progress.Print(log, summary.Printed(fmt.Sprint(words.Line(match.Bots[printed.Seat].Name), ", episode ", episode), printed))
	}
	options.Match = series.Follow(match, progress.Advance)
	options.Played = func() {
		episode++
		progress.Add(1)
	}
	options.Saved = func(point training.Point) {
		if curve = append(curve, point); !asJSON {
			progress.Print(out, curveLine(point, len(curve) == 1))
		}
	}
	saved, err := training.Run(command.Context(), *options)
	if progress.Close(); asJSON {
		saveUnfinished(err, "", log)
		report := map[string]any{"seed": match.Seed, "episodes": saved, "curve": curve}
		if match.Budget > 0 {
			report["budget"] = match.Budget
		}
		return errors.Join(err, printJSON(out, report))
	}
	if saved > 0 {
		fmt.Fprintf(out, "\n%sWhat %s learned in %s is in %s. To train it so again, add --seed %d\n", summary.BudgetNote(match.Budget),
			words.Line(match.Bots[options.Seat].Name), words.Count(saved, "episode"), words.Line(options.Out), match.Seed)
	}
	saveUnfinished(err, "", out)
	return err
}

// curveLine is printed as soon as it is known, so its columns have fixed widths.
func curveLine(s training.Point, withHeadings bool) (line string) {
	const layout, barWidth = "%17s  %10s  %10s  %6s  %5s  %s", 25
	if withHeadings {
		line = strings.TrimRight(fmt.Sprintf(layout, "episodes", "mean score", "mean moves", "faults", "won", ""), " ") + "\n"
	}
	games := s.Last - s.First + 1
	mean := func(total int) string { return fmt.Sprintf("%.1f", float64(total)/float64(games)) }
	row := fmt.Sprintf(layout, fmt.Sprint(s.First, "-", s.Last), mean(s.Score), mean(s.Moves), fmt.Sprint(s.Faults),
		fmt.Sprint(100*s.Wins/games, "%"), strings.Repeat("#", barWidth*s.Wins/games))
	return line + strings.TrimRight(row, " ") + "\n"
}
