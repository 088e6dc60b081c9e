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
