package host_test

import (
	"fmt"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/pachost/pachost/host"
)

// small makes a second 10,000 instructions.
var small = host.Limits{InstructionsPerSecond: 10_000}

// spend is code that uses a little more than so many instructions of its hook.
func spend(language string, instructions int) string {
	if language == "lua" {
		return fmt.Sprintf("while budget.used() < %d do end\n", instructions)
	}
	return fmt.Sprintf("while (budget.used() < %d);\n", instructions)
}

func TestWarningsAndForfeits(t *testing.T) {
	cases := []struct {
		name, ruleset   string
		spend           int
		limits          host.Limits
		moves, warnings int
		fault           string
	}{
		{"just under the warning", "capture", 9_950, small, 20, 0, "none"},
		// Red's agents have two warnings each by move 8, and agent 0 then earns its third.
		{"the third warning of one agent", "capture", 10_001, small, 8, 5, "budget"},
		{"under carry's move limit", "capture", 49_000, small, 8, 5, "budget"},
		{"over carry's move limit", "capture", 50_001, small, 0, 0, "budget"},
		{"over classic's move limit", "capture-classic", 30_001, small, 0, 0, "budget"},
		{"no warnings", "capture", 49_000, host.Limits{InstructionsPerSecond: 10_000, Warn: 5 * time.Second}, 20, 0, "none"},
		{"one warning", "capture", 10_001, host.Limits{InstructionsPerSecond: 10_000, Warnings: 1}, 0, 1, "budget"},
	}
	for _, language := range languages {
		for _, c := range cases {
			t.Run(language+"/"+c.name, func(t *testing.T) {
				match := brief(20, mover(language, spend(language, c.spend)+`return "Stop"`))
				match.Ruleset, match.Limits = c.ruleset, c.limits
				result := play(t, match)
				red := result.Seats[0]
				if result.Moves != c.moves || red.Warnings != c.warnings || faultKind(red) != c.fault {
					t.Errorf("%d moves, %d warnings and fault %+v; want %d, %d and %s",
						result.Moves, red.Warnings, red.Fault, c.moves, c.warnings, c.fault)
				}
				if c.fault != "none" && (result.End != "forfeit" || result.Score != -1 || *result.Winner != 1) {
					t.Errorf("red's forfeit gave %+v", result)
				}
			})
		}
	}
}

func TestFileLevelCodeIsPaidFromTheFirstInit(t *testing.T) {
	for atFileLevel, want := range map[int]string{60_000: "none", 80_000: "budget"} {
		match := brief(4, lua(spend("lua", atFileLevel)+"function registerInitialState()\n"+spend("lua", 80_000)+"end\n"+
			`function chooseAction() return "Stop" end`))
		match.Limits = small
		if got := faultKind(play(t, match).Seats[0]); got != want {
			t.Errorf("%d and 80,000 of 150,000 instructions gave the fault %s, want %s", atFileLevel, got, want)
		}
	}
}

func TestNearlyAllTheBudgetIsSafeOnABusyMachine(t *testing.T) {
	match := isolated(brief(12,
		mover("lua", `while budget.left() > 2000 do end return "Stop"`), mover("js", `while (budget.left() > 2000); return "Stop"`)))
	match.Limits, match.Record = host.Limits{InstructionsPerSecond: 200_000}, true
	alone := play(t, match)
	for _, seat := range alone.Seats {
		if seat.Fault != nil || seat.Warnings > 0 || seat.WorstMove < 198_000 {
			t.Fatalf("spending 99%% of the budget gave %+v", seat)
		}
	}
	var games sync.WaitGroup
	for range 9 { // each game keeps one child process busy
		games.Go(func() {
			if result, err := host.Play(t.Context(), match); err != nil || fingerprint(t, result) != fingerprint(t, alone) {
				t.Errorf("beside eight busy processes the game went differently: %+v, %v", result.Seats, err)
			}
		})
	}
	games.Wait()
}

func TestLogIsCutAndTheFaultKept(t *testing.T) {
	red := play(t, brief(8, mover("lua", `for i = 1, 300 do print(("x"):rep(1000)) end error("the last word")`))).Seats[0]
	if len(red.Log) > 257<<10 || !strings.HasSuffix(red.Log, "at its limit of 256 KiB]\n") {
		t.Errorf("a log of %d bytes ends %q", len(red.Log), red.Log[len(red.Log)-60:])
	}
	if !strings.HasPrefix(red.Fault.Message, "bot.lua:2: the last word") {
		t.Errorf("the fault is %q", red.Fault.Message)
	}
}
