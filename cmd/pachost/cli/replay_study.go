package cli

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pachost/pachost/cmd/pachost/internal/terminal"
	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/check"
	"github.com/pachost/pachost/host/words"
	"github.com/pachost/pachost/scripting"
)

// printCase is replay --case.
func printCase(command *cobra.Command, path string, replay *host.Replay, move int) error {
	position, taken, err := replay.Position(move)
	if refusal, ok := errors.AsType[*host.SettingError](err); ok {
		return misuse("--case: %s", refusal.Problem)
	} else if err != nil {
		return err
	}
	c := check.Case{Name: fmt.Sprintf("move %d of %s", move, filepath.Base(path)), Position: position}
	if taken.Action != "" {
		c.Expect = []engine.Action{taken.Action}
		fmt.Fprintf(command.ErrOrStderr(), "pachost: %s was played here; if that was the mistake, change expect to never\n", taken.Action)
	}
	_, err = fmt.Fprint(command.OutOrStdout(), c.YAML())
	return err
}

// printStates is replay --states. A line has the state before a turn, and that turn's actions; the last has none.
func printStates(w io.Writer, replay *host.Replay) error {
	type answer struct {
		Agent  int           `json:"agent"`
		Action engine.Action `json:"action"`
	}
	var line struct {
		Move    int      `json:"move"`
		Layout  string   `json:"layout,omitempty"`
		State   any      `json:"state"`
		Scores  []int    `json:"scores"`
		Actions []answer `json:"actions"`
	}
	line.Layout, line.Actions = replay.LayoutText, []answer{}
	out := bufio.NewWriter(w)
	var failure error
	err := replay.Walk(func(steps []host.Step, game engine.Game) {
		if len(steps) > 0 && steps[0].Phase == host.MovePhase {
			for _, step := range steps {
				line.Actions = append(line.Actions, answer{step.Agent, step.Action})
			}
			failure = cmp.Or(failure, printJSON(out, line))
			line.Layout, line.Actions = "", line.Actions[:0]
		}
		line.Move, line.Scores = game.Outcome().Moves, append([]int{}, game.Outcome().Scores...)
		switch game := game.(type) {
		case engine.Inspectable:
			line.State = game.State()
		case engine.Drawable:
			line.State = game.Scene()
		default:
			failure = misuse("--states: %s does not show its whole state", replay.Ruleset)
		}
	})
	if err = cmp.Or(err, failure); err != nil {
		return err
	}
	return errors.Join(printJSON(out, line), out.Flush())
}

// findSeat takes a number, or the game's name for a seat.
func findSeat(replay *host.Replay, name string) (int, error) {
	ruleset, _ := host.FindRuleset(replay.Ruleset) // the replay has been verified
	if seat := slices.Index(ruleset.SeatNames, strings.ToLower(name)); seat >= 0 {
		return seat, nil
	}
	seat, err := strconv.Atoi(name)
	if err != nil {
		return 0, misuse("--seat must be %s, not %q", strings.Join(append([]string{"a number from 0"}, ruleset.SeatNames...), " or "), name)
	}
	return seat, nil
}

// rerun is replay --bot.
func rerun(command *cobra.Command, configPath string, replay *host.Replay, script, seatName string, asJSON bool) error {
	seat, err := findSeat(replay, seatName)
	if err != nil {
		return err
	}
	settings, base, err := loadFolderConfig(command, configPath)
	if err != nil {
		return err
	}
	bot, _, err := settings.NamedBot(host.Match{Ruleset: replay.Ruleset}, script)
	if err != nil {
		return err
	}
	if replay.PricesVersion != scripting.PricesVersion {
		fmt.Fprintf(command.ErrOrStderr(), "pachost: the game was played with price list %d, so a bot that watches its budget may "+
			"now think further\n", replay.PricesVersion)
	}
	progress, agreed := terminal.NewProgress(command.ErrOrStderr(), 1, ""), 0
	progress.MayEndEarly()
	difference, err := replay.Rerun(command.Context(), seat, bot, host.RerunOptions{Isolation: base.Isolation, Agreed: func(moves int) {
		progress.Advance(moves-agreed, float64(moves-agreed)/float64(max(1, replay.Result.Moves)))
		agreed = moves
	}})
	progress.Close()
	if command.Context().Err() != nil {
		fmt.Fprintf(command.ErrOrStderr(), "pachost: there was no difference in the first %s\n", words.Count(agreed, "move"))
	}
	if refusal, ok := errors.AsType[*host.SettingError](err); ok && refusal.Setting == "seat" {
		return misuse("--seat %s", refusal.Problem)
	} else if err != nil {
		return err
	}
	out, report := command.OutOrStdout(), map[string]any{"differs_at": nil}
	if difference != nil {
		step := difference.Step
		report = map[string]any{
			"differs_at": difference.Move, "agent": step.Agent, "recorded": difference.Recorded.Action,
			"action": step.Action, "fault": step.Fault, "log": step.Log,
		}
	}
	switch {
	case asJSON:
		err = printJSON(out, report)
	case difference == nil:
		fmt.Fprintf(out, "%s gives every answer that seat %d gave.\n", words.Line(script), seat)
	default:
		printDifference(out, script, difference)
	}
	if err == nil && difference != nil && difference.Step.Fault != nil {
		return errReported
	}
	return err
}

func printDifference(w io.Writer, script string, d *host.Difference) {
	did := func(step host.Step) string {
		if step.Fault != nil {
			return fmt.Sprintf("had a fault (%s)", step.Fault.Kind)
		} else if step.Action == "" {
			return "was set up"
		}
		return "answered " + words.Line(string(step.Action))
	}
	fmt.Fprintf(w, "At move %d, agent %d of %s %s. In the replay it %s.\n",
		d.Move, d.Step.Agent, words.Line(script), did(d.Step), did(d.Recorded))
	if d.Step.Fault != nil {
		fmt.Fprint(w, words.Indent("  ", d.Step.Fault.Message))
	}
	fmt.Fprint(w, printed("", d.Step.Log))
}
