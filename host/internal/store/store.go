// Package store keeps a tournament's games in one SQLite file. The file holds the run's seed, the teams' source and
// words of the students' names, so it is never to be published.
package store

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"

	"github.com/pachost/pachost/host/internal/database"
)

// File is the store's name in its folder.
const File = "tournament.db"

const lockFile = "tournament.lock"

// Every game ever played stays in games. The lineup is those that make up the last finished run.
const schema = `
CREATE TABLE facts (name TEXT PRIMARY KEY, value BLOB NOT NULL);
CREATE TABLE texts (hash TEXT PRIMARY KEY, text TEXT NOT NULL);
CREATE TABLE games (id TEXT PRIMARY KEY, result TEXT NOT NULL, spec TEXT NOT NULL);
CREATE TABLE replays (id TEXT PRIMARY KEY, file BLOB NOT NULL);
CREATE TABLE lineup (position INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, number INTEGER NOT NULL);
CREATE TABLE appearances (team TEXT, position INTEGER, PRIMARY KEY (team, position)) WITHOUT ROWID;`

var kind = database.Kind{
	Name: "a tournament's store", ApplicationID: 0x70616368, Version: 1, Schema: schema, // the id spells "pach"
	AfterFullDisk: "The games recorded so far are safe; make room and run the same command again",
}

var (
	// ErrBusy is the error of [Create] for a folder that another run is using.
	ErrBusy = errors.New("another tournament is running in this folder; wait for it, or give this one another folder")
	// ErrNotFound is the error for a store, a finished run, a game or a replay that is not there.
	ErrNotFound = database.ErrNotFound
)

// A Store is safe for concurrent use.
type Store struct {
	dir  string
	db   *database.DB
	lock *flock.Flock // nil in a store opened for reading
}

// Create opens the store in a folder for a run, making both if need be. Until Close, or the end of the process, nobody
// else can Create it.
func Create(dir string) (*Store, error) {
	lock := flock.New(filepath.Join(dir, lockFile))
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, fmt.Errorf("cannot make the folder for the results: %w", err)
	}
	if locked, err := lock.TryLock(); err != nil {
		return nil, fmt.Errorf("cannot lock the folder for the results: %w", err)
	} else if !locked {
		return nil, fmt.Errorf("%s: %w", dir, ErrBusy)
	}
	db, err := database.Create(filepath.Join(dir, File), kind)
	if err != nil {
		return nil, errors.Join(err, lock.Unlock())
	}
	return &Store{dir, db, lock}, nil
}

// Open opens a folder's store for reading, whether or not a run is using it.
func Open(dir string) (*Store, error) {
	db, err := database.Open(filepath.Join(dir, File), kind)
	if err != nil {
		return nil, err
	}
	return &Store{dir: dir, db: db}, nil
}

// Dir is the store's folder.
func (s *Store) Dir() string { return s.dir }

// Backup writes a consistent copy of the store to a new file, even during a run.
func (s *Store) Backup(path string) error { return s.db.Backup(path) }

// Prune removes the replays, and with them the logs, and gives their space back. Results and faults stay.
func (s *Store) Prune() error {
	return s.db.Maintain(`DELETE FROM replays; VACUUM; PRAGMA wal_checkpoint(truncate)`)
}

// Close releases the folder.
func (s *Store) Close() error {
	err := s.db.Explain(s.db.Close())
	if s.lock != nil {
		err = errors.Join(err, s.lock.Unlock())
	}
	return err
}
