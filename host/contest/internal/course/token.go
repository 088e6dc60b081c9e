package course

import (
	"crypto/rand"
	"crypto/sha256"
	"crypto/subtle"
	"database/sql"
	"errors"
	"strconv"
	"strings"
)

// A token reads "team17-SECRET" or "instructor-SECRET". Its first part finds the stored hash, so that the comparison can
// take constant time. The secret has 128 random bits, so a plain hash is enough.
const (
	teamPrefix       = "team"
	instructorPrefix = "instructor"
)

func hashOf(secret string) []byte {
	sum := sha256.Sum256([]byte(secret))
	return sum[:]
}

func newSecret() (secret string, hash []byte) {
	secret = rand.Text()
	return secret, hashOf(secret)
}

// A tokenState says whether a team has its token. A client of [Contest.Submit] gets a new team's only after the check.
type tokenState string

const (
	tokenGiven tokenState = "given"
	tokenHeld  tokenState = "held" // its client is waiting
	tokenLost  tokenState = "lost" // its client left first; whoever sends the same file under the same name gets another
)

// A Caller is whoever has shown a token. The zero value is a visitor who has not.
type Caller struct {
	Instructor bool
	Team       int64 // 0 for none
}

// Identify gives [ErrNotFound] for a token that is nobody's.
func (c *Contest) Identify(token string) (caller Caller, err error) {
	owner, secret, _ := strings.Cut(strings.TrimSpace(token), "-")
	var stored []byte
	if caller.Instructor = owner == instructorPrefix; caller.Instructor {
		err = c.db.QueryRow(`SELECT value FROM facts WHERE name = 'instructor'`).Scan(&stored)
	} else {
		caller.Team, _ = strconv.ParseInt(strings.TrimPrefix(owner, teamPrefix), 10, 64) // no team is 0
		err = c.db.QueryRow(`SELECT token FROM teams WHERE id = ? AND NOT staff`, caller.Team).Scan(&stored)
	}
	if err = c.db.Explain(err); err == nil && subtle.ConstantTimeCompare(stored, hashOf(secret)) != 1 {
		err = ErrNotFound
	}
	if err != nil {
		return Caller{}, err
	}
	return caller, nil
}

// IsJoinCode ignores case, spaces, and the invisible characters that come with text copied from a page.
func (c *Contest) IsJoinCode(code string) bool {
	plain := func(code string) []byte { return hashOf(strings.ReplaceAll(fold(code), " ", "")) }
	return subtle.ConstantTimeCompare(plain(code), plain(c.JoinCode)) == 1
}

// InstructorToken makes the instructor's token if there is none, or if it is to be reset. Otherwise it gives "", since
// only a hash is kept.
func (c *Contest) InstructorToken(reset bool) (string, error) {
	_, err := value[[]byte](c, `SELECT value FROM facts WHERE name = 'instructor'`)
	if !reset && !errors.Is(err, ErrNotFound) {
		return "", err
	}
	secret, hash := newSecret()
	store := func(tx *sql.Tx) error { return exec(tx, `INSERT OR REPLACE INTO facts VALUES ('instructor', ?)`, hash) }
	if err == nil {
		return instructorPrefix + "-" + secret, c.act("Replaced the instructor's token", store)
	}
	return instructorPrefix + "-" + secret, c.db.Write(store)
}

// newToken signs out all who have the team's old token.
func newToken(tx *sql.Tx, team int64, state tokenState) (string, error) {
	secret, hash := newSecret()
	return teamPrefix + strconv.FormatInt(team, 10) + "-" + secret,
		exec(tx, `UPDATE teams SET token = ?, token_state = ? WHERE id = ?`, hash, state, team)
}
