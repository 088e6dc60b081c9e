package group

import (
	"bufio"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/gofrs/flock"
)

// The test binary plays each part. One that is left running holds a lock, and ends by itself after a minute.
func TestMain(m *testing.M) {
	ServeIfAsked()
	if len(os.Args) != 4 || os.Args[1] != "act" {
		os.Exit(m.Run())
	}
	switch part, lock := os.Args[2], os.Args[3]; part {
	case "holder":
		held := flock.New(lock)
		must(0, held.Lock())
		defer held.Close()
		fmt.Println("holding")
	case "host":
		must(Start(commandFor("parent", lock, os.Stdout)))
	default:
		holder := exec.Command(must(os.Executable()), "act", "holder", lock)
		if strings.HasPrefix(part, "detaching") {
			holder.SysProcAttr = Own()
		}
		output := must(holder.StdoutPipe())
		must(0, holder.Start())
		fmt.Print(must(bufio.NewReader(output).ReadString('\n')))
		if strings.HasSuffix(part, "leaver") {
			os.Exit(3)
		}
	}
	time.Sleep(time.Minute)
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func commandFor(part, lock string, output *os.File) Command {
	self := must(os.Executable())
	return Command{
		Path: self, Args: []string{self, "act", part, lock}, Dir: filepath.Dir(lock), Env: os.Environ(),
		Stdin: os.Stdin, Stdout: output, Stderr: output,
	}
}

// startHolding returns once something that the part started has the lock.
func startHolding(t *testing.T, start func(lock string, output *os.File)) *flock.Flock {
	t.Helper()
	lock := filepath.Join(t.TempDir(), "lock")
	reader, writer, err := os.Pipe()
	must(0, err)
	defer reader.Close()
	start(lock, writer)
	writer.Close()
	if line, _ := bufio.NewReader(reader).ReadString('\n'); line != "holding\n" {
		t.Fatalf("the part said %q", line)
	}
	return flock.New(lock)
}

func expectReleased(t *testing.T, lock *flock.Flock) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Second)
	defer cancel()
	if locked, _ := lock.TryLockContext(ctx, 5*time.Millisecond); !locked {
		t.Error("something was left running")
	}
	lock.Close()
}

func checkNothingIsLeft(t *testing.T, part string) {
	var g *Group
	lock := startHolding(t, func(lock string, output *os.File) { g = must(Start(commandFor(part, lock, output))) })
	if strings.HasSuffix(part, "leaver") {
		<-g.Done()
		if err := g.Stop(); err == nil || err.Error() != "exit status 3" {
			t.Errorf("it ended with %v", err)
		}
	} else {
		if must(lock.TryLock()) {
			t.Error("the holder ended too soon")
		}
		_ = g.Stop()
	}
	expectReleased(t, lock)
}

func TestNothingIsLeft(t *testing.T) {
	for _, part := range []string{"parent", "leaver", "detaching parent", "detaching leaver"} {
		t.Run(part, func(t *testing.T) {
			if strings.HasPrefix(part, "detaching") && runtime.GOOS != "linux" && runtime.GOOS != "windows" {
				t.Skip("this system cannot follow a process out of its group")
			}
			checkNothingIsLeft(t, part)
		})
	}
}

func TestNothingOutlivesAKilledHost(t *testing.T) {
	var host *exec.Cmd
	lock := startHolding(t, func(lock string, output *os.File) {
		host = exec.Command(must(os.Executable()), "act", "host", lock)
		host.Stdout = output
		must(0, host.Start())
	})
	must(0, host.Process.Kill())
	_ = host.Wait()
	expectReleased(t, lock)
}

func TestFailureToStart(t *testing.T) {
	c := commandFor("parent", filepath.Join(t.TempDir(), "lock"), os.Stderr)
	c.Path += "-absent"
	if _, err := Start(c); err == nil || !strings.Contains(err.Error(), "-absent") {
		t.Errorf("got %v", err)
	}
}
