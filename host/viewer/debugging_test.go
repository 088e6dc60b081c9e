package viewer

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/browsertest"
	"github.com/pachost/pachost/host/internal/frames"
)

func TestPageHelpsWithDebugging(t *testing.T) {
	replay := record(t, host.Match{Bots: wanderers(2), Seed: 1, Layout: "small", Rules: map[string]any{"starter": "red"}})
	cell, step := []engine.Pos{{X: 1, Y: 1}}, firstMove(replay)
	step.Instructions, step.Log = 2_500_000, "red speaks"
	step.Marks = []engine.Mark{
		{Kind: engine.TintMark, Color: "#00ff00", Cells: cell},
		{Kind: engine.HeatMark, Agent: 3, Cells: cell, Weights: []float32{0.75}},
	}
	b := newTab(t)
	b.open(replay, "#move=1")
	b.want(".agent.acting", "2,500,000 of 10,000,000")
	width := browsertest.Eval[string](b.Page, `document.querySelector(".acting .budget div").style.width`)
	if !strings.Contains(width, "25%") {
		t.Errorf("the budget bar is %q wide", width)
	}
	seen := map[picture]string{b.picture(): "the start"}
	for _, key := range []string{"d", "v", "v"} {
		b.Press(key)
		if before, repeated := seen[b.picture()]; repeated {
			t.Errorf("after %q the board looks as it did after %s", key, before)
		}
		seen[b.picture()] = key
	}
	if log := b.Text("#log"); log != "" {
		t.Errorf("blue's view shows %q", log)
	}
	b.Wait(`location.hash === "#move=1&seat=1"`)

	browsertest.Eval[string](b.Page, `location.hash = "#move=40&seat=0"`)
	b.Wait(`element("move").textContent.startsWith("Move 40 ") && element("view").selectedIndex === 1`)
	b.want("#log", "red speaks")
	b.Click("#log button")
	b.want("#move", "Move 1 ")

	b.pointAt(replay, cell[0])
	b.want("#hover", "agent 3: 0.75")
	b.Press("?")
	b.Wait(`element("help").open`)
}

// middleOf is where a cell of a whole board is in the window, if row 0 is at the bottom.
func (b tab) middleOf(replay *host.Replay, cell engine.Pos) [2]float64 {
	recording, err := frames.Of(replay)
	if err != nil {
		b.t.Fatal(err)
	}
	return browsertest.Eval[[2]float64](b.Page, fmt.Sprintf(`{
		const [box, width, height, x, y] = [element("board").getBoundingClientRect(), %d, %d, %d, %d];
		const size = Math.floor(Math.min(box.width / (width + 0.4), box.height / (height + 0.4)));
		[box.x + box.width / 2 + (x + 0.5 - width / 2) * size, box.y + box.height / 2 - (y + 0.5 - height / 2) * size];
	}`, recording.Width, recording.Height, cell.X, cell.Y))
}

func (b tab) pointAt(replay *host.Replay, cell engine.Pos) {
	point := b.middleOf(replay, cell)
	browsertest.Run(b.Page, "pointing", chromedp.MouseEvent("mouseMoved", point[0], point[1]))
	b.Wait(fmt.Sprintf(`element("hover").textContent.startsWith("(%d, %d)")`, cell.X, cell.Y))
}

// colourAt is the red, green and blue in the middle of a cell.
func (b tab) colourAt(replay *host.Replay, cell engine.Pos) [3]int {
	point := b.middleOf(replay, cell)
	return browsertest.Eval[[3]int](b.Page, fmt.Sprintf(`new Promise(requestAnimationFrame).then(() => {
		const { x, y } = element("board").getBoundingClientRect();
		return [...penOf(element("board")).getImageData(%f - x, %f - y, 1, 1).data.slice(0, 3)];
	})`, point[0], point[1]))
}

