package terminal

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"time"

	"github.com/pachost/pachost/host/words"
)

const (
	redrawEvery = 200 * time.Millisecond
	barWidth    = 16
	// A log gets its first line of progress after firstLine, one more soon after, and then one in each lineEvery.
	firstLine, secondLine, lineEvery = 1400 * time.Millisecond, 10 * time.Second, 30 * time.Second
	// longWait is the time left above which the ways to shorten it are named.
	longWait = 10 * time.Minute
)

// A Progress shows the work done and the time left: as a bar on a terminal, and by a line now and then in a log. Work
// that ends within a moment shows nothing. It is safe for concurrent use, and the zero value only prints.
type Progress struct {
	w      io.Writer
	total  int
	things string
	bar    bool
	stop   chan struct{} // nil once closed

	mutex       sync.Mutex
	done, moves int
	advanced    float64   // in things, parts included
	setUpAt     time.Time // when Advance first told of a game that had yet to move, since the pace is timed from then
	mayEndEarly bool
	hidden      bool
	advice      string
	drawn       string        // the bar that is on the screen
	lineDue     time.Duration // since the start
	unestimated bool          // the log's last line had no time left
}

// NewProgress follows a total of things, such as "games", until Close.
func NewProgress(w io.Writer, total int, things string) *Progress {
	p := &Progress{w: w, total: total, things: things, bar: Is(w), stop: make(chan struct{}), lineDue: firstLine}
	go func(begun time.Time, stop <-chan struct{}) {
		ticker := time.NewTicker(redrawEvery)
		defer ticker.Stop()
		for {
			select {
			case <-ticker.C:
				p.locked(func() {
					if p.stop != nil && !p.hidden {
						p.show(time.Since(begun))
					}
				})
			case <-stop:
				return
			}
		}
	}(time.Now(), p.stop)
	return p
}

func (p *Progress) locked(do func()) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	do()
}

// Add counts things as done.
func (p *Progress) Add(done int) { p.locked(func() { p.done += done }) }

// Advance counts moves as played, and the part of a thing that they make up. Call Add as well when a thing is done.
func (p *Progress) Advance(moves int, things float64) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.moves, p.advanced = p.moves+moves, p.advanced+things; p.moves == 0 && p.setUpAt.IsZero() {
		p.setUpAt = time.Now()
	}
}

// Advise names the flags that shorten the work. They are shown once, if over ten minutes are left.
func (p *Progress) Advise(flags string) { p.locked(func() { p.advice = flags }) }

// MayEndEarly says that the total is only a limit.
func (p *Progress) MayEndEarly() { p.locked(func() { p.mayEndEarly = true }) }

// Hide says whether to show nothing, while something else draws on the screen.
func (p *Progress) Hide(hidden bool) { p.locked(func() { p.hidden = hidden }) }

// Print writes whole lines to any stream without mixing them with the bar, or with each other.
func (p *Progress) Print(w io.Writer, lines string) { p.locked(func() { p.print(w, lines) }) }

// Close removes the bar. From then on the Progress only prints.
func (p *Progress) Close() {
	p.locked(func() {
		if p.draw(""); p.stop != nil {
			close(p.stop)
			p.stop = nil
		}
	})
}

// A stream that fails stops no work, so print and draw drop their errors.
func (p *Progress) print(w io.Writer, lines string) {
	if p.drawn != "" && Is(w) {
		defer p.draw(p.drawn)
		p.draw("")
	}
	_, _ = io.WriteString(w, lines)
}

// draw uses no escape sequences, which an old Windows console would print.
func (p *Progress) draw(line string) {
	if line != p.drawn {
		_, _ = fmt.Fprintf(p.w, "\r%-*s\r", len(p.drawn), line)
		p.drawn = line
	}
}

func (p *Progress) show(elapsed time.Duration) {
	share := min(1, max(float64(p.done), p.advanced)/float64(max(p.total, 1)))
	var left time.Duration
	if spent := elapsed; share > 0 {
		if !p.setUpAt.IsZero() && p.done == 0 {
			spent = time.Since(p.setUpAt)
		}
		left = time.Duration(min(float64(spent)*(1-share)/share, 1<<62))
	}
	switch text := p.describe(share > 0, left); {
	case p.bar && elapsed >= 2*redrawEvery:
		room := widthOf(p.w) - 1
		if bar := fmt.Sprintf("[%-*s] ", barWidth, strings.Repeat("#", int(share*barWidth))); len(bar+text) <= room {
			text = bar + text
		}
		p.draw(text[:min(len(text), room)])
	case !p.bar && (elapsed >= p.lineDue || p.unestimated && share > 0):
		p.print(p.w, "pachost: "+text+"\n")
		if p.lineDue, p.unestimated = elapsed+lineEvery, share == 0; elapsed < secondLine {
			p.lineDue = secondLine
		}
	}
	if p.advice != "" && left > longWait && elapsed >= firstLine {
		p.print(p.w, "pachost: to shorten the wait, use "+p.advice+"\n")
		p.advice = ""
	}
}

func (p *Progress) describe(estimated bool, left time.Duration) string {
	var parts []string
	of, about := "of", "about"
	if p.mayEndEarly {
		of, about = "of up to", "at most"
	}
	if p.total > 1 {
		parts = append(parts, fmt.Sprintf("%s %s %s %s", words.Number(p.done), of, words.Number(p.total), p.things))
	}
	if p.moves > 0 || p.done == 0 {
		parts = append(parts, words.Count(p.moves, "move")+" played")
	}
	if !estimated {
		return strings.Join(append(parts, "time left not yet known"), ", ")
	}
	return strings.Join(append(parts, fmt.Sprintf("%s %s left", about, roughly(left))), ", ")
}

// roughly writes a time as 42s, 5m10s or 6h20m.
func roughly(d time.Duration) string {
	if d >= longWait {
		return strings.TrimSuffix(d.Round(time.Minute).String(), "0s")
	}
	return max(d.Round(time.Second), time.Second).String()
}
