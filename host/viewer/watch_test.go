package viewer

import (
	"context"
	"fmt"
	"net/http"
	"os"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
)

// startWatch watches until the test ends, and returns the page's address.
func startWatch(t *testing.T, load func() (host.Match, []string, error)) string {
	t.Helper()
	addresses, stopped := make(chan string), make(chan error, 1)
	go func() {
		stopped <- Watch(t.Context(), load, WatchOptions{Listening: func(address string) { addresses <- address }})
	}()
	return awaitAddress(t, addresses, stopped)
}

func TestWatchPlaysAgainAtEachSave(t *testing.T) {
	folder := t.TempDir()
	saying := func(word string) string {
		return fmt.Sprintf(`function chooseAction() print(%q) return "Stop" end`, word)
	}
	path := writeFile(t, folder, "mine.lua", saying("first"))
	b := newTab(t)
	defer b.leave()
	b.Visit(startWatch(t, func() (host.Match, []string, error) {
		bot, err := host.LoadBot(path)
		rules := map[string]any{"moves": 40, "starter": "red"}
		return host.Match{Bots: []host.Bot{bot, wanderer("blue")}, LayoutText: hall, Rules: rules}, []string{path}, err
	}))
	b.waitState(over)
	b.follow("&seat=0", 21)
	shows := func(word string) {
		t.Helper()
		b.Wait(fmt.Sprintf(`document.querySelector("#log .now pre").textContent === "%s\n"`, word))
		b.Wait(`element("move").textContent === "Move 21 of 40" && element("view").selectedIndex === 1 && element("problem").hidden`)
	}
	shows("first")

	if err := os.Rename(writeFile(t, folder, "mine.lua~", saying("second")), path); err != nil {
		t.Fatal(err)
	}
	shows("second")

	writeFile(t, folder, "mine.lua", "\nfunction chooseAction(")
	b.Wait(`element("problem").innerText.includes("mine does not load:\nmine.lua:2:")`)
	b.want("#move", "Move 21 of 40")
	b.Screenshot("watch-problem")

	writeFile(t, folder, "mine.lua", `function chooseAction() error("early") end`)
	b.Wait(`element("problem").hidden && element("log").innerText.includes("early")`)

	if err := os.Remove(path); err != nil {
		t.Fatal(err)
	}
	b.Wait(`element("problem").innerText.includes("open ")`)
	writeFile(t, folder, "mine.lua", saying("third"))
	shows("third")
}

func TestWatchShowsAGameWhileABotThinks(t *testing.T) {
	turns := make(chan struct{}, 40)
	slow := host.Bot{Name: "slow", NewPlayer: func(host.Seat) host.Player {
		return host.PlayerFunc(func(ctx context.Context, _ int, _ engine.Observation) (engine.Action, error) {
			select {
			case <-turns:
			case <-ctx.Done():
			}
			return "Stop", nil
		})
	}}
	b := newTab(t)
	defer b.leave()
	b.Visit(startWatch(t, func() (host.Match, []string, error) {
		rules := map[string]any{"moves": 8, "starter": "blue"}
		return host.Match{Bots: []host.Bot{slow, wanderer("blue")}, LayoutText: hall, Rules: rules}, nil, nil
	}))
	for _, move := range []int{1, 3} {
		b.Wait(fmt.Sprintf(`element("move").textContent === "Move %d" && element("banner").hidden`, move))
		b.Wait(fmt.Sprintf(`element("status").textContent === "Being played: move %d"`, move))
		if move == 1 {
			turns <- struct{}{}
		}
	}
	b.wantFrame(kb.ArrowLeft, 2)
	for range 3 {
		turns <- struct{}{}
	}
	b.waitState(over)
	b.want("#move", "Move 2 of 8")
}

func TestOnlyThePageMayWatch(t *testing.T) {
	address := startWatch(t, func() (host.Match, []string, error) { return host.Match{Bots: wanderers(2), Layout: "tiny"}, nil, nil })
	folder := strings.TrimSuffix(address, "?watch")
	site := folder[:strings.LastIndex(folder[:len(folder)-1], "/")]
	checkRequests(t, map[string]request{
		"the page":       {"GET", folder + "updates", "", site, http.StatusOK},
		"no secret":      {"GET", site + "/updates", "", "", http.StatusForbidden},
		"another site":   {"GET", folder + "updates", "", "http://other.invalid", http.StatusForbidden},
		"a rebound name": {"GET", folder + "updates", "other.invalid", "", http.StatusForbidden},
	})
}
