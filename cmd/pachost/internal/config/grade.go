package config

import (
	"cmp"
	"fmt"
	"path/filepath"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/check"
	"github.com/pachost/pachost/host/tournament"
)

// Grade is the `grade:` section.
type Grade struct {
	Teams   Path         `key:"teams"`
	Games   int          `key:"games" min:"1"`
	Layouts []Layout     `key:"layouts"`
	Rubric  []RubricItem `key:"rubric"`
	Out     Path         `key:"out"`
}

// A RubricItem is an item of `grade.rubric:`.
type RubricItem struct {
	Check    bool     `key:"check"`
	Opponent *Bot     `key:"opponent"`
	WinRate  float64  `key:"win_rate"`
	Tests    Path     `key:"tests"`
	Partial  bool     `key:"partial"`
	Points   *float64 `key:"points" min:"0"`
}

// GradeFolders gives the teams and the folder of the results, which by default are the tournament's.
func (c *Config) GradeFolders() (teams, out string) {
	teams, out = c.TournamentFolders()
	return cmp.Or(string(c.Grade.Teams), teams), cmp.Or(string(c.Grade.Out), out)
}

// Rubric describes the grading, with its files read.
func (c *Config) Rubric() (rubric tournament.Rubric, err error) {
	rubric = tournament.Rubric{Games: c.Grade.Games, Seed: c.Seed}
	if rubric.Match, err = c.base(host.ProcessIsolation); err != nil {
		return rubric, err
	}
	if rubric.Layouts, err = c.layoutList(rubric.Match, c.Grade.Layouts, "grade.layouts"); err != nil {
		return rubric, err
	}
	for i, entry := range c.Grade.Rubric {
		setting := fmt.Sprint("grade.rubric.", i)
		if entry.Points == nil {
			return rubric, c.Refuse(setting, "an item needs its points, as in {check: true, points: 10}")
		}
		item := tournament.RubricItem{Points: *entry.Points, Check: entry.Check, WinRate: entry.WinRate, Partial: entry.Partial}
		if entry.Opponent != nil {
			bot, err := c.LoadBot(*entry.Opponent, setting+".opponent")
			if err != nil {
				return rubric, err
			}
			item.Opponent = &bot
		}
		if entry.Tests != "" {
			if item.Tests, err = check.ReadCases(string(entry.Tests)); err != nil {
				return rubric, c.Refuse(setting+".tests", "%v", err)
			}
		}
		rubric.Items = append(rubric.Items, item)
	}
	return rubric, nil
}

// layoutList reads the layouts that are listed at a setting.
func (c *Config) layoutList(base host.Match, listed []Layout, setting string) (layouts []tournament.Layout, err error) {
	for i, layout := range listed {
		match, err := c.WithLayout(base, layout, fmt.Sprint(setting, ".", i))
		if err != nil {
			return nil, err
		}
		if layout.File != "" {
			match.Layout = filepath.Base(string(layout.File)) // the name is published, and the path is nobody's business
		}
		layouts = append(layouts, tournament.Layout{Name: match.Layout, Text: match.LayoutText})
	}
	return layouts, nil
}
