package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/pachost/pachost/cmd/pachost/internal/config"
	"github.com/pachost/pachost/cmd/pachost/internal/summary"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/viewer"
	"github.com/pachost/pachost/host/words"
)

func replayCommand() *cobra.Command {
	var page, script, seat string
	var verify, states, asJSON bool
	var move int
	var configPath *string
	command := &cobra.Command{
		Use:   "replay FILE",
		Short: "Watch a replay in the browser, check it, or study a move of it",
		Long: "Watch a replay in the browser. The page needs no network.\n\n" +
			`"pachost run --replays FOLDER" writes replays.`,
		Example: "  pachost replay replays/capture-7-1f0c93ab.replay\n" +
			"  pachost replay final.replay --html final.html\n" +
			"  pachost replay final.replay --case 412 >> tests/mine.yaml\n" +
			"  pachost replay final.replay --bot mybot.lua --seat 1",
		Args: cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			if command.Flags().Changed("html") && (page == "" || sameFile(page, args[0])) {
				return misuse("--html needs the name of another file, such as game.html")
			}
			if given := command.Flags().Changed; !given("bot") && (given("seat") || asJSON) {
				return misuse("--seat and --json go with --bot FILE")
			}
			replay, err := readReplay(args[0])
			if err != nil {
				return err
			}
			out := command.OutOrStdout()
			switch {
			case command.Flags().Changed("case"):
				return printCase(command, args[0], replay, move)
			case states:
				return printStates(out, replay)
			case command.Flags().Changed("bot"):
				return rerun(command, *configPath, replay, script, seat, asJSON)
			}
			fmt.Fprint(command.ErrOrStderr(), summary.Remarks(replay.Result))
			if verify {
				fmt.Fprintf(out, "Verified: %s of %s, played again, give the recorded result.\n",
					words.Count(replay.Result.Moves, "move"), replay.Ruleset)
			}
			switch {
			case page != "":
				return writePage(out, page, replay)
			case !verify:
				return openReplay(out, replay)
			}
			return nil
		},
	}
	command.Flags().StringVar(&page, "html", "", "write the viewer and the game to one `FILE`, and open nothing")
	command.Flags().BoolVar(&verify, "verify", false, "play the actions again and name the first difference, and open nothing")
	command.Flags().IntVar(&move, "case", 0, "print the position after `N` moves as a case for pachost test")
	command.Flags().BoolVar(&states, "states", false, "print each move's whole state as a line of JSON")
	command.Flags().StringVar(&script, "bot", "", "show a seat's game to this `BOT`, and find the first move that it answers differently")
	command.Flags().StringVar(&seat, "seat", "0", "with --bot, the `SEAT`: a number from 0, or a name such as red")
	command.Flags().BoolVar(&asJSON, "json", false, "with --bot, print the difference as JSON")
	configPath = configFlag(command)
	commonFlags(command, "isolation")
	command.MarkFlagsMutuallyExclusive("html", "case", "states", "bot")
	command.MarkFlagsMutuallyExclusive("verify", "case", "states", "bot")
	command.Flags().SortFlags = false
	return command
}

func sameFile(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}

// readReplay gives only a replay that verifies.
func readReplay(path string) (*host.Replay, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, misuse("%v", config.ExplainFile(path, err))
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return nil, misuse("%s is a folder; name one of the .replay files in it", path)
	}
	replay, err := host.ReadReplay(file)
	if replay != nil {
		err = errors.Join(err, replay.Verify())
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return replay, nil
}

func writePage(out io.Writer, path string, replay *host.Replay) error {
	var page bytes.Buffer
	if err := viewer.WritePage(&page, replay); err != nil {
		return err
	}
	if err := host.WriteFile(path, page.Bytes(), 0o666); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	fmt.Fprintln(out, "Wrote", words.Line(path))
	return nil
}

func openReplay(out io.Writer, replay *host.Replay) error {
	path, err := writeTemporaryPage(replay)
	if err == nil {
		fmt.Fprint(out, openBrowser(path))
	}
	return err
}
