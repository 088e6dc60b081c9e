package child

import (
	"os"
	"sync"
	"syscall"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"
)

// ownProcessGroup keeps a console's Ctrl-C from the child, so that the host decides what stops.
func ownProcessGroup() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: windows.CREATE_NEW_PROCESS_GROUP}
}

func setJobLimits(job windows.Handle, flags uint32, processMemory uintptr) error {
	limits := windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION{ProcessMemoryLimit: processMemory}
	limits.BasicLimitInformation.LimitFlags = flags
	_, err := windows.SetInformationJobObject(job, windows.JobObjectExtendedLimitInformation,
		uintptr(unsafe.Pointer(&limits)), uint32(unsafe.Sizeof(limits)))
	return err
}

// hostJob is never closed: Windows kills its members when the host ends, however it does.
var hostJob = sync.OnceValues(func() (windows.Handle, error) {
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return 0, err
	}
	return job, setJobLimits(job, windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE, 0)
})

func tieToHost(child *os.Process) error {
	job, err := hostJob()
	if err != nil {
		return err
	}
	handle, err := windows.OpenProcess(windows.PROCESS_SET_QUOTA|windows.PROCESS_TERMINATE, false, uint32(child.Pid))
	if err != nil {
		return err
	}
	defer windows.CloseHandle(handle) //nolint:errcheck // nothing can be done about it
	return windows.AssignProcessToJobObject(job, handle)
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

// limitMemory lets this process commit so many bytes more. If that cannot be set, the guard's looks still hold.
func limitMemory(more int64) {
	if job, err := ownJob(); err == nil {
		_ = setJobLimits(job, windows.JOB_OBJECT_LIMIT_PROCESS_MEMORY, uintptr(readMemory().mapped)+uintptr(more))
	}
}
