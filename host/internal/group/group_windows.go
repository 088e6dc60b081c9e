package group

import (
	"os"
	"os/exec"
	"sync"
	"syscall"
	"unsafe"

	"golang.org/x/sys/windows"
)

// Own makes a process the first of a new group. That keeps a console's Ctrl-C from it, so the host decides what stops.
func Own() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: windows.CREATE_NEW_PROCESS_GROUP}
}

// ServeIfAsked has nothing to do, since a job needs no supervisor.
func ServeIfAsked() {}

// SetJobLimits sets a job's JOB_OBJECT_LIMIT flags, and the most memory that each of its processes may commit. A limit of
// active processes is one.
func SetJobLimits(job windows.Handle, flags uint32, processMemory uintptr) error {
	limits := windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION{ProcessMemoryLimit: processMemory}
	limits.BasicLimitInformation.LimitFlags, limits.BasicLimitInformation.ActiveProcessLimit = flags, 1
	_, err := windows.SetInformationJobObject(job, windows.JobObjectExtendedLimitInformation,
		uintptr(unsafe.Pointer(&limits)), uint32(unsafe.Sizeof(limits)))
	return err
}

// NewJob makes a job whose members Windows kills when it is closed, or when the host ends, however it does.
func NewJob() (windows.Handle, error) {
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return 0, err
	}
	// A member that crashes is to end, and not to wait for a click.
	const flags = windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE | windows.JOB_OBJECT_LIMIT_DIE_ON_UNHANDLED_EXCEPTION
	if err := SetJobLimits(job, flags, 0); err != nil {
		release(job)
		return 0, err
	}
	return job, nil
}

func release(handle windows.Handle) { _ = windows.CloseHandle(handle) } // nothing can be done about a failure

// Join puts a process in a job.
func Join(job windows.Handle, process *os.Process) error {
	handle, err := windows.OpenProcess(windows.PROCESS_SET_QUOTA|windows.PROCESS_TERMINATE, false, uint32(process.Pid))
	if err != nil {
		return err
	}
	defer release(handle)
	return windows.AssignProcessToJobObject(job, handle)
}

// Start runs a command in a new job. The command is suspended until it has joined, so that it starts nothing outside.
func Start(c Command) (*Group, error) {
	job, err := NewJob()
	if err != nil {
		return nil, err
	}
	kill := sync.OnceFunc(func() { release(job) })
	command := &exec.Cmd{
		Path: c.Path, Args: c.Args, Dir: c.Dir, Env: c.Env, Stdin: c.Stdin, Stdout: c.Stdout, Stderr: c.Stderr,
		SysProcAttr: Own(),
	}
	command.SysProcAttr.CmdLine = c.Line
	command.SysProcAttr.CreationFlags |= windows.CREATE_SUSPENDED
	if err = command.Start(); err != nil {
		kill()
		return nil, err
	}
	g := watch(func() error {
		defer kill()
		return command.Wait()
	}, kill)
	if err = Join(job, command.Process); err == nil {
		err = resume(command.Process)
	}
	if err != nil {
		_ = command.Process.Kill() // it may not be in the job
		_ = g.Stop()               // err says more
		return nil, err
	}
	return g, nil
}

// resume must look for the process's one thread, since Go has closed its handle.
func resume(process *os.Process) error {
	threads, err := windows.CreateToolhelp32Snapshot(windows.TH32CS_SNAPTHREAD, 0)
	if err != nil {
		return err
	}
	defer release(threads)
	entry := windows.ThreadEntry32{Size: uint32(unsafe.Sizeof(windows.ThreadEntry32{}))}
	err = windows.Thread32First(threads, &entry)
	for err == nil && entry.OwnerProcessID != uint32(process.Pid) {
		err = windows.Thread32Next(threads, &entry)
	}
	if err != nil {
		return err
	}
	thread, err := windows.OpenThread(windows.THREAD_SUSPEND_RESUME, false, entry.ThreadID)
	if err != nil {
		return err
	}
	defer release(thread)
	_, err = windows.ResumeThread(thread)
	return err
}
