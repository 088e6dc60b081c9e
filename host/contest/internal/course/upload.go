package course

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/check"
)

const mostTeamBytes = 200 << 20 // of all its versions

// An Upload is one submission.
type Upload struct {
	// Team is 0 for a new one, whose join code the caller has checked.
	Team int64
	// Name is what the team is to be called. A team that has a name may leave it empty.
	Name string
	// Partners replace the team's, unless they are nil.
	Partners []string
	// Bot has the file's own name, which only its team and the instructor see.
	Bot host.Bot

	name    Name // if it is given
	arrived time.Time
	notes   []string
}

// Store puts an upload on the disk, and in the queue for a check. The deadline judges it by the time of this call. The team's
// entry, name and partners change only if it passes; but a new team is made at once, and the receipt has its token.
func (c *Contest) Store(upload Upload) (Receipt, error) { return c.store(upload, tokenGiven) }

// Submit is [Contest.Store] for a client that waits for the check, and so learns a new team's token only afterwards. If the
// file fails, no team is made. The upload stays if ctx ends first.
func (c *Contest) Submit(ctx context.Context, upload Upload) (Receipt, error) {
	stored, err := c.store(upload, tokenHeld)
	if err != nil {
		return stored, err
	}
	receipt, err := c.Await(ctx, stored.Upload)
	if stored.Token == "" {
		return receipt, err
	}
	state := tokenLost
	if err == nil && receipt.Accepted {
		state, receipt.Token = tokenGiven, stored.Token
	}
	return receipt, errors.Join(err, c.change(`UPDATE teams SET token_state = ? WHERE token_state = ?
		AND id = (SELECT team FROM versions WHERE id = ?)`, state, tokenHeld, stored.Upload))
}

func (c *Contest) store(upload Upload, state tokenState) (Receipt, error) {
	upload.arrived = c.Now()
	c.arriving.RLock()
	defer c.arriving.RUnlock()
	if err := c.validate(&upload); err != nil {
		return Receipt{}, err
	}
	var token string
	var version int64
	err := c.db.Write(func(tx *sql.Tx) (err error) {
		if upload.Team == 0 {
			if upload.Team, err = teamFor(tx, upload); err == nil {
				token, err = newToken(tx, upload.Team, state)
			}
		}
		if err == nil {
			version, err = c.addVersion(tx, upload)
		}
		return err
	})
	if err != nil {
		return Receipt{}, err
	}
	receipt, err := c.enqueue(upload.Team, version)
	receipt.Token = token
	return receipt, err
}

// enqueue gives the receipt of a version that has just been stored.
func (c *Contest) enqueue(team, version int64) (Receipt, error) {
	defer c.queue.add(team)
	c.Log.Info("upload", "upload", version, "team", team)
	stored, err := c.Version(version)
	return stored.Receipt, err
}

// validate reads what was typed, and refuses what the team may not send.
func (c *Contest) validate(upload *Upload) (err error) {
	var team Team
	if upload.Team != 0 {
		if team, err = c.Team(upload.Team); err != nil {
			return err
		}
	}
	if err := c.checkOpen(team, upload.arrived); err != nil {
		return err
	}
	switch {
	case team.Disqualified:
		return refuse(Forbidden, "This team has been disqualified. Talk to your instructor.")
	case upload.Name == "" && team.ID != 0 && team.Name.Key == "":
		return refuse(Invalid, "This team has withdrawn. Give it a name to come back.")
	case upload.Name != "" || team.ID == 0:
		if upload.name, err = readName(upload.Name); err != nil {
			return err
		}
	}
	if upload.Partners != nil || team.ID == 0 {
		if upload.Partners, err = readPartners(upload.Partners); err != nil {
			return err
		}
	}
	if isAnother(team, *upload) {
		return refuse(Conflict, "Your token is that of %s, but both the name and all the partners are new. To make another team, "+
			"add --new-team; to change this one, change one of the two at a time.", cmp.Or(team.Name.Key, "a team that has withdrawn"))
	}
	return nil
}

