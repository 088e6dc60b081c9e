package tournament

import (
	"cmp"
	"errors"
	"strings"

	"github.com/pachost/pachost/host"
)

const (
	// StaffPrefix starts the name of every staff team. No other team can have it, since names lose their hyphens.
	StaffPrefix = "Staff-"
	// LongestName is the number of letters and digits that a name keeps.
	LongestName = 64
)

// An Entrant is a team.
type Entrant struct {
	// Name goes through [CleanName]. A staff team's is then given the StaffPrefix, whether or not it came with it.
	Name  string
	Staff bool
	// Bot is a script or a program. Its own name is used only if Name is empty.
	Bot host.Bot
	// Problem, if set, says why the team has no bot. It loses its games.
	Problem string
	// Partners are never stored or published.
	Partners []string
	// Origin tells the instructor where the team came from.
	Origin string
}

// CleanName keeps a name's ASCII letters and digits, up to [LongestName] of them.
func CleanName(name string) string {
	name = strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' {
			return r
		}
		return -1
	}, name)
	return name[:min(len(name), LongestName)]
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
		match, err := host.Match{Ruleset: ruleset, Bots: []host.Bot{e.Bot}}.Resolve()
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
		name = strings.TrimPrefix(name, StaffPrefix)
	}
	if e.Name = CleanName(name); e.Name == "" {
		return refuse(setting, "the name of %q has no ASCII letter or digit in it; rename it", e.Origin)
	}
	if e.Staff {
		e.Name = StaffPrefix + e.Name
	}
	return nil
}
