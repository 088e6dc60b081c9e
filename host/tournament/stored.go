package tournament

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"reflect"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/fixture"
	"github.com/pachost/pachost/host/internal/store"
)

// ErrNotFound is the error for a folder that holds no finished run, or not the game that is asked for.
var ErrNotFound = store.ErrNotFound

// Stored plays nothing, and reports the last finished run in options.Dir, whichever version of pachost played it. It writes
// that run's site if the options ask for one.
func Stored(ctx context.Context, options Options) (_ Report, err error) {
	db, err := store.Open(options.Dir) // which makes nothing where there is no store
	if err != nil {
		return Report{}, err
	}
	if options.Site != nil { // which takes the folder's lock, as a run does
		if err := db.Close(); err != nil {
			return Report{}, err
		}
		if db, err = store.Create(options.Dir); err != nil {
			return Report{}, err
		}
	}
	defer func() { err = errors.Join(err, db.Close()) }()
	return (&run{Options: options, db: db}).publish(ctx)
}

// outdated says why a store's games are to be played again, if that is for their versions.
func outdated(db *store.Store, t *plan) string {
	spec, err := db.OldestSpec()
	if err != nil || spec.Ruleset != t.ruleset.Name || spec.OtherVersions() == "" {
		return ""
	}
	note := fmt.Sprintf("the games in %s were played under %s, which may change how they go, so all are played again",
		db.Dir(), spec.OtherVersions())
	if _, err := db.Summary(); err == nil {
		note += ". Until this run has finished, pachost tournament --stored gives the old standings and site"
	}
	return note
}

// A Game is a recorded game, as [PlayAgain] gives it.
type Game struct {
	host.Result
	// Verdicts says "win", "tie" or "loss" for each seat, as the standings count it.
	Verdicts []string
	// File is the replay, as [host.Replay.Write] writes it.
	File []byte
	// Same reports whether the game went as it is recorded.
	Same bool
	// Outdated, if set, names the price list or rules that the game was played under and that this program lacks. No bot
	// has then been run: the game is the record, and Same says that its moves give its result.
	Outdated string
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
	if versions := spec.OtherVersions(); versions != "" {
		return recordedGame(db, id, versions)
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

func recordedGame(db *store.Store, id, versions string) (_ Game, err error) {
	var record fixture.Record
	if record.Result, err = db.Result(id); err != nil {
		return Game{}, err
	}
	if record.Replay, err = db.Replay(id); errors.Is(err, store.ErrNotFound) {
		return Game{}, fmt.Errorf("the replay of game %s has been removed, and to play it again takes %s", id, versions)
	} else if err != nil {
		return Game{}, err
	}
	replay, err := host.ReadReplay(bytes.NewReader(record.Replay))
	if err != nil {
		return Game{}, err
	}
	game := gameOf(record)
	game.Outdated, game.Same = versions, replay.Verify() == nil
	return game, nil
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
