package course

import (
	"cmp"
	"database/sql"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/pachost/pachost/host/internal/teamname"
	"github.com/pachost/pachost/host/tournament"
)

// StoreStaff is [Contest.Store] for the instructor, at any time. The upload's name says which staff team it makes or replaces,
// and its bot may be a built-in one.
func (c *Contest) StoreStaff(upload Upload) (Receipt, error) {
	match := c.Tournament.Match
	match.Bots = c.Game.Seated(0, upload.Bot)
	match, err := match.Resolve() // which reads a built-in bot
	if err != nil {
		return Receipt{}, refuse(Invalid, "%v", err)
	}
	upload.Bot, upload.arrived = match.Bots[0], c.Now()
	name, err := readName(strings.TrimPrefix(cmp.Or(upload.Name, upload.Bot.Name), teamname.StaffPrefix))
	if err != nil {
		return Receipt{}, err
	}
	if upload.name = (Name{Key: teamname.StaffPrefix + name.Key}); c.isConfiguredStaff(upload.name.Key) {
		return Receipt{}, refuse(Conflict, "%s is entered by the config. Change it there, or choose another name.", upload.name)
	}
	var version int64
	err = c.act(fmt.Sprintf("Uploaded %s for %s", upload.Bot.File, upload.name), func(tx *sql.Tx) error {
		err := tx.QueryRow(`SELECT id FROM teams WHERE name = ?`, upload.name.Key).Scan(&upload.Team)
		if errors.Is(err, sql.ErrNoRows) {
			upload.Team, err = addTeam(tx, upload.name, true, []string{})
		}
		if err == nil {
			version, err = c.addVersion(tx, upload)
		}
		return err
	})
	if err != nil {
		return Receipt{}, err
	}
	return c.enqueue(upload.Team, version)
}

func (c *Contest) isConfiguredStaff(key string) bool {
	return slices.ContainsFunc(c.Tournament.Entrants, func(e tournament.Entrant) bool { return strings.EqualFold(e.Name, key) })
}

// ConfiguredStaff lists the staff teams that the config enters. They have no number.
func (c *Contest) ConfiguredStaff() (staff []Team) {
	for _, entrant := range c.Tournament.Entrants {
		staff = append(staff, Team{Name: Name{Key: entrant.Name}, Staff: true})
	}
	return staff
}