func (b tab) follow(link string, move int) {
	browsertest.Eval[string](b.Page, fmt.Sprintf(`location.hash = "#move=%d%s"`, move, link))
	b.Wait(fmt.Sprintf(`element("move").textContent.startsWith("Move %d ")`, move))
}

// drawer has agent 0 draw on its first move and clear on its second, while agent 2 clears and draws on each of its own.
const drawer = `
function chooseAction(me, state)
  local y = me.index == 0 and 5 or 3
  if me.index == 0 and me.drawn then me:debugClear() return "Stop" end
  me:debugDraw(pos(3, y), { 1, 0, 0 }, true)
  me:debugLine(pos(4, y), pos(6, y), { 0, 1, 0 })
  me:debugText(pos(10, y), "<b>" .. me.index .. "\226\128\174")
  me.drawn = true
  local sonar = state:getAgentDistances()
  print("1 at " .. sonar[2] .. "3 at " .. sonar[4])
  return "Stop"
end`

func TestASeatSeesItsDrawingsSonarAndBudget(t *testing.T) {
	replay := record(t, host.Match{
		Bots: []host.Bot{{File: "drawer.lua", Source: drawer}, wanderer("blue")}, Seed: 1, LayoutText: hall,
		Rules: map[string]any{"starter": "red", "moves": 8},
	})
	firstMove(replay).Instructions = 7_500_000
	b := newTab(t)
	b.open(replay, "#move=0")
	drawn := func(y int) (tint, line, text bool) {
		tinted := b.colourAt(replay, engine.Pos{X: 3, Y: y})
		b.pointAt(replay, engine.Pos{X: 10, Y: y})
		return tinted[0] > tinted[2]+50, b.colourAt(replay, engine.Pos{X: 5, Y: y}) == [3]int{0, 255, 0},
			strings.Contains(b.Text("#hover"), fmt.Sprintf(`text: <b>%d\u202e`, 5-y))
	}
	for move, want := range map[int]map[int]bool{1: {5: true, 3: false}, 3: {5: true, 3: true}, 5: {5: false, 3: true}} {
		b.follow("", move)
		for y, shown := range want {
			if tint, line, text := drawn(y); tint != shown || line != shown || text != shown {
				t.Errorf("at move %d agent %d has tint %t, line %t and text %t, want all %t", move, 5-y, tint, line, text, shown)
			}
		}
	}

	b.follow("&seat=0", 1)
	b.want(".sonar", "Sonar of 0"+strings.TrimSpace(firstMove(replay).Log)+"±6")
	if others := b.Text("#seats li:last-child .sonar"); others != "" {
		t.Errorf("red's view shows blue's %q", others)
	}
	b.want("#worst", "this seat's worst is 75%")
	b.Screenshot("drawings")
	if known := b.colourAt(replay, engine.Pos{X: 14, Y: 1}); known != [3]int{0xff, 0xe9, 0xc4} {
		t.Errorf("a dot that is known but out of sight has the colour %x", known)
	}
	rings := b.picture()
	if b.Press("s"); b.picture() == rings {
		t.Error("the board is the same without the sonar's rings")
	}
}

func TestPageSaysThatAGameWasCutAndItsBudgetShrunk(t *testing.T) {
	b := newTab(t)
	for _, moves := range []int{0, 5} {
		ctx, stop := context.WithCancel(t.Context())
		result, err := host.Play(ctx, host.Match{
			Bots: wanderers(2), Budget: 0.05, Record: true,
			Watch: func(_ []host.Step, game engine.Game) {
				if game.Outcome().Moves == moves {
					stop()
				}
			},
		})
		if stop(); !errors.Is(err, context.Canceled) {
			t.Fatal(err)
		}
		b.open(result.Replay, "#move=9")
		b.want("#verdict", fmt.Sprintf("Cut short after %d moves", moves))
		b.want("header", "played with --budget 5%")
		b.want("header", "cut short")
	}
	b.Screenshot("cut")
}
