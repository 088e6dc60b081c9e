package site_test

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"encoding/csv"
	"encoding/hex"
	"html"
	"io"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/site"
	"github.com/pachost/pachost/host/internal/store"
	tt "github.com/pachost/pachost/host/internal/tournamenttest"
	"github.com/pachost/pachost/host/tournament"
)

const hostile = `<img src=x onerror=alert(1)>`

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// class has a team that prints, one that fails in play and one that does not load. What each says starts with "said".
func class() tournament.Settings {
	talker := tt.Script("Talker", `-- secretsource
		function chooseAction(me, state) print("saidTalker `+hostile+`") return "Stop" end`)
	talker.Partners = []string{"secretpartner"}
	settings := tt.Quick(talker, tt.Builtin("index", "baseline.lua"),
		tt.Script("Thrower", `function chooseAction() error("saidThrower `+hostile+`") end`),
		tournament.Entrant{Name: "Absent", Problem: "saidAbsent " + hostile})
	settings.Seed, settings.Layouts = nil, []tournament.Layout{{Name: "tiny"}, {Name: "RANDOM"}}
	return settings
}

func publish(t *testing.T, db *store.Store, settings tournament.Settings, dir string, logs bool) *site.Site {
	t.Helper()
	tt.Run(t, db, settings, tournament.Options{})
	pages := must(site.New(db, site.Options{Title: hostile}))
	if err := pages.Write(t.Context(), dir, site.WriteOptions{Logs: logs, Jobs: 2}); err != nil {
		t.Fatal(err)
	}
	return pages
}

var packed = regexp.MustCompile(`H4sI[A-Za-z0-9+/=]+`)

// unpacked is a file's text, with whatever is compressed in it spelt out.
func unpacked(data []byte) string {
	if inner := packed.Find(data); inner != nil {
		data = must(base64.StdEncoding.DecodeString(string(inner)))
	}
	if reader, err := gzip.NewReader(bytes.NewReader(data)); err == nil {
		data = must(io.ReadAll(reader))
	}
	return string(data)
}

func readSite(t *testing.T, dir string) map[string]string {
	files := map[string]string{}
	if err := fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[name] = unpacked(must(os.ReadFile(filepath.Join(dir, name))))
		}
		return err
	}); err != nil {
		t.Fatal(err)
	}
	return files
}

var (
	links  = regexp.MustCompile(`(?:href|src)="([^"#?]*)(\?[^"#]*)?(#[^"]*)?"`)
	inline = regexp.MustCompile(`<style|<script>|<[^>]* (style|on\w+)=`)
)

func checkPages(t *testing.T, files map[string]string) {
	t.Helper()
	for name, page := range files {
		if !strings.HasSuffix(name, ".html") || strings.HasPrefix(name, "viewer") {
			continue
		}
		if found := inline.FindString(page); found != "" {
			t.Errorf("%s has %s", name, found)
		}
		for _, link := range links.FindAllStringSubmatch(page, -1) {
			target, found := files[link[1]]
			if link[1] == "" {
				target, found = page, true
			}
			anchor, anchored := strings.CutPrefix(link[3], "#")
			if !found || anchored && !strings.HasPrefix(link[1], "viewer") && !strings.Contains(target, `id="`+anchor+`"`) {
				t.Errorf("%s has a dead link, %s", name, link[0])
			}
		}
	}
}

