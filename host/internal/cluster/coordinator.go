package cluster

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/pachost/pachost/host/internal/fixture"
)

// A Coordinator is a fixture.Runner whose games are played by workers. Start one for each run; workers outlast it.
type Coordinator struct {
	options Options
	version string
	server  *embedded // nil with a server of somebody else's
	conn    *nats.Conn
	js      jetstream.JetStream
	games   jetstream.Stream // set once the queue is ours
	roster  *roster

	// alive ends when the coordinator is closed or loses its queue, and its cause says which.
	alive      context.Context
	end        context.CancelCauseFunc
	background sync.WaitGroup
	slots      chan struct{} // one for each game being played here

	mutex   sync.Mutex
	tickets map[string]*ticket // by game
	texts   fixture.Texts      // of the games that have been queued

	queueing sync.Mutex // lets one game at a time wait for the server
}

// Start starts a server or connects to one, and opens the queue.
func Start(ctx context.Context, options Options) (*Coordinator, error) {
	switch {
	case (options.Listen == "") == (options.URL == ""):
		return nil, refuse("listen", "either listen for workers or name a NATS server, not both")
	case options.Token == "":
		return nil, errNoToken
	case options.URL != "" && options.CertFile != "", options.Listen != "" && options.CAFile != "":
		return nil, refuse("tls_ca", "a certificate and key are for listening, and a CA file is for a NATS server named by URL")
	}
	c := &Coordinator{
		options: options, version: options.version(), slots: make(chan struct{}, max(options.Jobs, 1)),
		tickets: map[string]*ticket{}, texts: fixture.Texts{}, roster: newRoster(options),
	}
	c.alive, c.end = context.WithCancelCause(context.Background())
	err := c.connect()
	if err == nil {
		err = c.open(ctx)
	}
	if err != nil {
		c.Close()
		return nil, err
	}
	return c, nil
}

// URL is what to give to workers.
func (c *Coordinator) URL() string {
	if c.server != nil {
		return c.server.url
	}
	return c.options.URL
}

func (c *Coordinator) connect() (err error) {
	options := []nats.Option{nats.MaxReconnects(240), nats.ClosedHandler(func(*nats.Conn) {
		c.end(errors.New("the NATS server has gone"))
	})}
	if c.options.Listen != "" {
		if c.server, err = startServer(c.options); err != nil {
			return err
		}
		if c.server.exposed {
			c.options.logf("without TLS, the token and the bots cross the network in the clear")
		}
		options = append(options, nats.InProcessServer(c.server))
	}
	if c.conn, err = c.options.connect(options...); err != nil {
		return err
	}
	c.js, err = jetstream.New(c.conn, jetstream.WithDefaultTimeout(answerWait))
	return err
}

func (c *Coordinator) open(ctx context.Context) error {
	if _, err := c.conn.Request(helloSubject, []byte("{}"), briefWait); err == nil {
		return fmt.Errorf("another tournament is using the NATS server at %s; wait for it to end", c.URL())
	}
	games, err := c.makeQueue(ctx)
	if err != nil {
		return fmt.Errorf("cannot make the queue at %s, which needs JetStream turned on: %w", c.URL(), err)
	}
	consumer := games.CachedInfo().Name
	greet := func(worker hello) welcome {
		if c.roster.greet(worker, worker.Version == c.version); worker.Version != c.version {
			return welcome{Version: c.version}
		}
		return welcome{c.version, consumer}
	}
	// Hellos come last, since a worker that is welcomed goes on to the others.
	_, textErr := c.conn.Subscribe(textSubject, answering(c.sendText))
	_, resultErr := c.conn.Subscribe(resultSubject, answering(c.receive))
	_, helloErr := c.conn.Subscribe(helloSubject, answering(greet))
	if err := errors.Join(textErr, resultErr, helloErr); err != nil {
		return err
	}
	if !c.options.WorkersOnly {
		for range cap(c.slots) {
			c.background.Go(func() { c.takeGames(games) })
		}
	}
	c.background.Go(func() { c.watchQueue(consumer) })
	c.background.Go(func() { c.roster.watch(c.alive) })
	return c.conn.Flush()
}

func (c *Coordinator) makeQueue(ctx context.Context) (_ jetstream.Consumer, err error) {
	_ = c.js.DeleteStream(ctx, gameStream) // there may be none, and one that stays is refused below
	storage := jetstream.FileStorage       // so that a server of somebody else's may be restarted
	if c.server != nil {
		storage = jetstream.MemoryStorage
	}
	c.games, err = c.js.CreateStream(ctx, jetstream.StreamConfig{
		Name: gameStream, Subjects: []string{gameSubject}, Retention: jetstream.WorkQueuePolicy, Storage: storage,
	})
	if err != nil {
		return nil, err
	}
	return c.games.CreateConsumer(ctx, jetstream.ConsumerConfig{
		Durable: rand.Text(), AckPolicy: jetstream.AckExplicitPolicy, AckWait: c.options.allowedSilence(),
		MaxAckPending: width, MaxWaiting: 4 * width,
	})
}

// watchQueue ends the run if its queue is taken away, which would otherwise leave it waiting for ever.
func (c *Coordinator) watchQueue(consumer string) {
	for {
		select {
		case <-c.alive.Done():
			return
		case <-time.After(c.options.allowedSilence()):
		}
		// Another tournament may have made a queue of the same name, but not with our consumer.
		if _, err := c.js.Consumer(c.alive, gameStream, consumer); errors.Is(err, jetstream.ErrStreamNotFound) ||
			errors.Is(err, jetstream.ErrConsumerNotFound) {
			c.end(errQueueLost)
		}
	}
}

var errQueueLost = errors.New("the queue has been removed from the NATS server")

// Close removes the queue, and stops the server if it is the coordinator's own.
func (c *Coordinator) Close() {
	c.end(errors.New("the coordinator has been closed"))
	c.background.Wait()
	c.roster.close()
	if c.games != nil && c.server == nil && !errors.Is(context.Cause(c.alive), errQueueLost) {
		ctx, cancel := context.WithTimeout(context.Background(), briefWait)
		defer cancel()
		_ = c.js.DeleteStream(ctx, gameStream) // or else the next coordinator does
	}
	if c.conn != nil {
		c.conn.Close()
	}
	if c.server != nil {
		c.server.stop()
	}
}
