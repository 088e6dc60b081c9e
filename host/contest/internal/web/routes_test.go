package web

import (
	"bytes"
	"fmt"
	"io"
	"log/slog"
	"mime/multipart"
	"net/http"
	"net/http/httptest"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/pachost/pachost/host"
	ct "github.com/pachost/pachost/host/contest/internal/contesttest"
	"github.com/pachost/pachost/host/contest/internal/course"
	"github.com/pachost/pachost/host/internal/site"
)

func TestMain(m *testing.M) {
	host.ServeChild()
	os.Exit(m.Run())
}

// A testSite is a term with two teams, after one night. Owner is team 1.
type testSite struct {
	*ct.Term
	handler                  http.Handler
	other, owner, instructor string // tokens
	game                     string // the path of a game's files, without an ending
	log                      sharedBuffer
}

// A sharedBuffer can be read while the checks write to it.
type sharedBuffer struct {
	mutex sync.Mutex
	text  bytes.Buffer
}

func (b *sharedBuffer) Write(data []byte) (int, error) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.text.Write(data)
}

func (b *sharedBuffer) String() string {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.text.String()
}

func newTestSite(t *testing.T, privateLogs bool, options Options) *testSite {
	c := &testSite{}
	c.Term = ct.New(t, func(s *course.Settings) {
		s.PrivateLogs, s.Log = privateLogs, slog.New(slog.NewJSONHandler(&c.log, nil))
	})
	_, c.owner = c.Enter("Owner", ct.Idle, "Partner One")
	_, c.other = c.Enter("Other", ct.Forager())
	c.Days(1)
	var err error
	c.instructor, err = c.InstructorToken(false)
	c.Check(err)
	pages, err := c.Site(1)
	c.Check(err)
	games, err := pages.Render("games.csv", site.AllTeams)
	c.Check(err)
	c.game, c.handler = "/nights/1/games/"+strings.Split(strings.Split(string(games), "\n")[1], ",")[0], New(c.Contest, options)
	return c
}

// newForm makes a request such as "POST /team" with a form of names and values. The fields "bot" and "learned" are files.
func newForm(line, token string, fields ...string) *http.Request {
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	for field := range slices.Chunk(fields, 2) {
		if field[0] == "bot" || field[0] == "learned" {
			file, _ := form.CreateFormFile(field[0], "Partner One.lua")
			_, _ = io.WriteString(file, field[1])
		} else {
			_ = form.WriteField(field[0], field[1])
		}
	}
	_ = form.Close()
	method, path, _ := strings.Cut(line, " ")
	request := httptest.NewRequest(method, path, &body)
	if request.Header.Set("Content-Type", form.FormDataContentType()); token != "" {
		request.AddCookie(&http.Cookie{Name: sharedCookie, Value: token})
	}
	return request
}

func (c *testSite) send(request *http.Request) *httptest.ResponseRecorder {
	response := httptest.NewRecorder()
	c.handler.ServeHTTP(response, request)
	return response
}

func (c *testSite) ownersTeam() string {
	team, err := c.Team(1)
	c.Check(err)
	versions, err := c.Versions(1)
	c.Check(err)
	_, err = c.Identify(c.owner)
	return fmt.Sprint(team, team.Partners, team.Disqualified, team.Submitted, team.Extension, len(versions), err)
}

