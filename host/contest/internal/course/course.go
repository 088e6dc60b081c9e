// Package course keeps a term's contest: teams and their submissions, a tournament each night, and prizes. Package web
// puts it on the network.
//
// Its folder holds contest.db, and under nights/ a tournament's store for each night.
package course

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"time"

	"github.com/gofrs/flock"
	"github.com/robfig/cron/v3"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/database"
	"github.com/pachost/pachost/host/tournament"
)

const databaseFile = "contest.db"

// Times are seconds since 1970. A team without a name has withdrawn. Entries are the teams as a night found them.
const schema = `
CREATE TABLE facts (name TEXT PRIMARY KEY, value NOT NULL);
CREATE TABLE teams (id INTEGER PRIMARY KEY, name TEXT UNIQUE COLLATE NOCASE, staff INTEGER NOT NULL,
	partners TEXT NOT NULL, token BLOB NOT NULL, disqualified INTEGER NOT NULL DEFAULT 0, version INTEGER);
CREATE TABLE versions (id INTEGER PRIMARY KEY, team INTEGER NOT NULL, submitted INTEGER NOT NULL,
	bytes INTEGER NOT NULL, report TEXT NOT NULL, file TEXT NOT NULL, source TEXT NOT NULL);
CREATE INDEX versions_of_team ON versions (team);
CREATE TABLE nights (id INTEGER PRIMARY KEY, started INTEGER NOT NULL, finished INTEGER NOT NULL DEFAULT 0,
	final INTEGER NOT NULL DEFAULT 0, pruned INTEGER NOT NULL DEFAULT 0, problem TEXT NOT NULL DEFAULT '');
CREATE TABLE entries (night INTEGER, name TEXT, team INTEGER, staff INTEGER NOT NULL, version INTEGER,
	rank INTEGER, loaded INTEGER, beaten TEXT, PRIMARY KEY (night, name));
CREATE INDEX entries_of_team ON entries (team);`

var kind = database.Kind{
	Name: "a contest's database", ApplicationID: 0x70616363, Version: 1, Schema: schema, Durable: true, // the id spells "pacc"
	AfterFullDisk: "All that has been acknowledged is safe; make room, and try again",
}

// ErrNotFound is the error for a team, a night or a token that is not there.
var ErrNotFound = database.ErrNotFound

// Settings describe a contest.
type Settings struct {
	Dir, Title, JoinCode string
	// Tournament is played each night, always from a fresh seed and in child processes. Its entrants are staff teams.
	Tournament tournament.Settings
	Schedule   cron.Schedule
	Zone       *time.Location
	// PrivateLogs shows what a bot wrote only to its own team and the instructor.
	PrivateLogs bool
	// KeepReplays is how many of the latest nights keep their replays, beside the final. 0 keeps all.
	KeepReplays int
	Prizes      Prizes

	// Run plays a night, as [tournament.Run] does. It is given the night's folder and Progress, and adds the other options.
	Run func(context.Context, tournament.Settings, tournament.Options) (tournament.Report, error)
	Now func() time.Time
	Log *slog.Logger
}

// A Contest is safe for concurrent use.
type Contest struct {
	Settings
	ruleset engine.Ruleset
	db      *database.DB
	lock    *flock.Flock
	wake    chan struct{}
	gate    checkGate
	mutex   sync.Mutex // for what follows
	sites   map[int64]*nightSite
	games   tournament.Progress // of the night that is being played
}

// A Refusal turns down a request, in words for whoever made it.
type Refusal struct {
	Reason  Reason
	Message string
}

func (r *Refusal) Error() string { return r.Message }

// A Reason is a kind of [Refusal].
type Reason int

// The reasons.
const (
	Invalid   Reason = iota // the request can be mended
	Forbidden               // not for this caller
	Conflict                // not as things stand
	Busy                    // not just now
)

func refuse(reason Reason, format string, args ...any) error {
	return &Refusal{reason, fmt.Sprintf(format, args...)}
}

// Open takes a contest's folder for this process, and makes it if need be. A mistake in the tournament's settings is a
// [*host.SettingError].
func Open(settings Settings) (*Contest, error) {
	c := &Contest{
		Settings: settings, lock: flock.New(filepath.Join(settings.Dir, "contest.lock")),
		wake: make(chan struct{}, 1), gate: newCheckGate(runtime.GOMAXPROCS(0)), sites: map[int64]*nightSite{},
	}
	c.Tournament.Seed, c.Tournament.Match.Isolation = nil, host.ProcessIsolation
	if err := c.nameStaff(); err != nil {
		return nil, err
	}
	if err := os.MkdirAll(c.Dir, 0o700); err != nil {
		return nil, fmt.Errorf("cannot make the contest's folder: %w", err)
	}
	if locked, err := c.lock.TryLock(); err != nil {
		return nil, fmt.Errorf("cannot lock the contest's folder: %w", err)
	} else if !locked {
		return nil, fmt.Errorf("%s: another server is using this folder; stop it first", c.Dir)
	}
	var err error
	if c.db, err = database.Create(filepath.Join(c.Dir, databaseFile), kind); err == nil {
		err = c.change(`INSERT OR IGNORE INTO facts VALUES ('scheduled', ?)`, c.Now().Unix())
	}
	if err != nil {
		return nil, errors.Join(err, c.Close())
	}
	return c, nil
}

// nameStaff checks the tournament's settings, with stand-ins for the teams to come, and gives the staff their names.
func (c *Contest) nameStaff() error {
	trial := c.Tournament
	if trial.Format == tournament.StaffOnly && len(trial.Entrants) == 0 { // the staff may yet be entered on the site
		trial.Format = ""
	}
	for _, name := range []string{"A", "B"} {
		trial.Entrants = append(trial.Entrants, tournament.Entrant{Name: name, Problem: "a stand-in"})
	}
	checked, err := trial.Resolve()
	if err != nil {
		return err
	}
	c.Tournament.Match.Ruleset, c.Tournament.Entrants = checked.Match.Ruleset, nil
	for _, entrant := range checked.Entrants {
		if entrant.Staff {
			c.Tournament.Entrants = append(c.Tournament.Entrants, entrant)
		}
	}
	c.ruleset, err = host.FindRuleset(checked.Match.Ruleset)
	return err
}

// Close gives up the folder. Nothing else may be running.
func (c *Contest) Close() (err error) {
	for _, night := range c.sites {
		err = errors.Join(err, night.db.Close())
	}
	if c.db != nil {
		err = errors.Join(err, c.db.Close())
	}
	return errors.Join(err, c.lock.Unlock())
}

func (c *Contest) change(statement string, args ...any) error {
	return c.db.Write(func(tx *sql.Tx) error {
		_, err := tx.Exec(statement, args...)
		return err
	})
}

// list reads each row of a query into the fields that columns names.
func list[T any](c *Contest, columns func(*T) []any, query string, args ...any) (items []T, err error) {
	rows, err := c.db.Query(query, args...)
	if err != nil {
		return nil, c.db.Explain(err)
	}
	defer rows.Close()
	for rows.Next() {
		var item T
		if err := rows.Scan(columns(&item)...); err != nil {
			return nil, c.db.Explain(err)
		}
		items = append(items, item)
	}
	return items, c.db.Explain(rows.Err())
}

// first is the first of a list, or [ErrNotFound].
func first[T any](items []T, err error) (item T, _ error) {
	if err == nil && len(items) == 0 {
		err = ErrNotFound
	}
	if err != nil {
		return item, err
	}
	return items[0], nil
}
