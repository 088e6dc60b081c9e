package host_test

import (
	"os"
	"path/filepath"
	"runtime/debug"
	"testing"

	"github.com/pachost/pachost/host"
)

// BenchmarkSearchers plays four moves between two copies of each bot that uses its whole budget.
//
//	go test ./host -run '^$' -bench Searchers -cpu 1
func BenchmarkSearchers(b *testing.B) {
	defer debug.SetGCPercent(debug.SetGCPercent(400)) // as in the command
	paths, _ := filepath.Glob(filepath.Join("testdata", "searchers", "*"))
	for _, path := range paths {
		source, err := os.ReadFile(path)
		if err != nil {
			b.Fatal(err)
		}
		bot := host.Bot{File: filepath.Base(path), Source: string(source)}
		b.Run(bot.File, func(b *testing.B) {
			instructions := int64(0)
			b.ReportAllocs()
			for b.Loop() {
				for _, seat := range play(b, brief(4, bot, bot)).Seats {
					if instructions += seat.Instructions; seat.Fault != nil {
						b.Fatal(seat.Fault.Message)
					}
				}
			}
			b.ReportMetric(float64(b.Elapsed())/float64(instructions), "ns/instruction")
		})
	}
}
