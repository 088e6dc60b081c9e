package database

import (
	"database/sql"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/sync/errgroup"
)

var notes = Kind{Name: "a file of notes", ApplicationID: 7, Version: 1, Schema: `CREATE TABLE notes (text);`}

func open(t *testing.T, how func(string, Kind) (*DB, error), path string, kind Kind) *DB {
	t.Helper()
	db, err := how(path, kind)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { db.Close() })
	return db
}

func expect(t *testing.T, db *DB, query, want string) {
	t.Helper()
	var got string
	if err := db.QueryRow(query).Scan(&got); err != nil || got != want {
		t.Errorf("%s: got %q and %v, want %q", query, got, err, want)
	}
}

func addNote(db *DB) error {
	return db.Write(func(tx *sql.Tx) error {
		_, err := tx.Exec(`INSERT INTO notes (text) VALUES ('kept')`)
		return err
	})
}

func pretendRemote(t *testing.T, remote bool) {
	isRemote = func(string) bool { return remote }
	t.Cleanup(func() { isRemote = onNetwork })
}

func TestMigrationsAreAllOrNothing(t *testing.T) {
	path := filepath.Join(t.TempDir(), "notes.db")
	old := open(t, Create, path, notes)
	if err := addNote(old); err != nil {
		t.Fatal(err)
	}
	newer := notes
	newer.Migrations = []string{`ALTER TABLE notes ADD mark DEFAULT 5;`, `UPDATE nothing SET mark = 6;`}
	if _, err := Create(path, newer); err == nil {
		t.Fatal("a migration that fails was taken")
	}
	expect(t, old, `PRAGMA user_version`, "1")
	newer.Migrations[1] = `UPDATE notes SET mark = mark + 1;`
	for range 2 {
		expect(t, open(t, Create, path, newer), `SELECT text || mark FROM notes`, "kept6")
	}
	expect(t, open(t, Create, path+"2", newer), `SELECT count(mark) || user_version FROM pragma_user_version LEFT JOIN notes`, "03")
	if _, err := Open(path, notes); err == nil || !strings.Contains(err.Error(), "use a newer pachost") {
		t.Errorf("an older program got %v", err)
	}
}

func TestNoWriteAheadLogOnANetwork(t *testing.T) {
	path := filepath.Join(t.TempDir(), "notes.db")
	pretendRemote(t, false)
	local := open(t, Create, path, notes)
	if err := addNote(local); err != nil {
		t.Fatal(err)
	}
	expect(t, local, `PRAGMA journal_mode`, "wal")

	pretendRemote(t, true)
	if _, err := Create(path, notes); err == nil || !strings.Contains(err.Error(), "network file system") {
		t.Errorf("while the log is in use, a writer got %v", err)
	}
	local.Close()
	reader, writer := open(t, Open, path, notes), open(t, Create, path, notes)
	var users errgroup.Group
	for range 8 {
		users.Go(func() error { return addNote(writer) })
		users.Go(func() error { return reader.QueryRow(`SELECT count(*) FROM notes`).Scan(new(int)) })
	}
	if err := users.Wait(); err != nil {
		t.Fatal(err)
	}
	expect(t, writer, `SELECT journal_mode || synchronous FROM pragma_journal_mode, pragma_synchronous`, "delete2")
	expect(t, reader, `SELECT count(*) FROM notes`, "9")
	if files, _ := os.ReadDir(filepath.Dir(path)); len(files) != 1 {
		t.Errorf("the folder holds %v", files)
	}
}
