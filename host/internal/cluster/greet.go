package cluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// A queue is one coordinator's games.
type queue struct {
	jetstream.Consumer
	open  context.Context // until that coordinator has gone
	close context.CancelFunc
}

// dial waits for the server to be there. From then on the connection restores itself.
func (w *worker) dial(ctx context.Context) (err error) {
	for first := true; ctx.Err() == nil; first = false {
		if w.conn, err = w.connect(nats.MaxReconnects(-1)); err == nil {
			w.js, err = jetstream.New(w.conn, jetstream.WithDefaultTimeout(answerWait))
		}
		if !errors.Is(err, errUnreachable) {
			return err
		}
		if first {
			w.logf("%v; waiting for one", err)
		}
		rest(ctx)
	}
	return nil
}

// stayInTouch greets the coordinator at each heartbeat, however long the games take, and finds the next when it has gone.
func (w *worker) stayInTouch(ctx context.Context) error {
	for ctx.Err() == nil {
		if err := w.greet(ctx); err != nil {
			return err
		}
		wait := w.heartbeat()
		if w.queue.Load() == nil {
			wait = pause
		}
		select {
		case <-ctx.Done():
		case <-time.After(wait):
		}
	}
	return nil
}

// greet sets the worker's queue by the coordinator's answer. To get none is no error.
func (w *worker) greet(ctx context.Context) error {
	if w.conn.IsClosed() {
		return w.explain(cmp.Or(w.conn.LastError(), nats.ErrConnectionClosed))
	}
	var answer welcome
	if w.ask(ctx, helloSubject, w.hello, &answer) == nil && answer.Consumer == "" {
		return fmt.Errorf("refused by the coordinator, which has version %s; this worker has %s. Use the same pachost on both",
			answer.Version, w.hello.Version)
	}
	last := w.queue.Load()
	if ctx.Err() != nil || last != nil && last.CachedInfo().Name == answer.Consumer {
		return nil //nolint:nilerr // being stopped is no failure
	}
	if w.queue.Store(nil); last != nil {
		last.close()
		w.logf("the coordinator has gone; waiting for the next")
	}
	if answer.Consumer == "" {
		return nil
	}
	if consumer, err := w.js.Consumer(ctx, gameStream, answer.Consumer); err == nil {
		next := &queue{Consumer: consumer}
		next.open, next.close = context.WithCancel(ctx)
		w.queue.Store(next)
		w.logf("joined the tournament at %s as %s", w.URL, w.hello.Worker)
	}
	return nil
}

// leave tells the coordinator, which would otherwise learn it from the silence.
func (w *worker) leave() {
	ctx, cancel := context.WithTimeout(context.Background(), briefWait)
	defer cancel()
	goodbye := w.hello
	goodbye.Leaving = true
	_ = w.ask(ctx, helloSubject, goodbye, &welcome{})
}
