package child

import (
	"io"
	"os"
	"syscall"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"
)

const (
	// quickWait is the longest that a read keeps its share of the scheduler. A shorter timer would cost more to set.
	quickWait = 10 * time.Millisecond
	// After a wait above slowWait, the next read does not try.
	slowWait = 2 * time.Millisecond
	// quickWrite is the most that an empty pipe is sure to take. But for a game's events, each end writes only when the other has read.
	quickWrite = 4096
)

// A rawPipe makes short reads and writes behind the back of Go's scheduler. Telling it of each one wakes other threads,
// which costs several times as much as a simple bot's move.
type rawPipe struct {
	file *os.File
	fd   uintptr // valid while file is open; a link is not used once it has been closed
	slow bool
}

func quickPipe(pipe *os.File) io.ReadWriter {
	p := &rawPipe{file: pipe}
	if raw, err := pipe.SyscallConn(); err != nil || raw.Control(func(fd uintptr) { p.fd = fd }) != nil {
		return pipe
	}
	return p
}

// Read waits in ppoll, which unlike read gives way to the signal by which Go stops a thread.
func (p *rawPipe) Read(data []byte) (int, error) {
	start := time.Now()
	defer func() { p.slow = time.Since(start) > slowWait }()
	if p.slow {
		return p.file.Read(data)
	}
	waiting, timeout := unix.PollFd{Fd: int32(p.fd), Events: unix.POLLIN}, unix.NsecToTimespec(int64(quickWait))
	ready, _, _ := syscall.RawSyscall6(unix.SYS_PPOLL, uintptr(unsafe.Pointer(&waiting)), 1, uintptr(unsafe.Pointer(&timeout)), 0, 0, 0)
	if ready == 1 {
		if n := p.transfer(unix.SYS_READ, data); n > 0 {
			return n, nil
		}
	}
	return p.file.Read(data)
}

func (p *rawPipe) Write(data []byte) (int, error) {
	if len(data) <= quickWrite && p.transfer(unix.SYS_WRITE, data) > 0 { // so short a write is all or nothing
		return len(data), nil
	}
	return p.file.Write(data)
}

// transfer gives 0 for a failure, which the file's own method then meets and explains.
func (p *rawPipe) transfer(call uintptr, data []byte) int {
	n, _, failure := syscall.RawSyscall(call, p.fd, uintptr(unsafe.Pointer(unsafe.SliceData(data))), uintptr(len(data)))
	if failure != 0 {
		return 0
	}
	return int(n)
}
