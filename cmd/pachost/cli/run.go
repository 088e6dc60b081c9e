package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/pachost/pachost/cmd/pachost/internal/config"
	"github.com/pachost/pachost/cmd/pachost/internal/summary"
	"github.com/pachost/pachost/cmd/pachost/internal/terminal"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/series"
	"github.com/pachost/pachost/host/words"
)

// A run is one use of the run command.
type run struct {
	red, blue     string
	bots          []string
	budget        *float64 // nil if the command has no such flag
	json, profile bool
	show          show
	berkeley      berkeleyFlags

	out, log io.Writer
	settings *config.Config
	match    host.Match // the first game
	games    int
	tally    *summary.Tally
	progress *terminal.Progress
	lastLine string // of JSON, whose end depends on what comes next
}

func runCommand() *cobra.Command {
	r := &run{}
	command := &cobra.Command{
		Use:   "run [CONFIG]",
		Short: "Play a game, or many",
		Long: "Play the game that a config describes. With no config, the built-in baselines play Capture the Flag.\n" +
			"The flags of Berkeley's capture.py work too. Ctrl-C prints the results so far, and saves the unfinished game.",
		Example: "  pachost run config.yaml\n" +
			"  pachost run --red mine.lua --blue builtin:baseline.js --layout RANDOM --games 20 --budget 5%\n" +
			"  pachost run -r baselineTeam -b myTeam -n 10 -q",
		Args: cobra.MaximumNArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			if err := otherCommand(command.Flags(), args); err != nil {
				return err
			}
			if err := r.prepare(command, optional(args)); err != nil {
				return err
			}
			r.show.text = r.show.text || r.berkeley.text
			return r.play(command.Context())
		},
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVarP(&r.red, "red", "r", "", "the `BOT` in the first seat: a .lua or .js file, or a name such as builtin:baseline.lua")
	flags.StringVarP(&r.blue, "blue", "b", "", "the `BOT` in the second seat")
	flags.StringArrayVar(&r.bots, "bot", nil,
		"a `BOT` for each seat in turn, in place of the config's; one that is there too keeps its options")
	commonFlags(command, "ruleset")
	shortFlag(command, "layout", "l")
	shortFlag(command, "games", "n")
	commonFlags(command, "seed", "jobs", "replays", "isolation")
	r.budget = budgetFlag(command)
	flags.BoolVar(&r.profile, "profile", false, "list where each bot's instructions went, by function and line")
	flags.BoolVar(&r.json, "json", false, "print the results as JSON")
	r.show.declare(command)
	r.berkeley.declare(command)
	return command
}

func (r *run) prepare(command *cobra.Command, path string) (err error) {
	r.out, r.log = command.OutOrStdout(), command.ErrOrStderr()
	if r.settings, err = loadConfig(command, path); err != nil {
		return err
	}
	chosen := r.red+r.blue != "" || r.bots != nil || r.settings.Overridden("ruleset") || r.settings.Overridden("layout")
	if _, err := os.Stat("config.yaml"); err == nil && path == "" && !chosen {
		fmt.Fprintln(r.log, `pachost: playing the built-in bots; "pachost run config.yaml" plays this folder's config`)
	}
	if r.bots != nil {
		r.settings.SeatOnly(r.bots, "--bot")
	}
	for seat, flag := range colours {
		if command.Flags().Changed(flag) {
			r.settings.Seat(seat, []string{r.red, r.blue}[seat], "--"+flag)
		}
	}
	r.berkeley.adjustSettings(r.settings)
	if r.match, err = r.settings.Match(); err != nil {
		return err
	}
	if err := r.berkeley.adjustMatch(command.Flags(), &r.match); err != nil {
		return err
	}
	r.match.Profile, r.match.Record = r.profile, r.settings.Replays != ""
	if r.budget != nil {
		r.match.Budget = *r.budget
	}
	if err := r.settings.MakeReplaysFolder(); err != nil {
		return err
	}
	ruleset, err := host.FindRuleset(r.match.Ruleset)
	if err != nil {
		return err
	}
	r.games = cmp.Or(r.settings.Games, ruleset.Series.Games, 1)
	r.tally, err = summary.NewTally(r.match)
	return err
}

