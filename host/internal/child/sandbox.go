package child

import (
	"errors"
	"fmt"
	"strings"
	"sync/atomic"

	"github.com/pachost/pachost/host/internal/group"
	"github.com/pachost/pachost/host/internal/seat"
)

var sandboxed atomic.Bool

// SetSandbox says whether children from now on give up their rights before they read a script.
func SetSandbox(on bool) { sandboxed.Store(on) }

// Sandbox starts a child if it must, and lists what that child has put in force.
func Sandbox() ([]string, error) {
	p, err := takeProcess(ping)
	if err != nil {
		return nil, err
	}
	defer p.keepIdle()
	return p.sandbox, nil
}

func ping(l *link) error {
	if err := l.send(l.requestFrame(seat.Request{Phase: pingPhase})); err != nil {
		return err
	}
	_, err := l.receiveReply()
	return err
}

var errOtherBuild = errors.New("the pachost program has been replaced since this one started; start it again")

// greet is a child's first frame: its build, and then each part of its sandbox.
func greet(l *link, sandbox []string) error {
	return l.send(append(l.frame(), strings.Join(append([]string{group.Build()}, sandbox...), " ")...))
}

func (p *process) readGreeting() error {
	if p.sandbox != nil {
		return nil
	}
	greeting, err := p.link.receive(nil)
	if err != nil {
		return err
	}
	words := strings.Split(string(greeting), " ")
	if p.sandbox = words[1:]; words[0] != group.Build() {
		return fmt.Errorf("cannot start a process for a bot: %w", errOtherBuild)
	}
	return nil
}
