package tournament

import (
	"bytes"
	"context"
	"errors"
	"reflect"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/fixture"
	"github.com/pachost/pachost/host/internal/store"
)

// ErrNotFound is the error for a folder that holds no tournament, or not the game that is asked for.
var ErrNotFound = store.ErrNotFound

// A Game is a recorded game, as [PlayAgain] gives it.
type Game struct {
	host.Result
	// Verdicts says "win", "tie" or "loss" for each seat, as the standings count it.
	Verdicts []string
	// File is the replay, as [host.Replay.Write] writes it.
	File []byte
	// Same reports whether the game went as it is recorded.
	Same bool
}

// PlayAgain plays a recorded game from what a folder of results holds, whatever has become of the teams' files. It records
// nothing, and so works during a run.
func PlayAgain(ctx context.Context, dir, id string, isolation host.Isolation) (Game, error) {
	db, err := store.Open(dir)
	if err != nil {
		return Game{}, err
	}
	defer db.Close()
	spec, err := db.Spec(id)
	if err != nil {
		return Game{}, err
	}
	job := fixture.Job{Spec: spec, Isolation: isolation, Texts: fixture.Texts{}, Programs: programsIn(db)}
	for _, hash := range spec.Hashes() {
		if job.Texts[hash], err = db.Text(hash); err != nil {
			return Game{}, err
		}
	}
	record, err := job.Play(ctx)
	if err != nil {
		return Game{}, err
	}
	game := gameOf(record)
	game.Same, err = isRecorded(db, id, record)
	return game, err
}

func gameOf(record fixture.Record) Game {
	game := Game{Result: record.Result.Result, File: record.Replay}
	for seat := range game.Seats {
		game.Verdicts = append(game.Verdicts, string(record.Result.Verdict(seat)))
	}
	return game
}

// isRecorded compares every step, or only the result once the replay has been pruned.
func isRecorded(db *store.Store, id string, record fixture.Record) (bool, error) {
	file, err := db.Replay(id)
	if errors.Is(err, store.ErrNotFound) {
		result, err := db.Result(id)
		return reflect.DeepEqual(result, record.Result), err
	} else if err != nil {
		return false, err
	}
	// Another release of Go may compress the same replay differently.
	recorded, recordedErr := host.ReadReplay(bytes.NewReader(file))
	played, playedErr := host.ReadReplay(bytes.NewReader(record.Replay))
	return reflect.DeepEqual(recorded, played), errors.Join(recordedErr, playedErr)
}
