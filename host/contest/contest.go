// Package contest runs a term's contest: a site where teams submit their bots, a tournament each night, and prizes.
//
// [Open] takes a contest's folder. Give [Contest.Handler] to a server, and call [Contest.RunNights] beside it. Bots always
// run in child processes, so main must start with [host.ServeChild]. A [Submission] is the other side: a team's upload.
package contest

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"net/http"

	"github.com/pachost/pachost/host/check"
	"github.com/pachost/pachost/host/contest/internal/course"
	"github.com/pachost/pachost/host/contest/internal/web"
	"github.com/pachost/pachost/host/series"
	"github.com/pachost/pachost/host/tournament"
)

// A Contest is safe for concurrent use.
type Contest struct {
	course  *course.Contest
	handler http.Handler
}

// Open takes a contest's folder for this process, and makes it if need be. It checks the staff's bots and the workers'
// settings, so that a mistake shows now and not at night. A mistake in a setting is a [*host.SettingError]. Uploads are checked
// in the background from now until Close.
func Open(ctx context.Context, settings Settings) (*Contest, error) {
	settings.Log = cmp.Or(settings.Log, slog.New(slog.DiscardHandler))
	term, termErr := settings.term()
	site, siteErr := settings.site()
	if err := cmp.Or(termErr, siteErr); err != nil {
		return nil, err
	}
	opened, err := course.Open(term)
	if err != nil {
		return nil, err
	}
	if err = checkStaff(ctx, opened.Tournament); err == nil {
		err = settings.addTo(tournament.Options{}).CheckWorkers(ctx)
	}
	if err != nil {
		return nil, errors.Join(err, opened.Close())
	}
	return &Contest{opened, web.New(opened, site)}, nil
}

// Handler is the site: its pages, its forms and the API that a [Submission] uses. Its links are relative.
func (c *Contest) Handler() http.Handler { return c.handler }

// RunNights plays each night when it is due or the instructor asks for it, until ctx is done. Call it once.
func (c *Contest) RunNights(ctx context.Context) { c.course.RunNights(ctx) }

// InstructorToken makes the token with which the instructor signs in. Only its hash is kept, so once there is one the
// result is empty, unless reset asks for a new one in its place.
func (c *Contest) InstructorToken(reset bool) (string, error) { return c.course.InstructorToken(reset) }

// Close gives up the folder; uploads that are still to be checked wait for the next [Open]. No request and no night may be running.
func (c *Contest) Close() error { return c.course.Close() }

// staffCheckMoves keeps the staff's checks short, since the site is down while they run.
const staffCheckMoves = 20

func checkStaff(ctx context.Context, settings tournament.Settings) error {
	match := settings.Match
	if _, length := series.Length(match); length > staffCheckMoves {
		match = series.WithLength(match, staffCheckMoves)
	}
	for _, staff := range settings.Entrants {
		if staff.Bot.Program != "" {
			continue
		}
		report, err := check.Quick(ctx, match, staff.Bot)
		if err != nil {
			return err
		} else if !report.OK {
			return refuse("tournament.staff", "%s fails its check:\n%s", staff.Name, report.Mistakes[0])
		}
	}
	return nil
}
