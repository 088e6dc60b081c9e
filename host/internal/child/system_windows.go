package child

import (
	"os"
	"sync"
	"time"

	"golang.org/x/sys/windows"

	"github.com/pachost/pachost/host/internal/group"
)

// hostJob is never closed, so its members end with the host.
var hostJob = sync.OnceValues(group.NewJob)

func tieToHost(child *os.Process) error {
	job, err := hostJob()
	if err != nil {
		return err
	}
	return group.Join(job, child)
}

func hostIsGone() bool { return false }

func cpuTime() time.Duration {
	var created, exited, kernel, user windows.Filetime
	_ = windows.GetProcessTimes(windows.CurrentProcess(), &created, &exited, &kernel, &user) // fails only for a bad handle
	ticks := func(t windows.Filetime) time.Duration {
		return time.Duration(t.HighDateTime)<<32 | time.Duration(t.LowDateTime)
	}
	return (ticks(kernel) + ticks(user)) * 100
}

var ownJob = sync.OnceValues(func() (windows.Handle, error) {
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return 0, err
	}
	return job, windows.AssignProcessToJobObject(job, windows.CurrentProcess())
})

// limitMemory lets this process commit so many bytes more. If that cannot be set, the guard's checks still hold.
func limitMemory(more int64) {
	if job, err := ownJob(); err == nil {
		_ = group.SetJobLimits(job, windows.JOB_OBJECT_LIMIT_PROCESS_MEMORY, uintptr(readMemory().mapped)+uintptr(more))
	}
}
