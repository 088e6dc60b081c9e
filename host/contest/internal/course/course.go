// Package course keeps a term's contest: teams and their uploads, a tournament each night, and prizes. Package web puts it on
// the network.
//
// Its folder holds contest.db, and under nights/ a tournament's store for each night.
package course

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/gofrs/flock"
	"github.com/robfig/cron/v3"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/check"
	"github.com/pachost/pachost/host/internal/database"
	"github.com/pachost/pachost/host/tournament"
)

// ErrNotFound is the error for a team, a night, an upload or a token that is not there.
var ErrNotFound = database.ErrNotFound

// Settings describe a contest.
type Settings struct {
	Dir, Title, JoinCode string
	// Tournament is played each night, always from a fresh seed and in child processes. Its entrants are staff teams.
	Tournament tournament.Settings
	Schedule   cron.Schedule
	Zone       *time.Location
	// Deadline, unless it is zero, closes uploads.
	Deadline time.Time
	// PrivateLogs shows what a bot wrote only to its own team and the instructor.
	PrivateLogs bool
	// KeepReplays is how many of the latest nights keep their replays, beside the final. 0 keeps all.
	KeepReplays int
	Prizes      Prizes

	// CheckBot checks an upload, as [check.Quick] does, and Checkers is how many it checks at once.
	CheckBot func(context.Context, host.Match, host.Bot) (check.Report, error)
	Checkers int
	// Run plays a night, as [tournament.Run] does. It is given the night's folder and Progress, and adds the other options.
	Run func(context.Context, tournament.Settings, tournament.Options) (tournament.Report, error)
	Now func() time.Time
	Log *slog.Logger
}

// A Contest is safe for concurrent use.
type Contest struct {
	Settings
	// ID differs from contest to contest, even for a copy of the folder. It is no secret.
	ID   string
	Game host.Game

	db       *database.DB
	lock     *flock.Flock
	wake     chan struct{}
	queue    *checkQueue
	cutoff   int64        // see findCutoff
	arriving sync.RWMutex // held for reading from an upload's arrival until it is stored, so that no night begins in between

	sitesMutex sync.Mutex
	sites      map[int64]*nightSite

	mutex    sync.Mutex          // for what follows
	games    tournament.Progress // of the night that is being played
	stopPlay context.CancelFunc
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
	Invalid   Reason = iota // the request can be corrected
	Forbidden               // not for this caller
	Conflict                // not as things stand
)

func refuse(reason Reason, format string, args ...any) error {
	return &Refusal{reason, fmt.Sprintf(format, args...)}
}

// Open takes a contest's folder for this process, makes it if need be, and starts to check the uploads that are waiting. A
// mistake in the tournament's settings is a [*host.SettingError].
func Open(settings Settings) (*Contest, error) {
	c := &Contest{
		Settings: settings, lock: flock.New(filepath.Join(settings.Dir, "contest.lock")),
		wake: make(chan struct{}, 1), queue: newCheckQueue(), sites: map[int64]*nightSite{}, stopPlay: func() {},
	}
	c.Tournament.Seed = nil
	if match := &c.Tournament.Match; match.Isolation == "" || match.Isolation == host.NoIsolation {
		match.Isolation = host.ProcessIsolation
	}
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
	if err := c.load(); err != nil {
		return nil, errors.Join(err, c.Close())
	}
	return c, nil
}

func (c *Contest) load() (err error) {
	if c.db, err = database.Create(filepath.Join(c.Dir, databaseFile), kind); err != nil {
		return err
	}
	if err := c.change(`INSERT OR IGNORE INTO facts VALUES ('scheduled', ?)`, c.Now().Unix()); err != nil {
		return err
	}
	if err := c.change(`UPDATE teams SET token_state = ? WHERE token_state = ?`, tokenLost, tokenHeld); err != nil {
		return err
	}
	id, idErr := value[string](c, `SELECT value FROM facts WHERE name = 'id'`)
	folder, folderErr := filepath.Abs(c.Dir)
	if err := errors.Join(idErr, folderErr, c.findCutoff(), c.rateOldNights()); err != nil {
		return err
	}
	c.ID = fmt.Sprintf("%.4x", hashOf(id+folder))
	return c.startChecks()
}

// nameStaff checks the tournament's settings, with placeholders for the teams to come, and gives the staff their names.
func (c *Contest) nameStaff() error {
	trial := c.Tournament
	if trial.Format == tournament.StaffOnly && len(trial.Entrants) == 0 { // the staff may yet be entered on the site
		trial.Format = ""
	}
	game, _ := host.FindGame(trial.Match.Ruleset) // Resolve refuses a wrong name
	for i := range max(2, game.Ruleset.MinSeats) {
		trial.Entrants = append(trial.Entrants, tournament.Entrant{Name: fmt.Sprint("Team", i), Problem: "a placeholder"})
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
	c.Game, err = host.FindGame(checked.Match.Ruleset)
	return err
}

// Close stops the checks, which the next Open takes up again, and gives up the folder. Nothing else may be running.
func (c *Contest) Close() (err error) {
	c.queue.close()
	for _, night := range c.sites {
		err = errors.Join(err, night.db.Close())
	}
	if c.db != nil {
		err = errors.Join(err, c.db.Close())
	}
	return errors.Join(err, c.lock.Unlock())
}