func (r *run) play(ctx context.Context) error {
	r.progress = terminal.NewProgress(r.log, r.games, "games")
	r.progress.Hide(r.show.text && terminal.Is(r.out))
	if r.games > 1 {
		r.progress.Advise(summary.Shortcuts(r.match, "--games"))
	} else {
		r.progress.Advise(summary.Shortcuts(r.match, "--time"))
	}
	r.lastLine = fmt.Sprintf(`{"ruleset":%q,"games":[`, r.match.Ruleset)
	shown := r.shown(ctx)
	err := series.Play(ctx, r.games, r.jobs(), func(number int) host.Match {
		match := shown(number)
		match.Record = true // Ctrl-C keeps only a game that is recorded
		return series.Follow(match, r.progress.Advance)
	}, r.report)
	if r.progress.Close(); err != nil && !errors.Is(err, context.Canceled) {
		return r.settings.Locate(err)
	}
	if r.json {
		r.finishJSON(err)
	} else {
		r.summarise(err)
	}
	switch fault := r.tally.Unloaded(); {
	case err != nil || fault == nil:
		return err
	case r.json:
		return fmt.Errorf("a bot does not load: %s", fault.Message)
	}
	return errReported
}

// game is the match of one game, whose bots print as it goes.
func (r *run) game(number int) host.Match {
	match := r.match
	if match.Seed += int64(number); r.berkeley.mute {
		return match
	}
	match.OnPrint = func(printed host.Print) {
		label := r.tally.Label(printed.Seat)
		if r.games > 1 {
			label += fmt.Sprint(", seed ", match.Seed)
		}
		r.progress.Print(r.log, summary.Printed(label, printed))
	}
	return match
}

// report prints each game as it comes, so that a long run holds none of them.
func (r *run) report(number int, result host.Result) error {
	defer r.progress.Add(1)
	r.progress.Hide(false) // only the first game is animated
	r.tally.Add(result)
	replay, err := r.saveReplay(result)
	if err == nil {
		err = r.openFirst(number, result)
	}
	if err != nil {
		return err
	}
	if r.json {
		return r.reportJSON(number, result, replay)
	}
	line := r.tally.Verdict(result) + "\n"
	if r.games > 1 {
		line = fmt.Sprintf("Seed %d: %s", result.Seed, line)
	} else if replay != nil {
		line += fmt.Sprintf("Watch it with: pachost replay %s\n", words.Line(words.Argument(*replay)))
	}
	r.progress.Print(r.out, line)
	return nil
}

// saveReplay gives no path unless replays were asked for.
func (r *run) saveReplay(result host.Result) (*string, error) {
	if r.settings.Replays == "" {
		return nil, nil
	}
	path, err := series.SaveReplay(string(r.settings.Replays), result.Replay)
	if err != nil {
		return nil, err
	}
	return &path, nil
}

func (r *run) summarise(interruption error) {
	if fmt.Fprintln(r.out); r.tally.Games() > 0 {
		r.tally.PrintSummary(r.out)
		r.tally.PrintProfiles(r.out)
		fmt.Fprintln(r.out)
	}
	if interruption != nil && r.games > 1 {
		fmt.Fprintf(r.out, "Stopped after %s of %s.\n", words.Number(r.tally.Games()), words.Count(r.games, "game"))
	}
	if cut, ok := errors.AsType[*series.InterruptedError](interruption); ok {
		fmt.Fprintln(r.out, r.tally.Standing(cut.Replay.Result))
	}
	saveUnfinished(interruption, string(r.settings.Replays), r.out)
	fmt.Fprint(r.out, summary.BudgetNote(r.match.Budget))
	if slices.ContainsFunc(r.match.Bots, func(bot host.Bot) bool { return bot.Program != "" }) {
		fmt.Fprintln(r.out, "Outside programs are not counted in instructions, and may play differently with the same seed.")
	}
	if r.games == 1 {
		fmt.Fprintf(r.out, "To play this game again, add --seed %d\n", r.match.Seed)
		return
	}
	if r.settings.Replays != "" {
		fmt.Fprintf(r.out, "The replays are in %s\n", words.Line(string(r.settings.Replays)))
	}
	fmt.Fprintf(r.out, "To play these games again, add --seed %d; for one of them, add its seed and --games 1\n", r.match.Seed)
}
