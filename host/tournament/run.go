package tournament

import (
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/tournament/fixture"
	"github.com/pachost/pachost/host/tournament/store"
)

// Options say how a run is carried out.
type Options struct {
	// Runner plays the games; the default is this machine, with all its cores.
	Runner fixture.Runner
	// Fresh draws a new seed, and so plays every game anew. A new store draws one anyway.
	Fresh bool
	// Progress, if set, is called before the first game and after each, never twice at once.
	Progress func(Progress)
}

// Progress counts a run's games.
type Progress struct {
	Total  int
	Reused int // found in the store
	Played int
}

// A Report tells of a finished run.
type Report struct {
	store.Summary
	Progress
}

// Run plays the games that the store lacks, and makes the results its last finished run. However it is stopped, the
// games that have ended are kept, and the next Run goes on from there.
func (t *Tournament) Run(ctx context.Context, db *store.Store, options Options) (Report, error) {
	seed, err := t.seed(db, options.Fresh)
	if err != nil {
		return Report{}, err
	}
	s, err := t.newSchedule(seed.Key, programsIn(db))
	if err != nil {
		return Report{}, err
	}
	if err := db.Begin(seed, s.texts); err != nil {
		return Report{}, err
	}
	if options.Runner == nil {
		options.Runner = fixture.Local(runtime.GOMAXPROCS(0))
	}
	if options.Progress == nil {
		options.Progress = func(Progress) {}
	}
	var report Report
	if report.Progress, err = s.play(ctx, db, options); err != nil {
		return report, err
	}
	if report.Summary, err = s.summarise(db); err != nil {
		return report, err
	}
	return report, db.Finish(report.Summary, s.games)
}

func programsIn(db *store.Store) string { return filepath.Join(db.Dir(), programsFolder) }

// seed keeps the store's seed, unless a fresh one is asked for, the settings have been given another since, or it came
// from a number that they no longer give and that could be guessed.
func (t *Tournament) seed(db *store.Store, fresh bool) (store.Seed, error) {
	kept, err := db.Seed()
	if err != nil && !errors.Is(err, store.ErrNotFound) {
		return kept, err
	}
	switch {
	case fresh:
	case t.Seed != nil && (kept.Given == nil || *kept.Given != *t.Seed):
		return store.Seed{Key: keyOf(*t.Seed), Given: t.Seed}, nil
	case t.Seed == nil && kept.Given != nil && bytes.Equal(kept.Key, keyOf(*kept.Given)):
	case kept.Key != nil:
		return kept, nil
	}
	key := make([]byte, len(engine.Seed{}))
	_, err = rand.Read(key)
	return store.Seed{Key: key, Given: t.Seed}, err
}

func keyOf(number int64) []byte {
	key := engine.NewSeed(number).Derive("tournament", 0)
	return key[:]
}

func (s *schedule) play(ctx context.Context, db *store.Store, options Options) (progress Progress, err error) {
	var recorded []bool
	for _, spec := range s.games {
		has, err := stands(db, spec)
		if err != nil {
			return progress, err
		}
		if recorded = append(recorded, has); has {
			progress.Reused++
		}
	}
	progress.Total = len(recorded)
	options.Progress(progress)

	var counting sync.Mutex
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(options.Runner.Width())
	position := -1
	for _, spec := range s.games {
		if position++; recorded[position] {
			continue
		}
		if groupCtx.Err() != nil {
			break
		}
		job := fixture.Job{Spec: spec, Isolation: s.Match.Isolation, Texts: s.texts, Programs: programsIn(db)}
		group.Go(func() error {
			return options.Runner.Play(groupCtx, job, func(record fixture.Record) error {
				if err := db.Keep(spec, record); err != nil {
					return err
				}
				counting.Lock()
				defer counting.Unlock()
				progress.Played++
				options.Progress(progress)
				return nil
			})
		})
	}
	if err = group.Wait(); err == nil {
		err = ctx.Err()
	}
	return progress, err
}

// stands reports whether a game has been recorded. One that a program lost for want of its interpreter is forgotten, since
// that was the machine's fault and may have been mended.
func stands(db *store.Store, spec fixture.Spec) (bool, error) {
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

// PlayAgain plays a recorded game from what the store holds, whatever has become of the teams' files, and reports
// whether it went the same way. It records nothing.
func PlayAgain(ctx context.Context, db *store.Store, id string, isolation host.Isolation) (fixture.Record, bool, error) {
	spec, err := db.Spec(id)
	if err != nil {
		return fixture.Record{}, false, err
	}
	job := fixture.Job{Spec: spec, Isolation: isolation, Texts: fixture.Texts{}, Programs: programsIn(db)}
	for _, hash := range spec.Hashes() {
		if job.Texts[hash], err = db.Text(hash); err != nil {
			return fixture.Record{}, false, err
		}
	}
	record, err := job.Play(ctx)
	if err != nil {
		return record, false, err
	}
	same, err := isRecorded(db, id, record)
	return record, same, err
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
