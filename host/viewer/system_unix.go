//go:build unix

package viewer

import (
	"os"
	"os/exec"
	"syscall"
)

// detach keeps Ctrl-C in this terminal from reaching a command.
func detach(command *exec.Cmd) { command.SysProcAttr = &syscall.SysProcAttr{Setsid: true} }

// allowEscapes reports whether a terminal obeys escape codes.
func allowEscapes(*os.File) bool { return os.Getenv("TERM") != "dumb" }
