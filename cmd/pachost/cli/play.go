package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/pachost/pachost/cmd/pachost/internal/summary"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/viewer"
	"github.com/pachost/pachost/host/words"
)

func playCommand() *cobra.Command {
	l := &liveRun{}
	options := viewer.PlayOptions{Listening: l.listening, Finished: l.finished}
	command := &cobra.Command{
		Use:   "play [CONFIG]",
		Short: "Play against the bots yourself, in the browser",
		Long: "Play against the bots yourself, in the browser, in any game that has keys for its moves.\n" +
			"The arrow keys steer, and WASD steers a second agent. You see only what your seat may know.\n" +
			"In capture, agents 0 and 2 are red and 1 and 3 are blue, and your team's bot plays your team-mate.",
		Example: "  pachost play --blue mine.lua\n" +
			"  pachost play config.yaml --agent 1,3",
		Args: cobra.MaximumNArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			if !(options.Speed >= 0.5 && options.Speed <= 60) {
				return misuse("--speed must be from 0.5 to 60 moves a second, not %v", options.Speed)
			}
			if len(options.Agents) == 0 {
				return misuse("--agent needs the number of an agent")
			}
			match, err := l.load(command, optional(args))
			if err != nil {
				return err
			}
			err = viewer.Play(command.Context(), match, options)
			if refusal, ok := errors.AsType[*host.SettingError](err); ok && refusal.Setting == "agents" {
				return misuse("%s", refusal.Problem)
			}
			return l.ended(err)
		},
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.IntSliceVar(&options.Agents, "agent", []int{0}, "the `AGENT` that the arrows steer, and after a comma the one for WASD")
	flags.Float64Var(&options.Speed, "speed", 5, "how many `MOVES` you make a second")
	l.declare(command, &options.Port)
	return command
}

// A liveRun is one use of play or watch, which serve a page until Ctrl-C. It is set up as a run is.
type liveRun struct{ run }

func (l *liveRun) declare(command *cobra.Command, port *uint16) {
	flags := command.Flags()
	flags.StringVar(&l.red, "red", "", "the `BOT` in the first seat")
	flags.StringVar(&l.blue, "blue", "", "the `BOT` in the second seat")
	commonFlags(command, "ruleset", "layout", "seed", "replays", "isolation")
	l.budget = budgetFlag(command)
	flags.Uint16Var(port, "port", 0, "serve the page on this `PORT` of 127.0.0.1 (default: any that is free)")
}

// load gives the first game, whose bots print as it goes.
func (l *liveRun) load(command *cobra.Command, path string) (host.Match, error) {
	if err := l.prepare(command, path); err != nil {
		return host.Match{}, err
	}
	match := l.match
	match.OnPrint = func(printed host.Print) { fmt.Fprint(l.log, summary.Printed(l.tally.Label(printed.Seat), printed)) }
	return match, nil
}

func (l *liveRun) listening(address string) {
	fmt.Fprint(l.out, openBrowser(address), summary.BudgetNote(l.match.Budget), "Press Ctrl-C here when you have finished.\n")
}

func (l *liveRun) finished(result host.Result) error {
	fmt.Fprintf(l.out, "Seed %d:", result.Seed)
	for _, seat := range result.Seats {
		fmt.Fprintf(l.out, "  %s %d", words.Line(seat.Name), seat.Score)
	}
	fmt.Fprintln(l.out)
	for _, seat := range result.Seats {
		if seat.Fault != nil {
			fmt.Fprint(l.log, words.Indent("["+words.Line(seat.Name)+"] ", seat.Fault.Message))
		}
	}
	path, err := l.saveReplay(result)
	if path != nil {
		fmt.Fprintln(l.out, "Watch it with: pachost replay", words.Line(*path))
	}
	return err
}

// ended takes Ctrl-C for no failure.
func (l *liveRun) ended(err error) error {
	if errors.Is(err, context.Canceled) {
		return nil
	}
	if _, badSetting := errors.AsType[*host.SettingError](err); badSetting {
		return l.settings.Locate(err)
	}
	return err
}
