package course

import (
	"database/sql"
	"fmt"
	"time"

	"github.com/pachost/pachost/host/check"
)

const mostTeams = 900 // which leaves room for the staff in a tournament

// A Team is a class's team, or one that the instructor has entered on the site.
type Team struct {
	ID           int64
	Name         Name
	Staff        bool
	Partners     []string
	Disqualified bool
	Submitted    time.Time // of the version that plays; zero if there is none
	Extension    time.Time // zero if it has none
	Checking     int64     // the latest of its uploads that is waiting for its check, or 0
}

// Plays reports whether the team would be in a tournament that began now.
func (t Team) Plays() bool { return !t.Submitted.IsZero() && !t.Disqualified }

// String names a team in the log, where its number outlasts any name.
func (t Team) String() string {
	if t.Name.Key == "" {
		return fmt.Sprint("team ", t.ID)
	}
	return fmt.Sprintf("%s (team %d)", t.Name.Key, t.ID)
}

func (c *Contest) teams(condition string, args ...any) ([]Team, error) {
	columns := func(t *Team) []any {
		return []any{
			&t.ID, &t.Name.Key, &t.Name.Typed, &t.Staff, jsonColumn{&t.Partners}, &t.Disqualified,
			c.time(&t.Submitted), c.time(&t.Extension), &t.Checking,
		}
	}
	return list(c, columns, `SELECT t.id, coalesce(name, ''), typed_name, staff, partners, disqualified, submitted, extension,
		(SELECT coalesce(max(id), 0) FROM versions INDEXED BY unchecked_versions WHERE passed IS NULL AND team = t.id)
		FROM teams t `+c.joinEntries()+condition, args...)
}

// Teams lists all teams by name, and then those that have withdrawn.
func (c *Contest) Teams() ([]Team, error) { return c.teams(`ORDER BY name NULLS LAST, t.id`) }

// Team finds a team by its number.
func (c *Contest) Team(id int64) (Team, error) { return first(c.teams(`WHERE t.id = ?`, id)) }

// TeamNamed finds the team that has a key now, whatever its case.
func (c *Contest) TeamNamed(key string) (Team, error) { return first(c.teams(`WHERE name = ?`, key)) }

// SignUp makes a team that has yet to submit, and gives its token. The caller has checked the join code. It works after the
// deadline too, so that a latecomer can be given an extension.
func (c *Contest) SignUp(typedName string, typedPartners []string) (token string, err error) {
	name, err := readName(typedName)
	if err != nil {
		return "", err
	}
	partners, err := readPartners(typedPartners)
	if err != nil {
		return "", err
	}
	err = c.db.Write(func(tx *sql.Tx) error {
		team, err := addTeam(tx, name, false, partners)
		if err == nil {
			token, err = newToken(tx, team, tokenGiven)
		}
		return err
	})
	return token, err
}

// addTeam makes a team without a token.
func addTeam(tx *sql.Tx, name Name, staff bool, partners []string) (id int64, err error) {
	var count int
	if err := tx.QueryRow(`SELECT count(*) FROM teams WHERE NOT disqualified`).Scan(&count); err != nil {
		return 0, err
	}
	if count >= mostTeams {
		return 0, refuse(Conflict, "The contest has reached its limit of %d teams. Tell your instructor.", mostTeams)
	}
	if err := checkFree(tx, name, 0); err != nil {
		return 0, err
	}
	err = tx.QueryRow(`INSERT INTO teams (name, typed_name, staff, partners, token, token_state) VALUES (?, ?, ?, ?, x'', ?) RETURNING id`,
		name.Key, name.Typed, staff, asJSON(partners), tokenLost).Scan(&id)
	return id, err
}

// changeOwn is a change that a team makes to itself, which it may until its deadline.
func (c *Contest) changeOwn(id int64, change func(*sql.Tx) error) error {
	team, err := c.Team(id)
	if err == nil {
		err = c.checkOpen(team, c.Now())
	}
	if err != nil {
		return err
	}
	return c.db.Write(change)
}

// SetPartners replaces a team's partners, for the nights to come.
func (c *Contest) SetPartners(team int64, typed []string) error {
	partners, err := readPartners(typed)
	if err != nil {
		return err
	}
	return c.changeOwn(team, func(tx *sql.Tx) error { return setPartners(tx, team, partners) })
}

// setPartners also overrules an earlier upload that is still waiting for its check.
func setPartners(tx *sql.Tx, team int64, partners []string) error {
	if err := exec(tx, `UPDATE versions SET new_partners = NULL WHERE team = ? AND passed IS NULL`, team); err != nil {
		return err
	}
	return exec(tx, `UPDATE teams SET partners = ? WHERE id = ?`, asJSON(partners), team)
}

// Withdraw takes a team out of the tournaments to come, and frees its name. It keeps its token, versions and prizes.
func (c *Contest) Withdraw(team int64) error {
	defer c.queue.announce()
	return c.changeOwn(team, func(tx *sql.Tx) error {
		report := check.Report{Mistakes: []string{"The team withdrew before this file was checked."}}
		if err := exec(tx, `UPDATE versions SET passed = 0, report = ? WHERE team = ? AND passed IS NULL`, asJSON(report), team); err != nil {
			return err
		}
		return exec(tx, `UPDATE teams SET name = NULL, typed_name = '', version = NULL WHERE id = ?`, team)
	})
}
