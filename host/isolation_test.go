package host_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pachost/pachost/host"
)

func execIsolated(t *testing.T, source string) string {
	t.Helper()
	result, err := host.Exec(t.Context(), lua(source), host.ExecOptions{Isolation: host.ProcessIsolation})
	if err != nil || result.Fault != nil {
		t.Fatal(err, result.Fault)
	}
	return result.Output
}

func TestChildIsReusedWithAFreshVM(t *testing.T) {
	const source = `print(probePid(), left, ("").left) left = 1 string.left = 1`
	first, second := execIsolated(t, source), execIsolated(t, source)
	if first != second || !strings.HasSuffix(first, "\tnil\tnil\n") || strings.HasPrefix(first, fmt.Sprint(os.Getpid(), "\t")) {
		t.Errorf("process %d got %q, then %q", os.Getpid(), first, second)
	}
}

func TestChildGetsNoEnvironment(t *testing.T) {
	if os.Getenv("PATH") == "" {
		t.Skip("there is no PATH to keep from the child")
	}
	if got := execIsolated(t, `print(probeEnv("PATH"))`); got != "\n" {
		t.Errorf("the child's PATH is %q", got)
	}
}

func TestGameIsPlayedAgainWhenAChildIsKilled(t *testing.T) {
	marker := filepath.Join(t.TempDir(), "killed")
	match := isolated(brief(40, mover("lua", fmt.Sprintf(
		`if state:getMovesLeft() == 20 then probeKill(%q) end return "Stop"`, marker))))
	match.Record = true
	upset := play(t, match)
	if _, err := os.Stat(marker); err != nil {
		t.Fatal("the child was never killed")
	}
	if calm := play(t, match); upset.Seats[0].Fault != nil || fingerprint(t, upset) != fingerprint(t, calm) {
		t.Errorf("after a kill the result is %+v, and otherwise %+v", upset, calm)
	}
}

func TestSeatWhoseChildAlwaysDiesIsBlamed(t *testing.T) {
	result := play(t, isolated(brief(8, builtin("random.lua"), mover("js", `probeKill("")`))))
	if faultKind(result.Seats[0]) != "none" || faultKind(result.Seats[1]) != "memory" {
		t.Errorf("the seats are %+v", result.Seats)
	}
}

func TestBackstopEndsUncountedWork(t *testing.T) {
	t.Parallel()
	match := brief(8, mover("lua", `print("before") probeSpin()`))
	match.Isolation = host.GameIsolation // which gives up first, and leaves the blame to a child of the seat's own
	result := play(t, match)
	if red := result.Seats[0]; faultKind(red) != "clock" || red.Log != "before\n" || result.Seats[1].Fault != nil {
		t.Errorf("the seats are %+v", result.Seats)
	}
}

func TestMemoryCapCountsOnlyWhatIsKept(t *testing.T) {
	for keep, want := range map[string]string{"#kept + 1": "memory", "1": "none"} {
		match := isolated(brief(80, lua(`kept = {} function chooseAction(me, state)
			kept[`+keep+`] = ("x"):rep(2^20) .. state:getMovesLeft() return "Stop" end`)))
		match.Limits.Memory = 16 << 20
		if red := play(t, match).Seats[0]; faultKind(red) != want {
			t.Errorf("keeping a megabyte at [%s] gave the fault %+v, want %s", keep, red.Fault, want)
		}
	}
}

func TestCancellingStopsAChildInMidMove(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	match := isolated(brief(8, lua(`print("loaded") function chooseAction() probeSpin() end`)))
	match.Log = func(int, string) { cancel() }
	if _, err := host.Play(ctx, match); !errors.Is(err, context.Canceled) {
		t.Errorf("the error is %v", err)
	}
}

func TestSeatsShareNothing(t *testing.T) {
	for _, c := range []struct{ language, tamper, observe string }{
		{"lua", `math.randomseed(1) getmetatable("").__index = {} Directions.REVERSE.North = 1 shared = 1`,
			`print(math.random(1000), ("a"):upper(), Directions.REVERSE.North, shared)`},
		{"js", `Math.random = () => 0; Array.prototype.x = Object.prototype.x = 1; Directions.REVERSE.North = 1; globalThis.shared = 1`,
			`console.log(Math.random(), [].x, pos(1, 1).constructor.x, Directions.REVERSE.North, typeof shared)`},
	} {
		guarded := map[string]string{"lua": "pcall(function() %s end)\n", "js": "try { %s } catch (e) {}\n"}[c.language]
		logBeside := func(code string) string {
			result := play(t, brief(8,
				mover(c.language, fmt.Sprintf(guarded, code)+`return "Stop"`), mover(c.language, c.observe+"\n"+`return "Stop"`)))
			if result.End != "moves" {
				t.Fatalf("%s: %+v %+v", c.language, result.Seats[0].Fault, result.Seats[1].Fault)
			}
			return result.Seats[1].Log
		}
		if calm, tampered := logBeside(""), logBeside(c.tamper); calm != tampered {
			t.Errorf("%s: blue printed %q beside a calm red, and %q beside one that tampers", c.language, calm, tampered)
		}
	}
}

func TestSimultaneousGameIsPlayedAgainWhenAChildIsKilled(t *testing.T) {
	killer := mover("lua", fmt.Sprintf(`probeKill(%q) return "Stop"`, filepath.Join(t.TempDir(), "killed")))
	match := isolated(host.Match{Ruleset: "royale", Rules: map[string]any{"turns": 20}, Record: true, Profile: true})
	match.Bots = []host.Bot{builtin("baseline.js"), killer, builtin("baseline.lua")}
	if upset := play(t, match); upset.Seats[1].Fault != nil || fingerprint(t, upset) != fingerprint(t, play(t, match)) {
		t.Errorf("after a kill the result is %+v", upset)
	}
}
