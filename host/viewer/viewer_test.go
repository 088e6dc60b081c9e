package viewer

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/page"
)

func TestReplayThatDiffersIsNotWritten(t *testing.T) {
	replay := record(t, host.Match{Bots: wanderers(2)})
	replay.Result.Score++
	var written strings.Builder
	err := errors.Join(page.WriteScript(&written, replay), WritePage(&written, replay))
	if err == nil || !strings.Contains(err.Error(), "the game's score") || written.Len() > 0 {
		t.Errorf("wrote %d bytes: %v", written.Len(), err)
	}
}

func BenchmarkWriteScript(b *testing.B) {
	replay := record(b, host.Match{Bots: wanderers(2), Seed: 1})
	for b.Loop() {
		if err := page.WriteScript(io.Discard, replay); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(len(script(b, replay))), "bytes")
}
