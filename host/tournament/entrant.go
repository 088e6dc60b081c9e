package tournament

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/site"
	"github.com/pachost/pachost/host/internal/store"
	"github.com/pachost/pachost/host/internal/teamname"
	"github.com/pachost/pachost/host/tournament/internal/class"
)

// An Entrant is a team.
type Entrant struct {
	// Name is the team's key in results and addresses, and keeps only its first 64 ASCII letters and digits. A staff
	// team's then starts with "Staff-", whether or not it came so.
	Name string
	// DisplayName is the name as the team typed it, which pages show beside the key. It is published, and decides no game.
	DisplayName string
	Staff       bool
	// Bot is a script or a program, with its learned data if it has any. Its own name is used only if Name is empty.
	Bot host.Bot
	// Problem, if set, says why the team has no bot. It stays in the standings, and loses its games. The text is published.
	Problem string

	// IDs are the course platform's, of the team's students. Like Partners and Origin, they are never published.
	IDs      []string
	Partners []string
	// Origin tells the instructor where the team came from.
	Origin string
	// File is the bot's path in the download, and Late the platform's mark. Both are as private as Origin.
	File string
	Late bool

	// These match the team to a mark sheet, if it was read from a download.
	platform class.Platform
	members  []class.Member
	// These are the names that the students gave to the bot's file, and to their files in all.
	ownFile   string
	fileNames []string
}

func (e Entrant) authors() store.Authors {
	people := slices.Concat(e.IDs, e.Partners)
	for _, member := range e.members {
		people = append(append(people, member.Name), member.IDs...)
	}
	return store.Authors{People: site.Unpublished(people, e.Name, e.DisplayName), Files: e.fileNames}
}

func (e *Entrant) resolve(ruleset string) error {
	setting := "teams"
	if e.Staff {
		setting = "staff"
	}
	e.Origin = cmp.Or(e.Origin, e.Name, e.Bot.File, e.Bot.Program)
	if e.Bot.NewPlayer != nil {
		return errors.New("a bot written in Go cannot be stored, so it cannot enter a tournament")
	}
	if e.Problem == "" {
		game, _ := host.FindGame(ruleset) // an unknown one is refused next
		match, err := host.Match{Ruleset: ruleset, Bots: game.Seated(0, e.Bot)}.Resolve()
		refusal, refused := errors.AsType[*host.SettingError](err)
		switch {
		case refused && !e.Staff: // one team's mistake must not stop the rest
			e.Problem = refusal.Problem
		case err != nil:
			return resetting(err, "tournament."+setting)
		default:
			e.Bot = match.Bots[0]
		}
	}
	name := cmp.Or(e.Name, e.Bot.Name)
	if e.Staff {
		name = strings.TrimPrefix(name, teamname.StaffPrefix)
	}
	if e.Name = teamname.Key(name); e.Name == "" {
		return refuse(setting, "the name of %q has no ASCII letter or digit in it; rename it", e.Origin)
	}
	if e.Staff {
		e.Name = teamname.StaffPrefix + e.Name
	}
	return nil
}
