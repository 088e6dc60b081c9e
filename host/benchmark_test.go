package host_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/pachost/pachost/host"
)

// BenchmarkLookAhead times a successor, a position and a distance, asked for by a metered script.
func BenchmarkLookAhead(b *testing.B) {
	for language, body := range map[string]string{
		"lua": `local home, actions = state:getInitialAgentPosition(1), state:getLegalActions(0)
			for i = 1, %d do
				me:getMazeDistance(state:generateSuccessor(0, actions[i %% #actions + 1]):getAgentPosition(0), home)
			end
			return "Stop"`,
		"js": `const home = state.getInitialAgentPosition(1), actions = state.getLegalActions(0);
			for (let i = 0; i < %d; i++) {
				me.getMazeDistance(state.generateSuccessor(0, actions[i %% actions.length]).getAgentPosition(0), home);
			}
			return "Stop";`,
	} {
		b.Run(language, func(b *testing.B) {
			match := brief(1, mover(language, fmt.Sprintf(body, b.N)))
			match.Limits = host.Limits{Warn: time.Hour, Move: time.Hour}
			b.ReportAllocs()
			if fault := play(b, match).Seats[0].Fault; fault != nil {
				b.Fatal(fault.Message)
			}
		})
	}
}

// BenchmarkGame is for profiling a whole game between baselines. The speed tool times the command instead.
func BenchmarkGame(b *testing.B) {
	for _, language := range languages {
		for _, isolation := range []host.Isolation{host.NoIsolation, host.ProcessIsolation} {
			b.Run(language+"/"+string(isolation), func(b *testing.B) {
				match := host.Match{Bots: []host.Bot{builtin("baseline." + language), builtin("baseline." + language)}, Isolation: isolation}
				b.ReportAllocs()
				for b.Loop() {
					match.Seed++
					play(b, match)
				}
			})
		}
	}
}
