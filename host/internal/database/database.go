// Package database opens pachost's SQLite files, checks their kind and version, and words their errors.
package database

import (
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

const connections = 8

// ErrNotFound is the error for a file or a row that is not there.
var ErrNotFound = errors.New("not found")

// A Kind describes one kind of file.
type Kind struct {
	Name          string // as in "a tournament's store"
	ApplicationID int
	Version       int
	Schema        string
	// Durable waits for the disk at each change. Without it, a killed process still loses nothing, but a power cut may
	// lose the last changes.
	Durable bool
	// AfterFullDisk tells the user what is safe, and what to do.
	AfterFullDisk string
}

// A DB is safe for concurrent use. Change it only through Write.
type DB struct {
	*sql.DB
	kind    Kind
	path    string
	writing sync.Mutex
}

// Create opens a file, and makes it if need be, for its owner's eyes only. The caller sees to it that no other process
// does so at the same time.
func Create(path string, kind Kind) (*DB, error) {
	// SQLite would make the file readable by all, and gives its journal the file's own mode.
	file, err := os.OpenFile(path, os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o600)
	if err == nil {
		err = file.Close()
	}
	if err != nil && !errors.Is(err, os.ErrExist) {
		return nil, err
	}
	return connect(path, kind, true)
}

// Open opens a file that has been created.
func Open(path string, kind Kind) (*DB, error) {
	if _, err := os.Stat(path); errors.Is(err, os.ErrNotExist) {
		return nil, fmt.Errorf("%s: %w", path, ErrNotFound)
	}
	return connect(path, kind, false)
}

func connect(path string, kind Kind, create bool) (*DB, error) {
	whole, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	synchronous := map[bool]string{false: "normal", true: "full"}[kind.Durable]
	address := url.URL{
		Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(whole), "/"),
		RawQuery: "mode=rw&_txlock=immediate&_pragma=busy_timeout(30000)&_pragma=synchronous(" + synchronous + ")",
	}
	if strings.HasPrefix(whole, `\\`) {
		address.Path = "/" + address.Path // a Windows share keeps both of its slashes
	}
	db := &DB{kind: kind, path: path}
	if db.DB, err = sql.Open("sqlite", address.String()); err != nil {
		return nil, err
	}
	db.SetMaxOpenConns(connections)
	db.SetMaxIdleConns(connections)
	db.SetConnMaxIdleTime(time.Minute) // a server may hold a term's stores, and few files
	if err := db.check(create); err != nil {
		db.Close()
		return nil, err
	}
	return db, nil
}

func (db *DB) check(create bool) error {
	var application, version, tables int
	err := db.QueryRow(`SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema)
		FROM pragma_application_id, pragma_user_version`).Scan(&application, &version, &tables)
	switch {
	case err != nil:
		return db.Explain(err)
	case tables == 0 && !create:
		return fmt.Errorf("%s: %w", db.path, ErrNotFound)
	case tables == 0:
		return db.setUp()
	case application != db.kind.ApplicationID:
		return fmt.Errorf("%s is not %s; move it away, or use another folder", db.path, db.kind.Name)
	case version > db.kind.Version:
		return fmt.Errorf("%s has schema version %d; use a newer pachost", db.path, version)
	case create: // a backup comes without its write-ahead log
		return db.Maintain(`PRAGMA journal_mode = wal`)
	}
	return nil
}

func (db *DB) setUp() error {
	if err := db.Maintain(`PRAGMA journal_mode = wal`); err != nil {
		return err
	}
	return db.Write(func(tx *sql.Tx) error {
		_, err := tx.Exec(fmt.Sprintf("%s PRAGMA application_id = %d; PRAGMA user_version = %d;",
			db.kind.Schema, db.kind.ApplicationID, db.kind.Version))
		return err
	})
}

// Write makes all of a change or none of it.
func (db *DB) Write(change func(*sql.Tx) error) error {
	db.writing.Lock()
	defer db.writing.Unlock()
	tx, err := db.Begin()
	if err != nil {
		return db.Explain(err)
	}
	if err := change(tx); err != nil {
		_ = tx.Rollback() // after some failures SQLite has done so itself
		return db.Explain(err)
	}
	return db.Explain(tx.Commit())
}

// Maintain runs statements that cannot be part of a transaction.
func (db *DB) Maintain(statements string) error {
	db.writing.Lock()
	defer db.writing.Unlock()
	_, err := db.Exec(statements)
	return db.Explain(err)
}

// Backup writes a consistent copy to a new file, even while the database is being changed.
func (db *DB) Backup(path string) error {
	_, err := db.Exec(`VACUUM INTO ?`, path)
	return db.Explain(err)
}

// Explain puts SQLite's errors in a user's terms, and leaves others as they are.
func (db *DB) Explain(err error) error {
	if errors.Is(err, sql.ErrNoRows) {
		return ErrNotFound
	}
	failure, ok := errors.AsType[*sqlite.Error](err)
	if !ok {
		return err
	}
	switch failure.Code() & 0xff {
	case sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR:
		return fmt.Errorf("cannot write to %s: the disk is full, over its quota or failing (%w). %s", db.path, err, db.kind.AfterFullDisk)
	case sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_CORRUPT:
		return fmt.Errorf("%s is damaged, or is not %s (%w); move it away to start again", db.path, db.kind.Name, err)
	}
	return fmt.Errorf("%s: %w", db.path, err)
}
