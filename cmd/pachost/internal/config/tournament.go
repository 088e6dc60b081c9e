package config

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/tournament"
)

// Tournament is the `tournament:` section.
type Tournament struct {
	Teams    Path     `key:"teams"`
	Programs bool     `key:"programs"`
	Staff    []Bot    `key:"staff"`
	Format   string   `key:"format"`
	Games    int      `key:"games" min:"1"`
	Rounds   int      `key:"rounds" min:"1"`
	Mirror   bool     `key:"mirror"`
	Layouts  []Layout `key:"layouts"`
	Points   Points   `key:"points"`
	Out      Path     `key:"out"`
	Title    string   `key:"title"`
	Logs     *bool    `key:"logs"`

	// For games on other machines.
	Listen      string `key:"listen"`
	NATS        string `key:"nats"`
	WorkersOnly bool   `key:"workers_only"`
	Token       string `key:"token"`
	TokenFile   Path   `key:"token_file"`
	TLSCert     Path   `key:"tls_cert"`
	TLSKey      Path   `key:"tls_key"`
	TLSCA       Path   `key:"tls_ca"`
}

// Points is the `tournament.points:` section.
type Points struct {
	Win  *float64 `key:"win"`
	Tie  *float64 `key:"tie"`
	Loss *float64 `key:"loss"`
}

// TournamentFolders gives the folder of the teams and that of the results, which by default lie beside the config.
func (c *Config) TournamentFolders() (teams, out string) {
	beside := func(path Path, name string) string {
		return cmp.Or(string(path), filepath.Join(filepath.Dir(c.File), name))
	}
	return beside(c.Tournament.Teams, "submissions"), beside(c.Tournament.Out, "results")
}

// TournamentSettings describes the tournament, with its files read. Its only entrants so far are the staff.
func (c *Config) TournamentSettings() (settings tournament.Settings, err error) {
	section := c.Tournament
	settings = tournament.Settings{
		Games: section.Games, Mirror: section.Mirror, Format: tournament.Format(section.Format), Rounds: section.Rounds,
		Seed: c.Seed, Points: section.Points.resolve(),
	}
	if settings.Match, err = c.base(host.ProcessIsolation); err != nil {
		return settings, err
	}
	if settings.Layouts, err = c.layoutList(settings.Match, section.Layouts, "tournament.layouts"); err != nil {
		return settings, err
	}
	for i, entry := range section.Staff {
		setting := fmt.Sprint("tournament.staff.", i)
		bot, err := c.LoadBot(entry, setting)
		if err != nil {
			return settings, err
		}
		settings.Entrants = append(settings.Entrants, tournament.Entrant{Staff: true, Bot: bot})
	}
	return settings, nil
}

// TournamentSite says what the tournament's pages show.
func (c *Config) TournamentSite() *tournament.Site {
	section := c.Tournament
	return &tournament.Site{Title: section.Title, HideLogs: section.Logs != nil && !*section.Logs}
}

// Workers gives the settings for games on other machines, with the token's file read.
func (c *Config) Workers() (workers tournament.Workers, err error) {
	section := c.Tournament
	workers = tournament.Workers{
		Listen: section.Listen, URL: section.NATS, Token: section.Token, Only: section.WorkersOnly,
		CertFile: string(section.TLSCert), KeyFile: string(section.TLSKey), CAFile: string(section.TLSCA),
	}
	if section.WorkersOnly && section.Listen == "" && section.NATS == "" {
		return workers, c.Refuse("tournament.workers_only", "workers need --listen or --nats")
	}
	if section.Listen == "" && section.TLSCert+section.TLSKey != "" {
		return workers, c.Refuse("tournament.tls_cert", "this is for workers, who need listen; for the contest's site it belongs under contest:")
	}
	if section.TokenFile != "" && section.Listen+section.NATS != "" {
		text, err := readFile(string(section.TokenFile))
		if err != nil {
			return workers, c.Refuse("tournament.token_file", "%v", err)
		}
		if workers.Token = strings.TrimSpace(text); workers.Token == "" {
			return workers, c.Refuse("tournament.token_file", "a token is required, but %s is empty", section.TokenFile)
		}
	}
	return workers, nil
}

// resolve is nil if no points are set.
func (p Points) resolve() *tournament.Points {
	if p == (Points{}) {
		return nil
	}
	usual := tournament.DefaultPoints()
	return &tournament.Points{Win: *cmp.Or(p.Win, &usual.Win), Tie: *cmp.Or(p.Tie, &usual.Tie), Loss: *cmp.Or(p.Loss, &usual.Loss)}
}
