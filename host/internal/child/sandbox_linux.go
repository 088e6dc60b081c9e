package child

import (
	"os"
	"runtime"
	"slices"
	"strconv"

	seccomp "github.com/elastic/go-seccomp-bpf"
	"github.com/elastic/go-seccomp-bpf/arch"
	"github.com/landlock-lsm/go-landlock/landlock"
	"golang.org/x/sys/unix"
)

// prepare does what needs /proc, which a sandbox takes away.
func prepare() {
	_ = os.WriteFile("/proc/self/comm", []byte("pachost-child"), 0) // or process lists would say "exe"
	otherMemory()
	// A descriptor that would pass an exec has just done so, from whoever started the host. Go's own would not.
	descriptors, _ := os.ReadDir("/proc/self/fd")
	for _, entry := range descriptors {
		fd, _ := strconv.Atoi(entry.Name())
		if flags, err := unix.FcntlInt(uintptr(fd), unix.F_GETFD, 0); fd > 2 && err == nil && flags&unix.FD_CLOEXEC == 0 {
			_ = unix.Close(fd)
		}
	}
}

// restrict gives up what the kernel lets it, on every thread, and names the parts that are in force.
func restrict() (inForce []string) {
	if forbidFiles() == nil {
		inForce = append(inForce, "landlock")
	}
	if filterSystemCalls() == nil {
		inForce = append(inForce, "seccomp")
	}
	return inForce
}

// forbidFiles takes the first version that the kernel has. Best effort would not say if it did nothing.
func forbidFiles() (err error) {
	for _, version := range []landlock.Config{landlock.V5, landlock.V3, landlock.V2, landlock.V1} {
		if err = version.RestrictPaths(); err == nil {
			break
		}
	}
	return err
}

// allowedCalls are those by which Go, and in a build with cgo the C library, manage memory, threads, time and open pipes.
var allowedCalls = []string{
	"read", "write", "writev", "close", "ppoll", "epoll_create1", "epoll_ctl", "epoll_pwait", "epoll_wait", "eventfd2",
	"mmap", "munmap", "mremap", "mprotect", "madvise", "brk",
	"futex", "sched_yield", "sched_getaffinity", "set_robust_list", "rseq", "gettid", "getpid", "getppid", "exit", "exit_group",
	"rt_sigaction", "rt_sigprocmask", "rt_sigreturn", "sigaltstack", "restart_syscall",
	"nanosleep", "clock_nanosleep", "clock_gettime", "gettimeofday", "getrusage", "getrandom", "getrlimit",
}

func filterSystemCalls() error {
	known, err := arch.GetInfo("")
	if err != nil || runtime.GOARCH != "amd64" && runtime.GOARCH != "arm64" { // the list is for these
		return unix.ENOSYS
	}
	only := func(name string, operation seccomp.Operation, first int) seccomp.NameWithConditions {
		return seccomp.NameWithConditions{Name: name, Conditions: []seccomp.Condition{{Operation: operation, Value: uint64(first)}}}
	}
	runtime.LockOSThread() // no_new_privs is set on the thread that then loads the filter
	defer runtime.UnlockOSThread()
	return seccomp.LoadFilter(seccomp.Filter{NoNewPrivs: true, Flag: seccomp.FilterFlagTSync, Policy: seccomp.Policy{
		DefaultAction: seccomp.ActionErrno,
		Syscalls: []seccomp.SyscallGroup{
			// Its flags cannot be seen by a filter. On this answer the C library uses clone.
			{Action: seccomp.ActionErrno | seccomp.Action(unix.ENOSYS), Names: []string{"clone3"}},
			{
				Action: seccomp.ActionAllow,
				Names: slices.DeleteFunc(slices.Clone(allowedCalls), func(name string) bool {
					_, exists := known.SyscallNames[name]
					return !exists
				}),
				NamesWithCondtions: []seccomp.NameWithConditions{
					only("clone", seccomp.BitsSet, unix.CLONE_THREAD), // threads, and no processes
					only("tgkill", seccomp.Equal, os.Getpid()),        // Go signals its own threads
					only("prlimit64", seccomp.Equal, 0),               // its own memory limit
				},
			},
		},
	}})
}
