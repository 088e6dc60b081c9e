package course

import (
	"context"
	"database/sql"
	"errors"
	"time"

	"github.com/pachost/pachost/host/internal/store"
	"github.com/pachost/pachost/host/tournament"
)

// longestSleep bounds how late a run can be after the machine has slept or its clock has been set. It is also the pause
// before a failed run is tried again.
const longestSleep = time.Minute

// NextRun is when the schedule next comes round, which is in the past if a run has been missed.
func (c *Contest) NextRun() (time.Time, error) {
	var last time.Time
	err := c.db.QueryRow(`SELECT value FROM facts WHERE name = 'scheduled'`).Scan(c.time(&last))
	return c.Schedule.Next(last), c.db.Explain(err)
}

// RunNights plays each night when it is due or asked for, until ctx is done.
func (c *Contest) RunNights(ctx context.Context) {
	for ctx.Err() == nil {
		sleep := longestSleep
		if err := c.CatchUp(ctx); err != nil && ctx.Err() == nil {
			c.Log.Error("the run failed, and will be tried again", "error", err)
		} else if next, err := c.NextRun(); err == nil {
			sleep = min(sleep, next.Sub(c.Now()))
		}
		select {
		case <-ctx.Done():
		case <-c.wake:
		case <-time.After(sleep):
		}
	}
}

// CatchUp finishes a night that has begun, and then plays one more if the schedule has come round since it last did,
// however many times. Only one goroutine may call it.
func (c *Contest) CatchUp(ctx context.Context) error {
	if err := c.playUnfinished(ctx); err != nil {
		return err
	}
	next, err := c.NextRun()
	if err != nil {
		return err
	}
	if !next.After(c.Now()) {
		c.arriving.Lock()
		err := c.db.Write(func(tx *sql.Tx) error {
			if err := c.begin(tx); errors.Is(err, errTooFew) || errors.Is(err, errRunning) {
				c.Log.Info("the scheduled run is left out", "reason", err.Error())
			} else if err != nil {
				return err
			}
			return exec(tx, `UPDATE facts SET value = ? WHERE name = 'scheduled'`, c.Now().Unix())
		})
		c.arriving.Unlock()
		if err = errors.Join(err, c.playUnfinished(ctx)); err != nil {
			return err
		}
	}
	return c.prune()
}

var (
	errRunning = refuse(Conflict, "A tournament is being played already.")
	errTooFew  = refuse(Conflict, "There are too few teams for a tournament. In the staff-only format, that includes a staff team.")
)

// StartNow begins a night, which [Contest.RunNights] then plays.
func (c *Contest) StartNow() error {
	c.arriving.Lock()
	defer c.arriving.Unlock()
	err := c.act("Started a tournament", c.begin)
	select {
	case c.wake <- struct{}{}:
	default:
	}
	return err
}

// begin makes a night of the entries as they stand.
func (c *Contest) begin(tx *sql.Tx) error {
	var unfinished, teams, staff int
	err := tx.QueryRow(`SELECT (SELECT count(*) FROM nights WHERE NOT finished), count(*), coalesce(sum(staff), 0) `+mayPlay).
		Scan(&unfinished, &teams, &staff)
	switch {
	case err != nil:
		return err
	case unfinished > 0:
		return errRunning
	case !c.isEnough(teams-staff, staff+len(c.Tournament.Entrants)):
		return errTooFew
	}
	var night int64
	if err := tx.QueryRow(`INSERT INTO nights (started, last_upload) SELECT ?, coalesce(max(id), 0) FROM versions RETURNING id`,
		c.Now().Unix()).Scan(&night); err != nil {
		return err
	}
	return c.enter(tx, night, 0)
}

// enter puts a team in a night as it stands now, partners included; or with 0, every team.
func (c *Contest) enter(tx *sql.Tx, night, team int64) error {
	return exec(tx, `INSERT OR REPLACE INTO entries (night, name, typed_name, team, staff, version, partners)
		SELECT ?, name, typed_name, t.id, staff, v.id, partners FROM teams t `+c.joinEntries()+`
		WHERE v.id IS NOT NULL AND NOT disqualified AND ? IN (0, t.id)`, night, team)
}

func (c *Contest) isEnough(students, staff int) bool {
	if c.Tournament.Format == tournament.StaffOnly {
		return students > 0 && staff > 0
	}
	return students+staff >= c.Game.Ruleset.MinSeats
}

// prune removes the replays of old nights, but never the final's. A void night uses up none of those that are kept.
func (c *Contest) prune() error {
	nights, err := c.Nights()
	if err != nil || c.KeepReplays == 0 {
		return err
	}
	kept := 0
	for _, night := range nights {
		if kept < c.KeepReplays {
			if night.Counts() {
				kept++
			}
		} else if night.HasResults() && !night.Final && !night.Pruned {
			if err := c.removeReplays(night.ID); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *Contest) removeReplays(night int64) error {
	db, err := store.Create(c.nightDir(night))
	if err != nil {
		return err
	}
	if err := errors.Join(db.Prune(), db.Close()); err != nil {
		return err
	}
	c.Log.Info("old replays removed", "night", night)
	return c.change(`UPDATE nights SET pruned = 1 WHERE id = ?`, night)
}
