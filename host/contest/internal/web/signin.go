package web

import (
	"errors"
	"net/http"
	"strings"

	"github.com/pachost/pachost/host/contest/internal/course"
)

// sharedCookie is the name that the first release gave every contest's cookie. It is still read.
const sharedCookie = "pachost_token"

// cookieName is the contest's own, since a browser shares cookies among all ports of a host, and with the paths below.
func (s *server) cookieName() string { return sharedCookie + "_" + s.ID }

// setCookie removes the cookie if the token is empty. It gives no path, so the cookie belongs to the folder of the page that
// sets it: the site's own.
func (r *request) setCookie(name, token string) {
	cookie := &http.Cookie{Name: name, Value: token, HttpOnly: true, Secure: r.secure, SameSite: http.SameSiteLaxMode}
	if token == "" {
		cookie.MaxAge = -1
	}
	http.SetCookie(r.w, cookie)
}

// identify takes a token from the Authorization header, where a wrong one is refused, or from a cookie, where it has
// only gone stale.
func (s *server) identify(r *request) (err error) {
	if token, found := strings.CutPrefix(r.Header.Get("Authorization"), "Bearer "); found {
		r.caller, err = s.callerOf(r, token)
		return err
	}
	for _, name := range []string{s.cookieName(), sharedCookie} {
		if r.caller, err = s.callerIn(r, name); !errors.Is(err, course.ErrNotFound) {
			return err
		}
	}
	return nil
}

func (s *server) callerIn(r *request, cookieName string) (course.Caller, error) {
	cookie, err := r.Cookie(cookieName)
	if err != nil {
		return course.Caller{}, course.ErrNotFound
	}
	return s.Identify(cookie.Value)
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

func (s *server) signIn(r *request) error {
	if err := r.readForm(); err != nil {
		return err
	}
	token := strings.TrimSpace(r.PostFormValue("token"))
	caller, err := s.callerOf(r, token)
	if err != nil {
		return err
	}
	if r.setCookie(s.cookieName(), token); caller.Instructor {
		return r.redirect("admin")
	}
	return r.redirect("team")
}

func (s *server) signOut(r *request) error {
	r.setCookie(s.cookieName(), "")
	if _, err := s.callerIn(r, sharedCookie); err == nil { // otherwise it is another contest's
		r.setCookie(sharedCookie, "")
	}
	return r.redirect("")
}
