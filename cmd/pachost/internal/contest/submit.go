package contest

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"io"
	"path"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/pachost/pachost/cmd/pachost/internal/check"
	"github.com/pachost/pachost/cmd/pachost/internal/tournament"
	"github.com/pachost/pachost/host"
)

const (
	mostWaiting   = 256
	longestCheck  = 3 * time.Minute
	mostTeamBytes = 200 << 20 // of all its versions
	// listedVersions is how many of a team's versions its page shows. All are kept.
	listedVersions = 50
)

// An Upload is one submission.
type Upload struct {
	// Team is 0 for a new one, whose join code the caller has checked, and for the staff.
	Team  int64
	Staff bool
	// Name is what the team is to be called. A team that has a name may leave it empty.
	Name string
	// Partners replace the team's, unless they are nil.
	Partners []string
	Bot      host.Bot
}

// A Receipt answers an [Upload].
type Receipt struct {
	Team string `json:"team"`
	// Token is set if the upload made a team.
	Token string `json:"token,omitempty"`
	// Accepted says that the file passed its check, and is now the team's entry.
	Accepted bool         `json:"accepted"`
	Check    check.Report `json:"check"`
}

// A Version is one file that a team has submitted. Its source never leaves the contest.
type Version struct {
	Submitted time.Time
	File      string
	Bytes     int
	Check     check.Report
	Plays     bool
}

// ReadBot reads an uploaded script. Only the extension of its name is kept, since faults are public and students put
// their own names on files.
func ReadBot(name string, file io.Reader) (host.Bot, error) {
	extension := strings.ToLower(path.Ext(name))
	if extension != ".lua" && extension != ".js" {
		return host.Bot{}, refuse(Invalid, "A team is one script, whose name ends in .lua or .js.")
	}
	source, err := host.ReadText(file)
	if err != nil {
		return host.Bot{}, refuse(Invalid, "The file cannot be read: %v.", err)
	}
	return host.Bot{File: "myTeam" + extension, Source: source}, nil
}

// Submit checks a file, and keeps it. One that fails changes nothing else, and makes no team. The receipt is given only
// once all is on the disk.
func (c *Contest) Submit(ctx context.Context, upload Upload) (receipt Receipt, err error) {
	if err := c.settle(&upload); err != nil {
		return receipt, err
	}
	leave, err := c.gate.enter(ctx, strings.ToLower(upload.Name))
	if err != nil {
		return receipt, err
	}
	defer leave()
	ctx, cancel := context.WithTimeout(ctx, longestCheck)
	defer cancel()
	match := c.Tournament.Match
	match.Seed, receipt.Team = 1, upload.Name // the seed of pachost check
	if receipt.Check, err = check.Quick(ctx, match, upload.Bot); errors.Is(err, context.DeadlineExceeded) {
		return receipt, refuse(Busy, "The check took more than %.0f minutes, so the file was not entered. Try again later.", longestCheck.Minutes())
	} else if err != nil {
		return receipt, err
	}
	if receipt.Accepted = receipt.Check.OK; !receipt.Accepted && upload.Team == 0 {
		return receipt, nil
	}
	return receipt, c.db.Write(func(tx *sql.Tx) error { return c.keep(tx, upload, &receipt) })
}

// settle spells out an upload, and refuses what can be refused without a check.
func (c *Contest) settle(upload *Upload) (err error) {
	if upload.Staff {
		return c.settleStaff(upload)
	}
	if upload.Team != 0 {
		team, err := c.Team(upload.Team)
		if err != nil {
			return err
		}
		if team.Disqualified {
			return refuse(Forbidden, "This team has been disqualified. Talk to your instructor.")
		}
		upload.Name = cmp.Or(upload.Name, team.Name)
	}
	if upload.Name, err = teamName(upload.Name); err != nil {
		return err
	}
	if upload.Partners != nil || upload.Team == 0 {
		if upload.Partners, err = cleanPartners(upload.Partners); err != nil {
			return err
		}
	}
	return c.db.Explain(checkFree(c.db, upload.Name, upload.Team))
}

