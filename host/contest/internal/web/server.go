// Package web serves a contest: its pages, its forms, and the API that pachost submit uses.
//
// All links are relative, so the site works under any path. Who may use a route is stated once, in [server.routes].
package web

import (
	"cmp"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"time"

	"github.com/pachost/pachost/host/contest/internal/course"
)

// Options say how the site is reached.
type Options struct {
	// URL, if set, is the public address of the first page. Its host is in lower case, and has no default port.
	URL *url.URL
	// Prefix is a path that a proxy leaves at the start of each request's, such as "/pacman".
	Prefix string
	// BehindProxy trusts the X-Forwarded headers.
	BehindProxy bool

	// BriefWait is how long a page waits for a check. LongestSilence is how long a client that waits for one hears nothing, if it
	// may be behind a proxy; the default is within nginx's 60 seconds.
	BriefWait, LongestSilence time.Duration
}

type server struct {
	*course.Contest
	Options
	limits       limits
	origins      *http.CrossOriginProtection
	proxyWarning sync.Once
}

// An audience is who may use a route.
type audience int

const (
	anyone audience = iota
	signedIn
	teams
	instructor
)

type route struct {
	pattern string
	who     audience
	handle  func(*request) error
}

func (s *server) routes() []route {
	return []route{
		{"GET /{$}", anyone, s.home},
		{"GET /results", anyone, s.results},
		{"GET /nights/{night}", anyone, func(r *request) error { return r.redirect("nights/" + r.PathValue("night") + "/") }},
		{"GET /nights/{night}/{file...}", anyone, s.night},
		{"GET /teams/{name}", anyone, s.history},
		{"GET /style/{file}", anyone, s.asset},
		{"GET /health", anyone, s.health},
		{"GET /api/teams", anyone, s.listTeams},
		{"POST /api/submit", anyone, s.submitByAPI}, // which needs a team's token or the join code
		{"GET /api/uploads/{upload}", signedIn, s.uploadByAPI},

		{"GET /join", anyone, s.joinPage},
		{"POST /join", anyone, s.join},
		{"POST /signin", anyone, s.signIn},
		{"POST /signout", anyone, s.signOut},
		{"GET /team", teams, s.teamPage},
		{"POST /team", teams, s.submitByForm},
		{"POST /partners", teams, s.setPartners},
		{"GET /uploads/{upload}", signedIn, s.uploadPage},

		{"GET /admin", instructor, s.adminPage},
		{"GET /admin/prizes.csv", instructor, s.prizes},
		{"GET /admin/sources.zip", instructor, s.sources},
		{"POST /admin/run", instructor, s.startNight},
		{"POST /admin/final", instructor, s.markFinal},
		{"POST /admin/void", instructor, s.voidNight},
		{"POST /admin/staff", instructor, s.enterStaff},
		{"POST /admin/disqualify", instructor, s.disqualify},
		{"POST /admin/token", instructor, s.resetToken},
		{"POST /admin/backup", instructor, s.backup},
		{"GET /admin/teams/{team}", instructor, s.managePage},
		{"POST /admin/rename", instructor, s.manage(s.rename)},
		{"POST /admin/partners", instructor, s.manage(s.editPartners)},
		{"POST /admin/extend", instructor, s.manage(s.extend)},
	}
}

// New makes the site's handler.
func New(c *course.Contest, options Options) http.Handler {
	options.Prefix = strings.TrimSuffix("/"+strings.Trim(options.Prefix, "/"), "/")
	options.BriefWait, options.LongestSilence = cmp.Or(options.BriefWait, 2*time.Second), cmp.Or(options.LongestSilence, 45*time.Second)
	s := &server{Contest: c, Options: options, limits: newLimits(), origins: http.NewCrossOriginProtection()}
	if s.URL != nil {
		_ = s.origins.AddTrustedOrigin(s.URL.Scheme + "://" + s.URL.Host) // it fails only without one of the two
	}
	mux := http.NewServeMux()
	for _, route := range append(s.routes(), route{"/", anyone, func(*request) error { return course.ErrNotFound }}) {
		mux.Handle(route.pattern, s.handler(route))
	}
	if s.Prefix == "" {
		return mux
	}
	outer := http.NewServeMux()
	outer.Handle(s.Prefix+"/", http.StripPrefix(s.Prefix, mux))
	outer.Handle("/", mux) // for a proxy that takes the prefix off itself
	return outer
}

const policy = "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"

// handler does what every route needs. The log has a route's pattern and never its URL, where anything may be typed.
func (s *server) handler(route route) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, plain *http.Request) {
		start, r := time.Now(), s.newRequest(w, plain)
		defer r.removeFiles()
		w.Header().Set("Content-Security-Policy", policy)
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Referrer-Policy", "same-origin")
		w.Header().Set("Cache-Control", "no-store")
		err := s.admit(r, route.who)
		if err == nil {
			err = route.handle(r)
		}
		if err != nil {
			s.answerError(r, err)
		}
		s.Log.Info("request", "route", route.pattern, "status", cmp.Or(r.w.status, http.StatusOK), "ms", time.Since(start).Milliseconds(),
			"address", r.address, "team", r.caller.Team, "instructor", r.caller.Instructor)
	})
}

func (s *server) admit(r *request, allowed audience) error {
	if !s.limits.requests.allow(r.address, s.Now()) {
		return tooMany("Too many requests have come from your address. Try again in a moment.")
	}
	if err := s.checkOrigin(r); err != nil {
		return err
	}
	if r.ContentLength > r.mostBytes() {
		return errTooLarge
	}
	if err := s.identify(r); err != nil {
		return err
	}
	switch {
	case allowed == anyone, allowed == teams && r.caller.Team != 0, allowed == instructor && r.caller.Instructor:
		return nil
	case r.caller == course.Caller{}:
		return errSignIn
	case allowed == signedIn:
		return nil
	case allowed == teams:
		return &problem{http.StatusForbidden, "That is for teams, and you are signed in as the instructor."}
	}
	return &problem{http.StatusForbidden, "That is for the instructor."}
}