func TestSiteIsWholeAndKeepsSecrets(t *testing.T) {
	db, dir := tt.Store(t), t.TempDir()
	publish(t, db, class(), dir, true)
	files := readSite(t, dir)
	checkPages(t, files)
	key := must(db.Seed()).Key
	for name, text := range files {
		for _, secret := range []string{"secretsource", "secretpartner", hex.EncodeToString(key), base64.StdEncoding.EncodeToString(key)} {
			if strings.Contains(text, secret) {
				t.Errorf("%s holds %s", name, secret)
			}
		}
	}
	for name, want := range map[string]string{
		"index.html": "saidAbsent " + html.EscapeString(hostile), "team-Thrower.html": "saidThrower", "mazes.html": "RANDOM",
		"team-Talker.html": ".txt", "standings.csv": "\n4,Absent,0,0,0,6,", "grid.html": ">2–0<",
		"team-Absent.html": "As red: 0 won, 0 tied, 3 lost", "standings.json": `"rating_error"`,
	} {
		if !strings.Contains(files[name], want) {
			t.Errorf("%s lacks %s", name, want)
		}
	}
	for _, want := range []string{">0%<", ">0–0–3<", must(time.Parse(time.DateOnly, must(db.Summary()).Date)).Format("2 January 2006")} {
		if !strings.Contains(files["index.html"], want) {
			t.Errorf("the rankings lack %s", want)
		}
	}
	for _, game := range tt.Games(t, db, "index") {
		if !strings.Contains(files["team-index.html"], "games/"+game.ID+".replay") {
			t.Errorf("game %s is not on its team's page", game.ID)
		}
	}
}

func TestEveryRulesetHasASite(t *testing.T) {
	for _, ruleset := range host.Rulesets() {
		dir := t.TempDir()
		settings := tournament.Settings{Match: host.Match{Ruleset: ruleset.Name}, Games: 1, Seed: new(int64(1))}
		settings.Entrants = []tournament.Entrant{tt.Builtin("A", "random.lua"), tt.Script("B", `print("hello") error("x")`)}
		publish(t, tt.Store(t), settings, dir, true)
		files := readSite(t, dir)
		checkPages(t, files)
		if page := files["team-B.html"]; !strings.Contains(page, "Watch") || !strings.Contains(page, "Log") {
			t.Errorf("%s: a team's page lacks its game or its log", ruleset.Name)
		}
	}
}

func TestReaderSeesOnlyWhatTheirTeamWrote(t *testing.T) {
	db, dir := tt.Store(t), t.TempDir()
	pages := publish(t, db, class(), dir, true)
	everything := readSite(t, dir)
	delete(everything, "games/stamp")
	said := regexp.MustCompile(`said[A-Z]\w+`)
	for _, reader := range []string{"Talker", "Thrower", "Absent", "a stranger"} {
		for name, text := range everything {
			response := httptest.NewRecorder()
			if err := pages.Serve(response, name, func(team string) bool { return team == reader }); err != nil {
				t.Fatal(err)
			}
			own := slices.DeleteFunc(said.FindAllString(text, -1), func(word string) bool { return word != "said"+reader })
			if got := said.FindAllString(unpacked(response.Body.Bytes()), -1); !slices.Equal(got, own) {
				t.Errorf("in %s, %s reads %v", name, reader, slices.Compact(got))
			}
			if refused := strings.HasSuffix(name, ".txt") && reader != "Talker"; refused != (response.Code != http.StatusOK) {
				t.Errorf("%s asks for %s and gets %d", reader, name, response.Code)
			}
			if strings.HasSuffix(name, ".replay") && must(host.ReadReplay(response.Body)).Verify() != nil {
				t.Errorf("for %s, %s does not verify", reader, name)
			}
		}
	}

	publish(t, db, class(), dir, false)
	files := readSite(t, dir)
	checkPages(t, files)
	for name, text := range files {
		if said.MatchString(text) {
			t.Errorf("with logs turned off, %s still holds one", name)
		}
	}
}

func TestNamesThatAreNoPage(t *testing.T) {
	db := tt.Store(t)
	pages := publish(t, db, class(), t.TempDir(), true)
	id := tt.Games(t, db, "")[0].ID
	for _, name := range []string{
		"../" + store.File, "games/", "games/../index.html", "games/" + id, "games/" + id + "-9.txt", "games/' OR 1 --.js",
		"team-.html", "team-talker.html", "maze-0.lay", "pages/frame.html", "viewer/", "viewer/../site.css",
	} {
		response := httptest.NewRecorder()
		if err := pages.Serve(response, name, site.AllTeams); err != nil || response.Code != http.StatusNotFound {
			t.Errorf("%s: %d, %v", name, response.Code, err)
		}
	}
}

