package manual

import (
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib"
)

func TestEveryPageOfDocsIsThere(t *testing.T) {
	m, count := Load(), 0
	err := fs.WalkDir(os.DirFS("../../../../docs"), ".", func(path string, _ fs.DirEntry, err error) error {
		if name, isPage := strings.CutSuffix(path, ".md"); isPage && !strings.HasPrefix(path, "examples/own-game/") {
			if count++; !slices.Contains(m.Names(), name) {
				t.Errorf("%s is not in the manual", path)
			}
		}
		return err
	})
	if err != nil || count == 0 {
		t.Errorf("%d pages: %v", count, err)
	}
}

func TestEveryLinkLeadsSomewhere(t *testing.T) {
	page, err := Load().HTML("config")
	if err != nil {
		t.Fatal(err)
	}
	html := string(page)
	links := regexp.MustCompile(`<(?:a href|img src)="([^"]*)"`).FindAllStringSubmatch(html, -1)
	for _, link := range links {
		id, inside := strings.CutPrefix(link[1], "#")
		if inside && !strings.Contains(html, ` id="`+id+`"`) || !inside && !isOutside(id) && !strings.HasPrefix(id, "data:image/png") {
			t.Errorf("the link %.80s leads nowhere", link[1])
		}
	}
	for _, part := range []string{`<article id="config" class="start">`, "<table>", `href="#budgets:prices"`, `src="data:image/png`} {
		if !strings.Contains(html, part) {
			t.Errorf("the manual has no %s", part)
		}
	}
}

func TestLinksAsHTMLAndAsText(t *testing.T) {
	m := Manual{
		{Name: "api/a", Title: "A", source: "[`b`](../b.md#top) [c](../../c.go) [d](https://d.invalid) `e[1](f)` <i>\n"},
		{Name: "b", Title: "B"},
	}
	if got, want := m.Text(m[:1]), "`b` (pachost docs b) c [d](https://d.invalid) `e[1](f)` <i>\n"; got != want {
		t.Errorf("the text is %q, want %q", got, want)
	}
	want := `<p><a href="#b:top"><code>b</code></a> c <a href="https://d.invalid">d</a> ` +
		`<code>e[1](f)</code> <!-- raw HTML omitted --></p>`
	if got, err := m.render(m[0]); err != nil || strings.TrimSpace(string(got)) != want {
		t.Errorf("the HTML is %s, want %s: %v", got, want, err)
	}
}

func TestFindForgivesSpellings(t *testing.T) {
	m := Load()
	for name, want := range map[string]string{
		"config": "config", "docs/Config.md": "config", `.\docs\api\royale.md`: "api/royale", "budgets#prices": "budgets",
		"capture": "capture", "common": "api/common", "api": "api/capture", "raider.js": "bots/capture/raider.js",
		"contributing": "CONTRIBUTING",
	} {
		if found, err := m.Find(name); err != nil || found[0].Name != want {
			t.Errorf("%s does not lead to %s: %v", name, want, err)
		}
	}
}

func TestAnAddedGameHasAnAPIPage(t *testing.T) {
	game, err := host.FindGame(host.DefaultRuleset)
	if err != nil {
		t.Fatal(err)
	}
	game.Ruleset.Name = "variant"
	game.API, err = game.API.Extend(stdlib.Declaration{Me: []*scripting.Func{{
		Name: "getWeight", Doc: "How heavy you are.", Price: 1, Body: func(*scripting.Call) scripting.Value { return scripting.Int(1) },
	}}})
	if err != nil {
		t.Fatal(err)
	}
	m := Load()
	m.addAPI(game)
	page, err := m.Find("api/variant")
	if text := m.Text(page); err != nil || !strings.Contains(text, "How heavy you are.") || !strings.Contains(text, "getFood(") {
		t.Errorf("%v: %s", err, text)
	}
}
