package host_test

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/capture"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib"
)

func wantErrorWith(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("the error is %v, want one with %q", err, want)
	}
}

func nothing(*scripting.Call) scripting.Value { return scripting.Value{} }

func TestNamesThatScriptsHaveAreRefused(t *testing.T) {
	for _, name := range strings.Fields("math print end nil goto let class undefined console Map pos util Directions chooseAction a-b") {
		wantErrorWith(t, host.RegisterFunc(scripting.Func{Name: name, Body: nothing}), name)
	}
	for _, name := range strings.Fields("end getScore toString") {
		wantErrorWith(t, host.ExtendGame("capture", stdlib.Declaration{State: []*scripting.Func{{Name: name, Body: nothing}}}), name)
	}
	wantErrorWith(t, host.ExtendGame("royale", stdlib.Declaration{Me: []*scripting.Func{{Name: "index", Body: nothing}}}), "already have")
	wantErrorWith(t, host.ExtendGame("captur", stdlib.Declaration{}), "did you mean capture")
}

type valueRules struct{ Dots int }

func (valueRules) Validate() error { return nil }

func TestMistakenGamesAreRefused(t *testing.T) {
	for want, change := range map[string]func(*host.Game){
		"already a ruleset":   func(g *host.Game) { g.Ruleset.Name = "royale" },
		"names of files":      func(g *host.Game) { g.Ruleset.Name = "../up" },
		"a New function":      func(g *host.Game) { g.Ruleset.New = nil },
		"Seats must be":       func(g *host.Game) { g.Ruleset.Seats = 3 },
		"Timing":              func(g *host.Game) { g.Ruleset.Timing.Move = -1 },
		"a Prompt":            func(g *host.Game) { g.Ruleset.Protocol = &engine.Protocol{} },
		"a pointer":           func(g *host.Game) { g.Ruleset.Rules = func() engine.Rules { return valueRules{} } },
		"use fs.Sub":          func(g *host.Game) { g.Bots = fstest.MapFS{"bots/baseline.lua": {}} },
		"mybot.lua":           func(g *host.Game) { g.Starters = fstest.MapFS{"first.lua": {}} },
		"needs a CheckLayout": func(g *host.Game) { g.Ruleset.CheckLayout = nil },
		"bad.lay:1:2":         func(g *host.Game) { g.Layouts = fstest.MapFS{"bad.lay": {Data: []byte("% %")}} },
	} {
		game, _ := host.FindGame("capture")
		game.Ruleset.Name = "mistaken"
		change(&game)
		wantErrorWith(t, host.RegisterGame(game), want)
	}
}

// A brokenGame is lastDot with the mistake that its layout names.
type brokenGame struct {
	lastDot
	mistake string
}

func (g *brokenGame) Seats() []int {
	if g.mistake == "seats" {
		return []int{0, 2}
	}
	return g.lastDot.Seats()
}

func (g *brokenGame) Due() []int {
	switch g.mistake {
	case "due":
		return []int{2}
	case "endless":
		return []int{0}
	}
	return g.lastDot.Due()
}

func (g *brokenGame) Observe(agent int) engine.Observation {
	if g.mistake == "observation" {
		return func() {}
	}
	return g.lastDot.Observe(agent)
}

func (g *brokenGame) Outcome() engine.Outcome {
	outcome := g.outcome
	switch g.mistake {
	case "scores":
		outcome.Scores = nil
	case "winner":
		outcome.Winner = 2
	case "endless":
		outcome.End = "never"
	case "panic":
		panic("no outcome")
	}
	return outcome
}

// brokenRuleset has no Codec, baseline or mazes.
var brokenRuleset = engine.Ruleset{
	Name: "broken", MinSeats: 2, MaxSeats: 2, SeatNames: []string{"left", "right"},
	CheckLayout: func(string) error { return nil },
	New: func(setup engine.Setup) (game engine.Game, err error) {
		if setup.Layout != "nil" {
			game = &brokenGame{lastDot{3, engine.Outcome{Scores: []int{0, 0}}}, setup.Layout}
		}
		return game, nil
	},
}

var isolations = []host.Isolation{host.NoIsolation, host.ProcessIsolation, host.GameIsolation}

func TestAGamesMistakeIsAnError(t *testing.T) {
	eater := mover("lua", `return state.dots > 0 and "one"`)
	for _, isolation := range isolations {
		match := host.Match{Ruleset: "broken", LayoutText: "none", Bots: []host.Bot{eater, eater}, Isolation: isolation}
		if result := play(t, match); result.Moves != 3 {
			t.Errorf("with no mistake the result is %+v", result)
		}
		for mistake, want := range map[string]string{
			"nil": "New returned", "seats": "Seats gives [0 2]", "due": "Due gives [2]", "scores": "0 Scores",
			"winner": "Winner 2", "panic": "no outcome", "observation": "unsupported type", "endless": "after Outcome has the End",
		} {
			match.LayoutText = mistake
			_, err := host.Play(t.Context(), match)
			wantErrorWith(t, err, want)
		}
	}
}

