package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/fixture"
)

// width is how many games are on the queue at once: enough for 250 machines of 8 cores.
const width = 2048

// A ticket is a game on the queue. Whoever takes it from Coordinator.tickets settles it, so a game counts once however
// often it is played.
type ticket struct {
	settled chan settlement
	done    chan struct{} // closed once the game has been kept, or given up
}

// A settlement is a worker's record of a game, or else the word to play it here.
type settlement struct {
	record *fixture.Record
	// suspect marks a game that workers have failed at.
	suspect bool
}

// Width implements fixture.Runner.
func (c *Coordinator) Width() int { return width }

// Play implements fixture.Runner. Outside programs are played here.
func (c *Coordinator) Play(ctx context.Context, job fixture.Job, keep func(fixture.Record) error) error {
	message, err := json.Marshal(job)
	if err != nil {
		return err
	}
	id, t := job.Spec.ID(), &ticket{make(chan settlement, 1), make(chan struct{})}
	defer close(t.done)
	if job.Spec.HasProgram() || len(message) > largestMessage || !c.issue(id, t) {
		return c.playHere(ctx, job, keep)
	}
	defer c.take(id)
	if err := c.enqueue(ctx, job, message); err != nil {
		return err
	}
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-c.alive.Done():
		return context.Cause(c.alive)
	case s := <-t.settled:
		if s.record != nil && fits(*s.record, job.Spec) {
			return keep(*s.record)
		}
		if s.suspect || s.record != nil {
			c.options.logf("workers could not finish game %s, so it is played here", id)
			job.Isolation = host.ProcessIsolation
		}
		return c.playHere(ctx, job, keep)
	}
}

// fits reports whether a record could be that of a game.
func fits(record fixture.Record, spec fixture.Spec) bool {
	result := record.Result
	return len(record.Replay) > 0 && result.Seed == spec.Seed && len(result.Printed) == len(spec.Seats) &&
		slices.EqualFunc(result.Seats, spec.Seats, func(a host.SeatResult, b fixture.Seat) bool { return a.Name == b.Team })
}

func (c *Coordinator) playHere(ctx context.Context, job fixture.Job, keep func(fixture.Record) error) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case c.slots <- struct{}{}:
		defer func() { <-c.slots }()
		return fixture.Local(1).Play(ctx, job, keep)
	}
}

// issue fails for a game that already has a ticket.
func (c *Coordinator) issue(id string, t *ticket) bool {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.tickets[id] != nil {
		return false
	}
	c.tickets[id] = t
	return true
}

func (c *Coordinator) take(id string) *ticket {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	t := c.tickets[id]
	delete(c.tickets, id)
	return t
}

// settle waits until the game has been kept, so that nothing more is fetched than can be dealt with.
func (c *Coordinator) settle(id string, s settlement) {
	if t := c.take(id); t != nil {
		t.settled <- s
		select {
		case <-t.done:
		case <-c.alive.Done():
		}
	}
}

// enqueue keeps trying while the connection is being mended.
func (c *Coordinator) enqueue(ctx context.Context, job fixture.Job, message []byte) error {
	c.sharing.Lock()
	defer c.sharing.Unlock()
	for {
		reconnects := c.conn.Stats().Reconnects
		err := errors.Join(ctx.Err(), context.Cause(c.alive))
		if err != nil {
			return err
		}
		if err = c.share(ctx, job); err == nil {
			_, err = c.js.Publish(ctx, gameSubject, message)
		}
		if err == nil {
			return nil
		}
		if c.conn.IsConnected() && c.conn.Stats().Reconnects == reconnects {
			return fmt.Errorf("cannot put a game on the queue: %w", err)
		}
		rest(ctx)
	}
}

func (c *Coordinator) share(ctx context.Context, job fixture.Job) error {
	for _, hash := range job.Spec.Hashes() {
		if c.shared[hash] {
			continue
		}
		if _, err := c.files.PutString(ctx, hash, job.Texts[hash]); err != nil {
			return err
		}
		c.shared[hash] = true
	}
	return nil
}

// receive takes one message from the queue of results.
func (c *Coordinator) receive(message jetstream.Msg) {
	defer func() { _ = message.Ack() }() // if that is lost, the result comes again and finds no ticket
	var o outcome
	if json.Unmarshal(message.Data(), &o) != nil || o.Version != c.version {
		return
	}
	if name := o.Object; name != "" {
		if data, err := c.files.GetBytes(c.alive, name); err != nil || json.Unmarshal(data, &o) != nil {
			o.Record = nil
		}
		_ = c.files.Delete(c.alive, name) // at worst it stays until Close
	}
	c.settle(o.ID, settlement{record: o.Record, suspect: true})
}

// takeGames makes this machine one of the workers.
func (c *Coordinator) takeGames(consumer jetstream.Consumer) {
	for c.alive.Err() == nil {
		message := pull(c.alive, consumer)
		if message == nil {
			continue
		}
		_ = message.Ack() // the queue does not outlive this process, so there is nobody to redeliver to
		var job fixture.Job
		if json.Unmarshal(message.Data(), &job) == nil {
			c.settle(job.Spec.ID(), settlement{suspect: deliveries(message) > 1})
		}
	}
}

func deliveries(message jetstream.Msg) uint64 {
	metadata, err := message.Metadata()
	if err != nil {
		return 0
	}
	return metadata.NumDelivered
}
