package host_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
)

// transcript plays a match, and gives all that its caller is told, in order.
func transcript(t *testing.T, match host.Match, isolation host.Isolation) string {
	t.Helper()
	var told strings.Builder
	match.Isolation, match.Record = isolation, true
	match.OnPrint = func(printed host.Print) { fmt.Fprintf(&told, "%+v\n", printed) }
	match.Watch = func(steps []host.Step, game engine.Game) {
		fmt.Fprintln(&told, len(steps), steps[0].Agent, steps[0].Action, game.Outcome(), game.(engine.Drawable).Scene().Pieces)
	}
	result := play(t, match)
	return told.String() + fingerprint(t, result)
}

func TestOneChildTellsWhatAChildForEachSeatDoes(t *testing.T) {
	talker := lua(`print("loaded é\255") function final() print("over") end
		function chooseAction(me) print(math.random()) me:debugDraw(pos(1, 1)) return "nonsense" end`)
	talker.Name, talker.Options = "caf\xe9", map[string]any{"big": int64(1)<<60 + 1}
	for _, ruleset := range builtinRulesets {
		for _, second := range []host.Bot{builtin("random.js"), talker} {
			match := host.Match{Ruleset: ruleset, Seed: 5, Profile: true, Budget: 0.5, Bots: []host.Bot{builtin("random.lua"), second}}
			if got, want := transcript(t, match, host.GameIsolation), transcript(t, match, host.ProcessIsolation); got != want {
				t.Errorf("%s, %s: got\n%.2000s\nwant\n%.2000s", ruleset, second.File, got, want)
			}
		}
	}
}

// shareAChild needs two bots that print their process.
func shareAChild(t *testing.T, match host.Match) bool {
	t.Helper()
	match.Isolation = host.GameIsolation
	result := play(t, match)
	red, blue := result.Seats[0].Log, result.Seats[1].Log
	if red == "" || red == fmt.Sprintln(os.Getpid()) {
		t.Fatalf("red printed %q in process %d", red, os.Getpid())
	}
	return red == blue
}

const printsItsProcess = `print(probePid()) function chooseAction() return "Stop" end `

func TestAGameGoesIntoOneChildIfAllItsSeatsCan(t *testing.T) {
	match := brief(4, lua(printsItsProcess), lua(printsItsProcess))
	if !shareAChild(t, match) {
		t.Error("two scripts did not share a child")
	}
	match.Bots[1].Agents = map[int]host.Player{3: host.PlayerFunc(func(context.Context, int, engine.Observation) (engine.Action, error) {
		return "Stop", nil
	})}
	if shareAChild(t, match) {
		t.Error("a game with a Go player went into one child")
	}
}

func TestBotsThatFitApartButNotTogetherAreNotBlamed(t *testing.T) {
	holder := lua(printsItsProcess + `kept = ("x"):rep(10 * 2^20)`)
	match := brief(4, holder, holder)
	match.Limits.Memory, match.Isolation = 16<<20, host.GameIsolation
	if result := play(t, match); result.End != "moves" || result.Seats[0].Log == result.Seats[1].Log {
		t.Errorf("the result is %+v", result)
	}
}

func TestNothingIsToldTwiceWhenAChildDies(t *testing.T) {
	for _, isolation := range []host.Isolation{host.GameIsolation, host.ProcessIsolation} {
		marker := filepath.Join(t.TempDir(), "killed")
		// So much is printed that most of it has been sent by then.
		match := brief(80, mover("lua", fmt.Sprintf(`print(("x"):rep(5000))
			if state:getMovesLeft() == 20 then probeKill(%q) end return "Stop"`, marker)))
		upset := transcript(t, match, isolation)
		if _, err := os.Stat(marker); err != nil || upset != transcript(t, match, host.ProcessIsolation) {
			t.Errorf("%s: %v, or a kill changed what the caller was told", isolation, err)
		}
	}
}

func TestABotThatKeepsEndingItsChildGoesStraightToItsOwn(t *testing.T) {
	hog := lua(printsItsProcess + `function registerInitialState(me)
		kept = me.options.hog and ("x"):rep(20 * 2^20) end`)
	match := brief(4, hog, lua(printsItsProcess))
	match.Limits.Memory, match.Isolation = 17<<20, host.GameIsolation
	for games := range 3 {
		match.Bots[0].Options = nil
		if shared := shareAChild(t, match); shared != (games < 2) {
			t.Errorf("after %d faults, sharing a child is %v", games, shared)
		}
		match.Bots[0].Options = map[string]any{"hog": true}
		if result := play(t, match); faultKind(result.Seats[0]) != "memory" || result.Seats[1].Fault != nil {
			t.Errorf("the seats are %+v", result.Seats)
		}
	}
	if match.Bots[0] = match.Bots[1]; !shareAChild(t, match) {
		t.Error("its opponent was held to blame too")
	}
}

func TestAWatcherStopsAGameInAChildAtOnce(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	match := brief(1200)
	match.Isolation, match.Record = host.GameIsolation, true
	match.Watch = func(_ []host.Step, game engine.Game) {
		if game.Outcome().Moves == 7 {
			cancel()
		}
	}
	result, err := host.Play(ctx, match)
	if !errors.Is(err, context.Canceled) || !result.Cut || result.Moves != 7 || result.Replay.Verify() != nil {
		t.Errorf("%v, with %+v", err, result)
	}
}