func TestAGameWithNoDefaultsAsksForWhatIsMissing(t *testing.T) {
	bot := mover("lua", `return "one"`)
	for want, match := range map[string]host.Match{
		"name a bot for left and right": {LayoutText: "none"},
		"name a bot for right":          {LayoutText: "none", Bots: []host.Bot{bot}},
		"name a .lay file":              {Bots: []host.Bot{bot, bot}},
		"NewPlayer returned nil":        {LayoutText: "none", Bots: []host.Bot{bot, {NewPlayer: func(host.Seat) host.Player { return nil }}}},
	} {
		match.Ruleset = "broken"
		_, err := host.Play(t.Context(), match)
		wantErrorWith(t, err, want)
	}
}

func TestAPanicInAnEmbeddersFunctionIsNoFaultOfTheBots(t *testing.T) {
	for _, isolation := range isolations {
		for language, bodies := range map[string][2]string{
			"lua": {`pcall(probePanic, 1) return "Stop"`, `assert(not pcall(probePanic, "x")) return "Stop"`},
			"js":  {`try { probePanic(1) } catch {} return "Stop"`, `try { probePanic("x") } catch { return "Stop" }`},
		} {
			match := brief(4, mover(language, bodies[0]))
			match.Isolation = isolation
			_, err := host.Play(t.Context(), match)
			wantErrorWith(t, err, "the Go function probePanic panicked: runtime error: index out of range")

			match.Bots[0] = mover(language, bodies[1]) // a refused argument is still the script's to catch
			if fault := play(t, match).Seats[0].Fault; fault != nil {
				t.Errorf("%s: %+v", language, fault)
			}
		}
	}
}

func TestAnEmbeddersMistakeInAChildIsNoFaultOfTheBots(t *testing.T) {
	bot := mover("lua", "probeExit()")
	for _, isolation := range []host.Isolation{host.ProcessIsolation, host.GameIsolation} {
		_, err := host.Play(t.Context(), host.Match{Bots: []host.Bot{bot}, Isolation: isolation})
		wantErrorWith(t, err, "cannot go on); if it needs files")
		_, err = host.Play(t.Context(), host.Match{Ruleset: "host-only", LayoutText: "none", Bots: []host.Bot{bot, bot}, Isolation: isolation})
		wantErrorWith(t, err, "no game named host-only")
	}
}

func TestAFileWithNoSourceIsToldSo(t *testing.T) {
	fault := play(t, brief(4, host.Bot{File: "mine.lua"})).Seats[0].Fault
	if fault == nil || fault.Kind != scripting.LoadFault || !strings.Contains(fault.Message, "File is never read") {
		t.Errorf("the fault is %+v", fault)
	}
}

type tidyPlayer struct {
	host.PlayerFunc
	ended *int
}

func (p tidyPlayer) EndGame() { *p.ended++ }

func TestAGoPlayerReadsTheMazeAndIsToldOfTheEnd(t *testing.T) {
	for _, action := range []engine.Action{"Stop", "forfeit", "cancel"} {
		ctx, cancel := context.WithCancel(t.Context())
		ended, maze := 0, ""
		match := brief(8, host.Bot{NewPlayer: func(seat host.Seat) host.Player {
			maze = seat.LayoutText
			return tidyPlayer{func(context.Context, int, engine.Observation) (engine.Action, error) {
				if action == "cancel" {
					cancel()
				}
				return action, nil
			}, &ended}
		}})
		_, err := host.Play(ctx, match)
		cancel()
		if resolved, _ := match.Resolve(); ended != 1 || maze != resolved.LayoutText || (err != nil) != (action == "cancel") {
			t.Errorf("%s: told %d times, with the error %v and the maze\n%s", action, ended, err, maze)
		}
	}
}

func TestAWatcherSeesWhatNoSeatDoes(t *testing.T) {
	var states []*capture.State
	match := brief(4)
	match.Watch = func(_ []host.Step, game engine.Game) {
		states = append(states, game.(engine.Inspectable).State().(*capture.State))
	}
	play(t, match)
	for agent := range capture.Agents {
		if first := states[0]; first.Agent(agent).Pos() != first.Layout().Start(agent) || first.MovesLeft() != 4 {
			t.Errorf("the first state is\n%v", first)
		}
	}
	if got := fmt.Sprint(states[4].MovesLeft(), states[4].Agent(0).Hidden(), states[4].Agent(1).Hidden()); got != "0 false false" {
		t.Errorf("the last state has %s", got)
	}
}
