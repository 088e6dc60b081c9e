package terminal

import (
	"io"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
)

// A Progress is a bar with the time left. It shows only on a terminal, and is safe for concurrent use.
type Progress struct {
	mutex sync.Mutex
	bar   *progressbar.ProgressBar // nil if it does not show
}

// NewProgress starts a bar for a total of things, such as "games". There is none for a single thing.
func NewProgress(w io.Writer, total int, things string) *Progress {
	if total < 2 || !Is(w) {
		return &Progress{}
	}
	return &Progress{bar: progressbar.NewOptions(total,
		progressbar.OptionSetWriter(w), progressbar.OptionSetDescription(things), progressbar.OptionShowCount(),
		progressbar.OptionSetWidth(30), progressbar.OptionThrottle(100*time.Millisecond),
		progressbar.OptionSetRenderBlankState(true), progressbar.OptionClearOnFinish(),
	)}
}

// Add counts things as done. A terminal that fails to draw stops no work, so errors are dropped here and below.
func (p *Progress) Add(done int) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.bar != nil {
		_ = p.bar.Add(done)
	}
}

// Print writes whole lines to any stream without mixing them with the bar, or with each other.
func (p *Progress) Print(w io.Writer, lines string) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.bar != nil && Is(w) {
		_ = p.bar.Clear()
		defer func() { _ = p.bar.RenderBlank() }()
	}
	_, _ = io.WriteString(w, lines)
}

// Close removes the bar.
func (p *Progress) Close() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.bar != nil {
		_ = p.bar.Clear()
		p.bar = nil
	}
}
