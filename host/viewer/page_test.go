package viewer

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/browsertest"
	"github.com/pachost/pachost/host/internal/frames"
	"github.com/pachost/pachost/host/internal/page"
	"github.com/pachost/pachost/host/words"
)

const loaded = `!document.body.classList.contains("loading")`

// speltOut is hostile as the page shows it.
var speltOut = strings.ReplaceAll(hostile, "\u202e", `\u202e`)

// A tab is a browser on the viewer's page.
type tab struct {
	*browsertest.Page
	t *testing.T
}

func newTab(t *testing.T) tab { return tab{browsertest.New(t), t} }

func (b tab) open(replay *host.Replay, fragment string) {
	b.t.Helper()
	var html strings.Builder
	if err := WritePage(&html, replay); err != nil {
		b.t.Fatal(err)
	}
	b.Visit(browsertest.FileURL(writeFile(b.t, b.t.TempDir(), "game.html", html.String())) + fragment)
	b.Wait(loaded)
}

func writeFile(t *testing.T, folder, name, text string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func (b tab) want(selector, part string) {
	b.t.Helper()
	if text := b.Text(selector); !strings.Contains(text, part) {
		b.t.Errorf("%s shows %q, want %q in it", selector, text, part)
	}
}

func (b tab) frame() int { return browsertest.Eval[int](b.Page, `element("scrub").valueAsNumber`) }

func (b tab) wantFrame(keys string, want int) {
	b.t.Helper()
	if b.Press(keys); b.frame() != want {
		b.t.Errorf("after %q the frame is %d, want %d", keys, b.frame(), want)
	}
}

// A picture sums up the board's pixels.
type picture struct{ Hash, Colours int }

func (b tab) picture() picture {
	return browsertest.Eval[picture](b.Page, `new Promise(requestAnimationFrame).then(() => {
		const { width, height } = element("board");
		const pixels = new Int32Array(penOf(element("board")).getImageData(0, 0, width, height).data.buffer);
		return { Hash: pixels.reduce((sum, pixel) => (sum * 31 + pixel) | 0), Colours: new Set(pixels).size };
	})`)
}

func TestPageShowsEveryGame(t *testing.T) {
	b := newTab(t)
	for _, ruleset := range host.Rulesets() {
		if strings.HasPrefix(ruleset.Name, "added") {
			continue
		}
		t.Log(ruleset.Name)
		replay := kept(t, ruleset.Name)
		replay.Result.Seats[0].Name = hostile
		step := firstMove(replay)
		step.Log, step.Fault = "log "+hostile, &host.Fault{Kind: "error", Message: hostile}
		b.open(replay, "#move=0")
		start := b.picture()
		if start.Colours < 50 {
			t.Errorf("the board has only %d colours", start.Colours)
		}

		b.wantFrame(kb.ArrowRight, 1)
		b.want("#log .now", "log "+speltOut)
		b.want("#log .fault", "error fault: "+speltOut)
		b.want("#seats .name", speltOut)
		b.wantFrame(kb.ArrowRight+kb.ArrowRight+kb.ArrowLeft, 2)
		b.Click("#forward")
		b.wantFrame("[", 1)

		b.Press(kb.End)
		last := b.frame()
		b.want("#move", fmt.Sprintf("Move %s of %[1]s", words.Number(replay.Result.Moves)))
		b.want("#verdict", strings.ReplaceAll(frames.EndingOf(ruleset, replay.Result).Verdict, hostile, speltOut))
		b.want("#seats .score", words.Number(replay.Result.Seats[0].Score))
		if b.picture() == start {
			t.Error("the last frame looks like the first")
		}
		if browsertest.Eval[bool](b.Page, `/\u202e/.test(document.title + document.querySelector("body").innerText)`) {
			t.Error("a direction mark reached the page")
		}
		b.Click("#scrub")
		if middle := b.frame(); middle < last/2-1 || middle > last/2+2 {
			t.Errorf("a click in the middle of %d frames went to %d", last, middle)
		}
		b.Screenshot(ruleset.Name)
		b.wantFrame(kb.Home, 0)
		b.Press(kb.ArrowUp + " ")
		b.Wait(`element("scrub").valueAsNumber > 3 && element("speed").value === "2"`)
		if browsertest.Eval[bool](b.Page, `"harmed" in window || document.images.length > 0`) {
			t.Error("a bot's text became markup")
		}
		b.checkPositions(replay, last/2)
	}
}

// checkPositions holds what the page makes of a recording against the engine's own picture of one frame.
func (b tab) checkPositions(replay *host.Replay, frame int) {
	var want struct{ Tiles, Pieces, Unseen []int }
	calls := 0
	err := replay.Walk(func(_ []host.Step, game engine.Game) {
		if calls++; calls != frame+1 {
			return
		}
		scene, sight := game.(engine.Drawable).Scene(), game.(engine.Drawable).Sight(0)
		want.Unseen = []int{}
		for cell, tile := range scene.Tiles {
			if want.Tiles = append(want.Tiles, int(tile)); sight.Cells != nil && !sight.Cells[cell] {
				want.Unseen = append(want.Unseen, cell)
			}
		}
		for _, piece := range scene.Pieces {
			if piece.Shape != engine.Absent {
				want.Pieces = append(want.Pieces, int(piece.Shape), piece.At.Y*scene.Width+piece.At.X)
			}
		}
	})
	if err != nil {
		b.t.Fatal(err)
	}
	got := browsertest.Eval[struct{ Tiles, Pieces, Unseen []int }](b.Page, fmt.Sprintf(`unpackRecording(%q).then((recording) => {
		const position = new Position(new Timeline(recording), [0]);
		while (position.frame < %d) position.advance();
		return {
			Tiles: [...position.cells].map((look) => look & Tile.mask),
			Pieces: position.poses.flatMap((pose) => (pose ? [pose.shape, pose.cell] : [])),
			Unseen: [...position.cells.keys()].filter((cell) => !position.sees(cell)),
		};
	})`, strings.Split(script(b.t, replay), `"`)[1], frame))
	if !reflect.DeepEqual(got, want) {
		b.t.Errorf("at frame %d the page has\n%v, but the engine has\n%v", frame, got, want)
	}
}

func TestSharedViewerLoadsOnlyGames(t *testing.T) {
	site := t.TempDir()
	if err := os.CopyFS(filepath.Join(site, "viewer"), page.Files()); err != nil {
		t.Fatal(err)
	}
	writeFile(t, site, "one"+page.ScriptSuffix, script(t, record(t, host.Match{Bots: wanderers(2), Layout: "tiny"})))
	writeFile(t, site, "newer"+page.ScriptSuffix, `showGame(2, "");`)
	writeFile(t, site, "damaged"+page.ScriptSuffix, `showGame(1, "AAAA");`)
	harm := writeFile(t, site, "harm"+page.ScriptSuffix, "window.harmed = 1")
	writeFile(t, site, "bot.js", "window.harmed = 1")
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'")
		http.FileServer(http.Dir(site)).ServeHTTP(w, r)
	}))
	defer server.Close()

	b := newTab(t)
	for _, root := range []string{server.URL, browsertest.FileURL(site)} {
		b.Visit(root + "/viewer/" + page.Address("../one"+page.ScriptSuffix))
		b.Wait(loaded + ` && element("scrub").valueAsNumber > 0 && getComputedStyle(document.body).display === "grid"`)
	}
	b.Allow("missing.game.js")
	verdicts := map[string]string{
		"../missing.game.js": "This game was not found", "../newer.game.js": "This game needs another viewer",
		"../damaged.game.js": "This game cannot be shown",
	}
	for _, path := range []string{
		"", "../bot.js", "../bot.js?.game.js", "../bot.js#.game.js", "/harm.game.js", "a/../../harm.game.js",
		"%2e%2e/harm.game.js", `..\harm.game.js`, server.URL + "/harm.game.js", browsertest.FileURL(harm),
		strings.TrimPrefix(server.URL, "http:") + "/harm.game.js", "data:,window.harmed=1//.game.js",
	} {
		verdicts[path] = "This address names no game"
	}
	for path, verdict := range verdicts {
		b.Visit(server.URL + "/viewer/" + page.Address(url.QueryEscape(path)))
		b.Wait(`element("verdict").textContent !== "Loading"`)
		if got := b.Text("#verdict"); got != verdict || browsertest.Eval[bool](b.Page, `"harmed" in window`) {
			t.Errorf("%q gives %q, want %q and no script run", path, got, verdict)
		}
	}
}

// Sites keep their games' scripts, so the page must go on reading this one.
func TestVersion1ScriptStillShows(t *testing.T) {
	old, err := os.ReadFile("testdata/version1.game.js")
	if err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()
	if err := os.CopyFS(folder, page.Files()); err != nil {
		t.Fatal(err)
	}
	writeFile(t, folder, "old.game.js", string(old))
	b := newTab(t)
	b.Visit(browsertest.FileURL(folder) + "/" + page.Address("old.game.js") + "#move=40")
	b.Wait(loaded)
	b.want("#move", "Move 40 of 40")
	b.want("#seats", "wanderer 1")
}
