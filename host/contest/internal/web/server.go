// Package web serves a contest: its pages, its forms, and the API that pachost submit uses.
//
// All links are relative, so the site works under any path. Who may use a route is stated once, in [server.routes].
package web

import (
	"errors"
	"net/http"
	"strings"
	"time"

	"github.com/pachost/pachost/host/contest/internal/course"
)

// Options say how the site is reached.
type Options struct {
	// Prefix is a path that a proxy leaves at the start of each request's, such as "/pacman".
	Prefix string
	// BehindProxy trusts the X-Forwarded headers.
	BehindProxy bool
}

type server struct {
	*course.Contest
	Options
	limits  limits
	origins *http.CrossOriginProtection
}

// An audience is who may use a route.
type audience int

const (
	anyone audience = iota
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

		{"GET /join", anyone, s.joinPage},
		{"POST /join", anyone, s.join},
		{"POST /signin", anyone, s.signIn},
		{"POST /signout", anyone, s.signOut},
		{"GET /team", teams, s.teamPage},
		{"POST /team", teams, s.submitByForm},
		{"POST /partners", teams, s.setPartners},

		{"GET /admin", instructor, s.adminPage},
		{"GET /admin/prizes.csv", instructor, s.prizes},
		{"POST /admin/run", instructor, s.startNight},
		{"POST /admin/final", instructor, s.markFinal},
		{"POST /admin/staff", instructor, s.enterStaff},
		{"POST /admin/disqualify", instructor, s.disqualify},
		{"POST /admin/token", instructor, s.resetToken},
		{"POST /admin/backup", instructor, s.backup},
	}
}

// New makes the site's handler.
func New(c *course.Contest, options Options) http.Handler {
	options.Prefix = strings.TrimSuffix("/"+strings.Trim(options.Prefix, "/"), "/")
	s := &server{Contest: c, Options: options, limits: newLimits(), origins: http.NewCrossOriginProtection()}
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
		s.Log.Info("request", "route", route.pattern, "status", r.w.status, "ms", time.Since(start).Milliseconds(),
			"address", r.address, "team", r.caller.Team, "instructor", r.caller.Instructor)
	})
}

func (s *server) admit(r *request, allowed audience) error {
	if !s.limits.requests.allow(r.address, s.Now()) {
		return tooMany("Too many requests have come from your address. Try again in a moment.")
	}
	if s.origins.Check(r.Request) != nil {
		return &problem{http.StatusForbidden, "That form was sent from another site, so nothing was done."}
	}
	if r.ContentLength > mostRequestBytes {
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
	case allowed == teams:
		return &problem{http.StatusForbidden, "That is for teams, and you are signed in as the instructor."}
	}
	return &problem{http.StatusForbidden, "That is for the instructor."}
}

const cookieName = "pachost_token"

// identify takes a token from the Authorization header, where a wrong one is refused, or from the cookie, where it has
// only gone stale.
func (s *server) identify(r *request) (err error) {
	if token, found := strings.CutPrefix(r.Header.Get("Authorization"), "Bearer "); found {
		r.caller, err = s.callerOf(r, token)
		return err
	}
	if cookie, missing := r.Cookie(cookieName); missing == nil {
		if r.caller, err = s.Identify(cookie.Value); errors.Is(err, course.ErrNotFound) {
			return nil
		}
	}
	return err
}

// callerOf always admits a right token: it is too long to guess, so others' mistakes need never lock its team out.
func (s *server) callerOf(r *request, token string) (course.Caller, error) {
	caller, err := s.Identify(token)
	if !errors.Is(err, course.ErrNotFound) {
		return caller, err
	}
	if !s.limits.tokens.allow(r.address, s.Now()) {
		return caller, tooMany("Too many wrong tokens have come from your address. Try again in a moment.")
	}
	return caller, &problem{http.StatusUnauthorized, "That token is not known. If it is lost, your instructor can make a new one."}
}

// checkJoinCode refuses even the right code while an address has no guesses left, or guessing would go on unhindered.
func (s *server) checkJoinCode(r *request) error {
	guesses := s.limits.codes.of(r.address)
	guess := guesses.ReserveN(s.Now(), 1)
	if guess.DelayFrom(s.Now()) > 0 {
		guess.CancelAt(s.Now())
		return tooMany("Too many wrong join codes have come from your address. Try again in a moment.")
	}
	if !s.IsJoinCode(r.PostFormValue("code")) {
		return &problem{http.StatusForbidden, "That is not the class's join code. Your instructor has it."}
	}
	guesses.AllowN(s.Now(), -1) // a right one costs nothing
	return nil
}