func TestEveryRouteForEveryCaller(t *testing.T) {
	c := newTestSite(t, false, Options{BriefWait: time.Minute})
	const all, adminOnly = "200 200 200 200", "401 403 403 "
	ownersName := []string{"name", "Owner", "team", "1", "bot", ct.Idle}
	tried := map[string]bool{}
	for _, route := range []struct {
		line   string
		fields []string
		want   string // for a stranger, another team, the owner and the instructor
	}{
		{"GET /", nil, all},
		{"GET /results", nil, all},
		{"GET /nights/1", nil, "303 303 303 303"},
		{"GET /nights/1/", nil, all},
		{"GET /nights/1/team-Owner.html", nil, all},
		{"GET " + c.game + ".replay", nil, all},
		{"GET " + c.game + ".game.js", nil, all},
		{"GET /nights/1/tournament.db", nil, "404 404 404 404"},
		{"GET /nights/1/..%2f..%2fcontest.db", nil, "404 404 404 404"},
		{"GET /nights/2/", nil, "404 404 404 404"},
		{"GET /contest.db", nil, "404 404 404 404"},
		{"GET /teams/owner", nil, all},
		{"GET /style/contest.css", nil, all},
		{"GET /style/team.html", nil, "404 404 404 404"},
		{"GET /health", nil, all},
		{"GET /api/teams", nil, all},
		{"POST /api/submit", ownersName, "401 409 200 401"},
		{"POST /api/submit", append(ownersName, "code", ct.JoinCode), "409 409 200 409"},
		{"GET /api/uploads/1", nil, "401 404 200 200"},
		{"GET /uploads/1", nil, "401 404 200 200"},
		{"GET /join", nil, all},
		{"POST /join", append(ownersName, "code", ct.JoinCode), "409 409 409 409"},
		{"POST /join", []string{"name", "New", "code", "guess"}, "403 403 403 403"},
		{"POST /signin", []string{"token", "team1-GUESS"}, "401 401 401 401"},
		{"POST /signout", nil, "303 303 303 303"},
		{"GET /team?team=1", nil, "401 200 200 403"},
		{"POST /team", ownersName, "401 409 200 403"},
		{"POST /partners", []string{"team", "1", "partner", "Anon"}, "401 303 303 403"},
		{"POST /team", []string{"name", " ", "team", "1"}, "401 303 303 403"},
		{"GET /admin", nil, adminOnly + "200"},
		{"GET /admin/prizes.csv", nil, adminOnly + "200"},
		{"GET /admin/sources.zip", nil, adminOnly + "200"},
		{"GET /admin/teams/1", nil, adminOnly + "200"},
		{"GET /admin/teams/99", nil, adminOnly + "404"},
		{"POST /admin/rename", ownersName, adminOnly + "303"},
		{"POST /admin/partners", ownersName, adminOnly + "303"},
		{"POST /admin/extend", ownersName, adminOnly + "303"},
		{"POST /admin/extend", []string{"team", "1", "until", "soon"}, adminOnly + "400"},
		{"POST /admin/final", []string{"night", "1"}, adminOnly + "303"},
		{"POST /admin/void", []string{"night", "1"}, adminOnly + "303"},
		{"POST /admin/staff", []string{"name", "Boss", "builtin", "random.js"}, adminOnly + "200"},
		{"POST /admin/staff", []string{"name", "Staff-Deputy", "bot", ct.Idle}, adminOnly + "200"},
		{"POST /admin/run", nil, adminOnly + "303"},
		{"POST /admin/backup", nil, adminOnly + "200"},
		{"POST /admin/disqualify", ownersName, adminOnly + "303"},
		{"POST /admin/token", ownersName, adminOnly + "200"},
	} {
		var statuses []string
		for caller, token := range []string{"", c.other, c.owner, c.instructor} {
			before, request := c.ownersTeam(), newForm(route.line, token, route.fields...)
			response := c.send(request)
			statuses, tried[request.Pattern] = append(statuses, fmt.Sprint(response.Code)), true
			if caller < 2 && (c.ownersTeam() != before || strings.Contains(response.Body.String(), "Partner One")) {
				t.Errorf("%s: caller %d changed the owner's team, or learned its partner", route.line, caller)
			}
			if response.Header().Get("Content-Type") != "application/zip" && strings.Contains(response.Body.String(), "trade secret") {
				t.Errorf("%s shows source to caller %d", route.line, caller)
			}
			if !strings.Contains(response.Header().Get("Content-Security-Policy"), "default-src 'self'") {
				t.Errorf("%s has no content security policy", route.line)
			}
			if request = newForm(route.line, token, route.fields...); request.Method == http.MethodPost {
				if request.Header.Set("Sec-Fetch-Site", "cross-site"); c.send(request).Code != http.StatusForbidden {
					t.Errorf("%s takes a form from another site", route.line)
				}
			}
		}
		if got := strings.Join(statuses, " "); got != route.want {
			t.Errorf("%s %q: got %s, want %s", route.line, route.fields, got, route.want)
		}
	}
	for _, route := range (&server{}).routes() {
		if !tried[route.pattern] {
			t.Errorf("%s is not in the table", route.pattern)
		}
	}
	if c.send(newForm("GET /team?token="+c.other, c.owner)).Code != http.StatusUnauthorized {
		t.Error("a token works after it has been reset")
	}
	for _, secret := range []string{c.owner, c.other, c.instructor, ct.JoinCode} {
		if strings.Contains(c.log.String(), secret) {
			t.Errorf("the log holds %s", secret)
		}
	}
}

func TestPrivateLogs(t *testing.T) {
	c := newTestSite(t, true, Options{})
	for caller, token := range []string{"", c.other, c.owner, c.instructor} {
		replay, err := host.ReadReplay(c.send(newForm("GET "+c.game+".replay", token)).Body)
		c.Check(err)
		c.Check(replay.Verify())
		logs := c.send(newForm("GET "+c.game+"-0.txt", token)).Body.String() + c.send(newForm("GET "+c.game+"-1.txt", token)).Body.String()
		for what, text := range map[string]string{"replay": fmt.Sprint(replay.Steps, replay.Result), "log": logs} {
			if shown := strings.Contains(text, "idle thoughts"); shown != (caller >= 2) {
				t.Errorf("the owner's prints in the %s, for caller %d: shown is %t", what, caller, shown)
			}
		}
	}
}

func TestLimits(t *testing.T) {
	c := newTestSite(t, false, Options{Prefix: "pacman/", BehindProxy: true})
	status := func(address, line, token string, fields ...string) int {
		request := newForm(line, token, fields...)
		request.Header.Set("X-Forwarded-For", "a lie, "+address)
		return c.send(request).Code
	}
	const lab, home = "192.0.2.7", "192.0.2.8"
	// allowed counts the requests that get one status before the first that is refused as too many.
	allowed := func(want int, line, token string, fields ...string) (count int) {
		for ; count < 9999; count++ {
			if got := status(lab, line, token, fields...); got == http.StatusTooManyRequests {
				break
			} else if got != want {
				t.Fatalf("%s gave %d, want %d", line, got, want)
			}
		}
		return count
	}
	for i := range 150 {
		if status(lab, "POST /pacman/join", "", "code", ct.JoinCode, "name", fmt.Sprint("Team", i)) != http.StatusOK {
			t.Fatalf("team %d of one lab cannot join", i)
		}
	}
	got := []int{
		allowed(403, "POST /pacman/join", "", "code", "guess"), status(lab, "POST /join", "", "code", ct.JoinCode, "name", "A"),
		status(home, "POST /join", "", "code", ct.JoinCode, "name", "A"),
		allowed(401, "POST /signin", "", "token", "instructor-GUESS"), status(lab, "POST /signin", "", "token", c.owner),
		allowed(400, "POST /api/submit", c.owner), status(lab, "POST /api/submit", c.other, "bot", strings.Repeat(" ", 2<<20)),
	}
	c.Pass(time.Minute)
	got = append(got, allowed(200, "GET /pacman/health", ""))
	if want := []int{100, 429, 200, 100, 303, 30, 413, 5000}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
