// Package database opens pachost's SQLite files, checks their kind, brings them up to date, and explains their errors.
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

// isRemote reports whether an existing file is on a network file system. Tests replace it.
var isRemote = onNetwork

// ErrNotFound is the error for a file or a row that is not there.
var ErrNotFound = errors.New("not found")

// A Kind describes one kind of file.
type Kind struct {
	Name          string // as in "a tournament's store"
	ApplicationID int
	// Schema makes a file of this Version. Each of the Migrations, in order, then raises the version by one.
	Version    int
	Schema     string
	Migrations []string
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
	remote  bool // on a network file system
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
	db := &DB{kind: kind, path: path, remote: isRemote(whole)}
	// Without a write-ahead log, "normal" would let a power cut damage the file.
	synchronous := map[bool]string{false: "normal", true: "full"}[kind.Durable || db.remote]
	address := url.URL{
		Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(whole), "/"),
		RawQuery: "mode=rw&_txlock=immediate&_pragma=busy_timeout(30000)&_pragma=synchronous(" + synchronous + ")",
	}
	if strings.HasPrefix(whole, `\\`) {
		address.Path = "/" + address.Path // a Windows share keeps both of its slashes
	}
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
	case tables > 0 && application != db.kind.ApplicationID:
		return fmt.Errorf("%s is not %s; move it away, or use another folder", db.path, db.kind.Name)
	case version > db.kind.latest():
		return fmt.Errorf("%s has schema version %d; use a newer pachost", db.path, version)
	}
	if err := db.setJournal(create); err != nil {
		return err
	}
	if tables > 0 && version == db.kind.latest() {
		return nil
	}
	return db.Write(db.kind.migrate)
}

func (k Kind) latest() int { return k.Version + len(k.Migrations) }

// migrate takes an empty file, or one of an older version, to the latest.
func (k Kind) migrate(tx *sql.Tx) error {
	var version int
	if err := tx.QueryRow(`PRAGMA user_version`).Scan(&version); err != nil { // another process may have been quicker
		return err
	}
	steps := append([]string{k.Schema}, k.Migrations...)[max(0, version-k.Version+1):]
	_, err := tx.Exec(fmt.Sprintf("%s\nPRAGMA application_id = %d; PRAGMA user_version = %d;",
		strings.Join(steps, "\n"), k.ApplicationID, k.latest()))
	return err
}

// setJournal chooses a write-ahead log, except on a network file system. The log's index is memory that all who use the file
// must share, which two machines cannot; a rollback journal needs only locks.
func (db *DB) setJournal(writer bool) error {
	if !db.remote {
		if writer {
			return db.Maintain(`PRAGMA journal_mode = wal`)
		}
		return nil
	}
	// A reader tries too, or a file that it held open could not be changed over for a writer.
	if err := db.Maintain(`PRAGMA journal_mode = delete`); err != nil && writer {
		return fmt.Errorf("%w; it is on a network file system, where SQLite's write-ahead log is unsafe, and that cannot be turned off "+
			"while another program has the file open. Close that program, or use a folder on a local disk", err)
	}
	return nil
}

// Write makes all of a change or none of it. The change must read through its transaction: on a network file system, any
// other reader may have to wait for it.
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
	switch failure.Code() {
	case sqlite3.SQLITE_IOERR_LOCK, sqlite3.SQLITE_IOERR_RDLOCK, sqlite3.SQLITE_IOERR_CHECKRESERVEDLOCK:
		return fmt.Errorf("cannot lock %s (%w): its file system has no working locks, as some network ones do not; "+
			"use a folder on a local disk", db.path, err)
	}
	switch failure.Code() & 0xff {
	case sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR:
		return fmt.Errorf("cannot write to %s: the disk is full, over its quota or failing (%w). %s", db.path, err, db.kind.AfterFullDisk)
	case sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_CORRUPT:
		return fmt.Errorf("%s is damaged, or is not %s (%w); move it away to start again", db.path, db.kind.Name, err)
	}
	return fmt.Errorf("%s: %w", db.path, err)
}
