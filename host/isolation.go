package host

import (
	"github.com/pachost/pachost/host/internal/child"
	"github.com/pachost/pachost/host/internal/group"
	"github.com/pachost/pachost/host/internal/registry"
)

// Isolation says where scripts run. Results are the same either way, except that only a child process has the memory
// cap and the backstop for work that cannot be counted.
type Isolation string

// The kinds of isolation.
const (
	NoIsolation      Isolation = "none"    // in this process, for trusted bots
	ProcessIsolation Isolation = "process" // each seat in a child process; needs ServeChild
)

func (i Isolation) resolve(ruleset string) (Isolation, error) {
	switch i {
	case "", NoIsolation:
		return NoIsolation, nil
	case ProcessIsolation:
		if err := registry.CheckChild(ruleset); err != nil {
			return "", refuse("isolation", "to run scripts in child processes, %v", err)
		}
		return i, nil
	}
	return "", refuseName("isolation", "isolation", string(i), []string{string(ProcessIsolation), string(NoIsolation)})
}

// ServeChild makes [ProcessIsolation] possible. Call it in main, or TestMain, after any Register call and before
// anything else. Children are this same executable: in one, ServeChild plays seats and never returns. On Unix it also
// lets each outside program have a child that clears up after it, even if this process is killed.
func ServeChild() {
	registry.Seal()
	child.ServeIfAsked()
	group.ServeIfAsked()
}

// CloseIdleChildren ends the child processes that are waiting for another game, and waits for them. Left alone, each
// ends after a minute, or with this process.
func CloseIdleChildren() { child.StopIdle() }
