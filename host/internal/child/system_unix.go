//go:build unix

package child

import (
	"os"
	"syscall"
	"time"
)

// tieToHost has nothing to do: an idle child sees its pipe close, and a busy one asks hostIsGone.
func tieToHost(*os.Process) error { return nil }

var firstParent = os.Getppid()

func hostIsGone() bool { return os.Getppid() != firstParent }

func cpuTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // fails only for a bad argument
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