func (c *Contest) settleStaff(upload *Upload) error {
	match := c.Tournament.Match
	match.Bots = []host.Bot{upload.Bot}
	match, err := match.Resolve() // which reads a built-in bot
	if err != nil {
		return refuse(Invalid, "%v", err)
	}
	upload.Bot, upload.Partners = match.Bots[0], []string{}
	name, err := teamName(strings.TrimPrefix(cmp.Or(upload.Name, upload.Bot.Name), tournament.StaffPrefix))
	if err != nil {
		return err
	}
	upload.Name = tournament.StaffPrefix + name
	if c.isConfiguredStaff(upload.Name) {
		return refuse(Conflict, "%s is entered by the config. Change it there, or choose another name.", upload.Name)
	}
	team, err := c.TeamNamed(upload.Name)
	if upload.Team = team.ID; errors.Is(err, ErrNotFound) {
		return nil
	}
	return err
}

func (c *Contest) isConfiguredStaff(name string) bool {
	return slices.ContainsFunc(c.Tournament.Entrants, func(e tournament.Entrant) bool { return strings.EqualFold(e.Name, name) })
}

func (c *Contest) keep(tx *sql.Tx, upload Upload, receipt *Receipt) (err error) {
	if upload.Team == 0 {
		if upload.Team, receipt.Token, err = addTeam(tx, upload.Name, upload.Staff, upload.Partners); err != nil {
			return err
		}
	}
	var kept, version int64
	if err := tx.QueryRow(`SELECT coalesce(sum(bytes), 0) FROM versions WHERE team = ?`, upload.Team).Scan(&kept); err != nil {
		return err
	}
	if kept > mostTeamBytes {
		return refuse(Conflict, "This team's versions have reached the limit of %d MiB. Talk to your instructor.", mostTeamBytes>>20)
	}
	err = tx.QueryRow(`INSERT INTO versions VALUES (NULL, ?, ?, ?, ?, ?, ?) RETURNING id`, upload.Team, c.Now().Unix(),
		len(upload.Bot.Source), asJSON(receipt.Check), upload.Bot.File, upload.Bot.Source).Scan(&version)
	if err != nil || !receipt.Accepted {
		return err
	}
	if err := checkFree(tx, upload.Name, upload.Team); err != nil {
		return err
	}
	_, err = tx.Exec(`UPDATE teams SET name = ?, version = ?, partners = coalesce(nullif(?, 'null'), partners) WHERE id = ?`,
		upload.Name, version, asJSON(upload.Partners), upload.Team)
	return err
}

// Versions lists a team's latest, the newest first.
func (c *Contest) Versions(team int64) ([]Version, error) {
	columns := func(v *Version) []any {
		return []any{c.time(&v.Submitted), &v.File, &v.Bytes, jsonColumn{&v.Check}, &v.Plays}
	}
	return list(c, columns, `SELECT submitted, file, bytes, report, v.id IS t.version FROM versions v JOIN teams t ON t.id = team
		WHERE team = ? ORDER BY v.id DESC LIMIT ?`, team, listedVersions)
}

// A checkGate lets a few checks run at once, and a few more wait, but only one for each team.
type checkGate struct {
	running chan struct{}
	mutex   *sync.Mutex
	inside  map[string]bool
}

func newCheckGate(width int) checkGate {
	return checkGate{make(chan struct{}, width), &sync.Mutex{}, map[string]bool{}}
}

func (g checkGate) enter(ctx context.Context, team string) (leave func(), err error) {
	g.mutex.Lock()
	switch {
	case g.inside[team]:
		err = refuse(Busy, "This team's last upload is still being checked. Try again in a moment.")
	case len(g.inside) >= mostWaiting:
		err = refuse(Busy, "%d uploads are waiting to be checked. Try again in a moment.", mostWaiting)
	default:
		g.inside[team] = true
	}
	if g.mutex.Unlock(); err != nil {
		return nil, err
	}
	forget := func() {
		g.mutex.Lock()
		defer g.mutex.Unlock()
		delete(g.inside, team)
	}
	select {
	case g.running <- struct{}{}:
		return func() {
			<-g.running
			forget()
		}, nil
	case <-ctx.Done():
		forget()
		return nil, ctx.Err()
	}
}
