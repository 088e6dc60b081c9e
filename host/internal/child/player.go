// Package child runs a seat's script, or a whole game, in a child process, which has a memory cap, a backstop for work
// that cannot be counted, and if asked a sandbox. Children are this same executable. They are reused, with fresh VMs for
// each game.
package child

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host/internal/registry"
	"github.com/pachost/pachost/host/internal/seat"
	"github.com/pachost/pachost/scripting"
)

// ErrLost is the error for a child that ended, or froze, through no known fault of its script.
var ErrLost = errors.New("the bot's process was stopped from outside")

// A child judges its own script by CPU time. The host's clock only catches a child that is not running at all, so it
// allows this much, and frozenPerSecond for each counted second, even to one that shares a core with dozens of others.
const (
	frozenAfter     = 5 * time.Minute
	frozenPerSecond = 200
	frozenChecks    = 10 * time.Second
)

type player struct {
	spec    seat.Spec
	codec   engine.Codec
	opening engine.Observation
	process *process
	broken  bool // the child is dead, or not to be trusted with another game
	asked   bool // it has a request whose reply has not been read

	// checksLeft is how many more checks the present request may take; it is 0 between requests.
	checksLeft atomic.Int64
	release    chan struct{}
	released   chan struct{}
}

// Start gives a script a child process until the player is closed. Once ctx is done, the child is killed.
func Start(ctx context.Context, spec seat.Spec) (seat.Player, error) {
	encoded, err := json.Marshal(spec)
	if err != nil {
		return nil, err
	}
	process, err := takeProcess(func(l *link) error {
		if err := l.send(append(l.requestFrame(seat.Request{Phase: beginPhase}), encoded...)); err != nil {
			return err
		}
		_, err := l.receiveReply()
		return err
	})
	if err != nil {
		return nil, err
	}
	game, _ := registry.Find(spec.Ruleset) // a script with no game gets no observations
	p := &player{spec: spec, codec: game.Ruleset.Codec, process: process, release: make(chan struct{}), released: make(chan struct{})}
	go p.watch(ctx)
	return p, nil
}

func (p *player) watch(ctx context.Context) {
	defer close(p.released)
	checks := time.NewTicker(frozenChecks)
	defer checks.Stop()
	for {
		select {
		case <-p.release:
			return
		case <-checks.C:
			if left := p.checksLeft.Load(); left == 0 || !p.checksLeft.CompareAndSwap(left, left-1) || left > 1 {
				continue
			}
		case <-ctx.Done():
		}
		p.process.kill()
		return
	}
}

// Prestart implements [seat.Prestarter].
func (p *player) Prestart(request seat.Request) {
	if !p.broken && !p.asked {
		_ = p.send(request) // Ask tries again, and reports it
	}
}

// send fails only for an observation that cannot be encoded. A broken pipe shows when the reply is read.
func (p *player) send(request seat.Request) (err error) {
	link := p.process.link
	frame := link.requestFrame(request)
	if request.Observation != nil {
		if request.Phase == seat.Setup {
			p.opening = nil
		}
		if frame, err = p.codec.Append(frame, request.Observation, p.opening); err != nil {
			return err
		}
		if request.Phase == seat.Setup {
			p.opening = request.Observation
		}
	}
	p.checksLeft.Store(int64((frozenAfter.Seconds() + frozenPerSecond*countedSeconds(request.Limit)) / frozenChecks.Seconds()))
	if p.asked = true; link.send(frame) != nil {
		p.process.kill()
	}
	return nil
}

func (p *player) Ask(request seat.Request) (reply seat.Reply, err error) {
	if p.broken {
		return reply, errors.New("the bot's process has ended")
	}
	if !p.asked {
		if err := p.send(request); err != nil {
			return reply, err
		}
	}
	reply, err = p.process.link.receiveReply()
	p.asked = false
	p.checksLeft.Store(0)
	if err != nil {
		p.broken = true
		return p.explainDeath()
	}
	if p.broken = reply.Error != ""; p.broken {
		return reply, errors.New(reply.Error)
	}
	p.broken = reply.Fault != nil && (reply.Fault.Kind == scripting.MemoryFault || reply.Fault.Kind == scripting.ClockFault)
	return reply, nil
}

// explainDeath blames the script for a death that the Go runtime explains, and nobody for any other.
func (p *player) explainDeath() (reply seat.Reply, err error) {
	switch cause, status := p.process.stop(); cause {
	case outOfMemory:
		reply.Fault = memoryFault(p.spec.File, p.spec.MemoryBytes)
	case outOfStack:
		reply.Fault = &scripting.Fault{Kind: scripting.MemoryFault,
			Message: p.spec.File + ": the bot ran out of stack; look for endless recursion, or data that holds itself"}
	case crashed:
		reply.Fault = &scripting.Fault{Kind: scripting.ErrorFault, Message: p.spec.File + ": the bot crashed its interpreter: " + status}
	case exited:
		if !registry.IsBuiltIn(p.spec.Ruleset) {
			return reply, fmt.Errorf("a registered Go function ended its process (%s); if it needs files or the network, "+
				"turn the sandbox off with cli.NoSandbox or host.SetSandbox", status)
		}
		fallthrough
	default:
		err = fmt.Errorf("%w (%s)", ErrLost, status)
	}
	return reply, err
}

func (p *player) Close() {
	close(p.release)
	<-p.released
	link := p.process.link
	if p.broken || p.asked || link.send(link.requestFrame(seat.Request{Phase: endPhase})) != nil {
		p.process.stop()
		return
	}
	p.process.keepIdle()
}
