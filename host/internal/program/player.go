// Package program seats an outside program: any executable that speaks a ruleset's [engine.Protocol] on its standard
// input and output. It runs on the real clock, and outside the sandbox.
package program

import (
	"context"
	"fmt"
	"path/filepath"
	"time"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host/internal/seat"
	"github.com/pachost/pachost/scripting"
)

const (
	// patientMoves is for how many moves an overdue line is waited for. With no wait, a quick opponent would play out the
	// whole game while a program was a moment late; with no end to it, one that hung would hold up every turn.
	patientMoves = 10
	// exitLife is how long a program whose output has ended gets to exit, so that its status can be told.
	exitLife = 500 * time.Millisecond
)

// A Spec is all that a program's seat is given besides its observations.
type Spec struct {
	Name     string // for messages
	Folder   string
	Commands string // the text of its CommandFile
	Protocol *engine.Protocol
}

type player struct {
	Spec
	ctx    context.Context
	folder string // absolute
	log    seat.Log
	buffer []byte

	process *process // nil until it has started
	in      *inbox
	out     *outbox
	closed  chan struct{}

	startUp  time.Duration // added to the next move's time
	overdue  int           // moves for which it has owed a line
	finished bool          // its input has been closed
	leaveBy  time.Time     // it is killed no sooner
}

// New makes a player that builds and starts the program when it is asked to load, and gives up once ctx is done.
func New(ctx context.Context, spec Spec) (seat.Player, error) {
	folder, err := filepath.Abs(spec.Folder)
	return &player{Spec: spec, ctx: ctx, folder: folder, closed: make(chan struct{})}, err
}

func (p *player) Ask(request seat.Request) (reply seat.Reply, err error) {
	switch request.Phase {
	case seat.Load:
		if err := p.start(); err != nil {
			reply.Fault = &scripting.Fault{Kind: scripting.LoadFault, Message: p.Name + "/" + err.Error()}
		}
	case seat.Setup:
		p.startUp = request.Time
		if p.Protocol.Greeting != nil {
			p.out.send(p.Protocol.Greeting(nil, request.Observation)) // the first thing sent always fits
		}
	case seat.Move:
		reply = p.move(request)
	case seat.Final:
		p.out.finish(p.Protocol.Farewell)
		p.finished, p.leaveBy = true, time.Now().Add(p.Protocol.Linger)
	}
	reply.Log = p.log.Take()
	return reply, p.ctx.Err()
}

func (p *player) start() (err error) {
	lines := commandLines(p.Commands)
	if len(lines) == 0 {
		return fmt.Errorf("%s: there is no command; write the one that starts the bot, such as: python3 bot.py", CommandFile)
	}
	last := lines[len(lines)-1]
	if err := p.buildOnce(lines[:len(lines)-1]); err != nil {
		return err
	}
	p.log.Restart(seat.LogBytes)
	if p.process, err = startProcess(p.folder, last.text, &p.log); err != nil {
		return fmt.Errorf("%s:%d: %w", CommandFile, last.number, err)
	}
	p.in, p.out = newInbox(p.process.output, p.closed), newOutbox(p.process.input)
	return nil
}

func (p *player) move(request seat.Request) seat.Reply {
	if p.overdue > 0 {
		if reply, idle := p.catchUp(request.Time); idle {
			return reply
		}
	}
	allowance := request.Time + p.startUp
	p.startUp = 0
	p.buffer = p.Protocol.Prompt(p.buffer[:0], request.Observation)
	for deadline := time.Now().Add(allowance); ; {
		if !p.out.send(p.buffer) {
			return p.crash("stopped reading its input")
		}
		line, got := p.receive(time.Until(deadline))
		if got == ended {
			return p.autopsy()
		}
		isQuery := false
		if got == aLine && p.Protocol.Query != nil {
			p.buffer, isQuery = p.Protocol.Query(p.buffer[:0], line, request.Observation)
		}
		if got == aLine && !isQuery {
			return seat.Reply{Action: p.Protocol.Action(line)}
		}
		if got == nothing || time.Now().After(deadline) {
			p.overdue = 1
			return p.late(fmt.Sprintf("no answer came within %v; does the program end it with a line break, and flush it?", allowance))
		}
	}
}

// catchUp throws the overdue line away. Unless that was already there, this move is lost too.
func (p *player) catchUp(allowance time.Duration) (reply seat.Reply, idle bool) {
	_, got := p.receive(0)
	idle = got != aLine
	if got == nothing && p.overdue <= patientMoves {
		_, got = p.receive(allowance)
	}
	switch got {
	case ended:
		return p.autopsy(), true
	case aLine:
		p.overdue = 0
	case nothing:
		p.overdue++
	}
	return p.late("it still owed an earlier answer"), idle
}

type arrival int

const (
	nothing arrival = iota
	aLine
	ended
)

// receive prefers a line that is there to a clock that has run out, since it may be the host that was slow.
func (p *player) receive(wait time.Duration) (string, arrival) {
	var line string
	var open bool
	select {
	case line, open = <-p.in.lines:
	case <-p.ctx.Done():
		return "", nothing
	case <-time.After(wait):
		select {
		case line, open = <-p.in.lines:
		default:
			return "", nothing
		}
	}
	if !open {
		return "", ended
	}
	return line, aLine
}

func (p *player) late(problem string) (reply seat.Reply) {
	reply.Fault, reply.Late = &scripting.Fault{Kind: scripting.ClockFault, Message: p.Name + ": " + problem}, true
	return reply
}

func (p *player) crash(what string) (reply seat.Reply) {
	_ = p.process.stop() // what says more
	reply.Fault = &scripting.Fault{Kind: scripting.ErrorFault, Message: p.Name + ": the program " + what + p.process.lastWords()}
	return reply
}

// autopsy finds out why no more lines will come.
func (p *player) autopsy() seat.Reply {
	if p.in.tooLong {
		return p.crash(fmt.Sprintf("wrote a line above the limit of %d MiB", lineBytes>>20))
	}
	if !p.endsWithin(exitLife) {
		return p.crash("closed its output")
	}
	if failure := p.process.stop(); failure != nil {
		return p.crash(fmt.Sprintf("ended before the game did (%v)", failure))
	}
	return p.crash("ended before the game did")
}

func (p *player) endsWithin(wait time.Duration) bool {
	select {
	case <-p.process.group.Done():
		return true
	case <-p.ctx.Done():
	case <-time.After(wait):
	}
	return false
}

// Close counts the time to linger from the farewell, so that all the programs of a game spend it together.
func (p *player) Close() {
	if p.process == nil {
		return
	}
	if p.finished {
		p.endsWithin(time.Until(p.leaveBy))
	} else {
		p.out.finish("")
	}
	close(p.closed)
	_ = p.process.stop() // how a program ends after its game does not matter
}

// TakeLog implements [seat.LateLogger].
func (p *player) TakeLog() string { return p.log.Take() }
