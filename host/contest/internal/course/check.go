package course

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"time"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/check"
)

const (
	// longestCheck is far above what the default limits allow, so that a busy machine fails no upload.
	longestCheck = 30 * time.Minute
	// A check that the server could not carry out is tried again after a pause, which doubles each time.
	checkTries = 4
	firstPause = 250 * time.Millisecond
	// writePause is the wait before a check is done again whose report could not be stored.
	writePause = 10 * time.Second
)

// startChecks takes up the uploads that were waiting when the contest was last closed.
func (c *Contest) startChecks() error {
	teams, err := values[int64](c, `SELECT team FROM versions WHERE passed IS NULL ORDER BY id`)
	if err != nil {
		return err
	}
	for _, team := range teams {
		c.queue.add(team)
	}
	c.queue.start(c.Checkers, func(ctx context.Context, team int64) {
		if err := c.checkOldest(ctx, team); err != nil && ctx.Err() == nil {
			c.Log.Error("a check cannot be recorded, and will be done again", "team", team, "error", err)
			pause(ctx, writePause)
			c.queue.add(team)
		}
	})
	return nil
}

func pause(ctx context.Context, duration time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(duration):
	}
}

// checkOldest checks the first of a team's uploads that is waiting.
func (c *Contest) checkOldest(ctx context.Context, team int64) error {
	type waiting struct {
		id     int64
		bot    host.Bot
		report check.Report // has the notes made on arrival
	}
	upload, err := first(list(c, func(w *waiting) []any {
		return []any{&w.id, &w.bot.File, &w.bot.Source, (*[]byte)(&w.bot.Learned), jsonColumn{&w.report}}
	}, `SELECT id, own_file, source, learned, report FROM versions JOIN sources ON version = id
		WHERE id = (SELECT min(id) FROM versions WHERE team = ? AND passed IS NULL)`, team))
	if errors.Is(err, ErrNotFound) { // the team has withdrawn
		return nil
	} else if err != nil {
		return err
	}
	report := c.check(ctx, upload.bot)
	if ctx.Err() != nil {
		return ctx.Err()
	}
	report.Notes = append(report.Notes, upload.report.Notes...)
	if err := c.db.Write(func(tx *sql.Tx) error { return c.record(tx, team, upload.id, report) }); err != nil {
		return err
	}
	c.Log.Info("submission", "upload", upload.id, "team", team, "accepted", report.OK)
	return nil
}

// check always ends in a report, since a night may be waiting for it.
func (c *Contest) check(ctx context.Context, bot host.Bot) check.Report {
	limited, cancel := context.WithTimeout(ctx, longestCheck)
	defer cancel()
	match := c.Tournament.Match
	match.Seed = 1 // that of pachost check
	mistake := "The server could not check " + bot.File + ". Tell your instructor; the reason is in the server's log."
	for try := range checkTries {
		report, err := c.CheckBot(limited, match, bot)
		if err == nil {
			return report
		} else if limited.Err() != nil {
			mistake = fmt.Sprintf("The check of %s took more than %.0f minutes.", bot.File, longestCheck.Minutes())
			break
		}
		c.Log.Error("a check could not be carried out", "error", err)
		pause(limited, firstPause<<try)
	}
	return check.Report{Games: []check.Game{}, Mistakes: []string{mistake}, Notes: []string{}}
}

// record ends a version's wait. One that passes becomes the team's entry, also in a night that began after it arrived.
func (c *Contest) record(tx *sql.Tx, team, version int64, report check.Report) error {
	err := tx.QueryRow(`UPDATE versions SET passed = ?, report = ? WHERE id = ? AND passed IS NULL RETURNING id`,
		report.OK, asJSON(report), version).Scan(&version)
	switch {
	case errors.Is(err, sql.ErrNoRows): // the team has withdrawn meanwhile
		return nil
	case err != nil:
		return err
	case !report.OK:
		return dropUnclaimed(tx, team)
	}
	if err := exec(tx, `UPDATE versions SET formerly = t.name FROM teams t
		WHERE versions.id = ? AND t.id = team AND t.name != new_name COLLATE BINARY`, version); err != nil {
		return err
	}
	if err := exec(tx, `UPDATE teams SET version = v.id, name = coalesce(new_name, name), typed_name = coalesce(new_typed_name, typed_name),
		partners = coalesce(new_partners, partners) FROM versions v WHERE v.id = ? AND teams.id = team`, version); err != nil {
		return err
	}
	var night int64
	err = tx.QueryRow(`SELECT id FROM nights WHERE NOT finished AND last_upload >= ?`, version).Scan(&night)
	if errors.Is(err, sql.ErrNoRows) {
		return nil
	} else if err != nil {
		return err
	}
	if err := exec(tx, `DELETE FROM entries WHERE night = ? AND team = ?`, night, team); err != nil {
		return err
	}
	return c.enter(tx, night, team)
}

// dropUnclaimed removes a team whose token was never given, once all its uploads have failed. Their reports stay, for a client
// that is waiting.
func dropUnclaimed(tx *sql.Tx, team int64) error {
	err := tx.QueryRow(`DELETE FROM teams WHERE id = ?1 AND token_state != ?2
		AND NOT EXISTS (SELECT 1 FROM versions WHERE team = ?1 AND passed IS NOT 0) RETURNING id`, team, tokenGiven).Scan(&team)
	if errors.Is(err, sql.ErrNoRows) {
		return nil
	} else if err != nil {
		return err
	}
	if err := exec(tx, `DELETE FROM sources WHERE version IN (SELECT id FROM versions WHERE team = ?)`, team); err != nil {
		return err
	}
	return exec(tx, `UPDATE versions SET team = 0 WHERE team = ?`, team)
}
