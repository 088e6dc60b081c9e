package cli

import (
	"runtime"
	"slices"
	"strings"

	"github.com/pachost/pachost/cmd/pachost/internal/config"
	"github.com/pachost/pachost/host"
)

// An Option changes how [Main] works.
type Option int

// NoSandbox leaves child processes the rights of their user, for a game or a function that needs files or the network.
const NoSandbox Option = 1

// sandboxGap says how scripts are less confined than they could be, or is empty.
func sandboxGap(settings *config.Config) (string, error) {
	if host.Isolation(settings.Isolation) == host.NoIsolation {
		return "with isolation none, scripts run in this process", nil
	}
	inForce, err := host.Sandbox()
	missing := slices.DeleteFunc([]string{"landlock", "seccomp"}, func(part string) bool { return slices.Contains(inForce, part) })
	switch {
	case len(missing) == 0 || err != nil:
		return "", err
	case runtime.GOOS != "linux":
		return "only on Linux can a bot's process give up files and the network", nil
	}
	return "the sandbox round bots lacks " + strings.Join(missing, " and ") + " here", nil
}

// requireSandbox keeps to require_sandbox.
func requireSandbox(settings *config.Config) error {
	if !settings.RequireSandbox {
		return nil
	}
	gap, err := sandboxGap(settings)
	if settings.Tournament.Programs {
		gap = "tournament.programs lets teams run programs, which have no sandbox"
	}
	if gap != "" {
		return settings.Refuse("require_sandbox", `%s; see "pachost docs sandbox"`, gap)
	}
	return err
}

// noteSandbox is for the commands that run strangers' files.
func noteSandbox(settings *config.Config, say func(string)) error {
	gap, err := sandboxGap(settings)
	if gap != "" {
		say(gap + `, so run strangers' files as an unprivileged user; see "pachost docs sandbox"`)
	}
	return err
}
