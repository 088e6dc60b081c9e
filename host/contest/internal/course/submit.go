package course

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"io"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/check"
	"github.com/pachost/pachost/host/internal/teamname"
	"github.com/pachost/pachost/host/tournament"
)

const (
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
	// Formerly is set if the upload renamed the team.
	Formerly string `json:"formerly,omitempty"`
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
	var team Team
	if upload.Team != 0 {
		if team, err = c.Team(upload.Team); err != nil {
			return err
		}
		if team.Disqualified {
			return refuse(Forbidden, "This team has been disqualified. Talk to your instructor.")
		}
		if upload.Name = cmp.Or(upload.Name, team.Name); upload.Name == "" {
			return refuse(Invalid, "This team has withdrawn. Give it a name to come back.")
		}
	}
	if upload.Name, err = teamName(upload.Name); err != nil {
		return err
	}
	if upload.Partners != nil || upload.Team == 0 {
		if upload.Partners, err = cleanPartners(upload.Partners); err != nil {
			return err
		}
	}
	if isAnother(team, *upload) {
		return refuse(Conflict, "Your token is that of %s, but both the name and all the partners are new. To make another team, "+
			"add --new-team; to change this one, change one of the two at a time.", cmp.Or(team.Name, "a team that has withdrawn"))
	}
	return c.db.Explain(checkFree(c.db, upload.Name, upload.Team))
}

// isAnother tells when an upload comes from other people who share a team's account, and would take that team over.
func isAnother(team Team, upload Upload) bool {
	stays := func(partner string) bool { return slices.Contains(upload.Partners, partner) }
	return len(team.Partners) > 0 && len(upload.Partners) > 0 && !strings.EqualFold(team.Name, upload.Name) &&
		!slices.ContainsFunc(team.Partners, stays)
}

func (c *Contest) settleStaff(upload *Upload) error {
	match := c.Tournament.Match
	game, _ := host.FindGame(match.Ruleset) // the settings have been resolved
	match.Bots = game.Seated(0, upload.Bot)
	match, err := match.Resolve() // which reads a built-in bot
	if err != nil {
		return refuse(Invalid, "%v", err)
	}
	upload.Bot, upload.Partners = match.Bots[0], []string{}
	name, err := teamName(strings.TrimPrefix(cmp.Or(upload.Name, upload.Bot.Name), teamname.StaffPrefix))
	if err != nil {
		return err
	}
	upload.Name = teamname.StaffPrefix + name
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
	if err := errors.Join(checkFree(tx, upload.Name, upload.Team), c.checkSeat(tx, upload.Team)); err != nil {
		return err
	}
	err = tx.QueryRow(`SELECT coalesce(nullif(name, ? COLLATE BINARY), '') FROM teams WHERE id = ?`, upload.Name, upload.Team).Scan(&receipt.Formerly)
	if err != nil {
		return err
	}
	_, err = tx.Exec(`UPDATE teams SET name = ?, version = ?, partners = coalesce(nullif(?, 'null'), partners) WHERE id = ?`,
		upload.Name, version, asJSON(upload.Partners), upload.Team)
	return err
}

// checkSeat refuses one team too many for a game in which all sit together.
func (c *Contest) checkSeat(tx *sql.Tx, team int64) error {
	var others int
	err := tx.QueryRow(`SELECT count(*) `+playing+` AND id != ?`, team).Scan(&others)
	if err == nil && c.ruleset.Series.Format == engine.Together && others+len(c.Tournament.Entrants) >= c.ruleset.MaxSeats {
		return refuse(Conflict, "All %d seats of %s are taken. Tell your instructor.", c.ruleset.MaxSeats, c.ruleset.Name)
	}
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
