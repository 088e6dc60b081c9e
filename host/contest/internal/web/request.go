package web

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"net/netip"
	"strconv"
	"strings"

	"github.com/pachost/pachost/host/contest/internal/course"
)

// A request is one being answered.
type request struct {
	*http.Request
	w       *recorder
	address string
	secure  bool
	caller  course.Caller
}

// A recorder notes the status, for the log.
type recorder struct {
	http.ResponseWriter
	status int
}

func (r *recorder) WriteHeader(status int) {
	r.status = status
	r.ResponseWriter.WriteHeader(status)
}

func (s *server) newRequest(w http.ResponseWriter, plain *http.Request) *request {
	plain.Body = http.MaxBytesReader(w, plain.Body, mostRequestBytes)
	r := &request{Request: plain, w: &recorder{w, http.StatusOK}, secure: plain.TLS != nil}
	peer, _ := netip.ParseAddrPort(plain.RemoteAddr) // without one, all share a limit
	address := peer.Addr()
	if s.BehindProxy {
		if forwarded, err := netip.ParseAddr(r.forwarded("For")); err == nil {
			address = forwarded
		}
		r.Host, r.secure = cmp.Or(r.forwarded("Host"), r.Host), r.secure || r.forwarded("Proto") == "https"
	}
	if address = address.Unmap(); address.Is6() && !address.IsLoopback() { // one machine has a whole /64 to choose from
		address = netip.PrefixFrom(address.WithZone(""), 64).Masked().Addr()
	}
	r.address = address.String()
	return r
}

// forwarded is the last value of an X-Forwarded header, which is the proxy's own.
func (r *request) forwarded(name string) string {
	values := strings.Join(r.Header.Values("X-Forwarded-"+name), ",")
	return strings.TrimSpace(values[strings.LastIndexByte(values, ',')+1:])
}

// root leads from the request's page to the site's first.
func (r *request) root() string {
	return cmp.Or(strings.Repeat("../", strings.Count(r.URL.EscapedPath(), "/")-1), "./")
}

// redirect stays relative, which http.Redirect would not.
func (r *request) redirect(page string) error {
	r.w.Header().Set("Location", r.root()+page)
	r.w.WriteHeader(http.StatusSeeOther)
	return nil
}

// setToken has no path, so the cookie belongs to the folder of the page that sets it: the site's own.
func (r *request) setToken(token string) {
	cookie := &http.Cookie{Name: cookieName, Value: token, HttpOnly: true, Secure: r.secure, SameSite: http.SameSiteLaxMode}
	if token == "" {
		cookie.MaxAge = -1
	}
	http.SetCookie(r.w, cookie)
}

// readForm keeps an upload in memory, never in a file.
func (r *request) readForm() error {
	err := r.ParseForm()
	if err == nil {
		err = r.ParseMultipartForm(mostRequestBytes)
	}
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		return errTooLarge
	} else if err != nil && !errors.Is(err, http.ErrNotMultipart) {
		return &problem{http.StatusBadRequest, "The form cannot be read. Send it again."}
	}
	return nil
}

// number reads a field of the form.
func (r *request) number(field string) (int64, error) {
	if err := r.readForm(); err != nil {
		return 0, err
	}
	n, err := strconv.ParseInt(r.PostFormValue(field), 10, 64)
	if err != nil {
		return 0, &problem{http.StatusBadRequest, "The form lacks the number of the " + field + "."}
	}
	return n, nil
}

func (r *request) send(status int, contentType string, body []byte) error {
	r.w.Header().Set("Content-Type", contentType)
	r.w.WriteHeader(status)
	_, _ = r.w.Write(body) // the reader may have left
	return nil
}

func (r *request) sendJSON(status int, value any) error {
	body, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return r.send(status, "application/json", append(body, '\n'))
}

// A problem is an error whose words are for the reader.
type problem struct {
	status  int
	message string
}

func (p *problem) Error() string { return p.message }

var (
	errTooLarge = &problem{http.StatusRequestEntityTooLarge, "The upload is larger than the limit of 1 MiB."}
	errSignIn   = &problem{http.StatusUnauthorized, "Sign in first, with your token."}
)

func tooMany(message string) error { return &problem{http.StatusTooManyRequests, message} }

var statuses = map[course.Reason]int{
	course.Invalid: http.StatusBadRequest, course.Forbidden: http.StatusForbidden,
	course.Conflict: http.StatusConflict, course.Busy: http.StatusServiceUnavailable,
}

// asProblem words an error for the reader. One that is the server's own goes to the log instead.
func (s *server) asProblem(r *request, err error) *problem {
	p, worded := errors.AsType[*problem](err)
	switch refusal, refused := errors.AsType[*course.Refusal](err); {
	case worded:
	case refused:
		p = &problem{statuses[refusal.Reason], refusal.Message}
	case errors.Is(err, course.ErrNotFound):
		p = &problem{http.StatusNotFound, "There is no such page."}
	case errors.Is(err, context.Canceled):
		p = &problem{http.StatusServiceUnavailable, "The server is stopping, and nothing was changed. Try again in a moment."}
	default:
		s.Log.Error("a request failed", "route", r.Pattern, "error", err)
		p = &problem{http.StatusInternalServerError, "The server could not do that, and nothing was changed. Tell your instructor."}
	}
	if p.status == http.StatusTooManyRequests || p.status == http.StatusServiceUnavailable {
		r.w.Header().Set("Retry-After", retrySeconds)
	}
	return p
}

func (s *server) answerError(r *request, err error) {
	switch p := s.asProblem(r, err); {
	case strings.HasPrefix(r.URL.Path, "/api/"):
		err = r.sendJSON(p.status, map[string]string{"error": p.message})
	case p.status == http.StatusUnauthorized:
		err = s.render(r, page{Kind: "join", Status: p.status, Problem: p.message, Content: joinForm{}})
	default:
		err = s.render(r, page{Kind: "problem", Status: p.status, Problem: p.message})
	}
	if err != nil {
		s.Log.Error("an error cannot be shown", "error", err)
	}
}
