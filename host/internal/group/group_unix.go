//go:build unix

package group

import (
	"os"
	"os/exec"
	"syscall"
)

// Own makes a process the first of a new group. That keeps a terminal's Ctrl-C from it, so the host decides what stops.
func Own() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setpgid: true} }

// Start runs a command in a new group.
func Start(c Command) (*Group, error) {
	if hasSupervisor.Load() {
		return startSupervisor(c)
	}
	command := c.direct()
	if err := command.Start(); err != nil {
		return nil, err
	}
	kill := func() { killGroup(command.Process) }
	return watch(func() error {
		defer kill()
		return command.Wait()
	}, kill), nil
}

func (c Command) direct() *exec.Cmd {
	return &exec.Cmd{
		Path: c.Path, Args: c.Args, Dir: c.Dir, Env: c.Env, Stdin: c.Stdin, Stdout: c.Stdout, Stderr: c.Stderr,
		SysProcAttr: Own(),
	}
}

// killGroup also kills the first process by itself, in case it has joined another group. Both calls fail only if there
// is nothing to kill.
func killGroup(first *os.Process) {
	_ = syscall.Kill(-first.Pid, syscall.SIGKILL)
	_ = first.Kill()
}
