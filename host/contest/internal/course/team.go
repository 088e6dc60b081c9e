package course

import (
	"database/sql"
	"errors"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/pachost/pachost/host/internal/teamname"
)

const (
	// MostPartners is the size of the largest team.
	MostPartners   = 4
	longestPartner = 100
	mostTeams      = 900 // which leaves room for the staff in a tournament
)

// A Team is a class's team, or one that the instructor has entered on the site.
type Team struct {
	ID           int64
	Name         string // empty once it has withdrawn
	Staff        bool
	Partners     []string
	Disqualified bool
	Submitted    time.Time // of the version that plays; zero if there is none
}

// Plays reports whether the team would be in a tournament that began now.
func (t Team) Plays() bool { return !t.Submitted.IsZero() && !t.Disqualified }

func (c *Contest) teams(condition string, args ...any) ([]Team, error) {
	columns := func(t *Team) []any {
		return []any{&t.ID, &t.Name, &t.Staff, jsonColumn{&t.Partners}, &t.Disqualified, c.time(&t.Submitted)}
	}
	return list(c, columns, `SELECT t.id, coalesce(name, ''), staff, partners, disqualified, submitted
		FROM teams t LEFT JOIN versions v ON v.id = t.version `+condition, args...)
}

// Teams lists all teams by name, and then those that have withdrawn.
func (c *Contest) Teams() ([]Team, error) { return c.teams(`ORDER BY name NULLS LAST, t.id`) }

// Team finds a team by its number.
func (c *Contest) Team(id int64) (Team, error) { return first(c.teams(`WHERE t.id = ?`, id)) }

// TeamNamed finds the team that has a name now, whatever its case.
func (c *Contest) TeamNamed(name string) (Team, error) { return first(c.teams(`WHERE name = ?`, name)) }

// teamName cleans what a student typed, which is not blank.
func teamName(typed string) (string, error) {
	if strings.HasPrefix(strings.ToLower(strings.TrimSpace(typed)), strings.ToLower(teamname.StaffPrefix)) {
		return "", refuse(Invalid, "Names that start with %s are the instructor's. Choose another.", teamname.StaffPrefix)
	}
	name := teamname.Key(typed)
	if name == "" {
		return "", refuse(Invalid, "A team's name needs a letter from A to Z or a digit; other characters are dropped.")
	}
	return name, nil
}

func cleanPartners(typed []string) ([]string, error) {
	partners := []string{}
	for _, partner := range typed {
		partner = strings.Join(strings.Fields(strings.ToValidUTF8(partner, "\ufffd")), " ")
		if utf8.RuneCountInString(partner) > longestPartner {
			return nil, refuse(Invalid, "A partner's name may have at most %d characters.", longestPartner)
		}
		if partner != "" && !slices.Contains(partners, partner) {
			partners = append(partners, partner)
		}
		if len(partners) > MostPartners {
			return nil, refuse(Invalid, "A team may have at most %d partners.", MostPartners)
		}
	}
	return partners, nil
}

// A querier is the database or a transaction.
type querier interface {
	QueryRow(query string, args ...any) *sql.Row
}

// checkFree refuses a name that another team has.
func checkFree(db querier, name string, team int64) error {
	var other int64
	err := db.QueryRow(`SELECT id FROM teams WHERE name = ? AND id != ?`, name, team).Scan(&other)
	if err == nil {
		return refuse(Conflict, "The name %s is taken. Choose another; or if that team is yours, use its token.", name)
	} else if errors.Is(err, sql.ErrNoRows) {
		return nil
	}
	return err
}

// SignUp makes a team that has yet to submit, and gives its token. The caller has checked the join code.
func (c *Contest) SignUp(typedName string, typedPartners []string) (token string, err error) {
	name, err := teamName(typedName)
	if err != nil {
		return "", err
	}
	partners, err := cleanPartners(typedPartners)
	if err != nil {
		return "", err
	}
	err = c.db.Write(func(tx *sql.Tx) error {
		_, token, err = addTeam(tx, name, false, partners)
		return err
	})
	return token, err
}

func addTeam(tx *sql.Tx, name string, staff bool, partners []string) (id int64, token string, err error) {
	var count int
	if err := tx.QueryRow(`SELECT count(*) FROM teams WHERE NOT disqualified`).Scan(&count); err != nil {
		return 0, "", err
	}
	if count >= mostTeams {
		return 0, "", refuse(Conflict, "The contest has reached its limit of %d teams. Tell your instructor.", mostTeams)
	}
	if err := checkFree(tx, name, 0); err != nil {
		return 0, "", err
	}
	secret, hash := newSecret()
	err = tx.QueryRow(`INSERT INTO teams (name, staff, partners, token) VALUES (?, ?, ?, ?) RETURNING id`,
		name, staff, asJSON(partners), hash).Scan(&id)
	return id, teamToken(id, secret), err
}

// SetPartners replaces a team's partners.
func (c *Contest) SetPartners(team int64, typed []string) error {
	partners, err := cleanPartners(typed)
	if err != nil {
		return err
	}
	return c.change(`UPDATE teams SET partners = ? WHERE id = ?`, asJSON(partners), team)
}

// Withdraw takes a team out of the tournaments to come, and frees its name. It keeps its token, versions and prizes.
func (c *Contest) Withdraw(team int64) error {
	return c.change(`UPDATE teams SET name = NULL, version = NULL WHERE id = ?`, team)
}

// Disqualify bars a team from submitting, playing and prizes, or lifts that.
func (c *Contest) Disqualify(team int64, barred bool) error {
	if _, err := c.Team(team); err != nil {
		return err
	}
	return c.change(`UPDATE teams SET disqualified = ? WHERE id = ?`, barred, team)
}