// isAnother tells when an upload comes from other people who share a team's account, and would take that team over.
func isAnother(team Team, upload Upload) bool {
	stays := func(partner string) bool { return hasPerson(upload.Partners, partner) }
	renames := upload.name.Key != "" && !strings.EqualFold(team.Name.Key, upload.name.Key)
	return renames && len(team.Partners) > 0 && len(upload.Partners) > 0 && !slices.ContainsFunc(team.Partners, stays)
}

// teamFor makes a new team, unless the upload repeats one whose answer, with its token, was lost.
func teamFor(tx *sql.Tx, upload Upload) (team int64, err error) {
	err = tx.QueryRow(`SELECT t.id FROM teams t JOIN versions v ON v.team = t.id JOIN sources s ON s.version = v.id
		WHERE name = ? AND token_state = ? AND NOT disqualified AND source = ?`, upload.name.Key, tokenLost, upload.Bot.Source).Scan(&team)
	if errors.Is(err, sql.ErrNoRows) {
		return addTeam(tx, upload.name, false, upload.Partners)
	}
	return team, err
}

func (c *Contest) addVersion(tx *sql.Tx, upload Upload) (version int64, err error) {
	var kept int64
	var hadLearned bool
	err = tx.QueryRow(`SELECT coalesce(sum(bytes + learned_bytes), 0), coalesce(max(learned_bytes > 0 AND v.id = t.version), 0)
		FROM versions v JOIN teams t ON t.id = team WHERE team = ?`, upload.Team).Scan(&kept, &hadLearned)
	if err != nil {
		return 0, err
	}
	if kept > mostTeamBytes {
		return 0, refuse(Conflict, "This team's versions have reached the limit of %d MiB. Talk to your instructor.", mostTeamBytes>>20)
	}
	if err := cmp.Or(checkFree(tx, upload.name, upload.Team), c.checkSeat(tx, upload.Team)); err != nil {
		return 0, err
	}
	bot, public := upload.Bot, publicName(upload.Bot.File)
	if hadLearned && len(bot.Learned) == 0 {
		upload.notes = append(upload.notes, fmt.Sprintf("%s came without learned data, which your last entry had; "+
			"send that with each upload that needs it", bot.File))
	}
	err = tx.QueryRow(`INSERT INTO versions (team, submitted, bytes, learned_bytes, report, file, own_file, new_name, new_typed_name,
		new_partners) VALUES (?, ?, ?, ?, ?, ?, ?, nullif(?, ''), nullif(?, ''), nullif(?, 'null')) RETURNING id`,
		upload.Team, upload.arrived.Unix(), len(bot.Source), len(bot.Learned), asJSON(check.Report{Notes: upload.notes}),
		public, bot.File, upload.name.Key, upload.name.Typed, asJSON(upload.Partners)).Scan(&version)
	if err != nil {
		return 0, err
	}
	return version, exec(tx, `INSERT INTO sources VALUES (?, ?, ?)`, version, bot.Source, []byte(bot.Learned))
}

// mayPlay is the SQL for the teams that have an entry, or an upload that is waiting for its check.
const mayPlay = `FROM teams WHERE NOT disqualified AND (version IS NOT NULL OR id IN (SELECT team FROM versions WHERE passed IS NULL))`

// checkSeat refuses one team too many for a game that all play together.
func (c *Contest) checkSeat(tx *sql.Tx, team int64) error {
	ruleset := c.Game.Ruleset
	if ruleset.Series.Format != engine.Together {
		return nil
	}
	var others int
	err := tx.QueryRow(`SELECT count(*) `+mayPlay+` AND id != ?`, team).Scan(&others)
	if err == nil && others+len(c.Tournament.Entrants) >= ruleset.MaxSeats {
		return refuse(Conflict, "All %d seats of %s are taken. Tell your instructor.", ruleset.MaxSeats, ruleset.Name)
	}
	return err
}
