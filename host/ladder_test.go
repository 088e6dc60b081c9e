package host_test

import (
	"testing"

	"github.com/pachost/pachost/host"
)

// This is a short check that nothing has broken the ladder. docs/opponents.md has the full measurement.
func TestEachRungBeatsTheOneBelow(t *testing.T) {
	const games = 8
	rungs := []string{"random.lua", "baseline.lua", "raider.js", "champion.lua"}
	for _, ruleset := range []string{"capture", "capture-classic"} {
		for i, upper := range rungs[1:] {
			t.Run(ruleset+"/"+upper, func(t *testing.T) {
				t.Parallel()
				wins := 0
				for game := range games {
					seat, match := game%2, host.Match{Ruleset: ruleset, Layout: "RANDOM", Seed: int64(2000 + game/2), Bots: make([]host.Bot, 2)}
					match.Bots[seat].File, match.Bots[1-seat].File = "builtin:"+upper, "builtin:"+rungs[i]
					result, err := host.Play(t.Context(), match)
					if err != nil || result.Seats[seat].Warnings+result.Seats[0].Faults+result.Seats[1].Faults > 0 {
						t.Fatalf("%v: %+v", err, result.Seats)
					}
					if result.Winner != nil && *result.Winner == seat {
						wins++
					}
				}
				if wins < 6 {
					t.Errorf("it won %d of %d", wins, games)
				}
			})
		}
	}
}
