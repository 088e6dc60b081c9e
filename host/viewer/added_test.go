package viewer

import (
	"errors"
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
)

// A corridor is a game for one, and its observation: Pac-Man walks right, to the end. It has no baseline.
type corridor struct{ X int }

func (c *corridor) Seats() []int                   { return []int{0} }
func (c *corridor) Opening(int) engine.Observation { return *c }
func (c *corridor) Observe(int) engine.Observation { return *c }
func (c *corridor) Check(int, engine.Action) error { return nil }
func (c *corridor) Apply([]engine.Answer)          { c.X++ }
func (c *corridor) Fail(int, engine.Status)        {}
func (c *corridor) Out(int) bool                   { return false }
func (c *corridor) Sight(int) engine.Sight         { return engine.Sight{} }
func (c *corridor) Due() []int                     { return make([]int, min(1, 3-c.X)) }

func (c *corridor) Outcome() engine.Outcome {
	return engine.Outcome{End: map[int]string{3: "arrived"}[c.X], Moves: c.X, Scores: []int{c.X}, Winner: engine.NoWinner}
}

func (c *corridor) Scene() engine.Scene {
	pacman := engine.Piece{Shape: engine.Pacman, At: engine.Pos{X: c.X}}
	return engine.Scene{Width: 4, Height: 1, Tiles: make([]engine.Tile, 4), Pieces: []engine.Piece{pacman}}
}

func (corridor) Steer(_ int, key engine.Key) (engine.Action, bool) {
	return "go", key == engine.RightKey
}

var registerAdded = sync.OnceValue(func() error {
	register := func(name string, game func() engine.Game) error {
		return host.RegisterRuleset(engine.Ruleset{
			Name: name, Version: 1, MinSeats: 1, MaxSeats: 1, New: func(engine.Setup) (engine.Game, error) { return game(), nil },
		})
	}
	return errors.Join(
		register("added", func() engine.Game { return &corridor{} }),
		register("added-undrawn", func() engine.Game { return struct{ engine.Game }{&corridor{}} }),
		register("added-misdrawn", func() engine.Game { return &corridor{X: -1} }),
	)
})

func TestAnAddedGameIsPlayedAndWatched(t *testing.T) {
	if err := registerAdded(); err != nil {
		t.Fatal(err)
	}
	b := newTab(t)
	defer b.leave()
	address, _ := startPlay(t, host.Match{Ruleset: "added"})
	b.Visit(address)
	b.waitState(ready)
	b.Press(kb.ArrowRight)
	b.waitState(over)
	b.want("#seats", "You")
	b.want("#seats .score", "3")

	b.Visit(startWatch(t, func() (host.Match, []string, error) {
		return host.Match{Ruleset: "added", Bots: wanderers(1)}, nil, nil
	}))
	b.Wait(`element("reason").textContent === "arrived" && element("move").textContent === "Move 3 of 3"`)
}

func TestPageOfAGameWithNoPictureShowsItsScores(t *testing.T) {
	if err := registerAdded(); err != nil {
		t.Fatal(err)
	}
	b := newTab(t)
	b.open(record(t, host.Match{Ruleset: "added-undrawn", Bots: wanderers(1)}), "")
	b.Press(kb.End)
	b.want("#seats .score", "3")
	b.want("#caption", "no picture")
}

func TestWhatCannotBeShownIsRefusedAtOnce(t *testing.T) {
	if err := registerAdded(); err != nil {
		t.Fatal(err)
	}
	for complaint, match := range map[string]host.Match{
		"no built-in baseline": {Ruleset: "added"},
		"not engine.Drawable":  {Ruleset: "added-undrawn", Bots: wanderers(1)},
		"off the board":        {Ruleset: "added-misdrawn", Bots: wanderers(1)},
	} {
		err := Watch(t.Context(), func() (host.Match, []string, error) { return match, nil, nil }, WatchOptions{})
		if _, refused := errors.AsType[*host.SettingError](err); !refused || !strings.Contains(fmt.Sprint(err), complaint) {
			t.Errorf("got %v, want %q in it", err, complaint)
		}
	}
	var text strings.Builder
	match := host.Match{Ruleset: "added-misdrawn", Bots: wanderers(1)}
	Animate(t.Context(), &match, &text)
	if record(t, match); !strings.Contains(text.String(), "cannot be drawn: piece 0") {
		t.Errorf("the animation is %q", text.String())
	}
}
