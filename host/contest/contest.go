// Package contest runs a term's contest: a site where teams submit their bots, a tournament each night, and prizes.
//
// [Open] takes a contest's folder. Give [Contest.Handler] to a server, and call [Contest.RunNights] beside it. Bots always
// run in child processes, so main must start with [host.ServeChild]. A [Submission] is the other side: a team's upload.
package contest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"regexp"
	"strings"
	"time"

	"github.com/robfig/cron/v3"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/check"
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
	// Zone is that of the schedule and of the times on pages; the default is the machine's.
	Zone *time.Location
	// PrivateLogs shows what a bot wrote only to its own team and the instructor.
	PrivateLogs bool
	// KeepReplays is how many of the latest nights keep their replays, beside the final. 0 keeps all.
	KeepReplays int
	// Prizes default to [DefaultPrizes].
	Prizes *Prizes

	// Prefix is a path that a proxy leaves at the start of each request's, such as "/pacman".
	Prefix string
	// BehindProxy trusts the X-Forwarded headers.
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

// A Contest is safe for concurrent use.
type Contest struct {
	course  *course.Contest
	handler http.Handler
}

// Open takes a contest's folder for this process, and makes it if need be. It checks the staff's bots and the workers'
// settings, so that a mistake shows now and not at night. A mistake in a setting is a [*host.SettingError].
func Open(ctx context.Context, settings Settings) (*Contest, error) {
	if err := settings.check(); err != nil {
		return nil, err
	}
	schedule, err := parseSchedule(cmp.Or(settings.Schedule, "0 23 * * *"))
	if err != nil {
		return nil, refuse("contest.schedule", `%v; write minute, hour, day, month and weekday, as in "0 23 * * *"`, err)
	}
	settings.Log = cmp.Or(settings.Log, slog.New(slog.DiscardHandler))
	opened, err := course.Open(course.Settings{
		Dir: settings.Dir, Title: cmp.Or(settings.Title, "Pac-Man contest"), JoinCode: strings.TrimSpace(settings.JoinCode),
		Tournament: settings.Tournament, Schedule: schedule, Zone: cmp.Or(settings.Zone, time.Local),
		PrivateLogs: settings.PrivateLogs, KeepReplays: settings.KeepReplays, Prizes: *cmp.Or(settings.Prizes, new(DefaultPrizes())),
		Now: time.Now, Log: settings.Log,
		Run: func(ctx context.Context, night tournament.Settings, options tournament.Options) (tournament.Report, error) {
			return tournament.Run(ctx, night, settings.addTo(options))
		},
	})
	if err != nil {
		return nil, err
	}
	if err = checkStaff(ctx, opened.Tournament); err == nil {
		err = settings.addTo(tournament.Options{}).CheckWorkers(ctx)
	}
	if err != nil {
		return nil, errors.Join(err, opened.Close())
	}
	return &Contest{opened, web.New(opened, web.Options{Prefix: settings.Prefix, BehindProxy: settings.BehindProxy})}, nil
}

// Handler is the site: its pages, its forms and the API that a [Submission] uses. Its links are relative.
func (c *Contest) Handler() http.Handler { return c.handler }

// RunNights plays each night when it is due or the instructor asks for it, until ctx is done. Call it once.
func (c *Contest) RunNights(ctx context.Context) { c.course.Keep(ctx) }

// InstructorToken makes the token with which the instructor signs in. Only its hash is kept, so once there is one the
// result is empty, unless reset asks for a new one in its place.
func (c *Contest) InstructorToken(reset bool) (string, error) { return c.course.InstructorToken(reset) }

// Close gives up the folder. No request and no night may be running.
func (c *Contest) Close() error { return c.course.Close() }

func refuse(setting, format string, args ...any) error {
	return &host.SettingError{Setting: setting, Problem: fmt.Sprintf(format, args...)}
}

var plainPath = regexp.MustCompile(`^/?([\w~-][\w.~-]*(/|$))*$`)

func (s Settings) check() error {
	switch {
	case s.Dir == "":
		return refuse("contest.data", "the contest needs a folder")
	case strings.TrimSpace(s.JoinCode) == "":
		return refuse("contest.join_code", "set a code, and give it only to the class; three random words will do")
	case s.KeepReplays < 0:
		return refuse("contest.keep_replays", "must be 0 or more, not %d", s.KeepReplays)
	case !plainPath.MatchString(s.Prefix):
		return refuse("contest.prefix", "must be a path of letters, digits and -_.~ such as /pacman, not %.60q", s.Prefix)
	}
	return nil
}

// addTo gives a night's options the machines that play it.
func (s Settings) addTo(options tournament.Options) tournament.Options {
	options.Jobs, options.Workers, options.Log = s.Jobs, s.Workers, func(message string) { s.Log.Info(message) }
	options.Workers.TokenDir = cmp.Or(s.Workers.TokenDir, s.Dir)
	return options
}

func parseSchedule(text string) (cron.Schedule, error) {
	if strings.Contains(text, "TZ=") { // on which the parser can panic
		return nil, fmt.Errorf("%.60q names a time zone, which belongs under contest.timezone", text)
	}
	schedule, err := cron.ParseStandard(text)
	if err == nil && schedule.Next(time.Now()).IsZero() {
		err = fmt.Errorf("%.60q never comes", text)
	}
	return schedule, err
}

func checkStaff(ctx context.Context, settings tournament.Settings) error {
	for _, staff := range settings.Entrants {
		if staff.Bot.Program != "" {
			continue
		}
		report, err := check.Quick(ctx, settings.Match, staff.Bot)
		if err != nil {
			return err
		} else if !report.OK {
			return refuse("tournament.staff", "%s fails its check:\n%s", staff.Name, report.Mistakes[0])
		}
	}
	return nil
}
