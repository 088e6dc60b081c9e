package course

import (
	"context"
	"time"

	"github.com/pachost/pachost/host/check"
	"github.com/pachost/pachost/host/contest/internal/calendar"
)

// listedVersions is how many of a team's versions its page shows. All are kept.
const listedVersions = 50

// A Receipt says where an [Upload] stands.
type Receipt struct {
	// Team is the team's key, and Name is its name as it was typed, if that differs.
	Team string `json:"team"`
	Name string `json:"name,omitempty"`
	// Formerly is set if the upload renamed the team.
	Formerly string `json:"formerly,omitempty"`
	// Token is set if the upload made a team.
	Token string `json:"token,omitempty"`
	// Accepted says that the file passed its check, and became the team's entry.
	Accepted bool         `json:"accepted"`
	Check    check.Report `json:"check"`

	// Upload is the upload's number.
	Upload int64 `json:"upload,omitempty"`
	// Pending says that the file is stored, but its check has not ended. Ahead teams are then waiting in front of this one.
	Pending bool `json:"pending,omitempty"`
	Ahead   int  `json:"ahead,omitempty"`
	// LearnedBytes is the size of the learned data that came with the file.
	LearnedBytes int `json:"learned_bytes,omitempty"`
	// Deadline is the team's, if there is one. SecondsLeft counts down to it by the server's clock, and stops at 0.
	Deadline    time.Time `json:"deadline,omitzero"`
	SecondsLeft int64     `json:"seconds_left,omitempty"`
}

// TimeLeft is SecondsLeft in words, such as "2 days 3 hours".
func (r Receipt) TimeLeft() string { return calendar.Span(time.Duration(r.SecondsLeft) * time.Second) }

// A Version is one file that a team has submitted.
type Version struct {
	Receipt
	TeamID    int64
	Submitted time.Time
	File      string // its own name
	Bytes     int
	Plays     bool
}

func (c *Contest) versions(condition string, args ...any) ([]Version, error) {
	type row struct {
		Version
		team Team
	}
	rows, err := list(c, func(r *row) []any {
		return []any{
			&r.Upload, &r.TeamID, &r.Team, &r.Name, &r.Formerly, &r.Pending, &r.Accepted, jsonColumn{&r.Check},
			c.time(&r.Submitted), &r.File, &r.Bytes, &r.LearnedBytes, &r.Plays, &r.team.Staff, c.time(&r.team.Extension),
		}
	}, `SELECT u.id, u.team, coalesce(u.new_name, name, ''), coalesce(u.new_typed_name, typed_name, ''), u.formerly,
		u.passed IS NULL, u.passed IS 1, u.report, u.submitted, u.own_file, u.bytes, u.learned_bytes, u.id IS v.id, staff IS 1, extension
		FROM versions u LEFT JOIN teams t ON t.id = u.team `+c.joinEntries()+condition, args...)
	versions := make([]Version, len(rows))
	for i, r := range rows {
		if r.Name == r.Team {
			r.Name = ""
		}
		if r.Pending {
			r.Ahead = c.queue.ahead(r.TeamID)
		}
		if r.Deadline = c.DeadlineOf(r.team); !r.Deadline.IsZero() {
			r.SecondsLeft = max(0, int64(r.Deadline.Sub(c.Now()).Seconds()))
		}
		versions[i] = r.Version
	}
	return versions, err
}

// Versions lists a team's latest, the newest first.
func (c *Contest) Versions(team int64) ([]Version, error) {
	return c.versions(`WHERE u.team = ? ORDER BY u.id DESC LIMIT ?`, team, listedVersions)
}

// Version finds an upload by its number.
func (c *Contest) Version(upload int64) (Version, error) {
	return first(c.versions(`WHERE u.id = ?`, upload))
}

// Await waits for an upload's check. If ctx ends first, it gives that error beside a receipt that is pending.
func (c *Contest) Await(ctx context.Context, upload int64) (Receipt, error) {
	var version Version
	var err error
	if ended := c.queue.await(ctx, func() bool {
		version, err = c.Version(upload)
		return !version.Pending
	}); ended != nil {
		return version.Receipt, ended
	}
	return version.Receipt, err
}
