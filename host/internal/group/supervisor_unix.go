//go:build unix

package group

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
	"time"
)

const (
	// supervisorArgument, before a folder, a path and arguments, makes the executable a supervisor.
	supervisorArgument = "--pachost-supervisor"
	// killTimeout bounds the wait for processes that will not die, and twice that the wait for their supervisor.
	killTimeout = 5 * time.Second
)

var hasSupervisor atomic.Bool

// startSupervisor passes on four files: the command's three, and a pipe on which the supervisor reports. The report is a line
// break once the command has started, and then the reason for any failure. The supervisor's own input closes when the host ends.
func startSupervisor(c Command) (*Group, error) {
	supervisor, err := Self(append([]string{supervisorArgument, c.Dir, c.Path}, c.Args...)...)
	if err != nil {
		return nil, err
	}
	reports, reporter, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	supervisor.Env, supervisor.ExtraFiles, supervisor.SysProcAttr = c.Env, []*os.File{c.Stdin, c.Stdout, c.Stderr, reporter}, Own()
	hostPipe, err := supervisor.StdinPipe()
	if err == nil {
		err = supervisor.Start()
	}
	reporter.Close()
	if err != nil {
		reports.Close()
		return nil, err
	}
	lines := bufio.NewReader(reports)
	wait := func() error {
		defer reports.Close()
		report, _ := io.ReadAll(lines) // whatever was read is all that can be known
		if err := supervisor.Wait(); len(report) == 0 {
			return err
		}
		return errors.New(string(report))
	}
	if first, err := lines.Peek(1); err != nil || first[0] != '\n' {
		return nil, cmp.Or(wait(), err)
	}
	_, _ = lines.Discard(1) // it has been read
	return watch(wait, func() {
		hostPipe.Close()
		time.AfterFunc(2*killTimeout, func() { _ = supervisor.Process.Kill() }) // it fails if, as is usual, the supervisor has ended
	}), nil
}

// ServeIfAsked returns at once unless this process is a supervisor. From then on, Start uses supervisors.
func ServeIfAsked() {
	if len(os.Args) < 5 || os.Args[1] != supervisorArgument {
		hasSupervisor.Store(true)
		return
	}
	var files [4]*os.File
	for i := range files {
		syscall.CloseOnExec(3 + i)
		files[i] = os.NewFile(uintptr(3+i), "pipe")
	}
	c := Command{Dir: os.Args[2], Path: os.Args[3], Args: os.Args[4:], Stdin: files[0], Stdout: files[1], Stderr: files[2]}
	c.Env = os.Environ()
	if err := ward(c, files[3]); err != nil {
		fmt.Fprint(files[3], err)
	}
	syscall.Exit(0) // os.Exit would wait a second under the race detector
}

func ward(c Command, reporter io.Writer) error {
	adoptOrphans()
	stop := make(chan os.Signal, 1)
	signal.Notify(stop, syscall.SIGHUP, syscall.SIGINT, syscall.SIGTERM)
	command := c.direct()
	if err := command.Start(); err != nil {
		return err
	}
	for _, file := range []*os.File{c.Stdin, c.Stdout, c.Stderr} {
		file.Close()
	}
	fmt.Fprintln(reporter)
	go func() {
		_, _ = io.Copy(io.Discard, os.Stdin) // however it ends, the host has let go
		stop <- syscall.SIGHUP
	}()
	go func() {
		<-stop
		killGroup(command.Process)
	}()
	defer sweep()
	defer killGroup(command.Process)
	return reapUntil(command.Process.Pid)
}

// reapUntil waits for one child, and meanwhile for the orphans that end before it.
func reapUntil(first int) error {
	for {
		var status syscall.WaitStatus
		switch pid, err := syscall.Wait4(-1, &status, 0, nil); {
		case errors.Is(err, syscall.EINTR), err == nil && pid != first:
		case err != nil:
			return err
		case status.Signaled():
			return fmt.Errorf("signal: %v", status.Signal())
		case status.ExitStatus() != 0:
			return fmt.Errorf("exit status %d", status.ExitStatus())
		default:
			return nil
		}
	}
}

// sweep kills this process's children until it has none. The children of each become its own.
func sweep() {
	for start := time.Now(); time.Since(start) < killTimeout; {
		pid, err := syscall.Wait4(-1, nil, syscall.WNOHANG, nil)
		if errors.Is(err, syscall.ECHILD) {
			return
		}
		if pid == 0 {
			for _, child := range children() {
				_ = syscall.Kill(child, syscall.SIGKILL) // if it lives on, the next round finds it
			}
			time.Sleep(time.Millisecond)
		}
	}
}
