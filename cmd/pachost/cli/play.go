package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/viewer"
	"github.com/pachost/pachost/host/words"
)

// A keyboardRun is one use of the play command. It is set up as a run is.
type keyboardRun struct {
	run
	agents []int
	speed  float64
	port   uint16
}

func playCommand() *cobra.Command {
	s := &keyboardRun{}
	command := &cobra.Command{
		Use:   "play [CONFIG]",
		Short: "Play against the bots yourself, in the browser",
		Long: "Play against the bots yourself, in the browser: any agent in capture, or Pac-Man in royale and zombies.\n" +
			"The arrow keys steer, and WASD steers a second agent. You see only what your seat may know.\n" +
			"In capture, agents 0 and 2 are red and 1 and 3 are blue, and your team's bot plays your team-mate.",
		Example: "  pachost play --blue mine.lua\n" +
			"  pachost play config.yaml --agent 1,3\n" +
			"  pachost play --ruleset zombies",
		Args: cobra.MaximumNArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			if !(s.speed >= 0.5 && s.speed <= 60) {
				return misuse("--speed must be from 0.5 to 60 moves a second, not %v", s.speed)
			}
			if err := s.prepare(command, optional(args)); err != nil {
				return err
			}
			return s.serve(command.Context())
		},
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.IntSliceVar(&s.agents, "agent", []int{0}, "the `AGENT` that the arrows steer, and after a comma the one for WASD")
	flags.StringVar(&s.red, "red", "", "the `BOT` in the first seat")
	flags.StringVar(&s.blue, "blue", "", "the `BOT` in the second seat")
	commonFlags(command, "ruleset", "layout", "seed", "replays", "isolation")
	flags.Float64Var(&s.speed, "speed", 5, "how many `MOVES` you make a second")
	flags.Uint16Var(&s.port, "port", 0, "serve the page on this `PORT` of 127.0.0.1 (default: any that is free)")
	return command
}

// serve lasts until Ctrl-C, which is no failure.
func (s *keyboardRun) serve(ctx context.Context) error {
	s.match.Log = func(seat int, text string) { fmt.Fprint(s.log, words.Indent("["+s.tally.Label(seat)+"] ", text)) }
	err := viewer.Play(ctx, s.match, viewer.PlayOptions{
		Agents: s.agents, Speed: s.speed, Port: s.port, Listening: s.listening, Finished: s.finished,
	})
	if refusal, ok := errors.AsType[*host.SettingError](err); ok && refusal.Setting == "agents" {
		return misuse("%s", refusal.Problem)
	}
	if errors.Is(err, context.Canceled) {
		return nil
	}
	return s.settings.Locate(err)
}

func (s *keyboardRun) listening(address string) {
	fmt.Fprint(s.out, openBrowser(address), "Press Ctrl-C here when you have finished.\n")
}

func (s *keyboardRun) finished(result host.Result) error {
	fmt.Fprintf(s.out, "Seed %d:", result.Seed)
	for _, seat := range result.Seats {
		fmt.Fprintf(s.out, "  %s %d", words.Line(seat.Name), seat.Score)
	}
	fmt.Fprintln(s.out)
	for _, seat := range result.Seats {
		if seat.Fault != nil {
			fmt.Fprint(s.log, words.Indent("["+words.Line(seat.Name)+"] ", seat.Fault.Message))
		}
	}
	path, err := s.saveReplay(result)
	if path != nil {
		fmt.Fprintln(s.out, "Watch it with: pachost replay", words.Line(*path))
	}
	return err
}
