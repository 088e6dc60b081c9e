package child

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/pachost/pachost/host/internal/group"
)

const (
	// childArgument makes the executable a child. The host's build follows, and then whether to put up the sandbox.
	childArgument = "--pachost-child"
	// idleTimeout is how long a child waits for another game.
	idleTimeout = time.Minute
	// beginTimeout bounds the wait for a child to start, or to take a script.
	beginTimeout = 2 * time.Minute
	// newChildTries allows for children that are killed from outside as they start.
	newChildTries = 3
)

// A process is a child as its host sees it.
type process struct {
	command *exec.Cmd
	link    *link
	pipes   [2]*os.File // the host's ends
	stderr  firstBytes
	expiry  *time.Timer // set while idle
	stopped sync.Once

	sandboxed bool     // as it was asked
	sandbox   []string // what it says is in force; nil until it has said
}

var idle struct {
	sync.Mutex
	processes []*process
}

// takeProcess finds an idle child, or starts one, for which begin succeeds.
func takeProcess(begin func(*link) error) (*process, error) {
	for tries := 0; ; {
		p := takeIdle()
		if p != nil && p.sandboxed != sandboxed.Load() {
			p.stop()
			continue
		} else if p == nil {
			var err error
			if p, err = startProcess(); err != nil {
				return nil, fmt.Errorf("cannot start a process for a bot: %w", err)
			}
			tries++
		}
		deadline := time.AfterFunc(beginTimeout, p.kill)
		err := p.readGreeting()
		if err == nil {
			err = begin(p.link)
		}
		if deadline.Stop() && err == nil {
			return p, nil
		}
		if _, status := p.stop(); errors.Is(err, errOtherBuild) {
			return nil, err
		} else if tries == newChildTries {
			return nil, fmt.Errorf("a process for a bot ended as it started (%s)", status)
		}
	}
}

// Prepare starts children until so many are idle, so that they start up side by side and not one after another.
func Prepare(count int) {
	idle.Lock()
	missing := count - len(idle.processes)
	idle.Unlock()
	for range missing {
		if p, err := startProcess(); err == nil { // Start meets a failure again, and reports it
			p.keepIdle()
		}
	}
}

func takeIdle() *process {
	idle.Lock()
	defer idle.Unlock()
	if len(idle.processes) == 0 {
		return nil
	}
	p := idle.processes[len(idle.processes)-1]
	idle.processes = idle.processes[:len(idle.processes)-1]
	p.expiry.Stop()
	return p
}

// keepIdle keeps a child for the next game.
func (p *process) keepIdle() {
	idle.Lock()
	defer idle.Unlock()
	idle.processes = append(idle.processes, p)
	p.expiry = time.AfterFunc(idleTimeout, func() {
		idle.Lock()
		i := slices.Index(idle.processes, p)
		if i >= 0 {
			idle.processes = slices.Delete(idle.processes, i, i+1)
		}
		idle.Unlock()
		if i >= 0 {
			p.stop()
		}
	})
}

// StopIdle ends the children that are waiting for a game, and waits for them.
func StopIdle() {
	for p := takeIdle(); p != nil; p = takeIdle() {
		p.stop()
	}
}

func startProcess() (*process, error) {
	restricted := sandboxed.Load()
	command, err := group.Self(childArgument, group.Build(), strconv.FormatBool(restricted))
	if err != nil {
		return nil, err
	}
	childIn, hostOut, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer childIn.Close()
	hostIn, childOut, err := os.Pipe()
	if err != nil {
		hostOut.Close()
		return nil, err
	}
	defer childOut.Close()

	p := &process{command: command, sandboxed: restricted, pipes: [2]*os.File{hostIn, hostOut}}
	p.link = newLink(quickPipe(hostIn), quickPipe(hostOut))
	p.command.Stdin, p.command.Stdout, p.command.Stderr = childIn, childOut, &p.stderr
	// None of the host's environment is passed on. A child needs one core, and idle ones would only spin. Nor need
	// Go keep the container's limits open.
	p.command.Env = []string{"GOMAXPROCS=1", "GODEBUG=containermaxprocs=0"}
	p.command.SysProcAttr = group.Own()
	if err = p.command.Start(); err != nil {
		hostIn.Close()
		hostOut.Close()
		return nil, err
	}
	if err = tieToHost(p.command.Process); err != nil {
		p.stop()
		return nil, err
	}
	_ = p.link.send(p.link.frame()) // tells it to go on; if it has ended, its greeting is found missing
	return p, nil
}

// kill may be called from any goroutine.
func (p *process) kill() { _ = p.command.Process.Kill() } // it fails only for a child that has ended

// An exitCause is what a child's standard error says of its end.
type exitCause int

const (
	unexplained exitCause = iota
	outOfMemory
	outOfStack
	crashed
	exited // by itself, having said something
)

// stop ends the child if it has not ended, and tells why it did.
func (p *process) stop() (cause exitCause, status string) {
	p.stopped.Do(func() {
		p.kill()
		_ = p.command.Wait() // the status is read below
		p.pipes[0].Close()
		p.pipes[1].Close()
	})
	stderr := p.stderr.String()
	firstLine, _, _ := strings.Cut(stderr, "\n")
	says := func(phrases ...string) bool {
		return slices.ContainsFunc(phrases, func(phrase string) bool { return strings.Contains(stderr, phrase) })
	}
	switch {
	case says("stack overflow", "stack exceeds"):
		return outOfStack, firstLine
	case says("out of memory", "cannot allocate memory", "VirtualAlloc", "errno=12"):
		return outOfMemory, firstLine
	case strings.HasPrefix(stderr, "panic: "), strings.HasPrefix(stderr, "fatal error: "):
		return crashed, firstLine
	}
	if p.command.ProcessState.Exited() && stderr != "" {
		cause = exited
	}
	return cause, strings.TrimSpace(p.command.ProcessState.String() + " " + firstLine)
}

// firstBytes keeps the start of what is written to it.
type firstBytes struct{ kept bytes.Buffer }

func (f *firstBytes) Write(data []byte) (int, error) {
	f.kept.Write(data[:min(len(data), 2048-f.kept.Len())])
	return len(data), nil
}

func (f *firstBytes) String() string { return f.kept.String() }
