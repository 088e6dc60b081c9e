package config

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strings"
	"time"
	_ "time/tzdata" // Windows has no list of zones

	"github.com/pachost/pachost/host/contest"
)

const sampleJoinCode = "change-me"

// Contest is the `contest:` section.
type Contest struct {
	Data        Path   `key:"data"`
	JoinCode    string `key:"join_code"`
	Schedule    string `key:"schedule"`
	Timezone    string `key:"timezone"`
	Deadline    string `key:"deadline"`
	PrivateLogs bool   `key:"private_logs"`
	KeepReplays int    `key:"keep_replays" min:"1"`
	Prizes      Prizes `key:"prizes"`

	URL         string `key:"url"`
	Listen      string `key:"listen"`
	TLSCert     Path   `key:"tls_cert"`
	TLSKey      Path   `key:"tls_key"`
	Prefix      string `key:"prefix"`
	BehindProxy bool   `key:"behind_proxy"`
}

// Prizes is the `contest.prizes:` section.
type Prizes struct {
	Tiers []Tier   `key:"tiers"`
	Final *float64 `key:"final"`
	Staff *float64 `key:"staff"`
}

// A Tier is an item of `contest.prizes.tiers:`.
type Tier struct {
	Top    int      `key:"top" min:"1"`
	Points *float64 `key:"points"`
	From   string   `key:"from"`
}

// ContestSettings describes the contest, with its files read.
func (c *Config) ContestSettings() (settings contest.Settings, err error) {
	section := c.Contest
	settings = contest.Settings{
		Dir:   cmp.Or(string(section.Data), filepath.Join(filepath.Dir(c.File), "contest")),
		Title: c.Tournament.Title, Schedule: section.Schedule, Deadline: section.Deadline,
		JoinCode: strings.TrimSpace(section.JoinCode), KeepReplays: section.KeepReplays,
		PrivateLogs: section.PrivateLogs || c.TournamentSite().HideLogs,
		URL:         section.URL, Prefix: section.Prefix, BehindProxy: section.BehindProxy, Jobs: c.Jobs,
	}
	if settings.JoinCode == "" || strings.EqualFold(strings.Join(strings.Fields(settings.JoinCode), ""), sampleJoinCode) {
		return settings, c.Refuse("contest.join_code",
			"set a code of your own in place of %s, and give it only to the class; three random words will do", sampleJoinCode)
	}
	if settings.Tournament, err = c.TournamentSettings(); err != nil {
		return settings, err
	}
	if settings.Zone, err = time.LoadLocation(cmp.Or(section.Timezone, "Local")); err != nil {
		return settings, c.Refuse("contest.timezone", "there is no time zone %.60q; write one such as Europe/Berlin or UTC", section.Timezone)
	}
	if settings.Workers, err = c.Workers(); err != nil {
		return settings, err
	}
	prizes, err := c.prizes(settings.Zone)
	settings.Prizes = &prizes
	return settings, err
}

func (c *Config) prizes(zone *time.Location) (contest.Prizes, error) {
	section, prizes := c.Contest.Prizes, contest.DefaultPrizes()
	prizes.Final, prizes.Staff = *cmp.Or(section.Final, &prizes.Final), *cmp.Or(section.Staff, &prizes.Staff)
	if _, written := c.places["contest.prizes.tiers"]; written {
		prizes.Tiers = nil
	}
	for i, tier := range section.Tiers {
		setting := fmt.Sprint("contest.prizes.tiers.", i)
		if tier.Top == 0 {
			return prizes, c.Refuse(setting, "a tier needs top: N, the lowest rank that earns it")
		}
		from, err := time.ParseInLocation(time.DateOnly, cmp.Or(tier.From, "0001-01-01"), zone)
		if err != nil {
			return prizes, c.Refuse(setting+".from", "must be a date such as 2027-03-15, not %.60q", tier.From)
		}
		prizes.Tiers = append(prizes.Tiers, contest.Tier{Top: tier.Top, Points: *cmp.Or(tier.Points, new(1.0)), From: from})
	}
	return prizes, nil
}
