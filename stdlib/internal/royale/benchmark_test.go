package royale_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/pachost/pachost/host"
)

// BenchmarkTurns plays whole games between baselines, with the making of the maze and the VMs counted in.
func BenchmarkTurns(b *testing.B) {
	for _, language := range languages {
		for _, isolation := range []host.Isolation{host.GameIsolation, host.NoIsolation, host.ProcessIsolation} {
			for _, seats := range []int{6, 60} {
				b.Run(fmt.Sprintf("%s/%s/%d", language, isolation, seats), func(b *testing.B) {
					match := host.Match{Bots: slices.Repeat([]host.Bot{builtin("baseline." + language)}, seats), Isolation: isolation}
					playCleanly(b, match) // so that the children have started
					turns := 0
					for b.Loop() {
						match.Seed++
						turns += playCleanly(b, match).Moves
					}
					b.ReportMetric(float64(turns)/b.Elapsed().Seconds(), "turns/s")
				})
			}
		}
	}
	host.CloseIdleChildren()
}
