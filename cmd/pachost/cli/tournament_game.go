package cli

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/pachost/pachost/cmd/pachost/internal/terminal"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/tournament"
	"github.com/pachost/pachost/host/tournament/fixture"
	"github.com/pachost/pachost/host/tournament/store"
	"github.com/pachost/pachost/host/words"
)

// playAgain is tournament --game. It only reads the store, so it works during a run.
func (r *tournamentRun) playAgain(ctx context.Context) error {
	base, err := r.settings.Base()
	if err != nil {
		return err
	}
	_, out := r.settings.TournamentFolders()
	db, err := store.Open(out)
	if errors.Is(err, store.ErrNotFound) {
		return misuse("no tournament has been played in %s", out)
	} else if err != nil {
		return err
	}
	defer db.Close()
	record, same, err := tournament.PlayAgain(ctx, db, r.game, base.Isolation)
	if errors.Is(err, store.ErrNotFound) {
		return misuse("--game: %s has no game %.60q; the ids are on the teams' pages and in games.csv", out, r.game)
	} else if err != nil {
		return err
	}
	path := filepath.Join(out, "replays", r.game+".replay")
	if err := host.WriteFile(path, record.Replay, 0o644); err != nil {
		return fmt.Errorf("cannot write the replay: %w", err)
	}
	if r.json {
		err = printJSON(r.out, struct {
			ID string `json:"id"`
			host.Result
			Replay string `json:"replay"`
			Same   bool   `json:"same"`
		}{r.game, record.Result.Result, path, same})
	} else {
		r.printGame(record.Result, path, same)
	}
	if err == nil && !same {
		return errors.New("the game did not go as recorded, which only an outside program or a clock or memory fault " +
			"should cause; the record stands")
	}
	return err
}

func (r *tournamentRun) printGame(result fixture.Result, path string, same bool) {
	fmt.Fprintf(r.out, "Game %s on %s, %s, end: %s\n\n",
		r.game, words.Line(result.Layout), words.Count(result.Moves, "move"), result.End)
	table := terminal.NewTable(">Seat", "Team", "Result", ">Score", ">Instructions")
	for number, seat := range result.Seats {
		table.Add(number, seat.Name, result.Verdict(number), seat.Score, words.Number(seat.Instructions))
	}
	table.Print(r.out)
	for _, seat := range result.Seats {
		if seat.Fault != nil {
			fmt.Fprintf(r.out, "\n%s had a fault (%s):\n%s", seat.Name, seat.Fault.Kind, words.Indent("  ", seat.Fault.Message))
		}
	}
	fmt.Fprintln(r.out)
	if same {
		fmt.Fprintln(r.out, "It went as recorded.")
	}
	fmt.Fprintln(r.out, "Watch it with: pachost replay", words.Line(path))
}
