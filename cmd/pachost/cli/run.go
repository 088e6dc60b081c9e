package cli

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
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
	json, profile bool
	show          show

	out, log io.Writer
	settings *config.Config
	match    host.Match // the first game
	games    int
	tally    *summary.Tally
	progress *terminal.Progress
}

func runCommand() *cobra.Command {
	r := &run{}
	command := &cobra.Command{
		Use:   "run [CONFIG]",
		Short: "Play a game, or many",
		Long:  "Play the game that a config describes. With no config, the built-in baselines play Capture the Flag.",
		Example: "  pachost run config.yaml\n" +
			"  pachost run --red mine.lua --blue builtin:baseline.js --layout RANDOM --games 20",
		Args: cobra.MaximumNArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			if err := r.prepare(command, optional(args)); err != nil {
				return err
			}
			return r.play(command.Context())
		},
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVar(&r.red, "red", "", "the `BOT` in the first seat: a .lua or .js file, or a name such as builtin:baseline.lua")
	flags.StringVar(&r.blue, "blue", "", "the `BOT` in the second seat")
	commonFlags(command, "ruleset", "layout", "games", "seed", "jobs", "replays", "isolation")
	flags.BoolVar(&r.profile, "profile", false, "list where each bot's instructions went, by function and line")
	flags.BoolVar(&r.json, "json", false, "print the results as JSON")
	r.show.declare(command)
	return command
}

func (r *run) prepare(command *cobra.Command, path string) (err error) {
	r.out, r.log = command.OutOrStdout(), command.ErrOrStderr()
	if r.settings, err = loadConfig(command, path); err != nil {
		return err
	}
	if _, err := os.Stat("config.yaml"); err == nil && path == "" && r.red+r.blue == "" && !r.settings.Overridden("ruleset") && !r.settings.Overridden("layout") {
		fmt.Fprintln(r.log, `pachost: playing the built-in bots; "pachost run config.yaml" plays this folder's config`)
	}
	for seat, flag := range []string{"red", "blue"} {
		if command.Flags().Changed(flag) {
			r.settings.Seat(seat, []string{r.red, r.blue}[seat], "--"+flag)
		}
	}
	if r.match, err = r.settings.Match(); err != nil {
		return err
	}
	r.match.Profile, r.match.Record = r.profile, r.settings.Replays != ""
	if r.settings.Replays != "" {
		if err := os.MkdirAll(string(r.settings.Replays), 0o755); err != nil {
			return r.settings.Refuse("replays", "%v", err)
		}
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
	err := series.Play(ctx, r.games, r.jobs(), r.shown(ctx), r.report)
	r.progress.Close()
	if err != nil {
		return r.settings.Locate(err)
	}
	if r.json {
		fmt.Fprintln(r.out, "]}")
	} else {
		r.summarise()
	}
	if fault := r.tally.Unloaded(); fault != nil && r.json {
		return fmt.Errorf("a bot does not load: %s", fault.Message)
	} else if fault != nil {
		return errReported
	}
	return nil
}

// game is the match of one game, whose bots print as it goes.
func (r *run) game(number int) host.Match {
	match := r.match
	match.Seed += int64(number)
	match.Log = func(seat int, text string) {
		label := r.tally.Label(seat)
		if r.games > 1 {
			label += fmt.Sprint(", seed ", match.Seed)
		}
		r.progress.Print(r.log, words.Indent("["+label+"] ", text))
	}
	return match
}

// report prints each game as it comes, so that a long run holds none of them.
func (r *run) report(number int, result host.Result) error {
	defer r.progress.Add(1)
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
		line += fmt.Sprintf("Watch it with: pachost replay %s\n", words.Line(*replay))
	}
	r.progress.Print(r.out, line)
	return nil
}

func (r *run) reportJSON(number int, result host.Result, replay *string) error {
	game, err := json.Marshal(struct {
		host.Result
		Replay *string `json:"replay"`
	}{result, replay})
	before := ","
	if number == 0 {
		before = fmt.Sprintf(`{"ruleset":%q,"games":[`, r.match.Ruleset)
	}
	if err == nil {
		_, err = fmt.Fprintf(r.out, "%s\n%s", before, game)
	}
	return err
}

// saveReplay names a file by its content too, so that it never replaces the replay of another game.
func (r *run) saveReplay(result host.Result) (*string, error) {
	if r.settings.Replays == "" {
		return nil, nil
	}
	var data bytes.Buffer
	if err := result.Replay.Write(&data); err != nil {
		return nil, err
	}
	sum := sha256.Sum256(data.Bytes())
	path := filepath.Join(string(r.settings.Replays), fmt.Sprintf("%s-%d-%x.replay", r.match.Ruleset, result.Seed, sum[:4]))
	if err := host.WriteFile(path, data.Bytes(), 0o644); err != nil {
		return nil, fmt.Errorf("cannot write a replay: %w", err)
	}
	return &path, nil
}

func (r *run) summarise() {
	fmt.Fprintln(r.out)
	r.tally.PrintSummary(r.out)
	r.tally.PrintProfiles(r.out)
	fmt.Fprintln(r.out)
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
