package course

import (
	"crypto/rand"
	"crypto/sha256"
	"crypto/subtle"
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

func teamToken(id int64, secret string) string {
	return teamPrefix + strconv.FormatInt(id, 10) + "-" + secret
}

// A Caller is whoever has shown a token. The zero value is a stranger.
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

// IsJoinCode forgives spaces round the code.
func (c *Contest) IsJoinCode(code string) bool {
	return subtle.ConstantTimeCompare(hashOf(strings.TrimSpace(code)), hashOf(c.JoinCode)) == 1
}

// InstructorToken makes the instructor's token if there is none, or if it is to be reset. Otherwise it gives "", since
// only a hash is kept.
func (c *Contest) InstructorToken(reset bool) (string, error) {
	var stored []byte
	err := c.db.Explain(c.db.QueryRow(`SELECT value FROM facts WHERE name = 'instructor'`).Scan(&stored))
	if !reset && !errors.Is(err, ErrNotFound) {
		return "", err
	}
	secret, hash := newSecret()
	return instructorPrefix + "-" + secret, c.change(`INSERT OR REPLACE INTO facts VALUES ('instructor', ?)`, hash)
}

// ResetToken gives a team a new token, which signs out all who have the old one.
func (c *Contest) ResetToken(team int64) (string, error) {
	if _, err := c.Team(team); err != nil {
		return "", err
	}
	secret, hash := newSecret()
	return teamToken(team, secret), c.change(`UPDATE teams SET token = ? WHERE id = ?`, hash, team)
}
