package host

import (
	"github.com/pachost/pachost/host/internal/child"
	"github.com/pachost/pachost/host/internal/group"
	"github.com/pachost/pachost/host/internal/registry"
)

// Isolation says where scripts run. Results are the same in each kind, except that only a child process has the memory
// cap and the backstop for work that cannot be counted.
type Isolation string

// The kinds of isolation.
const (
	NoIsolation      Isolation = "none"    // in this process, for trusted bots
	ProcessIsolation Isolation = "process" // each seat in a child process; needs ServeChild
	// GameIsolation plays a whole game in one child process, which is several times as fast. A game that nears a limit there
	// is played again under ProcessIsolation, as is at once any game with a seat that is not a script, and any training.
	GameIsolation Isolation = "game"
)

func (i Isolation) resolve(ruleset string) (Isolation, error) {
	switch i {
	case "", NoIsolation:
		return NoIsolation, nil
	case ProcessIsolation, GameIsolation:
		if err := registry.CheckChild(ruleset); err != nil {
			return "", refuse("isolation", "to run scripts in child processes, %v", err)
		}
		return i, nil
	}
	return "", refuseName("isolation", "isolation", string(i), []string{string(GameIsolation), string(ProcessIsolation), string(NoIsolation)})
}

// ServeChild makes [ProcessIsolation] and [GameIsolation] possible. Call it in main, or TestMain, after any Register call and before
// anything else. Children are this same executable: in one, ServeChild plays and never returns. On Unix it also
// lets each outside program have a child that clears up after it, even if this process is killed.
func ServeChild() {
	registry.Seal()
	child.ServeIfAsked(serveRound)
	group.ServeIfAsked()
}

// SetSandbox says whether child processes give up the rights of their user before they read a script: on Linux files, the
// network, new processes and signals to others. Registered games and functions run there too, so it is off until it is set.
func SetSandbox(on bool) { child.SetSandbox(on) }

// Sandbox lists what is in force in a child process, such as "landlock" and "seccomp". What the system lacks is left out.
func Sandbox() ([]string, error) {
	if _, err := ProcessIsolation.resolve(""); err != nil {
		return nil, err
	}
	inForce, err := child.Sandbox()
	return append([]string{}, inForce...), err
}

// CloseIdleChildren ends the child processes that are waiting for another game, and waits for them. Left alone, each
// ends after a minute, or with this process.
func CloseIdleChildren() { child.StopIdle() }
