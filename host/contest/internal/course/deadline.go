package course

import (
	"fmt"
	"math"
	"time"
)

// DeadlineOf is when a team's uploads close, or zero if they never do. For the zero Team it is the contest's.
func (c *Contest) DeadlineOf(team Team) time.Time {
	switch {
	case team.Staff:
		return time.Time{}
	case !c.Deadline.IsZero() && team.Extension.After(c.Deadline):
		return team.Extension
	}
	return c.Deadline
}

// IsClosed reports whether a team's deadline has passed.
func (c *Contest) IsClosed(team Team) bool { return c.checkOpen(team, c.Now()) != nil }

func (c *Contest) checkOpen(team Team, arrived time.Time) error {
	if deadline := c.DeadlineOf(team); !deadline.IsZero() && arrived.After(deadline) {
		return refuse(Forbidden, "The deadline passed on %s, so nothing was changed. Only your instructor can give an extension.",
			deadline.Format(longTime))
	}
	return nil
}

const longTime = "Mon 2 Jan 2006 at 15:04 MST"

// findCutoff sets the time after which an upload does not play, which matters where a deadline is set, or an extension taken
// back, afterwards. A deadline before the contest's first upload only closes uploads, since it would leave nobody to play.
func (c *Contest) findCutoff() error {
	earliest, err := value[int64](c, `SELECT coalesce(min(submitted), 0) FROM versions JOIN teams t ON t.id = team WHERE passed AND NOT staff`)
	if c.cutoff = c.Deadline.Unix(); c.Deadline.IsZero() || c.cutoff < earliest {
		c.cutoff = math.MaxInt64
	}
	return err
}

// joinEntries is the SQL that puts beside each team t its entry v, if it has one: the latest version that passed and was in time.
func (c *Contest) joinEntries() string {
	return fmt.Sprintf(`LEFT JOIN versions v ON v.id = (SELECT id FROM versions WHERE team = t.id AND id <= t.version AND passed
		AND (t.staff OR submitted <= max(%d, t.extension)) ORDER BY id DESC LIMIT 1) `, c.cutoff)
}
