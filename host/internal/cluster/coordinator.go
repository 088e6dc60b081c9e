package cluster

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// A Coordinator is a fixture.Runner whose games are played by workers. Start one for each run; workers outlast it.
type Coordinator struct {
	options Options
	version string
	server  *embedded // nil with a server of somebody else's
	conn    *nats.Conn
	js      jetstream.JetStream
	games   jetstream.Stream // set once the queues are ours
	files   jetstream.ObjectStore

	// alive ends when the coordinator is closed or loses its queues, and its cause says which.
	alive      context.Context
	end        context.CancelCauseFunc
	background sync.WaitGroup
	slots      chan struct{} // one for each game being played here

	mutex   sync.Mutex
	tickets map[string]*ticket // by game

	sharing sync.Mutex
	shared  map[string]bool // the hashes in files
}

// Start starts a server or connects to one, and opens the queues.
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
		tickets: map[string]*ticket{}, shared: map[string]bool{},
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
	c.js, err = jetstream.New(c.conn, jetstream.WithDefaultTimeout(3*silence))
	return err
}

func (c *Coordinator) open(ctx context.Context) error {
	if _, err := c.conn.Request(helloSubject, []byte("{}"), pullWait); err == nil {
		return fmt.Errorf("another tournament is using the NATS server at %s; wait for it to end", c.URL())
	}
	games, results, err := c.makeQueues(ctx)
	if err != nil {
		return fmt.Errorf("cannot make the queues at %s, which needs JetStream turned on: %w", c.URL(), err)
	}
	if _, err := results.Consume(c.receive, jetstream.PullMaxMessages(32)); err != nil {
		return err
	}
	consumer := games.CachedInfo().Name
	if _, err := c.conn.Subscribe(helloSubject, c.greeter(consumer)); err != nil {
		return err
	}
	if !c.options.WorkersOnly {
		for range cap(c.slots) {
			c.background.Go(func() { c.takeGames(games) })
		}
	}
	c.background.Go(func() { c.watchQueue(consumer) })
	return c.conn.Flush()
}

func (c *Coordinator) makeQueues(ctx context.Context) (games, results jetstream.Consumer, err error) {
	c.removeQueues(ctx)
	storage := jetstream.FileStorage // so that a server of somebody else's may be restarted
	if c.server != nil {
		storage = jetstream.MemoryStorage
	}
	queue := func(name, subject string, ackWait time.Duration) (jetstream.Stream, jetstream.Consumer, error) {
		stream, err := c.js.CreateStream(ctx, jetstream.StreamConfig{
			Name: name, Subjects: []string{subject}, Retention: jetstream.WorkQueuePolicy, Storage: storage,
		})
		if err != nil {
			return nil, nil, err
		}
		consumer, err := stream.CreateConsumer(ctx, jetstream.ConsumerConfig{
			Durable: rand.Text(), AckPolicy: jetstream.AckExplicitPolicy, AckWait: ackWait,
			MaxAckPending: width, MaxWaiting: 4 * width,
		})
		return stream, consumer, err
	}
	if c.games, games, err = queue(gameStream, gameSubject, cmp.Or(c.options.silence, silence)); err != nil {
		return nil, nil, err
	}
	if c.files, err = c.js.CreateObjectStore(ctx, jetstream.ObjectStoreConfig{Bucket: bucket, Storage: storage}); err != nil {
		return nil, nil, err
	}
	_, results, err = queue(resultStream, resultSubject, time.Minute)
	return games, results, err
}

// removeQueues ignores errors: there may be nothing to remove, and a queue that stays is refused when it is next made.
func (c *Coordinator) removeQueues(ctx context.Context) {
	_ = c.js.DeleteStream(ctx, gameStream)
	_ = c.js.DeleteStream(ctx, resultStream)
	_ = c.js.DeleteObjectStore(ctx, bucket)
}

func (c *Coordinator) greeter(consumer string) nats.MsgHandler {
	met := map[string]bool{"": true}
	return func(message *nats.Msg) {
		var worker hello
		_ = json.Unmarshal(message.Data, &worker) // what cannot be read has no version, and is refused
		answer, news := welcome{Version: c.version}, "was refused, since it has version "+worker.Version
		if worker.Version == c.version {
			answer.Consumer, news = consumer, "has joined"
		}
		if !met[worker.Worker] {
			met[worker.Worker] = true
			c.options.logf("worker %s %s", worker.Worker, news)
		}
		data, _ := json.Marshal(answer)
		_ = message.Respond(data) // the worker asks again
	}
}

// watchQueue ends the run if its queue is taken away, which would otherwise leave it waiting for ever.
func (c *Coordinator) watchQueue(consumer string) {
	for {
		select {
		case <-c.alive.Done():
			return
		case <-time.After(cmp.Or(c.options.silence, silence)):
		}
		// Another tournament may have made a queue of the same name, but not with our consumer.
		if _, err := c.js.Consumer(c.alive, gameStream, consumer); errors.Is(err, jetstream.ErrStreamNotFound) ||
			errors.Is(err, jetstream.ErrConsumerNotFound) {
			c.end(errQueueLost)
		}
	}
}

var errQueueLost = errors.New("the queue has been removed from the NATS server")

// Close removes the queues, and stops the server if it is the coordinator's own.
func (c *Coordinator) Close() {
	c.end(errors.New("the coordinator has been closed"))
	c.background.Wait()
	if c.games != nil && c.server == nil && !errors.Is(context.Cause(c.alive), errQueueLost) {
		ctx, cancel := context.WithTimeout(context.Background(), pullWait)
		defer cancel()
		c.removeQueues(ctx)
	}
	if c.conn != nil {
		c.conn.Close()
	}
	if c.server != nil {
		c.server.stop()
	}
}
