package store

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/fixture"
)

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

func create(t *testing.T, dir string) *Store {
	s := must(Create(dir))
	t.Cleanup(func() { s.Close() })
	return s
}

func game(seed int64) (fixture.Spec, fixture.Record) {
	return fixture.Spec{Seed: seed, Seats: []fixture.Seat{{Team: "All"}, {Team: []string{"Even", "Odd"}[seed%2]}}},
		fixture.Record{Result: fixture.Result{Result: host.Result{Seed: seed}}, Replay: bytes.Repeat([]byte{1}, 5000)}
}

func fill(s *Store, games int64) {
	for seed := range games {
		check(s.Keep(game(seed)))
	}
	check(s.Finish(Summary{Games: int(games)}, func(yield func(int, fixture.Spec) bool) {
		for seed := range games {
			if spec, _ := game(seed); !yield(1, spec) {
				return
			}
		}
	}))
}

func TestOneRunAtATime(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "a b#c%41 é")
	first := create(t, dir)
	fill(first, 1)
	if _, err := Create(dir); !errors.Is(err, ErrBusy) {
		t.Errorf("a second run: %v", err)
	}
	reader := must(Open(dir))
	if must(reader.Summary()).Games != 1 {
		t.Error("a reader does not see the run")
	}
	check(errors.Join(reader.Close(), first.Close()))
	if must(create(t, dir).Summary()).Games != 1 {
		t.Error("the next run does not see the first")
	}
	if mode := must(os.Stat(filepath.Join(dir, File))).Mode(); mode&0o077 != 0 && runtime.GOOS != "windows" {
		t.Errorf("other users can read the seed: %v", mode)
	}
}

func TestForeignFilesAreRefusedAndLeftAlone(t *testing.T) {
	for want, spoil := range map[string]string{
		"use a newer pachost":         "PRAGMA user_version = 2",
		"is not a tournament's store": "PRAGMA application_id = 7",
		"is damaged":                  "",
	} {
		s := must(Create(t.TempDir()))
		must(s.db.Exec(spoil))
		check(s.Close())
		if spoil == "" {
			check(os.WriteFile(filepath.Join(s.dir, File), []byte(strings.Repeat("marks of the class\n", 50)), 0o600))
		}
		before := must(os.ReadFile(filepath.Join(s.dir, File)))
		if _, err := Create(s.dir); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
		if !bytes.Equal(before, must(os.ReadFile(filepath.Join(s.dir, File)))) {
			t.Errorf("%s: the file was changed", want)
		}
	}
}

func TestTheFirstRecordStands(t *testing.T) {
	s := create(t, t.TempDir())
	spec, first := game(1)
	_, second := game(2)
	check(errors.Join(s.Keep(spec, first), s.Keep(spec, second)))
	if seed := must(s.Result(spec.ID())).Seed; seed != 1 {
		t.Errorf("the result has seed %d", seed)
	}
}

func TestFullDiskLosesNothing(t *testing.T) {
	s := create(t, t.TempDir())
	s.db.SetMaxOpenConns(1)
	must(s.db.Exec("PRAGMA max_page_count = 40"))
	var kept int64
	err := s.Keep(game(0))
	for ; err == nil && kept < 100; err = s.Keep(game(kept)) {
		kept++
	}
	if kept == 0 || err == nil || !strings.Contains(err.Error(), "the disk is full") {
		t.Fatalf("after %d games: %v", kept, err)
	}
	check(s.Close())
	s = create(t, s.dir)
	for seed := range kept + 1 {
		spec, _ := game(seed)
		if _, err := s.Replay(spec.ID()); must(s.Has(spec.ID())) != (seed < kept) || (err == nil) != (seed < kept) {
			t.Errorf("game %d of %d kept is wrongly there or not", seed, kept)
		}
	}
}

func TestGamesPruneAndBackup(t *testing.T) {
	s := create(t, t.TempDir())
	fill(s, 600)
	copied := t.TempDir()
	check(errors.Join(s.Backup(filepath.Join(copied, File)), s.Prune()))
	backup := must(Open(copied))
	defer backup.Close()
	for _, test := range []struct {
		store      *Store
		team       string
		step, last int64
	}{{s, "", 1, 599}, {s, "All", 1, 599}, {backup, "Even", 2, 598}} {
		seed := -test.step
		for game, err := range test.store.Games(test.team) {
			if seed += test.step; err != nil || game.Seed != seed || game.HasReplay != (test.store == backup) {
				t.Fatalf("team %q: got %+v and %v, want seed %d", test.team, game, err, seed)
			}
		}
		if seed != test.last {
			t.Errorf("team %q: the games end at %d", test.team, seed)
		}
	}
	pruned, whole := must(os.Stat(filepath.Join(s.dir, File))).Size(), must(os.Stat(filepath.Join(backup.dir, File))).Size()
	if pruned > whole/4 {
		t.Errorf("pruning leaves %d bytes of %d", pruned, whole)
	}
}
