package tournament

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"iter"
	"path/filepath"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/fixture"
	"github.com/pachost/pachost/host/internal/store"
)

// A run holds a folder of results, and plays the games that it lacks.
type run struct {
	Options
	db          *store.Store
	stopWorkers func() // may be called twice

	counting  sync.Mutex // for progress, while games are played
	progress  Progress
	scheduled int // games given to play so far
}

// openRun locks the folder, and opens the queue for workers if there are to be any.
func openRun(ctx context.Context, options Options) (*run, error) {
	if options.Dir == "" {
		return nil, refuse("out", "the results need a folder")
	}
	db, err := store.Create(options.Dir)
	if err != nil {
		return nil, err
	}
	r := &run{Options: options, db: db, stopWorkers: func() {}}
	switch {
	case r.runner != nil:
	case r.Workers.wanted():
		coordinator, err := options.coordinate(ctx)
		if err != nil {
			return nil, errors.Join(err, db.Close())
		}
		r.runner, r.stopWorkers = coordinator, sync.OnceFunc(coordinator.Close)
	default:
		r.runner = fixture.Local(r.jobs())
	}
	return r, nil
}

func (r *run) close() error {
	r.stopWorkers()
	return r.db.Close()
}

func programsIn(db *store.Store) string { return filepath.Join(db.Dir(), programsFolder) }

// seed keeps the store's seed, unless a fresh one is asked for, the settings have been given another since, or it came
// from a number that they no longer give and that could be guessed.
func (r *run) seed(given *int64) (store.Seed, error) {
	kept, err := r.db.Seed()
	if err != nil && !errors.Is(err, store.ErrNotFound) {
		return kept, err
	}
	switch {
	case r.Fresh:
	case given != nil && (kept.Given == nil || *kept.Given != *given):
		return store.Seed{Key: keyOf(*given), Given: given}, nil
	case given == nil && kept.Given != nil && bytes.Equal(kept.Key, keyOf(*kept.Given)):
	case kept.Key != nil:
		return kept, nil
	}
	key := make([]byte, len(engine.Seed{}))
	_, err = rand.Read(key)
	return store.Seed{Key: key, Given: given}, err
}

func keyOf(number int64) []byte {
	key := engine.NewSeed(number).Derive("tournament", 0)
	return key[:]
}

// play records each of the games that the store lacks. It goes through them twice, and they must all differ. Their texts
// must be in the store; see store.Store.Begin.
func (r *run) play(ctx context.Context, games iter.Seq[fixture.Spec], texts fixture.Texts, isolation host.Isolation) error {
	var recorded []bool
	for spec := range games {
		has, err := isKept(r.db, spec)
		if err != nil {
			return err
		}
		if recorded = append(recorded, has); has {
			r.progress.Reused++
		}
	}
	r.scheduled += len(recorded)
	r.progress.Total = max(r.progress.Total, r.scheduled)
	r.report(r.progress)

	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(r.runner.Width())
	position := -1
	for spec := range games {
		if position++; recorded[position] {
			continue
		}
		if groupCtx.Err() != nil {
			break
		}
		job := fixture.Job{Spec: spec, Isolation: isolation, Texts: texts, Programs: programsIn(r.db)}
		group.Go(func() error { return r.playGame(groupCtx, job) })
	}
	return cmp.Or(group.Wait(), ctx.Err())
}

func (r *run) playGame(ctx context.Context, job fixture.Job) error {
	followed := false
	if r.Advance != nil {
		job.Advance = func(moves int, games float64) {
			followed = true
			r.Advance(moves, games)
		}
	}
	return r.runner.Play(ctx, job, func(record fixture.Record) error {
		if err := r.db.Keep(job.Spec, record); err != nil {
			return err
		}
		if r.Advance != nil && !followed {
			r.Advance(record.Result.Moves, 1)
		}
		r.counting.Lock()
		defer r.counting.Unlock()
		r.progress.Played++
		r.report(r.progress)
		return nil
	})
}

// isKept reports whether a game has been recorded. One that a program lost for want of its interpreter is forgotten, since
// that was the machine's fault and may have been put right.
func isKept(db *store.Store, spec fixture.Spec) (bool, error) {
	has, err := db.Has(spec.ID())
	if !has || !spec.HasProgram() {
		return has, err
	}
	result, err := db.Result(spec.ID())
	for number, seat := range result.Seats {
		if spec.Seats[number].Program != "" && seat.Fault != nil && strings.HasSuffix(seat.Fault.Message, "is not on the PATH") {
			return false, db.Forget(spec.ID())
		}
	}
	return true, err
}
