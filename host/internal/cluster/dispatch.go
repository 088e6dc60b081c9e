package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/fixture"
)

// width is how many games are on the queue at once: enough for 250 machines of 8 cores.
const width = 2048

// A ticket is a game on the queue. Whoever takes it from Coordinator.tickets settles it, so a game counts once however
// often it is played.
type ticket struct {
	spec    fixture.Spec
	uploads map[string][]byte // by worker; only Coordinator.receive uses it
	settled chan settlement
	done    chan struct{} // closed once the game has been kept, or given up
}

// A settlement is a worker's record of a game, or else the word to play it here.
type settlement struct {
	record *fixture.Record
	// failure, if set, says how workers have failed at the game.
	failure string
}

// Width implements fixture.Runner.
func (c *Coordinator) Width() int { return width }

// Play implements fixture.Runner. A game that no worker could play is played here.
func (c *Coordinator) Play(ctx context.Context, job fixture.Job, keep func(fixture.Record) error) error {
	message, err := json.Marshal(job)
	if err != nil {
		return err
	}
	id, t := job.Spec.ID(), &ticket{job.Spec, map[string][]byte{}, make(chan settlement, 1), make(chan struct{})}
	defer close(t.done)
	if !travels(job, message) || !c.issue(id, t, job.Texts) {
		return c.playHere(ctx, job, keep)
	}
	defer c.take(id)
	if err := c.enqueue(ctx, message); err != nil {
		return err
	}
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-c.alive.Done():
		return context.Cause(c.alive)
	case s := <-t.settled:
		if s.record != nil {
			return keep(*s.record)
		}
		if s.failure != "" {
			c.options.logf("game %s is played here, since %s", id, s.failure)
			job.Isolation = host.ProcessIsolation
		}
		return c.playHere(ctx, job, keep)
	}
}

// travels reports whether a worker can play a job from its message. If JSON changed the job's id, as it does with text that
// is not UTF-8, the result would be taken for that of another game.
func travels(job fixture.Job, message []byte) bool {
	var read fixture.Job
	return !job.Spec.HasProgram() && len(message) <= largestJob && json.Unmarshal(message, &read) == nil && read.Spec.ID() == job.Spec.ID()
}

func (c *Coordinator) playHere(ctx context.Context, job fixture.Job, keep func(fixture.Record) error) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case c.slots <- struct{}{}:
		defer func() { <-c.slots }()
		return fixture.Local(1).Play(ctx, job, func(record fixture.Record) error {
			c.roster.count("")
			return keep(record)
		})
	}
}

// issue offers a job's texts to workers. It fails for a game that already has a ticket.
func (c *Coordinator) issue(id string, t *ticket, texts fixture.Texts) bool {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.tickets[id] != nil {
		return false
	}
	c.tickets[id] = t
	for _, hash := range t.spec.Hashes() {
		c.texts[hash] = texts[hash]
	}
	return true
}

func (c *Coordinator) ticket(id string) *ticket {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.tickets[id]
}

func (c *Coordinator) take(id string) *ticket {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	t := c.tickets[id]
	delete(c.tickets, id)
	return t
}

// settle returns nil if the game has been settled already.
func (c *Coordinator) settle(id string, s settlement) *ticket {
	t := c.take(id)
	if t != nil {
		t.settled <- s
	}
	return t
}

// enqueue keeps trying while the connection is being restored.
func (c *Coordinator) enqueue(ctx context.Context, message []byte) error {
	c.queueing.Lock()
	defer c.queueing.Unlock()
	for {
		reconnects := c.conn.Stats().Reconnects
		err := errors.Join(ctx.Err(), context.Cause(c.alive))
		if err != nil {
			return err
		}
		if _, err = c.js.Publish(ctx, gameSubject, message); err == nil {
			return nil
		}
		if c.conn.IsConnected() && c.conn.Stats().Reconnects == reconnects {
			return fmt.Errorf("cannot put a game on the queue: %w", err)
		}
		rest(ctx)
	}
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
		if json.Unmarshal(message.Data(), &job) != nil {
			continue
		}
		var s settlement
		if deliveries(message) > 1 {
			s.failure = "a worker could not finish it"
		}
		// Waiting leaves the other games to the workers.
		if t := c.settle(job.Spec.ID(), s); t != nil {
			select {
			case <-t.done:
			case <-c.alive.Done():
			}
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
