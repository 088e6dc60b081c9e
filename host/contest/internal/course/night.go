package course

import (
	"context"
	"database/sql"
	"errors"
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
	// Problem says why the night could not be played.
	Problem string
	Teams   int
	Leaders string // the names of those ranked first
}

// HasResults reports whether the night has been played to its end.
func (n Night) HasResults() bool { return !n.Finished.IsZero() && n.Problem == "" }

func (c *Contest) nights(condition string, args ...any) ([]Night, error) {
	columns := func(n *Night) []any {
		return []any{&n.ID, c.time(&n.Started), c.time(&n.Finished), &n.Final, &n.Pruned, &n.Problem, &n.Teams, &n.Leaders}
	}
	return list(c, columns, `SELECT id, started, finished, final, pruned, problem, (SELECT count(*) FROM entries WHERE night = id),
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

// MarkFinal makes a night the one final, or with 0 none.
func (c *Contest) MarkFinal(id int64) error {
	if _, err := first(c.nights(`WHERE id = ? AND problem = ''`, id)); err != nil && id != 0 {
		return err
	}
	return c.change(`UPDATE nights SET final = (id = ?)`, id)
}

func (c *Contest) nightDir(id int64) string {
	return filepath.Join(c.Dir, nightsFolder, strconv.FormatInt(id, 10))
}

func (c *Contest) withStore(night int64, use func(*store.Store) error) error {
	db, err := store.Create(c.nightDir(night))
	if err != nil {
		return err
	}
	return errors.Join(use(db), db.Close())
}

func (c *Contest) playUnfinished(ctx context.Context) error {
	night, err := first(c.nights(`WHERE NOT finished`))
	if errors.Is(err, ErrNotFound) {
		return nil
	} else if err != nil {
		return err
	}
	settings := c.Tournament
	entrants, err := list(c, func(e *tournament.Entrant) []any { return []any{&e.Name, &e.Staff, &e.Bot.File, &e.Bot.Source} },
		`SELECT name, staff, file, source FROM entries JOIN versions ON id = version WHERE night = ?`, night.ID)
	if err != nil {
		return err
	}
	entrants = slices.DeleteFunc(entrants, func(e tournament.Entrant) bool { return c.isConfiguredStaff(e.Name) })
	settings.Entrants = append(entrants, settings.Entrants...)
	if _, err := settings.Resolve(); err != nil { // such as more teams than the game has seats, which no second try would put right
		c.Log.Error("the night cannot be played", "night", night.ID, "error", err)
		return c.change(`UPDATE nights SET finished = ?, problem = ? WHERE id = ?`, c.Now().Unix(), err.Error(), night.ID)
	}
	defer c.setProgress(tournament.Progress{})
	c.Log.Info("playing", "night", night.ID, "teams", len(settings.Entrants))
	report, err := c.Run(ctx, settings, tournament.Options{Dir: c.nightDir(night.ID), Progress: c.setProgress})
	if err != nil {
		return err
	}
	return c.withStore(night.ID, func(db *store.Store) error {
		summary, err := db.Summary()
		if err == nil {
			err = c.db.Write(func(tx *sql.Tx) error { return c.finish(tx, night.ID, summary) })
		}
		if err == nil {
			c.Log.Info("finished", "night", night.ID, "played", report.Played, "reused", report.Reused)
		}
		return err
	})
}

// finish keeps what the rank charts and the prizes need, so that they open no store.
func (c *Contest) finish(tx *sql.Tx, night int64, summary store.Summary) error {
	for place, standing := range summary.Standings {
		_, err := tx.Exec(`INSERT INTO entries (night, name, staff, rank, loaded, beaten) VALUES (?, ?, ?, ?, ?, ?)
			ON CONFLICT DO UPDATE SET rank = excluded.rank, loaded = excluded.loaded, beaten = excluded.beaten`,
			night, standing.Team, standing.Staff, standing.Rank, standing.Problem == "", asJSON(staffBeaten(summary, place)))
		if err != nil {
			return err
		}
	}
	_, err := tx.Exec(`UPDATE nights SET finished = ? WHERE id = ?`, c.Now().Unix(), night)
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