func TestWritingAgainTouchesOnlyWhatChanged(t *testing.T) {
	db, dir, settings := tt.Store(t), t.TempDir(), class()
	publish(t, db, settings, dir, true)
	if err := os.WriteFile(filepath.Join(dir, "CNAME"), nil, 0o644); err != nil {
		t.Fatal(err)
	}
	longAgo := time.Unix(1e9, 0)
	for name := range readSite(t, dir) {
		if err := os.Chtimes(filepath.Join(dir, name), longAgo, longAgo); err != nil {
			t.Fatal(err)
		}
	}
	rewritten := func() (names []string) {
		for name := range readSite(t, dir) {
			if !must(os.Stat(filepath.Join(dir, name))).ModTime().Equal(longAgo) {
				names = append(names, name)
			}
		}
		return names
	}
	publish(t, db, settings, dir, true)
	if names := rewritten(); names != nil {
		t.Errorf("with nothing changed, %v were written", names)
	}

	settings.Entrants = settings.Entrants[1:]
	publish(t, db, settings, dir, true)
	if names := strings.Join(rewritten(), " "); strings.Contains(names, "games/") || !strings.Contains(names, "index.html") {
		t.Errorf("with a team gone, %s were written", names)
	}
	files := readSite(t, dir)
	for name, text := range files {
		if strings.Contains(name+text, "Talker") {
			t.Errorf("%s is left of the team that has gone", name)
		}
	}
	if _, kept := files["CNAME"]; !kept {
		t.Error("the instructor's own file was removed")
	}

	if err := db.Prune(); err != nil {
		t.Fatal(err)
	}
	publish(t, db, settings, dir, true)
	checkPages(t, readSite(t, dir))
	if left := must(os.ReadDir(filepath.Join(dir, "games"))); len(left) != 1 {
		t.Errorf("after pruning, %v are left", left)
	}
}

func TestNoCellIsAFormula(t *testing.T) {
	formula := regexp.MustCompile(`(^|[;\t\r\n])[\s"]*[=+\-@＝]`)
	for _, text := range []string{"=1+1", "+1", "-1+2", "@SUM(A1)", " =1", "\t=1", "\r=1", "a\n=1", "a;=1", `a;"=1`, "＝1", "\u00a0=1"} {
		summary := store.Summary{Standings: []store.Standing{{Team: "A"}}}
		file := site.StandingsCSV(summary, map[string]site.People{"A": {Partners: []string{text, text}}})
		rows := must(csv.NewReader(bytes.NewReader(file)).ReadAll())
		if cell := rows[1][slices.Index(rows[0], "partners")]; formula.MatchString(cell) || !strings.Contains(cell, "1") {
			t.Errorf("%q became %q", text, cell)
		}
	}
	if got := site.TextCell("Anne-Marie O'Neill; a@b"); got != "Anne-Marie O'Neill; a@b" {
		t.Errorf("plain text became %q", got)
	}
}

func TestWhatABotSaysOfItsAuthorsIsLeftOut(t *testing.T) {
	db, dir := tt.Store(t), t.TempDir()
	settings := tt.Quick(tt.Script("A", "Bob Yarborough\n"), tt.Script("B", `print("by Di Vanterpool")
		function chooseAction(me, state) me:debugText(state:getAgentPosition(me.index), "Vanterpool") error("ask 771004") end`), tt.Teams(1)[0])
	leaks := func() (found []string) {
		publish(t, db, settings, dir, true)
		for name, text := range readSite(t, dir) {
			found = append(found, regexp.MustCompile(`Yarborough|Vanterpool|771004`).FindAllString(text, -1)...)
			file := bytes.NewReader(must(os.ReadFile(filepath.Join(dir, name))))
			if strings.HasSuffix(name, ".replay") && must(host.ReadReplay(file)).Verify() != nil {
				t.Errorf("%s does not verify", name)
			}
		}
		slices.Sort(found)
		return slices.Compact(found)
	}
	if found := leaks(); len(found) != 3 {
		t.Fatalf("with no names known, the site holds only %v", found)
	}
	settings.Entrants[0].Partners = []string{"Bob Yarborough"}
	settings.Entrants[1].Partners, settings.Entrants[1].IDs = []string{"Di Vanterpool"}, []string{"771004"}
	if found := leaks(); found != nil {
		t.Errorf("the site holds %v", found)
	}
}
