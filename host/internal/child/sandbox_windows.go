package child

import (
	"unsafe"

	"golang.org/x/sys/windows"

	"github.com/pachost/pachost/host/internal/group"
)

func prepare() {}

// restrict puts this process in a job that forbids other processes, and the desktop, clipboard and system settings. A job
// cannot forbid files or the network.
func restrict() []string {
	const desktop = windows.JOB_OBJECT_UILIMIT_DESKTOP | windows.JOB_OBJECT_UILIMIT_DISPLAYSETTINGS |
		windows.JOB_OBJECT_UILIMIT_EXITWINDOWS | windows.JOB_OBJECT_UILIMIT_GLOBALATOMS | windows.JOB_OBJECT_UILIMIT_HANDLES |
		windows.JOB_OBJECT_UILIMIT_READCLIPBOARD | windows.JOB_OBJECT_UILIMIT_WRITECLIPBOARD | windows.JOB_OBJECT_UILIMIT_SYSTEMPARAMETERS
	if _, err := ownJob(); err != nil { // it joins this one first, since no job can be nested in one that limits the desktop
		return nil
	}
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil || group.SetJobLimits(job, windows.JOB_OBJECT_LIMIT_ACTIVE_PROCESS, 0) != nil ||
		windows.AssignProcessToJobObject(job, windows.CurrentProcess()) != nil {
		return nil
	}
	limits := windows.JOBOBJECT_BASIC_UI_RESTRICTIONS{UIRestrictionsClass: desktop}
	if _, err := windows.SetInformationJobObject(job, windows.JobObjectBasicUIRestrictions,
		uintptr(unsafe.Pointer(&limits)), uint32(unsafe.Sizeof(limits))); err != nil {
		return []string{"job-processes"}
	}
	return []string{"job-processes", "job-desktop"}
}
