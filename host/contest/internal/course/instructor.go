package course

import (
	"cmp"
	"database/sql"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/pachost/pachost/host/contest/internal/calendar"
)

// An Act is something that the instructor has done.
type Act struct {
	Done time.Time
	Text string
}

// Acts lists them all, the latest first.
func (c *Contest) Acts() ([]Act, error) {
	return list(c, func(a *Act) []any { return []any{c.time(&a.Done), &a.Text} }, `SELECT done, text FROM acts ORDER BY id DESC`)
}

// act makes a change, which may be nil, together with its line in the instructor's log.
func (c *Contest) act(text string, change func(*sql.Tx) error) error {
	err := c.db.Write(func(tx *sql.Tx) error {
		if change != nil {
			if err := change(tx); err != nil {
				return err
			}
		}
		return exec(tx, `INSERT INTO acts VALUES (NULL, ?, ?)`, c.Now().Unix(), text)
	})
	if err == nil {
		c.Log.Info("instructor", "act", text)
	}
	return err
}

// noteDownload logs what changes nothing. A full disk must not keep the instructor from taking the data away.
func (c *Contest) noteDownload(what string) {
	if err := c.act("Downloaded "+what, nil); err != nil {
		c.Log.Error("instructor", "act", "Downloaded "+what, "error", err)
	}
}

// classTeam finds a team that is not the staff's.
func (c *Contest) classTeam(id int64) (Team, error) {
	return first(c.teams(`WHERE t.id = ? AND NOT staff`, id))
}

// Disqualify bars a team from submitting, playing and prizes, or lifts that.
func (c *Contest) Disqualify(id int64, barred bool) error {
	team, err := c.Team(id)
	if err != nil {
		return err
	}
	return c.act(map[bool]string{true: "Disqualified ", false: "Reinstated "}[barred]+team.String(), func(tx *sql.Tx) error {
		return exec(tx, `UPDATE teams SET disqualified = ? WHERE id = ?`, barred, id)
	})
}

// ResetToken gives a team a new token, which signs out all who have the old one.
func (c *Contest) ResetToken(id int64) (token string, err error) {
	team, err := c.classTeam(id)
	if err != nil {
		return "", err
	}
	err = c.act(fmt.Sprintf("Gave %s a new token", team), func(tx *sql.Tx) error {
		token, err = newToken(tx, id, tokenGiven)
		return err
	})
	return token, err
}

// Rename gives a team another name for the nights to come, whatever an upload that is waiting asks for.
func (c *Contest) Rename(id int64, typed string) error {
	team, teamErr := c.classTeam(id)
	name, nameErr := readName(typed)
	if err := cmp.Or(teamErr, nameErr); err != nil {
		return err
	}
	return c.act(fmt.Sprintf("Renamed %s to %s", team, name), func(tx *sql.Tx) error {
		if err := checkFree(tx, name, id); err != nil {
			return err
		}
		return errors.Join(exec(tx, `UPDATE teams SET name = ?, typed_name = ? WHERE id = ?`, name.Key, name.Typed, id),
			exec(tx, `UPDATE versions SET new_name = NULL, new_typed_name = NULL WHERE team = ? AND passed IS NULL`, id))
	})
}

// EditPartners replaces a team's partners, even after the deadline. With past, they also get the prizes of the nights so far.
func (c *Contest) EditPartners(id int64, typed []string, past bool) error {
	team, teamErr := c.classTeam(id)
	partners, partnersErr := readPartners(typed)
	if err := cmp.Or(teamErr, partnersErr); err != nil {
		return err
	}
	listed := func(partners []string) string { return cmp.Or(strings.Join(partners, "; "), "nobody") }
	text := fmt.Sprintf("Changed the partners of %s from %s to %s, for %s", team, listed(team.Partners), listed(partners),
		map[bool]string{true: "all nights", false: "the nights to come"}[past])
	return c.act(text, func(tx *sql.Tx) error {
		if err := setPartners(tx, id, partners); err != nil || !past {
			return err
		}
		return exec(tx, `UPDATE entries SET partners = ? WHERE team = ?`, asJSON(partners), id)
	})
}

// Extend gives a team a deadline of its own, typed as a date and a time in the contest's zone. A blank one takes it back.
func (c *Contest) Extend(id int64, typed string) error {
	team, err := c.classTeam(id)
	if err != nil {
		return err
	}
	text, seconds := "Took back the extension of "+team.String(), int64(0)
	if strings.TrimSpace(typed) != "" {
		until, err := calendar.ParseTime(typed, c.Zone)
		switch {
		case err != nil:
			return refuse(Invalid, "An extension %v.", err)
		case c.Deadline.IsZero():
			return refuse(Conflict, "There is no deadline to extend. Set contest.deadline in the config.")
		case !until.After(c.Deadline):
			return refuse(Invalid, "An extension must end after the deadline, which is on %s.", c.Deadline.Format(longTime))
		}
		text, seconds = fmt.Sprintf("Extended the deadline of %s to %s", team, until.Format(longTime)), until.Unix()
	}
	return c.act(text, func(tx *sql.Tx) error { return exec(tx, `UPDATE teams SET extension = ? WHERE id = ?`, seconds, id) })
}

// MarkFinal makes a night the one final, or with 0 none.
func (c *Contest) MarkFinal(id int64) error {
	text := "Unmarked the final"
	if id != 0 {
		night, err := first(c.nights(`WHERE id = ? AND problem = ''`, id))
		if err != nil {
			return err
		} else if night.Void {
			return refuse(Conflict, "That night is void. Restore it first.")
		}
		text = fmt.Sprintf("Marked %s as the final", night)
	}
	return c.act(text, func(tx *sql.Tx) error { return exec(tx, `UPDATE nights SET final = (id = ?)`, id) })
}

// Void takes a night out of the prizes, ranks and plots, or puts it back. One that is being played is stopped for good.
func (c *Contest) Void(id int64, void bool) error {
	night, err := first(c.nights(`WHERE id = ? AND problem = ''`, id))
	if err != nil {
		return err
	}
	c.mutex.Lock() // so that the night that is stopped cannot be the next one
	defer c.mutex.Unlock()
	var stopped bool
	err = c.act(map[bool]string{true: "Voided ", false: "Restored "}[void]+night.String(), func(tx *sql.Tx) error {
		if err := tx.QueryRow(`UPDATE nights SET void = ?1 WHERE id = ?2 RETURNING ?1 AND NOT finished`, void, id).Scan(&stopped); !stopped {
			return err
		}
		return c.abandon(tx, id, "The instructor stopped it.")
	})
	if err == nil && stopped {
		c.stopPlay()
	}
	return err
}
