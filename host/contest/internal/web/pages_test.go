package web

import (
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/cookiejar"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"
	"time"

	ct "github.com/pachost/pachost/host/contest/internal/contesttest"
	"github.com/pachost/pachost/host/contest/internal/course"
)

// shows fails unless a page has each part, but none that starts with "!".
func (c *testSite) shows(t *testing.T, path, token string, parts ...string) {
	t.Helper()
	page := c.send(newForm("GET "+path, token)).Body.String()
	for _, part := range parts {
		if text, absent := strings.CutPrefix(part, "!"); strings.Contains(page, text) == absent {
			t.Errorf("%s: want %q in\n%s", path, part, page)
		}
	}
}

func TestPagesShowTheTimeLeft(t *testing.T) {
	c := newTestSite(t, false, Options{})
	c.Restart(func(s *course.Settings) { s.Deadline = s.Now().In(s.Zone).Add(51 * time.Hour) })
	c.handler = New(c.Contest, Options{})
	c.Check(c.Extend(1, "2027-03-05 12:00"))
	c.shows(t, "/", "", "Uploads close Thu 4 Mar, 15:00 CET", "2 days 3 hours left")
	c.shows(t, "/team", c.owner, "with your extension", "3 days left")
	c.Pass(52 * time.Hour)
	c.shows(t, "/team", c.other, "Uploads closed", `!id="submit"`)
	c.shows(t, "/team", c.owner, "20 hours left", `id="submit"`)
	c.shows(t, "/admin", c.instructor, "The last extension ends Fri 5 Mar, 12:00")
	c.Pass(24 * time.Hour)
	c.shows(t, "/admin", c.instructor, "mark one as the final")
	c.Check(c.MarkFinal(1))
	c.shows(t, "/admin", c.instructor, "The final began before uploads closed")
}

func TestOnlyATeamSeesItsFilesName(t *testing.T) {
	c := newTestSite(t, false, Options{})
	c.Restart(func(s *course.Settings) { s.CheckBot = ct.PassAll })
	c.handler = New(c.Contest, Options{BriefWait: time.Minute})
	c.send(newForm("POST /team", c.owner, "bot", ct.Broken))
	c.Days(1)
	c.shows(t, "/team", c.owner, "Partner One.lua")
	c.shows(t, "/nights/2/team-Owner.html", c.owner, "Partner One.lua:1:", "!myTeam.lua")
	c.shows(t, "/nights/2/team-Owner.html", c.other, "myTeam.lua:1:", "!Partner One")
}

func TestPagesShowAVoidNight(t *testing.T) {
	c := newTestSite(t, false, Options{})
	c.shows(t, "/nights/1/", "", "!(void)")
	c.Check(c.Void(1, true))
	c.shows(t, "/nights/1/", "", "(void)")
	c.shows(t, "/results", "", "counts for nothing")
	c.shows(t, "/", "", "!the latest results")
}

func TestPlots(t *testing.T) {
	h := newHistory([]course.Placing{
		{Rank: 5, Of: 5, Rating: 1300, RatingError: 100}, {Rank: 3, Of: 4}, {Rank: 1, Of: 5, Rating: 1600, RatingError: 50},
	}, "")
	got := fmt.Sprint(h.Rank.Line, "| ", h.Rating.Line, "| ", h.Rating.Levels)
	if want := "72,200 468,110 864,20 | 72,170 864,80 | [{200 1200} {155 1350} {110 1500} {65 1650} {20 1800}]"; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	if newHistory([]course.Placing{{Rank: 1, Of: 1}}, "").Rating != nil {
		t.Error("a night without ratings has a plot of them")
	}
}

func TestAClientThatGaveUpGetsItsTokenNextTime(t *testing.T) {
	c := newTestSite(t, false, Options{})
	release, server := c.HoldChecks(), httptest.NewServer(c.handler)
	form := func() *http.Request {
		return newForm("POST /api/submit", "", "code", ct.JoinCode, "name", "New", "bot", ct.Idle)
	}
	connection, err := net.Dial("tcp", server.Listener.Addr().String())
	c.Check(err)
	c.Check(form().Write(connection))
	for _, err := c.TeamNamed("New"); err != nil; _, err = c.TeamNamed("New") {
		time.Sleep(time.Millisecond)
	}
	if taken := c.send(form()); taken.Code != http.StatusConflict {
		t.Errorf("while the first client waits, a second got %d", taken.Code)
	}
	connection.Close()
	server.Close() // which waits for the handler
	release()
	if again := c.send(form()); !strings.Contains(again.Body.String(), `"token":"team3-`) {
		t.Errorf("the second try gave %s", again.Body)
	}
}

func TestTwoCoursesOnOneHostKeepSeparateSignIns(t *testing.T) {
	jar, _ := cookiejar.New(nil) // which, as a browser does, ignores ports
	browser := &http.Client{Jar: jar}
	var addresses []string
	for _, name := range []string{"First", "Second"} {
		term := ct.New(t, nil)
		server := httptest.NewServer(New(term.Contest, Options{}))
		defer server.Close()
		response, err := browser.PostForm(server.URL+"/join", url.Values{"code": {ct.JoinCode}, "name": {name}})
		term.Check(err)
		response.Body.Close()
		addresses = append(addresses, server.URL)
	}
	for i, name := range []string{"First", "Second"} {
		response, err := browser.Get(addresses[i] + "/team")
		if err != nil {
			t.Fatal(err)
		}
		page, _ := io.ReadAll(response.Body)
		if response.Body.Close(); !strings.Contains(string(page), "<h1>"+name) {
			t.Errorf("the course of %s shows:\n%s", name, page)
		}
	}
}
