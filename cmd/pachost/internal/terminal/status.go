package terminal

import (
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/pachost/pachost/host/words"
)

// statusInterval is the time between two lines of progress where there is no terminal for a bar.
const statusInterval = 30 * time.Second

// A Status reports on work that has several stages and may take hours: by a [Progress] on a terminal, and by a line now
// and then in a log. It is safe for concurrent use.
type Status struct {
	w io.Writer

	mutex           sync.Mutex
	bar             *Progress
	things          string
	done, total     int
	begun, reported time.Time
}

// NewStatus makes a status with no stage.
func NewStatus(w io.Writer) *Status { return &Status{w: w, bar: &Progress{}} }

// Say prints a line.
func (s *Status) Say(message string) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.bar.Print(s.w, "pachost: "+words.Line(message)+"\n")
}

// Begin starts a stage with a total of things, such as "games".
func (s *Status) Begin(total int, things string) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.bar, s.things, s.done, s.total = NewProgress(s.w, total, things), things, 0, total
	s.begun, s.reported = time.Now(), time.Now()
}

// Step counts one thing as done.
func (s *Status) Step() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.bar.Add(1)
	s.done++
	if s.bar.bar == nil && time.Since(s.reported) >= statusInterval {
		s.reported = time.Now()
		left := time.Since(s.begun) / time.Duration(s.done) * time.Duration(s.total-s.done)
		fmt.Fprintf(s.w, "pachost: %s of %s %s, about %v left\n", words.Number(s.done), words.Number(s.total), s.things, left.Round(time.Second))
	}
}

// End ends the stage.
func (s *Status) End() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.bar.Close()
}
