package contest

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"net/url"
	"regexp"
	"runtime"
	"strings"
	"time"
	"unicode"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/check"
	"github.com/pachost/pachost/host/contest/internal/calendar"
	"github.com/pachost/pachost/host/contest/internal/course"
	"github.com/pachost/pachost/host/contest/internal/web"
	"github.com/pachost/pachost/host/tournament"
)

// Settings describe a contest. Only Dir and JoinCode are needed.
type Settings struct {
	// Dir holds the teams, their source and every night's games.
	Dir string
	// Title heads the pages; the default is "Pac-Man contest".
	Title string
	// JoinCode lets a student make a team.
	JoinCode string
	// Tournament is played each night, always from a fresh seed and in child processes. Its entrants are staff teams.
	Tournament tournament.Settings
	// Schedule says when, as cron's minute, hour, day, month and weekday; the default is "0 23 * * *".
	Schedule string
	// Zone is that of the schedule, the deadline and the times on pages; the default is the machine's.
	Zone *time.Location
	// Deadline, if set, closes uploads, but for teams that the instructor gives an extension. It is a date and a time in Zone, such
	// as "2027-03-01 23:59".
	Deadline string
	// PrivateLogs shows what a bot wrote only to its own team and the instructor.
	PrivateLogs bool
	// KeepReplays is how many of the latest nights keep their replays, beside the final. 0 keeps all.
	KeepReplays int
	// Prizes default to [DefaultPrizes].
	Prizes *Prizes

	// URL is the public address of the first page, such as "https://example.edu/pacman". Behind a proxy, it says which forms are
	// the site's own, and whether cookies are for HTTPS only.
	URL string
	// Prefix is a path that a proxy leaves at the start of each request's, such as "/pacman". The default is that of URL.
	Prefix string
	// BehindProxy trusts the X-Forwarded headers of a proxy that also passes on the Host.
	BehindProxy bool

	// Jobs and Workers say where the nights' games are played, as in [tournament.Options].
	Jobs    int
	Workers tournament.Workers
	// Log, if set, is told of requests and nights.
	Log *slog.Logger
}

// Prizes say what earns credit: each of the Tiers, first place in the Final, and each Staff team that is beaten.
type Prizes = course.Prizes

// A Tier gives its Points for a place at or above Top, in any night that began at From or later.
type Tier = course.Tier

// DefaultPrizes are given unless the settings say otherwise.
func DefaultPrizes() Prizes { return course.DefaultPrizes() }

func refuse(setting, format string, args ...any) error {
	return &host.SettingError{Setting: setting, Problem: fmt.Sprintf(format, args...)}
}

// term checks and converts the settings that have nothing to do with the network.
func (s Settings) term() (term course.Settings, err error) {
	term = course.Settings{
		Dir: s.Dir, Title: cmp.Or(s.Title, "Pac-Man contest"), JoinCode: s.JoinCode, Tournament: s.Tournament,
		Zone: cmp.Or(s.Zone, time.Local), PrivateLogs: s.PrivateLogs, KeepReplays: s.KeepReplays, Prizes: *cmp.Or(s.Prizes, new(DefaultPrizes())),
		CheckBot: check.Quick, Checkers: runtime.GOMAXPROCS(0), Now: time.Now, Log: s.Log,
		Run: func(ctx context.Context, night tournament.Settings, options tournament.Options) (tournament.Report, error) {
			return tournament.Run(ctx, night, s.addTo(options))
		},
	}
	switch {
	case s.Dir == "":
		return term, refuse("contest.data", "the contest needs a folder")
	case !strings.ContainsFunc(s.JoinCode, func(r rune) bool { return unicode.IsGraphic(r) && !unicode.IsSpace(r) }):
		return term, refuse("contest.join_code", "set a code, and give it only to the class; three random words will do")
	case s.KeepReplays < 0:
		return term, refuse("contest.keep_replays", "must be 0 or more, not %d", s.KeepReplays)
	}
	if term.Schedule, err = calendar.ParseSchedule(cmp.Or(s.Schedule, "0 23 * * *")); err != nil {
		return term, refuse("contest.schedule", `%v; write minute, hour, day, month and weekday, as in "0 23 * * *"`, err)
	}
	if s.Deadline != "" {
		if term.Deadline, err = calendar.ParseTime(s.Deadline, term.Zone); err != nil {
			return term, refuse("contest.deadline", "%v", err)
		}
	}
	return term, nil
}

var plainPath = regexp.MustCompile(`^/?([\w~-][\w.~-]*(/|$))*$`)

// site checks and converts the settings that say how the site is reached.
func (s Settings) site() (web.Options, error) {
	site := web.Options{Prefix: s.Prefix, BehindProxy: s.BehindProxy}
	if !plainPath.MatchString(s.Prefix) {
		return site, refuse("contest.prefix", "must be a path of letters, digits and -_.~ such as /pacman, not %.60q", s.Prefix)
	}
	if s.URL == "" {
		return site, nil
	}
	public, err := url.Parse(strings.TrimSpace(s.URL))
	if err != nil || public.Scheme != "http" && public.Scheme != "https" || public.Hostname() == "" || public.User != nil ||
		public.RawQuery+public.Fragment != "" || !plainPath.MatchString(public.Path) {
		return site, refuse("contest.url", "must be the address of the site's first page, such as https://example.edu/pacman, not %.80q", s.URL)
	}
	// This is how a browser writes an origin.
	public.Host = strings.TrimSuffix(strings.ToLower(public.Host), map[string]string{"http": ":80", "https": ":443"}[public.Scheme])
	site.URL, site.Prefix = public, cmp.Or(s.Prefix, public.Path)
	return site, nil
}

// addTo gives a night's options the machines that play it.
func (s Settings) addTo(options tournament.Options) tournament.Options {
	options.Jobs, options.Workers, options.Log = s.Jobs, s.Workers, func(message string) { s.Log.Info(message) }
	options.Workers.TokenDir = cmp.Or(s.Workers.TokenDir, s.Dir)
	return options
}
