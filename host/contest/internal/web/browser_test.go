package web

import (
	"context"
	"fmt"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	ct "github.com/pachost/pachost/host/contest/internal/contesttest"
	"github.com/pachost/pachost/host/contest/internal/course"
	"github.com/pachost/pachost/host/internal/browsertest"
)

func TestFromSignUpToAReplay(t *testing.T) {
	const hostile = `<img src=x onerror="window.harmed=1">`
	page, term := browsertest.New(t), ct.New(t, func(s *course.Settings) { s.Deadline = s.Now().In(s.Zone).Add(100 * time.Hour) })
	page.Allow("status of 422")
	term.Enter("Sleepers", ct.Idle, "Partner Two")
	term.Enter("Rivals", ct.Forager(), "partner two")
	term.Days(1)
	instructor, err := term.InstructorToken(false)
	term.Check(err)
	server := httptest.NewServer(New(term.Contest, Options{Prefix: "/pacman", BriefWait: time.Nanosecond}))
	defer server.Close()
	look := func(name, selector, part string) {
		t.Helper()
		page.Wait(fmt.Sprintf(`document.readyState == "complete" && document.querySelector(%q).textContent.includes(%q)`, selector, part))
		if page.Screenshot("contest-" + name); browsertest.Eval[bool](page, `document.images.length > 0`) {
			t.Errorf("%s has taken text for an image", name)
		}
	}
	upload := func(source string) {
		path := filepath.Join(t.TempDir(), "mybot.lua")
		term.Check(os.WriteFile(path, []byte(source), 0o644))
		page.Type(`input[name="bot"]`, path)
		page.Click("#submit")
	}
	signIn := func(token string) {
		page.Click("#sign-out")
		page.Click(`nav a[href$="join"]`)
		page.Type(`input[name="token"]`, token)
		page.Click("#sign-in")
	}

	page.Visit(server.URL + "/pacman/join")
	look("join", "h1", "Take part")
	page.Type(`input[name="code"]`, ct.JoinCode)
	page.Type(`input[name="name"]`, "Ghost Busters")
	page.Type(`input[name="partner"]`, hostile)
	page.Click("#join")
	look("new-team", "#log-warning", "is public")
	token := page.Text("#token")
	upload(fmt.Sprintf("error(%q)", hostile))
	look("refused", "#receipt", "mybot.lua:1: "+hostile)
	page.Click(`main a[href$="team"]`)
	release := term.HoldChecks()
	upload(ct.Forager())
	look("waiting", "#receipt", "is stored")
	release()
	look("accepted", "#receipt", "Ghost Busters is entered")

	ctx, stop := context.WithCancel(t.Context())
	var nights sync.WaitGroup
	nights.Go(func() { term.RunNights(ctx) })
	defer nights.Wait()
	defer stop()
	signIn(instructor)
	look("admin", "#teams", hostile)
	look("overlap", "#overlaps", "Sleepers")
	page.Click(`#teams a[href$="admin/teams/2"]`)
	look("manage", "h1", "Rivals")
	page.Type(`input[name="name"]`, "!")
	page.Click("#rename")
	look("renamed", "h1", "!")
	page.Click(`nav a[href$="admin"]`)
	look("acts", "#acts", "Renamed Rivals")
	page.Click("#run")
	page.Wait(`document.querySelectorAll("#nights tbody tr").length == 2`)
	page.Wait(`fetch("nights/2/").then((response) => { window.played = response.ok; }) && window.played`)
	page.Allow("status of 404")

	signIn(token)
	look("team", "#placings", "of 3")
	page.Click(`nav a[href$="results"]`)
	look("results", "#nights", "Rivals")
	page.Click(".title")
	look("home", "#teams", "GhostBusters")
	page.Click(`a[href$="teams/Sleepers"]`)
	look("history", ".chart", "3 of 3")
	look("rating", ".chart:last-of-type", "±")
	page.Click(`#placings tbody a`)
	look("standings", "h1", "Rankings")
	page.Click(`a[href="team-GhostBusters.html"]`)
	page.Click("a.watch")
	page.Wait(`document.querySelector("#scrub").valueAsNumber > 3`)
	if seats := page.Text("#seats"); !strings.Contains(seats, "GhostBusters") {
		t.Errorf("the replay's seats are %q", seats)
	}
}
