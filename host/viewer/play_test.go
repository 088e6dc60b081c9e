package viewer

import (
	"context"
	"errors"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp/kb"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/browsertest"
)

// hall gives each agent a row to run along. Its dots are out of reach, so that a game lasts.
const hall = `%%%%%%%%%%%%%%%%
%1            2%
%%%%%%%  %%%%%%%
%3            4%
%%%%%%%%%%%%%%%%
%..............%
%%%%%%%%%%%%%%%%
`

// startPlay starts live games, which end with the test. It returns their address and their results.
func startPlay(t *testing.T, match host.Match, agents ...int) (string, <-chan host.Result) {
	t.Helper()
	addresses, results, stopped := make(chan string), make(chan host.Result, 4), make(chan error, 1)
	go func() {
		stopped <- Play(t.Context(), match, PlayOptions{
			Agents: agents, Speed: 20, Listening: func(address string) { addresses <- address },
			Finished: func(result host.Result) error {
				results <- result
				return nil
			},
		})
	}()
	return awaitAddress(t, addresses, stopped), results
}

// awaitAddress also checks that a server stops with the test, and not before.
func awaitAddress(t *testing.T, addresses <-chan string, stopped <-chan error) (address string) {
	t.Helper()
	select {
	case address = <-addresses:
	case err := <-stopped:
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := <-stopped; !errors.Is(err, context.Canceled) {
			t.Errorf("the server ended with %v", err)
		}
	})
	return address
}

// leave is deferred by a test of a live page. Its server stops as the test returns, and the browser would report the broken stream.
func (b tab) leave() { b.Visit("about:blank") }

func (b tab) waitState(s state) { b.Wait(`document.body.dataset.state === "` + string(s) + `"`) }

func actionsOf(result host.Result, agent int) (actions []engine.Action) {
	for _, step := range result.Replay.Steps {
		if step.Agent == agent && step.Action != "" && step.Action != "Stop" {
			actions = append(actions, step.Action)
		}
	}
	return slices.Compact(actions)
}

func TestTwoPeoplePlayCapture(t *testing.T) {
	b := newTab(t)
	defer b.leave()
	match := host.Match{Bots: wanderers(2), Seed: 5, LayoutText: hall, Rules: map[string]any{"moves": 400}}
	address, results := startPlay(t, match, 0, 3)
	b.Visit(address)
	b.waitState(ready)
	b.want("#seats", "Arrows and wanderer 0")
	b.Press(kb.ArrowRight + "ap")
	b.waitState(paused)
	b.Press("p")
	b.waitState(over)
	result := <-results
	first, second := actionsOf(result, 0), actionsOf(result, 3)
	if !slices.Equal(append(first, second...), []engine.Action{"East", "West"}) {
		t.Errorf("the arrows played %v and WASD %v", first, second)
	}
	if len(actionsOf(result, 2)) == 0 || result.Replay.Verify() != nil {
		t.Errorf("the team-mate played %v: %v", actionsOf(result, 2), result.Replay.Verify())
	}
	b.Press("r")
	b.waitState(ready)
	b.want("#about", "seed 6")
	b.Visit(strings.Replace(address, "?play", "replay.html", 1))
	b.Wait(loaded)
	b.want("#about", "seed 5")
}

func TestOnePersonPlaysPacman(t *testing.T) {
	b := newTab(t)
	defer b.leave()
	for _, ruleset := range []string{"royale", "zombies"} {
		address, _ := startPlay(t, host.Match{Ruleset: ruleset, Seed: 2, Bots: wanderers(1)}, 0)
		b.Visit(address)
		b.waitState(ready)
		b.want("#seats .name", "You")
		b.Screenshot("play-" + ruleset)
		for _, key := range []string{kb.ArrowUp, kb.ArrowLeft, kb.ArrowDown, kb.ArrowRight} {
			b.Press(key)
			time.Sleep(60 * time.Millisecond)
		}
		b.Wait(`element("move").textContent !== "Move 0"`)
	}
}

