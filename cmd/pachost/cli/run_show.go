package cli

import (
	"bytes"
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/viewer"
	"github.com/pachost/pachost/host/words"
)

// A show is how a run's first game is watched.
type show struct{ browser, text bool }

func (s *show) declare(command *cobra.Command) {
	command.Flags().BoolVar(&s.browser, "watch", false, "watch the first game in the browser")
	command.Flags().BoolVar(&s.text, "text", false, "watch the first game in the terminal")
	command.MarkFlagsMutuallyExclusive("text", "json")
}

// jobs keeps other games from printing over an animation.
func (r *run) jobs() int {
	if r.show.text {
		return 1
	}
	return r.settings.Jobs
}

// shown is [run.game] with the first game made ready to watch.
func (r *run) shown(ctx context.Context) func(number int) host.Match {
	return func(number int) host.Match {
		match := r.game(number)
		if number == 0 && r.show.text {
			viewer.Animate(ctx, &match, r.out)
		}
		match.Record = match.Record || number == 0 && r.show.browser
		return match
	}
}

// openFirst shows the first game in the browser, if that was asked for.
func (r *run) openFirst(number int, result host.Result) error {
	if number > 0 || !r.show.browser {
		return nil
	}
	path, err := writeTemporaryPage(result.Replay)
	if err != nil {
		return fmt.Errorf("cannot show the game: %w", err)
	}
	r.progress.Print(r.log, openBrowser(path))
	return nil
}

func writeTemporaryPage(replay *host.Replay) (path string, err error) {
	var page bytes.Buffer
	if err := viewer.WritePage(&page, replay); err != nil {
		return "", err
	}
	return viewer.WriteTemporary("replay", page.Bytes())
}

// openBrowser shows an address or a file if it can, and returns a line that says where to look.
func openBrowser(target string) string {
	if viewer.Open(target) {
		return "Opened in your browser: " + words.Line(target) + "\n"
	}
	return "Open this in a browser: " + words.Line(target) + "\n"
}
