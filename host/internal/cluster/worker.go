package cluster

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"sync/atomic"
	"time"

	lru "github.com/hashicorp/golang-lru/v2"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"golang.org/x/sync/errgroup"

	"github.com/pachost/pachost/host/internal/fixture"
)

const (
	keptTexts = 512
	// mostFailures is how many games in a row a worker may fail to play before it takes its machine to be at fault.
	mostFailures = 10
	// reportTries covers a coordinator's restart.
	reportTries = 20
)

type worker struct {
	Options
	name    string
	conn    *nats.Conn
	js      jetstream.JetStream
	texts   *lru.Cache[string, string]
	joined  atomic.Bool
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
	for range max(w.Jobs, 1) {
		group.Go(func() error { return w.takeGames(groupCtx) })
	}
	err = group.Wait()
	return int(w.played.Load()), err
}

func newWorker(options Options) *worker {
	machine, _ := os.Hostname()
	texts, _ := lru.New[string, string](keptTexts) // fails only for a size below 1
	return &worker{Options: options, name: fmt.Sprintf("%s/%d", cmp.Or(machine, "unnamed"), os.Getpid()), texts: texts}
}

// dial waits for the server to be there. From then on the connection mends itself.
func (w *worker) dial(ctx context.Context) (err error) {
	for first := true; ctx.Err() == nil; first = false {
		if w.conn, err = w.connect(nats.MaxReconnects(-1)); err == nil {
			w.js, err = jetstream.New(w.conn)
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

func (w *worker) takeGames(ctx context.Context) (err error) {
	var consumer jetstream.Consumer
	for ctx.Err() == nil {
		if consumer == nil {
			if consumer, err = w.join(ctx); err != nil {
				return err
			}
			continue
		}
		if message := pull(ctx, consumer); message == nil {
			consumer = nil // the coordinator may be another by now
		} else if err := w.handle(ctx, message); err != nil {
			return err
		}
	}
	return nil
}

// join asks the coordinator for its queue. If there is none to ask, it waits a little and returns nil.
func (w *worker) join(ctx context.Context) (jetstream.Consumer, error) {
	if w.conn.IsClosed() {
		return nil, w.explain(cmp.Or(w.conn.LastError(), nats.ErrConnectionClosed))
	}
	asking, cancel := context.WithTimeout(ctx, pullWait)
	defer cancel()
	question, _ := json.Marshal(hello{w.name, w.version()})
	var answer welcome
	if reply, err := w.conn.RequestWithContext(asking, helloSubject, question); err == nil {
		if json.Unmarshal(reply.Data, &answer) != nil || answer.Consumer == "" {
			return nil, fmt.Errorf("refused by the coordinator, which has version %s; this worker has %s. "+
				"Use the same pachost on both", answer.Version, w.version())
		}
		if consumer, err := w.js.Consumer(asking, gameStream, answer.Consumer); err == nil {
			if !w.joined.Swap(true) {
				w.logf("joined the tournament at %s as %s", w.URL, w.name)
			}
			return consumer, nil
		}
	}
	if ctx.Err() == nil && w.joined.Swap(false) {
		w.logf("the coordinator has gone; waiting for the next")
	}
	rest(ctx)
	return nil, nil
}

// handle acknowledges a game only once its result is on the other queue. Whatever goes wrong before that, JetStream
// delivers the game again, so the errors of Ack and its kin need no handling.
func (w *worker) handle(ctx context.Context, message jetstream.Msg) error {
	var job fixture.Job
	if err := json.Unmarshal(message.Data(), &job); err != nil {
		return fmt.Errorf("the queue holds something that is no game: %w", err)
	}
	defer w.keepAlive(message)()
	result := outcome{ID: job.Spec.ID(), Version: w.version()}
	if deliveries(message) <= mostDeliveries {
		record, err := w.play(ctx, job)
		if err != nil {
			_ = message.Nak()
			return w.fail(ctx, result.ID, err)
		}
		w.failing.Store(0)
		w.played.Add(1)
		result.Record = &record
	}
	for range reportTries {
		if w.report(ctx, result) == nil {
			_ = message.Ack()
			break
		}
		rest(ctx)
	}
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
			case <-time.After(cmp.Or(w.silence, silence) / 5):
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
	job.Texts = fixture.Texts{}
	for _, hash := range job.Spec.Hashes() {
		text, kept := w.texts.Get(hash)
		if !kept {
			var err error
			if text, err = w.fetch(ctx, hash); err != nil {
				return fixture.Record{}, fmt.Errorf("%w: %w", errUnfetched, err)
			}
			w.texts.Add(hash, text)
		}
		job.Texts[hash] = text
	}
	return job.Play(ctx)
}

func (w *worker) fetch(ctx context.Context, hash string) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, silence)
	defer cancel()
	files, err := w.js.ObjectStore(ctx, bucket)
	if err != nil {
		return "", err
	}
	text, err := files.GetString(ctx, hash)
	if err == nil && (fixture.Texts{}).Add(text) != hash {
		err = errors.New("it does not match its hash")
	}
	return text, err
}

func (w *worker) report(ctx context.Context, result outcome) error {
	data, err := json.Marshal(result)
	if err != nil {
		return err
	}
	if len(data) > largestMessage {
		files, err := w.js.ObjectStore(ctx, bucket)
		if err != nil {
			return err
		}
		result.Record, result.Object = nil, "result-"+rand.Text()
		if _, err := files.PutBytes(ctx, result.Object, data); err != nil {
			return err
		}
		return w.report(ctx, result)
	}
	_, err = w.js.Publish(ctx, resultSubject, data)
	return err
}
