package web

import (
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"net/http"
	"strconv"
	"strings"
	"time"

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

// A recorder notes the first status, which is the one that is sent.
type recorder struct {
	http.ResponseWriter
	status int
}

func (r *recorder) WriteHeader(status int) {
	if r.status == 0 {
		r.status = status
		r.ResponseWriter.WriteHeader(status)
	}
}

func (s *server) newRequest(w http.ResponseWriter, plain *http.Request) *request {
	r := &request{Request: plain, w: &recorder{ResponseWriter: w}}
	r.Body = http.MaxBytesReader(w, r.Body, r.mostBytes())
	s.locate(r)
	return r
}

func (r *request) control() *http.ResponseController {
	return http.NewResponseController(r.w.ResponseWriter)
}

// mostBytes leaves room for learned data only on the routes that take it.
func (r *request) mostBytes() int64 {
	switch r.Pattern {
	case "POST /api/submit", "POST /team", "POST /admin/staff":
		return mostUploadBytes
	}
	return mostFormBytes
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

// readForm keeps a script in memory, and larger learned data in a temporary file.
func (r *request) readForm() error {
	if r.ContentLength > mostFormBytes {
		_ = r.control().SetReadDeadline(time.Now().Add(longestUpload)) // a server without deadlines needs none
	}
	err := r.ParseForm()
	if err == nil {
		err = r.ParseMultipartForm(mostFormBytes)
	}
	if err == nil { // only at the body's end does the server start to watch for the client leaving
		_, err = io.Copy(io.Discard, r.Body)
	}
	_, tooLarge := errors.AsType[*http.MaxBytesError](err)
	switch _, diskFailed := errors.AsType[*fs.PathError](err); {
	case tooLarge:
		return errTooLarge
	case diskFailed:
		return err
	case err != nil && !errors.Is(err, http.ErrNotMultipart):
		return &problem{http.StatusBadRequest, "The form cannot be read. Send it again."}
	}
	return nil
}

// removeFiles does what the HTTP server does only for a request that no handler has copied.
func (r *request) removeFiles() {
	if r.MultipartForm != nil {
		_ = r.MultipartForm.RemoveAll() // nothing more could be done about them
	}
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
	errTooLarge = &problem{http.StatusRequestEntityTooLarge, "The upload is larger than the limit of 1 MiB (16 MiB for learned data)."}
	errSignIn   = &problem{http.StatusUnauthorized, "Sign in first, with your token."}
)

func tooMany(message string) error { return &problem{http.StatusTooManyRequests, message} }

var statuses = map[course.Reason]int{
	course.Invalid: http.StatusBadRequest, course.Forbidden: http.StatusForbidden,
	course.Conflict: http.StatusConflict,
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
