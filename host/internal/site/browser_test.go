package site_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pachost/pachost/host/internal/browsertest"
	"github.com/pachost/pachost/host/internal/site"
	tt "github.com/pachost/pachost/host/internal/tournamenttest"
	"github.com/pachost/pachost/host/tournament"
)

func TestInABrowser(t *testing.T) {
	page, dir := browsertest.New(t), filepath.Join(t.TempDir(), "a site #1")
	pages := publish(t, tt.Store(t), class(), dir, true)
	const prefix = "/course/night/"
	server := httptest.NewServer(http.StripPrefix(prefix, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", "default-src 'self'")
		if err := pages.Serve(w, r.URL.Path, site.AllTeams); err != nil {
			t.Error(err)
		}
	})))
	defer server.Close()

	follow := func(link, heading string) {
		t.Helper()
		page.Click(link)
		page.Wait(fmt.Sprintf(`document.readyState == "complete" && document.querySelector("h1").textContent == %q`, heading))
		if browsertest.Eval[bool](page, `document.images.length > 0 || getComputedStyle(document.body).margin != "0px"`) {
			t.Errorf("%s has taken text for an image, or lacks its style", heading)
		}
	}
	for _, address := range []string{browsertest.FileURL(filepath.Join(dir, site.Index)), server.URL + prefix} {
		page.Visit(address)
		if title, reason := page.Text(".title"), page.Text(".fault pre"); title != hostile || !strings.HasSuffix(reason, hostile) {
			t.Errorf("the title is %q and the reason %q", title, reason)
		}
		page.Screenshot("site-rankings")
		follow(`nav a[href="mazes.html"]`, "Mazes")
		page.Wait(`document.querySelectorAll("figure svg").length == 2 && document.querySelector(".walls").getBBox().width > 5`)
		page.Screenshot("site-mazes")
		follow(`a[href="index.html"]`, "Rankings")
		follow(`a[href="team-Thrower.html#faults"]`, "Thrower")
		page.Screenshot("site-team")

		// The longest way to a game is three clicks.
		follow(`nav a[href="grid.html"]`, "Head to head")
		page.Screenshot("site-grid")
		follow(`a[href="team-Talker.html#vs-index"]`, "Talker")
		page.Click(`tbody:target a.watch`)
		page.Wait(`document.querySelector("#seats").textContent.includes("Talker")`)
		page.Wait(fmt.Sprintf(`document.querySelector("#log").textContent.includes(%q)`, hostile))
	}
}

func TestNamesAndTheHidingOfTheStaffInABrowser(t *testing.T) {
	page, dir := browsertest.New(t), t.TempDir()
	settings := tt.Quick(tt.Script("Boss", `function chooseAction() return "Stop" end`),
		tt.Script("Arabic", `function chooseAction() error() end`), tournament.Entrant{Name: "Turned", Problem: "no file"})
	settings.Entrants[0].Staff = true
	settings.Entrants[1].DisplayName, settings.Entrants[2].DisplayName = "فريق 7", "\u202e"+hostile
	publish(t, tt.Store(t), settings, dir, true)
	page.Visit(browsertest.FileURL(filepath.Join(dir, site.Index)))
	page.Screenshot("site-names")
	// shown is each visible row's rank, as CSS may have replaced it, and its team.
	const shown = `[...document.querySelectorAll("tbody tr")].filter(row => row.offsetHeight).map(row => {
		const rank = row.querySelector(".rank"), replaced = getComputedStyle(rank, "::after").content
		return rank.innerText + (replaced == "none" ? "" : JSON.parse(replaced)) + " " + row.querySelector("a").innerText
	}).join("; ")`
	if got, want := browsertest.Eval[string](page, shown), "1 Staff-Boss; 2 فريق 7 Arabic; 3 "+hostile+" Turned"; got != want {
		t.Errorf("the rows are %q, want %q", got, want)
	}
	if !browsertest.Eval[bool](page, `[...document.querySelectorAll("tbody bdi")].every(element => {
		const name = element.getBoundingClientRect(), key = element.nextElementSibling.getBoundingClientRect()
		return name.right <= key.left || name.bottom <= key.top // a long name pushes its key to the next line
	})`) {
		t.Error("a name has changed places with its key")
	}
	page.Click("#hide-staff")
	if got, want := browsertest.Eval[string](page, shown), "1 فريق 7 Arabic; 2 "+hostile+" Turned"; got != want {
		t.Errorf("without the staff, the rows are %q, want %q", got, want)
	}
	page.Screenshot("site-without-staff")
}
