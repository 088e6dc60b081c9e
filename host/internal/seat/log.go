package seat

import (
	"fmt"
	"strings"
	"sync"
)

// LogBytes is how much of a seat's output is kept in one game.
const LogBytes = 256 << 10

// A Log gathers a bot's output up to a limit, and says where it was cut. It is safe for concurrent use.
type Log struct {
	mutex   sync.Mutex
	pending strings.Builder
	limit   int
	room    int // negative once cut
}

// Restart allows limit bytes more.
func (l *Log) Restart(limit int) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.limit, l.room = limit, limit
}

// Print adds text.
func (l *Log) Print(text string) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.room < 0 {
		return
	}
	l.pending.WriteString(text[:min(len(text), l.room)])
	if l.room -= len(text); l.room < 0 {
		fmt.Fprintf(&l.pending, "\n[the log was cut here, at its limit of %d KiB]\n", l.limit>>10)
	}
}

// Write is Print as an [io.Writer]. It never fails.
func (l *Log) Write(data []byte) (int, error) {
	l.Print(string(data))
	return len(data), nil
}

// Take hands over what was added since the last Take, as valid UTF-8.
func (l *Log) Take() string {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	text := l.pending.String()
	l.pending.Reset()
	return validText(text)
}

// validText keeps text the same whether or not it passes through JSON, and makes it no longer.
func validText(text string) string { return strings.ToValidUTF8(text, "?") }
