package cluster

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"sync"
	"sync/atomic"
	"time"

	lru "github.com/hashicorp/golang-lru/v2"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/singleflight"

	"github.com/pachost/pachost/host/internal/fixture"
)

const (
	keptTexts = 512
	// mostFailures is how many games in a row a worker may fail to play before it takes its machine to be at fault.
	mostFailures = 10
)

type worker struct {
	Options
	hello hello
	conn  *nats.Conn
	js    jetstream.JetStream
	queue atomic.Pointer[queue] // nil while there is no coordinator

	texts        *lru.Cache[string, string]
	fetching     singleflight.Group
	transferring sync.Mutex // held for each piece
	pieceSize    int

	played  atomic.Int64
	failing atomic.Int64 // games in a row
}

// Work plays games for whichever coordinator is at the options' URL, waiting for one whenever there is none, until ctx is
// done. It returns how many it played. It fails if the token or the version is refused, or this machine cannot play.
func Work(ctx context.Context, options Options) (played int, err error) {
	if options.Token == "" {
		return 0, errNoToken
	}
	w := newWorker(options)
	if err := w.dial(ctx); err != nil || w.conn == nil {
		return 0, err
	}
	defer w.conn.Close()
	group, groupCtx := errgroup.WithContext(ctx)
	group.Go(func() error { return w.stayInTouch(groupCtx) })
	for range w.hello.Jobs {
		group.Go(func() error { return w.takeGames(groupCtx) })
	}
	err = group.Wait()
	w.leave()
	return int(w.played.Load()), err
}

func newWorker(options Options) *worker {
	machine, _ := os.Hostname()
	texts, _ := lru.New[string, string](keptTexts) // fails only for a size below 1
	return &worker{Options: options, texts: texts, hello: hello{
		Worker:  fmt.Sprintf("%s/%d", cmp.Or(machine, "unnamed"), os.Getpid()),
		Version: options.version(), ID: rand.Text(), Jobs: max(options.Jobs, 1),
	}}
}

func (w *worker) takeGames(ctx context.Context) error {
	for ctx.Err() == nil {
		if q := w.queue.Load(); q == nil {
			time.Sleep(pause / 10)
		} else if message := pull(q.open, q); message != nil {
			if err := w.handle(ctx, message); err != nil {
				return err
			}
		}
	}
	return nil
}

// handle acknowledges a game only once the coordinator has its result. Whatever goes wrong before that, JetStream delivers
// the game again, so the errors of Ack and its kin need no handling.
func (w *worker) handle(ctx context.Context, message jetstream.Msg) error {
	var job fixture.Job
	if err := json.Unmarshal(message.Data(), &job); err != nil {
		return fmt.Errorf("the queue holds something that is no game: %w", err)
	}
	defer w.keepAlive(message)()
	id := job.Spec.ID()
	var packed []byte
	if deliveries(message) <= mostDeliveries {
		record, err := w.play(ctx, job)
		if err == nil {
			packed, err = packRecord(record)
		}
		if err != nil {
			_ = message.Nak()
			return w.fail(ctx, id, err)
		}
		w.failing.Store(0)
		w.played.Add(1)
	}
	if err := w.upload(ctx, id, packed); err != nil {
		if ctx.Err() == nil { // if the worker was stopped, the result may have arrived
			_ = message.Nak()
			w.logf("cannot send the result of game %s, so it is left to others: %v", id, err)
		}
		return nil
	}
	_ = message.Ack()
	return nil
}

// errUnfetched is no fault of this machine's.
var errUnfetched = errors.New("cannot fetch a bot or a maze")

func (w *worker) fail(ctx context.Context, id string, err error) error {
	if ctx.Err() != nil {
		return nil //nolint:nilerr // being stopped is no failure
	}
	if !errors.Is(err, errUnfetched) && w.failing.Add(1) >= mostFailures {
		return fmt.Errorf("this machine has failed to play %d games in a row: %w", mostFailures, err)
	}
	w.logf("handing back game %s: %v", id, err)
	rest(ctx)
	return nil
}

// keepAlive tells JetStream that a game is still being played, until the function that it returns is called.
func (w *worker) keepAlive(message jetstream.Msg) (stop func()) {
	stopped := make(chan struct{})
	go func() {
		for {
			select {
			case <-stopped:
				return
			case <-time.After(w.heartbeat()):
				_ = message.InProgress()
			}
		}
	}()
	return func() { close(stopped) }
}

func (w *worker) play(ctx context.Context, job fixture.Job) (fixture.Record, error) {
	if job.Spec.HasProgram() {
		return fixture.Record{}, errors.New("a worker runs no outside program")
	}
	job.Texts, job.Isolation = fixture.Texts{}, cmp.Or(w.Isolation, job.Isolation)
	for _, hash := range job.Spec.Hashes() {
		text, err := w.text(ctx, hash)
		if err != nil {
			return fixture.Record{}, fmt.Errorf("%w: %w", errUnfetched, err)
		}
		job.Texts[hash] = text
	}
	return job.Play(ctx)
}
