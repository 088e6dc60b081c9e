package terminal

import (
	"io"
	"sync/atomic"

	"github.com/pachost/pachost/host/words"
)

// A Status reports on work that has several stages, with a [Progress] for each. It is safe for concurrent use.
type Status struct {
	w     io.Writer
	stage atomic.Pointer[Progress]
}

// NewStatus makes a status with no stage.
func NewStatus(w io.Writer) *Status {
	s := &Status{w: w}
	s.stage.Store(&Progress{})
	return s
}

// Say prints a line.
func (s *Status) Say(message string) { s.stage.Load().Print(s.w, "pachost: "+words.Line(message)+"\n") }

// Begin starts a stage with a total of things, such as "games".
func (s *Status) Begin(total int, things string) {
	s.stage.Swap(NewProgress(s.w, total, things)).Close()
}

// Step counts one thing as done.
func (s *Status) Step() { s.stage.Load().Add(1) }

// Advance is the stage's [Progress.Advance].
func (s *Status) Advance(moves int, things float64) { s.stage.Load().Advance(moves, things) }

// Advise is the stage's [Progress.Advise].
func (s *Status) Advise(flags string) { s.stage.Load().Advise(flags) }

// End ends the stage.
func (s *Status) End() { s.stage.Load().Close() }
