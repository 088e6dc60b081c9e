package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/pachost/pachost/cmd/pachost/internal/terminal"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/tournament"
	"github.com/pachost/pachost/host/words"
)

// playAgain is tournament --game. It only reads the store, so it works during a run.
func (r *tournamentRun) playAgain(ctx context.Context) error {
	if _, err := r.settings.Base(); err != nil {
		return err
	}
	_, out := r.settings.TournamentFolders()
	if _, err := os.Stat(out); errors.Is(err, os.ErrNotExist) {
		return misuse("no tournament has been played in %s", out)
	}
	game, err := tournament.PlayAgain(ctx, out, r.game, cmp.Or(host.Isolation(r.settings.Isolation), host.ProcessIsolation))
	if errors.Is(err, tournament.ErrNotFound) {
		return misuse("--game: %s has no game %.60q; the ids are on the teams' pages and in games.csv", out, r.game)
	} else if err != nil {
		return err
	}
	path := filepath.Join(out, "replays", r.game+".replay")
	if err := host.WriteFile(path, game.File, 0o666); err != nil {
		return fmt.Errorf("cannot write the replay: %w", err)
	}
	if r.json {
		err = printJSON(r.out, struct {
			ID string `json:"id"`
			host.Result
			Replay   string `json:"replay"`
			Same     bool   `json:"same"`
			Outdated string `json:"outdated,omitempty"`
		}{r.game, game.Result, path, game.Same, game.Outdated})
	} else {
		r.printGame(game, path)
	}
	if err == nil && !game.Same && game.Outdated != "" {
		return errors.New("the recorded moves do not give the recorded result")
	} else if err == nil && !game.Same {
		return errors.New("the game did not go as recorded, which only an outside program or a clock or memory fault " +
			"should cause; the record stands")
	}
	return err
}

func (r *tournamentRun) printGame(game tournament.Game, path string) {
	fmt.Fprintf(r.out, "Game %s on %s, %s, end: %s\n\n",
		r.game, words.Line(game.Layout), words.Count(game.Moves, "move"), game.End)
	table := terminal.NewTable(">Seat", "Team", "Result", ">Score", ">Instructions")
	for number, seat := range game.Seats {
		table.Add(number, seat.Name, game.Verdicts[number], seat.Score, words.Number(seat.Instructions))
	}
	table.Print(r.out)
	for _, seat := range game.Seats {
		if seat.Fault != nil {
			fmt.Fprintf(r.out, "\n%s had a fault (%s):\n%s", seat.Name, seat.Fault.Kind, words.Indent("  ", seat.Fault.Message))
		}
	}
	fmt.Fprintln(r.out)
	if game.Outdated != "" {
		fmt.Fprintf(r.out, "This is the record. The bots were not run again, since the game was played under %s.\n", game.Outdated)
	} else if game.Same {
		fmt.Fprintln(r.out, "It went as recorded.")
	}
	fmt.Fprintln(r.out, "Watch it with: pachost replay", words.Line(path))
}
