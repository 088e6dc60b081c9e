package web

import (
	"bytes"
	"cmp"
	"embed"
	"html/template"
	"net/http"
	"sync"
	"time"

	"github.com/pachost/pachost/host/contest/internal/calendar"
	"github.com/pachost/pachost/host/contest/internal/course"
	"github.com/pachost/pachost/host/internal/site"
	"github.com/pachost/pachost/host/words"
)

//go:embed pages
var files embed.FS

// headings holds each kind of page's, where the page gives none of its own.
var headings = map[string]string{
	"home": "Teams", "results": "Results", "history": "", "join": "Take part", "team": "Your team",
	"upload": "", "admin": "Instructor", "manage": "A team that has withdrawn", "problem": "That did not work",
}

var templates = sync.OnceValue(func() map[string]*template.Template {
	frame := template.Must(template.New("frame.html").Funcs(template.FuncMap{
		"count": words.Count[int], "number": words.Number[int], "percent": words.Percent[int64],
		"text": words.Text, "teamPage": site.TeamPage, "when": when,
	}).ParseFS(files, "pages/frame.html", "pages/parts.html"))
	kinds := map[string]*template.Template{}
	for kind := range headings {
		kinds[kind] = template.Must(template.Must(frame.Clone()).ParseFS(files, "pages/"+kind+".html"))
	}
	return kinds
})

func when(t time.Time) string { return t.Format("Mon 2 Jan, 15:04 MST") }

// A page is what a template is given.
type page struct {
	Kind, Heading string
	Status        int
	Problem       string // shown above the content
	Refresh       bool   // has the browser load it again soon
	Content       any

	Title, Root string
	Caller      course.Caller
	Deadline    *deadline // nil if there is none
}

// A deadline is the reader's own.
type deadline struct {
	At       time.Time
	Extended bool
	Left     string // empty once it has passed
}

func (s *server) deadlineFor(caller course.Caller) *deadline {
	if s.Deadline.IsZero() {
		return nil
	}
	team, _ := s.Team(caller.Team) // without one, it is the contest's
	d := &deadline{At: s.DeadlineOf(team)}
	if d.Extended = d.At.After(s.Deadline); !s.IsClosed(team) {
		d.Left = calendar.Span(d.At.Sub(s.Now()))
	}
	return d
}

func (s *server) render(r *request, p page) error {
	p.Heading, p.Title, p.Root, p.Caller = cmp.Or(p.Heading, headings[p.Kind]), s.Title, r.root(), r.caller
	p.Deadline = s.deadlineFor(r.caller)
	var body bytes.Buffer
	if err := templates()[p.Kind].Execute(&body, p); err != nil {
		return err
	}
	return r.send(cmp.Or(p.Status, http.StatusOK), "text/html; charset=utf-8", body.Bytes())
}

// withProblem makes a page show why its own form was refused, if it was.
func (s *server) withProblem(r *request, p page, err error) page {
	if err != nil {
		refusal := s.asProblem(r, err)
		p.Status, p.Problem = refusal.status, refusal.message
	}
	return p
}

func (s *server) asset(r *request) error {
	name := r.PathValue("file")
	contentType, known := map[string]string{"site.css": "text/css", "contest.css": "text/css", "icon.svg": "image/svg+xml"}[name]
	if !known {
		return course.ErrNotFound
	}
	data, err := files.ReadFile("pages/" + name)
	if err != nil {
		data, err = site.Asset(name)
	}
	if err != nil {
		return err
	}
	r.w.Header().Set("Cache-Control", "max-age=3600")
	return r.send(http.StatusOK, contentType, data)
}
