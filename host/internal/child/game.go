package child

import (
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/pachost/pachost/host/internal/seat"
)

// A child that plays a whole game sends events, which are opaque here. A frame holds one number, 1 on the last frame, and
// then any events, each after its length.
const (
	batchBytes = 32 << 10
	// heartbeat is the longest that a running child sends nothing.
	heartbeat = 10 * time.Second
	// nearLimit is the share of the backstop's times at which the child gives up, so that it never passes a script that a
	// child of its own would have stopped.
	nearLimit = 0.8
)

// PlayGame has one child play the game that a request describes, and passes on each event that it sends. It returns
// [ErrLost] if the child dies, which it also does when its scripts together near a limit.
func PlayGame(ctx context.Context, memoryBytes int64, request []byte, handle func(event []byte) error) error {
	p, err := takeProcess(func(l *link) error {
		// The ping finds a child that has just retired. Events are not read here, since this link would keep some.
		return cmp.Or(ping(l), l.send(append(l.requestFrame(seat.Request{Phase: gamePhase, Limit: memoryBytes}), request...)))
	})
	if err != nil {
		return err
	}
	stream := newLink(p.pipes[0], nil) // a read that may wait long goes through the scheduler
	stopWatching := context.AfterFunc(ctx, p.kill)
	reusable := false
	defer func() {
		if stopWatching() && reusable {
			p.keepIdle()
		} else {
			p.stop()
		}
	}()
	for last := [1]int64{}; last[0] == 0; {
		frozen := time.AfterFunc(frozenAfter, p.kill)
		events, err := stream.receive(last[:])
		if frozen.Stop(); err != nil {
			return fmt.Errorf("%w (%w)", ErrLost, err)
		}
		for len(events) > 0 {
			size, skip := binary.Uvarint(events)
			if skip <= 0 || size > uint64(len(events)-skip) {
				return fmt.Errorf("%w (%w)", ErrLost, errBadFrame)
			}
			if err := handle(events[skip : skip+int(size)]); err != nil {
				return err
			}
			events = events[skip+int(size):]
		}
	}
	reusable = true
	return nil
}

// A Game is the child's side of [PlayGame].
type Game struct {
	link  *link
	guard *guard

	mutex  sync.Mutex
	events []byte
	sent   time.Time
	over   bool
}

// firstUse leaves out what earlier games left behind, which would give a game more room than a new child gives one seat.
var firstUse = sync.OnceValue(func() uint64 { return readMemory().used })

func serveGame(l *link, memoryBytes int64, request []byte, play func(*Game, []byte) error) error {
	g := &Game{link: l, sent: time.Now()}
	g.guard = startGuard(firstUse(), memoryBytes, nearLimit, g.flushIfDue, func(*watched) { os.Exit(1) })
	defer g.guard.close()
	if err := play(g, request); err != nil {
		return err
	}
	g.mutex.Lock()
	defer g.mutex.Unlock()
	g.over = true
	g.flush(1)
	return nil
}

// Send passes an event to the host, within some milliseconds. It does not keep the event.
func (g *Game) Send(event []byte) {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	if g.events = append(binary.AppendUvarint(g.events, uint64(len(event))), event...); len(g.events) > batchBytes {
		g.flush(0)
	}
}

func (g *Game) flushIfDue() {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	if !g.over && (len(g.events) > 0 || time.Since(g.sent) > heartbeat) {
		g.flush(0)
	}
}

func (g *Game) flush(last int64) {
	if g.link.send(append(g.link.frame(last), g.events...)) != nil {
		os.Exit(1) // the host has gone
	}
	g.events, g.sent = g.events[:0], time.Now()
}

// Start starts a script under the game's guard.
func (g *Game) Start(spec seat.Spec) (seat.Player, error) {
	script, err := seat.NewScript(spec)
	if err != nil {
		return nil, err
	}
	return &guardedScript{watched{script: script, file: spec.File}, g.guard}, nil
}

type guardedScript struct {
	watched
	guard *guard
}

func (s *guardedScript) Ask(request seat.Request) (reply seat.Reply, err error) {
	s.guard.enter(&s.watched, request.Limit)
	reply, err = s.script.Ask(request)
	if s.guard.leave(&reply) {
		os.Exit(1)
	}
	return reply, err
}

func (s *guardedScript) Close() { s.script.Close() }
