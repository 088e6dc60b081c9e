package config

import (
	"cmp"
	"fmt"
	"path/filepath"

	"github.com/pachost/pachost/host/tournament"
	"github.com/pachost/pachost/host/tournament/store"
)

// Tournament is the `tournament:` section.
type Tournament struct {
	Teams    Path     `key:"teams"`
	Programs bool     `key:"programs"`
	Staff    []Bot    `key:"staff"`
	Format   string   `key:"format"`
	Games    int      `key:"games" min:"1"`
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
	settings = tournament.Settings{Games: section.Games, Seed: c.Seed, Points: section.Points.resolve()}
	if settings.Match, err = c.Base(); err != nil {
		return settings, err
	}
	if section.WorkersOnly && section.Listen == "" && section.NATS == "" {
		return settings, c.Refuse("tournament.workers_only", "workers need --listen or --nats")
	}
	if section.Listen == "" && section.TLSCert+section.TLSKey != "" {
		return settings, c.Refuse("tournament.tls_cert", "this is for workers, who need listen; for the contest's site it belongs under contest:")
	}
	switch store.Format(section.Format) {
	case "", store.RoundRobin:
	case store.StaffOnly:
		settings.StaffOnly = true
	default:
		return settings, c.Refuse("tournament.format", "must be %s or %s, not %.60q", store.RoundRobin, store.StaffOnly, section.Format)
	}
	for i, layout := range section.Layouts {
		match, err := c.WithLayout(settings.Match, layout, fmt.Sprint("tournament.layouts.", i))
		if err != nil {
			return settings, err
		}
		if layout.File != "" {
			match.Layout = filepath.Base(string(layout.File)) // the name is published, and the path is nobody's business
		}
		settings.Layouts = append(settings.Layouts, tournament.Layout{Name: match.Layout, Text: match.LayoutText})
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

// resolve is nil if no points are set.
func (p Points) resolve() *store.Points {
	if p == (Points{}) {
		return nil
	}
	usual := tournament.DefaultPoints
	return &store.Points{Win: *cmp.Or(p.Win, &usual.Win), Tie: *cmp.Or(p.Tie, &usual.Tie), Loss: *cmp.Or(p.Loss, &usual.Loss)}
}
