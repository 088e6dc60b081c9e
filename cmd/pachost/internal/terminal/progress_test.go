package terminal

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

// logged is what a log gets while work goes on, by a clock that only sleeping moves.
func logged(t *testing.T, total int, work func(*Progress)) string {
	var log strings.Builder
	synctest.Test(t, func(*testing.T) {
		progress := NewProgress(&log, total, "games")
		defer progress.Close()
		progress.Advise("--budget 5%")
		work(progress)
	})
	return log.String()
}

func TestProgressInALog(t *testing.T) {
	for name, c := range map[string]struct {
		total int
		work  func(*Progress)
		want  string
	}{
		"quick work is silent": {100, func(p *Progress) { p.Add(50); time.Sleep(time.Second) }, ""},
		"one game": {1, func(p *Progress) { p.Advance(12, 0.01); time.Sleep(2 * time.Second) },
			"pachost: 12 moves played, about 2m19s left\n"},
		"a long wait": {100, func(p *Progress) { p.Advance(1200, 0.1); time.Sleep(time.Minute) },
			"pachost: 0 of 100 games, 1,200 moves played, about 23m left\npachost: to shorten the wait, use --budget 5%\n" +
				"pachost: 0 of 100 games, 1,200 moves played, about 2h47m left\n" +
				"pachost: 0 of 100 games, 1,200 moves played, about 11h6m left\n"},
		"a slow start": {1, func(p *Progress) { time.Sleep(2900 * time.Millisecond); p.Advance(1, 0.5); time.Sleep(time.Second) },
			"pachost: 0 moves played, time left not yet known\npachost: 1 move played, about 3s left\n"},
		"a slow setup is no part of the pace": {1, func(p *Progress) {
			time.Sleep(900 * time.Millisecond)
			p.Advance(0, 0)
			p.Advance(1, 0.01)
			time.Sleep(time.Second)
		}, "pachost: 1 move played, about 50s left\n"},
		"a limit": {4, func(p *Progress) { p.MayEndEarly(); p.Add(1); time.Sleep(2 * time.Second) },
			"pachost: 1 of up to 4 games, at most 4s left\n"},
	} {
		if got := logged(t, c.total, c.work); got != c.want {
			t.Errorf("%s: got\n%swant\n%s", name, got, c.want)
		}
	}
}

func TestTheBarCoversTheLastOneAndIsRemoved(t *testing.T) {
	var screen strings.Builder
	p := &Progress{w: &screen, total: 1, bar: true}
	p.Advance(1000, 0.5)
	p.show(70 * time.Second)
	p.show(7 * time.Second)
	p.Close()
	want := "\r[########        ] 1,000 moves played, about 1m10s left\r\r[########        ] 1,000 moves played, about 7s left   \r"
	if want += "\r" + strings.Repeat(" ", 52) + "\r"; screen.String() != want {
		t.Errorf("got  %q\nwant %q", screen.String(), want)
	}
}