func TestOnlyThePageMayDriveAGame(t *testing.T) {
	address, _ := startPlay(t, host.Match{Bots: wanderers(2)}, 0)
	folder := strings.TrimSuffix(address, "?play")
	site := folder[:strings.LastIndex(folder[:len(folder)-1], "/")]
	if !strings.HasPrefix(site, "http://127.0.0.1:") || len(folder)-len(site) < 26 {
		t.Fatalf("the address is %s", address)
	}
	const key = "key?person=0&key=up"
	checkRequests(t, map[string]request{
		"the page":         {"POST", folder + key, "", site, http.StatusOK},
		"no secret":        {"POST", site + "/" + key, "", site, http.StatusForbidden},
		"a wrong secret":   {"GET", folder[:len(folder)-2] + "0/updates", "", "", http.StatusForbidden},
		"another site":     {"POST", folder + key, "", "http://other.invalid", http.StatusForbidden},
		"another port":     {"POST", folder + key, "", "http://127.0.0.1:1", http.StatusForbidden},
		"a sandboxed page": {"POST", folder + key, "", "null", http.StatusForbidden},
		"a rebound name":   {"GET", folder + "updates", "other.invalid", "", http.StatusForbidden},
		"a link":           {"GET", folder + key, "", "", http.StatusNotFound},
		"a third person":   {"POST", folder + "key?person=1&key=up", "", site, http.StatusBadRequest},
		"an early replay":  {"GET", folder + "replay.html", "", "", http.StatusNotFound},
	})
}

// A request goes to the test's own server, whatever its headers say.
type request struct {
	method, address, host, origin string
	want                          int
}

func checkRequests(t *testing.T, requests map[string]request) {
	t.Helper()
	for name, c := range requests {
		request, err := http.NewRequestWithContext(t.Context(), c.method, c.address, nil)
		if err != nil {
			t.Fatal(err)
		}
		if request.Host = c.host; c.origin != "" {
			request.Header.Set("Origin", c.origin)
		}
		response, err := http.DefaultClient.Do(request)
		if err != nil {
			t.Fatal(err)
		}
		if response.Body.Close(); response.StatusCode != c.want {
			t.Errorf("%s: status %d, want %d", name, response.StatusCode, c.want)
		}
	}
}

// A junction is open in some directions, each of which is an action named by its first letter.
type junction struct{ open, stay string }

func (j junction) Steer(_ int, key engine.Key) (engine.Action, bool) {
	if key == engine.NoKey {
		return engine.Action(j.stay), false
	}
	letter := " udlrf"[key : key+1]
	return engine.Action(letter), strings.Contains(j.open, letter)
}

func TestSteering(t *testing.T) {
	for name, c := range map[string]struct {
		stay  string
		moves []string // each is the keys pressed, the ways open and the action
	}{
		"runs on until blocked":  {".", []string{"r lr r", "- lr r", "- l ."}},
		"turns when it can":      {".", []string{"r r r", "u lr r", "- ur u", "- ur u"}},
		"stops at fire":          {".", []string{"r r r", "f r .", "- r ."}},
		"goes on after fire":     {".", []string{"fr lr r"}},
		"waits for a useful key": {"", []string{"- lr ", "u lr ", "- ulr ", "r lr r", "- lr ", "f f f", "f l "}},
	} {
		var h input
		for i, move := range c.moves {
			parts := strings.Split(move, " ")
			for _, letter := range strings.Trim(parts[0], "-") {
				h.press(engine.Key(strings.IndexRune(" udlrf", letter)))
			}
			if got := h.steer(junction{parts[1], c.stay}, 0); string(got) != parts[2] {
				t.Errorf("%s: move %d is %q, want %q", name, i, got, parts[2])
			}
		}
	}
}

func TestPlayFitsALaptop(t *testing.T) {
	b := newTab(t)
	defer b.leave()
	for ruleset, agents := range map[string][]int{"capture": {0, 2}, "royale": {0}, "zombies": {0}} {
		address, _ := startPlay(t, host.Match{Ruleset: ruleset}, agents...)
		b.Visit(address)
		b.waitState(ready)
		for _, height := range []int64{768, 625} { // the screen, and what a browser's bars leave of it
			b.Resize(1366, height)
			clashes := browsertest.Eval[[]string](b.Page, `{
				const parts = ["header", "#board", "#banner", "aside", "#timeline", "#controls"];
				const box = (part) => document.querySelector(part).getBoundingClientRect();
				const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
				parts.filter((part) => box(part).right > innerWidth || box(part).bottom > innerHeight ||
					parts.some((other) => other !== part && meet(box(part), box(other))));
			}`)
			if len(clashes) > 0 {
				t.Errorf("%s at a height of %d: %v overlap or leave the window", ruleset, height, clashes)
			}
		}
	}
}
