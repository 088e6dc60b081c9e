package host_test

import (
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/scripting"
)

// attempts are what a script that had broken out of its VM might do. Each is aimed at something of the test's own.
var attempts = map[string]func(target string) error{
	"read": func(path string) error {
		_, err := os.ReadFile(path)
		return err
	},
	"write": func(path string) error { return os.WriteFile(path, []byte("x"), 0o600) },
	"connect": func(address string) error {
		connection, err := net.Dial("tcp", address)
		if err == nil {
			connection.Close()
		}
		return err
	},
	"start":  func(path string) error { return exec.Command(path).Run() },
	"signal": func(string) error { return syscall.Kill(os.Getppid(), syscall.SIGWINCH) },
	"thread": func(string) error { return syscall.Tgkill(os.Getppid(), os.Getppid(), syscall.SIGWINCH) },
	"inherit": func(number string) error {
		fd, _ := strconv.Atoi(number)
		_, err := syscall.Write(fd, []byte("x"))
		return err
	},
}

func init() {
	// probeAttempt tries on several threads at once, old and new, and tells on how many it worked.
	probes["probeAttempt"] = func(c *scripting.Call) scripting.Value {
		attempt, target := attempts[c.Text(0)], c.Text(1)
		results := make([]error, 8)
		var locked, done sync.WaitGroup
		locked.Add(len(results))
		for i := range results {
			done.Go(func() {
				runtime.LockOSThread()
				defer runtime.UnlockOSThread()
				locked.Done()
				locked.Wait()
				results[i] = attempt(target)
			})
		}
		done.Wait()
		return scripting.Int(len(slices.DeleteFunc(results, func(err error) bool { return err != nil })))
	}
}

func TestTheSandboxHoldsFromInside(t *testing.T) {
	path := filepath.Join(t.TempDir(), "marks.csv")
	listener, listenErr := net.Listen("tcp", "127.0.0.1:0")
	file, fileErr := os.Create(path)
	program, programErr := exec.LookPath("true")
	if err := errors.Join(listenErr, fileErr, programErr); err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	defer file.Close()
	leaked, _ := unix.FcntlInt(file.Fd(), unix.F_DUPFD, 200) // as a shell's redirection would be
	defer unix.Close(leaked)
	defer host.SetSandbox(false)
	host.CloseIdleChildren()

	for _, on := range []bool{false, true} {
		host.SetSandbox(on)
		inForce, err := host.Sandbox()
		if whole := slices.Equal(inForce, []string{"landlock", "seccomp"}); err != nil || !on && len(inForce) > 0 {
			t.Fatal(inForce, err)
		} else if on && !whole && os.Getenv("CI") == "" {
			t.Skip("this kernel has only", inForce)
		}
		for name, target := range map[string]string{
			"read": path, "write": path, "connect": listener.Addr().String(), "start": program,
			"signal": "", "thread": "", "inherit": fmt.Sprint(leaked),
		} {
			want := map[bool]string{true: "0", false: "8"}[on || name == "inherit"]
			for _, isolation := range []host.Isolation{host.ProcessIsolation, host.GameIsolation} {
				match := brief(1, mover("lua", fmt.Sprintf(`print(probeAttempt(%q, %q)) return "Stop"`, name, target)))
				match.Isolation = isolation
				if red := play(t, match).Seats[0]; strings.TrimSpace(red.Log) != want {
					t.Errorf("with the sandbox %v and isolation %s, %s worked on %q threads, want %s (%+v)", on, isolation, name, red.Log, want, red.Fault)
				}
			}
		}
	}
}
