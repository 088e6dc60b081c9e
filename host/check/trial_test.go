package check

import (
	"strings"
	"testing"

	"github.com/pachost/pachost/host"
)

func TestOnlyABotThatThinksLongGetsAShorterGame(t *testing.T) {
	const stay = `{"F", "F", "F", "F", "F", false, false, false}`
	for name, c := range map[string]struct {
		ruleset, body string
		moves         int
		fault         string
	}{
		"light":             {"capture", `return "Stop"`, 300, ""},
		"using its budget":  {"capture", `while budget.left() > 100 do end return "Stop"`, 10 + grace, ""},
		"earning warnings":  {"capture", `while budget.used() < 45000 do end return "Stop"`, 9, "budget"},
		"looping":           {"pacghost", `while true do end`, 1 + grace, "budget"},
		"looping from late": {"pacghost", `n = (n or 0) + 1 while n > 100 do end return ` + stay, 101 + grace, "budget"},
	} {
		t.Run(name, func(t *testing.T) {
			bot := host.Bot{File: "bot.lua", Source: `function final() print("final") end function chooseAction(me, state) ` + c.body + ` end`}
			match := host.Match{
				Ruleset: c.ruleset, Bots: []host.Bot{{File: "builtin:random.lua"}, bot}, Limits: host.Limits{InstructionsPerSecond: 10_000},
				Rules: map[string]any{"moves": 300.0, "starter": "red"},
			}
			if c.ruleset == "pacghost" {
				match.Rules, match.Limits.InstructionsPerSecond = map[string]any{"turns": 300.0, "rematches": 0}, 100_000
			}
			result, err := trial{match, 1}.play(t.Context(), 45_000)
			if err != nil {
				t.Fatal(err)
			}
			seat, fault := result.Seats[1], ""
			if seat.Fault != nil {
				fault = string(seat.Fault.Kind)
			}
			if result.Moves != c.moves || fault != c.fault || result.End != "forfeit" && !strings.Contains(seat.Log, "final") {
				t.Errorf("%d moves, the fault %q and the log %q; want %d and %q", result.Moves, fault, seat.Log, c.moves, c.fault)
			}
		})
	}
}
