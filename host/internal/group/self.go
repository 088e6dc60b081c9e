package group

import (
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"sync"
)

// image is a path of the running program. On Linux it stays that even if the file is replaced or removed.
func image() (string, error) {
	if _, err := os.Stat("/proc/self/exe"); err == nil && runtime.GOOS == "linux" {
		return "/proc/self/exe", nil
	}
	return os.Executable()
}

// Self makes a command that starts this program again.
func Self(args ...string) (*exec.Cmd, error) {
	path, err := image()
	if err != nil {
		return nil, err
	}
	name, _ := os.Executable() // only for process lists
	return &exec.Cmd{Path: path, Args: append([]string{name}, args...)}, nil
}

// Build identifies this program by its file's size and first bytes, which hold Go's build id. Call it at start-up, before
// the file can be replaced. It is "unknown" for a file that cannot be read.
var Build = sync.OnceValue(func() string {
	path, _ := image()
	file, err := os.Open(path)
	if err != nil {
		return "unknown"
	}
	defer file.Close()
	sum := sha256.New()
	_, _ = io.CopyN(sum, file, 32<<10) // the same file gives the same bytes
	size, _ := file.Seek(0, io.SeekEnd)
	return fmt.Sprintf("%x-%d", sum.Sum(nil)[:8], size)
})
