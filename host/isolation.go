package host

import "github.com/pachost/pachost/host/internal/registry"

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
