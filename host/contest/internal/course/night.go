package course

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/pachost/pachost/host/internal/store"
	"github.com/pachost/pachost/host/tournament"
)

const nightsFolder = "nights"

// A Night is one tournament.
type Night struct {
	ID                int64
	Started, Finished time.Time // the second is zero until it has
	Final, Pruned     bool
	// Void is set if the night counts for nothing.
	Void bool
	// Problem says why the night could not be played.
	Problem string
	Teams   int
	Leaders string // the names of those ranked first
}

// HasResults reports whether the night has been played to its end.
func (n Night) HasResults() bool { return !n.Finished.IsZero() && n.Problem == "" }

// Counts reports whether the night has results that are not void.
func (n Night) Counts() bool { return n.HasResults() && !n.Void }

func (n Night) String() string { return fmt.Sprintf("night %d (%s)", n.ID, n.Started.Format(longTime)) }

func (c *Contest) nights(condition string, args ...any) ([]Night, error) {
	columns := func(n *Night) []any {
		return []any{&n.ID, c.time(&n.Started), c.time(&n.Finished), &n.Final, &n.Pruned, &n.Void, &n.Problem, &n.Teams, &n.Leaders}
	}
	return list(c, columns, `SELECT id, started, finished, final, pruned, void, problem, (SELECT count(*) FROM entries WHERE night = id),
		(SELECT coalesce(group_concat(name, ', '), '') FROM entries WHERE night = id AND rank = 1) FROM nights `+condition, args...)
}

// Nights lists them all, the latest first.
func (c *Contest) Nights() ([]Night, error) { return c.nights(`ORDER BY id DESC`) }

// Progress counts the games of the night that is being played.
func (c *Contest) Progress() tournament.Progress {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.games
}

func (c *Contest) setProgress(games tournament.Progress) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.games = games
}

func (c *Contest) nightDir(id int64) string {
	return filepath.Join(c.Dir, nightsFolder, strconv.FormatInt(id, 10))
}

// playUnfinished plays the night that has begun, if there is one, until it ends or the instructor stops it.
func (c *Contest) playUnfinished(ctx context.Context) error {
	stoppable, stop := context.WithCancel(ctx)
	defer stop()
	c.mutex.Lock()
	c.stopPlay = stop
	night, err := first(c.nights(`WHERE NOT finished`))
	if c.mutex.Unlock(); errors.Is(err, ErrNotFound) {
		return nil
	} else if err != nil {
		return err
	}
	if err = c.play(stoppable, night.ID); stoppable.Err() != nil && ctx.Err() == nil {
		return nil
	}
	return err
}

func (c *Contest) play(ctx context.Context, night int64) error {
	entrants, err := c.entrants(ctx, night)
	if err != nil {
		return err
	}
	settings := c.Tournament
	settings.Entrants = append(entrants, settings.Entrants...)
	if _, err := settings.Resolve(); err != nil { // such as more teams than the game has seats, which no second try would put right
		c.Log.Error("the night cannot be played", "night", night, "error", err)
		return c.db.Write(func(tx *sql.Tx) error { return c.abandon(tx, night, err.Error()) })
	}
	defer c.setProgress(tournament.Progress{})
	c.Log.Info("playing", "night", night, "teams", len(settings.Entrants))
	report, err := c.Run(ctx, settings, tournament.Options{Dir: c.nightDir(night), Progress: c.setProgress})
	if err == nil {
		err = c.copyStandings(night)
	}
	if err == nil {
		c.Log.Info("finished", "night", night, "played", report.Played, "reused", report.Reused)
	}
	return err
}

// entrants gives the site's teams in a night, once all uploads that arrived before it began have been checked.
func (c *Contest) entrants(ctx context.Context, night int64) (_ []tournament.Entrant, err error) {
	if ended := c.queue.await(ctx, func() (done bool) {
		done, err = value[bool](c, `SELECT NOT EXISTS (SELECT 1 FROM versions v WHERE passed IS NULL AND v.id <= last_upload)
			FROM nights WHERE id = ?`, night)
		return done || err != nil
	}); ended != nil || err != nil {
		return nil, errors.Join(ended, err)
	}
	entrants, err := list(c, func(e *tournament.Entrant) []any {
		return []any{&e.Name, &e.DisplayName, &e.Staff, &e.Bot.File, &e.Bot.Source, (*[]byte)(&e.Bot.Learned), jsonColumn{&e.Partners}}
	}, `SELECT name, iif(typed_name = name, '', typed_name), staff, file, source, learned, partners
		FROM entries JOIN sources USING (version) JOIN versions ON id = version WHERE night = ?`, night)
	return slices.DeleteFunc(entrants, func(e tournament.Entrant) bool { return c.isConfiguredStaff(e.Name) }), err
}

// abandon ends a night without results.
func (c *Contest) abandon(tx *sql.Tx, night int64, problem string) error {
	return exec(tx, `UPDATE nights SET finished = ?, problem = ? WHERE id = ?`, c.Now().Unix(), problem, night)
}

// copyStandings finishes a night. It keeps what the plots and the prizes need, so that they open no store.
func (c *Contest) copyStandings(night int64) error {
	db, err := store.Open(c.nightDir(night))
	if err != nil {
		return err
	}
	summary, err := db.Summary()
	if err = errors.Join(err, db.Close()); err != nil {
		return err
	}
	return c.db.Write(func(tx *sql.Tx) error {
		for place, s := range summary.Standings {
			if err := exec(tx, `INSERT INTO entries (night, name, staff, rank, loaded, beaten, rating, rating_error)
				VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8) ON CONFLICT DO UPDATE SET rank = ?4, loaded = ?5, beaten = ?6, rating = ?7, rating_error = ?8`,
				night, s.Team, s.Staff, s.Rank, s.Problem == "", asJSON(staffBeaten(summary, place)), s.Rating, s.RatingError); err != nil {
				return err
			}
		}
		return exec(tx, `UPDATE nights SET rated = 1, finished = iif(finished, finished, ?) WHERE id = ?`, c.Now().Unix(), night)
	})
}

// rateOldNights adds ratings to the nights that were finished without them. One whose store is gone goes on without.
func (c *Contest) rateOldNights() error {
	nights, err := values[int64](c, `SELECT id FROM nights WHERE finished AND problem = '' AND NOT rated`)
	for _, night := range nights {
		if err := c.copyStandings(night); err != nil {
			c.Log.Warn("an old night cannot be given ratings", "night", night, "error", err)
		}
	}
	return err
}

// staffBeaten names the staff teams against which a team won more games than it lost; or, in a game that is not played in
// pairs, those that it ranked above.
func staffBeaten(summary store.Summary, place int) (names []string) {
	for other, staff := range summary.Standings {
		beaten := summary.Standings[place].Rank < staff.Rank
		if summary.Format.Paired() {
			beaten = summary.Grid[place][other].Wins > summary.Grid[place][other].Losses
		}
		if staff.Staff && staff.Problem == "" && beaten {
			names = append(names, staff.Team)
		}
	}
	return names
}
