package course

import (
	"errors"
	"time"

	"github.com/pachost/pachost/host/internal/site"
	"github.com/pachost/pachost/host/internal/store"
)

// A nightSite is kept until the contest is closed, since its pages may be in use.
type nightSite struct {
	db    *store.Store
	pages map[bool]*site.Site // by whether the night is void
}

// Site gives the pages of a night that has results. They are served two folders below the contest's own.
func (c *Contest) Site(id int64) (*site.Site, error) {
	night, err := first(list(c, func(n *Night) []any { return []any{c.time(&n.Started), &n.Void} },
		`SELECT started, void FROM nights WHERE id = ? AND finished AND problem = ''`, id))
	if err != nil {
		return nil, err
	}
	c.sitesMutex.Lock()
	defer c.sitesMutex.Unlock()
	if c.sites[id] == nil {
		db, err := store.Open(c.nightDir(id))
		if err != nil {
			return nil, err
		}
		c.sites[id] = &nightSite{db, map[bool]*site.Site{}}
	}
	known := c.sites[id]
	if known.pages[night.Void] == nil {
		title := night.Started.Format("Monday 2 January 2006") + map[bool]string{true: " (void)"}[night.Void]
		known.pages[night.Void], err = site.New(known.db, site.Options{Title: title, Home: c.Title, HomeURL: "../../", Date: night.Started})
	}
	return known.pages[night.Void], err
}

// An Entry is what a team was called in one night, and its file.
type Entry struct{ Key, File, OwnFile string }

// EntryIn gives the zero Entry for a team that was not in the night.
func (c *Contest) EntryIn(night, team int64) (Entry, error) {
	entry, err := first(list(c, func(e *Entry) []any { return []any{&e.Key, &e.File, &e.OwnFile} },
		`SELECT name, file, own_file FROM entries e JOIN versions ON id = version WHERE night = ? AND e.team = ?`, night, team))
	if errors.Is(err, ErrNotFound) {
		err = nil
	}
	return entry, err
}

// A Placing is how a team did in one night.
type Placing struct {
	Night    int64
	Started  time.Time
	Key      string // that the team had then
	Rank, Of int
	// Rating is 0 if the night has none.
	Rating, RatingError float64
}

// History lists a team's placings in the nights that count, the earliest first. A staff team goes by its name, since the
// config's have no number.
func (c *Contest) History(team Team) ([]Placing, error) {
	columns := func(p *Placing) []any {
		return []any{&p.Night, c.time(&p.Started), &p.Key, &p.Rank, &p.Of, &p.Rating, &p.RatingError}
	}
	return list(c, columns, `SELECT night, started, name, rank, (SELECT count(*) FROM entries other WHERE other.night = e.night),
		coalesce(rating, 0), coalesce(rating_error, 0) FROM entries e JOIN nights ON id = night
		WHERE rank IS NOT NULL AND NOT void AND (team = ? OR ? AND name = ?) ORDER BY night`, team.ID, team.Staff, team.Name.Key)
}

// Ranks gives each team's rank in a night, by its number; or for a staff team of the config, by its name.
func (c *Contest) Ranks(night int64) (func(Team) int, error) {
	type entry struct {
		name       string
		team, rank int64
	}
	entries, err := list(c, func(e *entry) []any { return []any{&e.name, &e.team, &e.rank} },
		`SELECT name, coalesce(team, 0), coalesce(rank, 0) FROM entries WHERE night = ?`, night)
	byNumber, byName := map[int64]int{}, map[string]int{}
	for _, e := range entries {
		byNumber[e.team], byName[e.name] = int(e.rank), int(e.rank)
	}
	return func(team Team) int {
		if team.Staff {
			return byName[team.Name.Key]
		}
		return byNumber[team.ID]
	}, err
}
