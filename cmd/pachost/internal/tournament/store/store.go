// Package store keeps a tournament's games in one SQLite file. The file holds the run's seed and the teams' source, so
// it is never to be published.
package store

import (
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/gofrs/flock"
	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

// File is the store's name in its folder.
const File = "tournament.db"

const (
	lockFile      = "tournament.lock"
	schemaVersion = 1
	applicationID = 0x70616368 // "pach"
	connections   = 8
)

// Every game ever played stays in games. The lineup is those that make up the last finished run.
const schema = `
CREATE TABLE facts (name TEXT PRIMARY KEY, value BLOB NOT NULL);
CREATE TABLE texts (hash TEXT PRIMARY KEY, text TEXT NOT NULL);
CREATE TABLE games (id TEXT PRIMARY KEY, result TEXT NOT NULL, spec TEXT NOT NULL);
CREATE TABLE replays (id TEXT PRIMARY KEY, file BLOB NOT NULL);
CREATE TABLE lineup (position INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, number INTEGER NOT NULL);
CREATE TABLE appearances (team TEXT, position INTEGER, PRIMARY KEY (team, position)) WITHOUT ROWID;`

var (
	// ErrBusy is the error of [Create] for a folder that another run is using.
	ErrBusy = errors.New("another tournament is running in this folder; wait for it, or give this one another folder")
	// ErrNotFound is the error for a store, a finished run, a game or a replay that is not there.
	ErrNotFound = errors.New("not found")
)

// A Store is safe for concurrent use.
type Store struct {
	dir     string
	db      *sql.DB
	lock    *flock.Flock // nil in a store opened for reading
	writing sync.Mutex
}

// Create opens the store in a folder for a run, making both if need be. Until Close, or the end of the process, nobody
// else can Create it.
func Create(dir string) (*Store, error) {
	s := &Store{dir: dir, lock: flock.New(filepath.Join(dir, lockFile))}
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return nil, fmt.Errorf("cannot make the folder for the results: %w", err)
	}
	if locked, err := s.lock.TryLock(); err != nil {
		return nil, fmt.Errorf("cannot lock the folder for the results: %w", err)
	} else if !locked {
		return nil, fmt.Errorf("%s: %w", dir, ErrBusy)
	}
	// SQLite would make the file readable by all, and gives its journal the file's own mode.
	file, err := os.OpenFile(s.path(), os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o600)
	if err == nil {
		err = file.Close()
	}
	if err == nil || errors.Is(err, os.ErrExist) {
		err = s.connect()
	}
	if err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

// Open opens a folder's store for reading, whether or not a run is using it.
func Open(dir string) (*Store, error) {
	s := &Store{dir: dir}
	if _, err := os.Stat(s.path()); errors.Is(err, os.ErrNotExist) {
		return nil, fmt.Errorf("%s: %w", s.path(), ErrNotFound)
	}
	if err := s.connect(); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

// Dir is the store's folder.
func (s *Store) Dir() string { return s.dir }

func (s *Store) path() string { return filepath.Join(s.dir, File) }

func (s *Store) connect() error {
	path, err := filepath.Abs(s.path())
	if err != nil {
		return err
	}
	// With a write-ahead log, "normal" loses nothing when the process is killed, and stays whole when the power fails.
	address := url.URL{
		Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"),
		RawQuery: "mode=rw&_txlock=immediate&_pragma=busy_timeout(30000)&_pragma=synchronous(normal)",
	}
	if strings.HasPrefix(path, `\\`) {
		address.Path = "/" + address.Path // a Windows share keeps both of its slashes
	}
	if s.db, err = sql.Open("sqlite", address.String()); err != nil {
		return err
	}
	s.db.SetMaxOpenConns(connections)
	s.db.SetMaxIdleConns(connections)

	var application, version, tables int
	err = s.db.QueryRow(`SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema)
		FROM pragma_application_id, pragma_user_version`).Scan(&application, &version, &tables)
	switch {
	case err != nil:
		return s.explain(err)
	case tables == 0 && s.lock == nil:
		return fmt.Errorf("%s: %w", s.path(), ErrNotFound)
	case tables == 0:
		return s.setUp()
	case application != applicationID:
		return fmt.Errorf("%s is not a tournament's store; move it away, or use another folder", s.path())
	case version > schemaVersion:
		return fmt.Errorf("%s has schema version %d; use a newer pachost", s.path(), version)
	}
	return nil
}

func (s *Store) setUp() error {
	if _, err := s.db.Exec(`PRAGMA journal_mode = wal`); err != nil {
		return s.explain(err)
	}
	return s.write(func(tx *sql.Tx) error {
		_, err := tx.Exec(fmt.Sprintf("%s PRAGMA application_id = %d; PRAGMA user_version = %d;",
			schema, applicationID, schemaVersion))
		return err
	})
}

// write makes all of a change or none of it.
func (s *Store) write(change func(*sql.Tx) error) error {
	s.writing.Lock()
	defer s.writing.Unlock()
	tx, err := s.db.Begin()
	if err != nil {
		return s.explain(err)
	}
	if err := change(tx); err != nil {
		_ = tx.Rollback() // after some failures SQLite has done so itself
		return s.explain(err)
	}
	return s.explain(tx.Commit())
}

// explain puts SQLite's errors in a user's terms.
func (s *Store) explain(err error) error {
	if errors.Is(err, sql.ErrNoRows) {
		return ErrNotFound
	}
	failure, ok := errors.AsType[*sqlite.Error](err)
	if !ok {
		return err
	}
	switch failure.Code() & 0xff {
	case sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR:
		return fmt.Errorf("cannot write to %s: the disk is full, over its quota or failing (%w). "+
			"The games recorded so far are safe; make room and run the same command again", s.path(), err)
	case sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_CORRUPT:
		return fmt.Errorf("%s is damaged, or is not a tournament's store (%w); move it away to start again", s.path(), err)
	}
	return fmt.Errorf("%s: %w", s.path(), err)
}

// Backup writes a consistent copy of the store to a new file, even during a run.
func (s *Store) Backup(path string) error {
	_, err := s.db.Exec(`VACUUM INTO ?`, path)
	return s.explain(err)
}

// Prune removes the replays, and with them the logs, and gives their space back. Results and faults stay.
func (s *Store) Prune() error {
	s.writing.Lock()
	defer s.writing.Unlock()
	_, err := s.db.Exec(`DELETE FROM replays; VACUUM; PRAGMA wal_checkpoint(truncate)`)
	return s.explain(err)
}

// Close releases the folder.
func (s *Store) Close() (err error) {
	if s.db != nil {
		err = s.explain(s.db.Close())
	}
	if s.lock != nil {
		err = errors.Join(err, s.lock.Unlock())
	}
	return err
}
