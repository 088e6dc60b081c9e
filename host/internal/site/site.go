// Package site turns a store's last finished run into web pages. Each file can be rendered by itself, for a server, or
// all can be written to a folder. Links are relative, and no page has inline script or style. No page has a team's source
// or the run's seed, and students' names and ids are taken out of what their bots say.
package site

import (
	"bytes"
	"cmp"
	"errors"
	"net/http"
	"path"
	"strconv"
	"strings"
	"time"

	"github.com/pachost/pachost/host/internal/store"
)

// Index is the name of the first page.
const Index = "index.html"

// ErrHidden is the error of [Site.Render] for a log that the reader may not see.
var ErrHidden = errors.New("only its own team may read this log")

// Options say what frames a site's pages.
type Options struct {
	// Title heads every page; the default is "Tournament".
	Title string
	// Home, if set, is a link from every page to HomeURL, which may be relative to the site's top folder.
	Home, HomeURL string
	// Date, if set, is shown in place of the day on which the run finished.
	Date time.Time
}

// An Access says whether the reader may see what a team's bot wrote: its prints, its drawings and the messages of its
// faults. Nil allows none.
type Access func(team string) bool

// AllTeams is the [Access] that hides nothing.
func AllTeams(string) bool { return true }

func (a Access) allows(team string) bool { return a != nil && a(team) }

// A Site is safe for concurrent use. It shows the run that had last finished when it was made.
type Site struct {
	options Options
	db      *store.Store
	summary store.Summary
	// redactors are by team. Their revision is [store.Private]'s.
	redactors map[string]*redactor
	revision  int
}

// New reads a store's summary. Its error is [store.ErrNotFound] if no run has finished.
func New(db *store.Store, options Options) (*Site, error) {
	summary, err := db.Summary()
	if err != nil {
		return nil, err
	}
	private, err := db.Private()
	if err != nil {
		return nil, err
	}
	options.Title = cmp.Or(options.Title, "Tournament")
	if options.Date.IsZero() {
		options.Date, _ = time.Parse(time.DateOnly, summary.Date) // without one, none is shown
	}
	return &Site{options, db, summary, newRedactors(private.Teams, summary.Standings), private.Revision}, nil
}

// Summary is the run that the site shows. It must not be changed.
func (s *Site) Summary() store.Summary { return s.summary }

// TeamPage names a team's page. The prefix keeps a team named "index" or "con" out of trouble.
func TeamPage(team string) string { return "team-" + team + ".html" }

// Asset is site.css or icon.svg, for other pages that are to look like these.
func Asset(name string) ([]byte, error) { return files.ReadFile("pages/" + name) }

// pages lists every file that does not belong to one game, the first page last.
func (s *Site) pages() []string {
	names := append(viewerFiles(), "site.css", "icon.svg", "standings.json", "standings.csv", "games.csv")
	for _, standing := range s.summary.Standings {
		names = append(names, TeamPage(standing.Team))
	}
	for i := range s.summary.Mazes {
		names = append(names, mazeFile(i))
	}
	if len(s.summary.Mazes) > 0 {
		names = append(names, "mazes.html")
	}
	if s.summary.Format.Paired() {
		names = append(names, "grid.html")
	}
	return append(names, Index)
}

func mazeFile(index int) string { return "maze-" + strconv.Itoa(index+1) + ".lay" }

// Render makes one file, named from the site's top folder. Its error is [store.ErrNotFound] if there is none such.
func (s *Site) Render(name string, access Access) ([]byte, error) {
	switch {
	case name == Index:
		return s.page("rankings", "Rankings", s.rankings(access))
	case name == "grid.html" && s.summary.Format.Paired():
		return s.page("grid", "Head to head", s.grid())
	case name == "mazes.html" && len(s.summary.Mazes) > 0:
		return s.page("mazes", "Mazes", s.mazes())
	case name == "site.css", name == "icon.svg":
		return Asset(name)
	case name == "standings.json":
		return s.standingsJSON(access)
	case name == "standings.csv":
		return StandingsCSV(s.summary, nil), nil
	case name == "games.csv":
		return s.gamesCSV()
	case strings.HasPrefix(name, gamesFolder+"/"):
		return s.renderGameFile(name, access)
	}
	for place, standing := range s.summary.Standings {
		if name == TeamPage(standing.Team) {
			team, err := s.team(place, access)
			if err != nil {
				return nil, err
			}
			return s.page("team", standing.Team, team)
		}
	}
	for i, maze := range s.summary.Mazes {
		if name == mazeFile(i) {
			return []byte(maze.Text), nil
		}
	}
	return viewerFile(name)
}

// contentTypes does not ask the system, whose answers for these vary on Windows.
var contentTypes = map[string]string{
	".html": "text/html; charset=utf-8", ".css": "text/css; charset=utf-8", ".js": "text/javascript; charset=utf-8",
	".txt": "text/plain; charset=utf-8", ".lay": "text/plain; charset=utf-8", ".csv": "text/csv; charset=utf-8",
	".json": "application/json", ".svg": "image/svg+xml",
}

// Serve answers a request with [Site.Render]. An empty name is the first page, whose URL must then end in a slash. The
// error is one that the reader has been told nothing of, for the server's log.
func (s *Site) Serve(w http.ResponseWriter, name string, access Access) error {
	name = cmp.Or(name, Index)
	data, err := s.Render(name, access)
	switch {
	case errors.Is(err, store.ErrNotFound):
		http.Error(w, "There is no such page. Old replays and logs may have been removed.", http.StatusNotFound)
		return nil
	case errors.Is(err, ErrHidden):
		http.Error(w, "Only its own team may read this log.", http.StatusForbidden)
		return nil
	case err != nil:
		http.Error(w, "The results cannot be read.", http.StatusInternalServerError)
		return err
	}
	header := w.Header()
	header.Set("Content-Type", cmp.Or(contentTypes[path.Ext(name)], "application/octet-stream"))
	header.Set("Content-Length", strconv.Itoa(len(data)))
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Cache-Control", "private, no-cache") // what is shown depends on who asks
	_, _ = w.Write(data)                             // the reader may have left
	return nil
}

func (s *Site) hasStaff() bool {
	staff := 0
	for _, standing := range s.summary.Standings {
		if standing.Staff {
			staff++
		}
	}
	return staff > 0 && staff < len(s.summary.Standings)
}

func (s *Site) page(kind, heading string, content any) ([]byte, error) {
	var page bytes.Buffer
	err := templates()[kind].Execute(&page, struct {
		Options
		Kind, Heading string
		Summary       *store.Summary
		HasStaff      bool // and other teams
		Content       any
	}{s.options, kind, heading, &s.summary, s.hasStaff(), content})
	return page.Bytes(), err
}
