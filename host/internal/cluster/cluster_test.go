package cluster

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"os"
	"reflect"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/nats.go/jetstream"
	"golang.org/x/sync/errgroup"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/fixture"
	"github.com/pachost/pachost/scripting"
)

const token = "a token for tests"

func TestMain(m *testing.M) {
	if err := host.RegisterFunc(scripting.Func{Name: "think", Body: think}); err != nil {
		panic(err)
	}
	host.ServeChild()
	os.Exit(m.Run())
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func start(t *testing.T, options Options) *Coordinator {
	t.Helper()
	if options.URL == "" && options.Listen == "" {
		options.Listen = "0"
	}
	options.Token = token
	c, err := Start(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(c.Close)
	return c
}

// work starts a worker. The function that it returns stops it, and tells how many games it played.
func work(t *testing.T, options Options) func() int {
	ctx, cancel := context.WithCancel(t.Context())
	played := make(chan int)
	options.Token = token
	go func() {
		count, err := Work(ctx, options)
		if err != nil {
			t.Error(err)
		}
		played <- count
	}()
	stop := sync.OnceValue(func() int {
		cancel()
		return <-played
	})
	t.Cleanup(func() { stop() })
	return stop
}

// games makes short games of capture, each with its own seed, in which one script plays itself.
func games(count int, source string) (jobs []fixture.Job) {
	match := must(host.Match{Layout: "tiny", Rules: map[string]any{"moves": 80}}.Resolve())
	texts := fixture.Texts{}
	for seed := range int64(count) {
		spec := fixture.Spec{
			Ruleset: match.Ruleset, RulesetVersion: must(host.FindRuleset(match.Ruleset)).Version, PricesVersion: scripting.PricesVersion,
			Layout: match.Layout, Maze: texts.Add(match.LayoutText), Seed: seed, Rules: match.Rules, Limits: match.Limits,
		}
		for _, team := range []string{"A", "B"} {
			spec.Seats = append(spec.Seats, fixture.Seat{Team: team, File: "myTeam.lua", Source: texts.Add(source)})
		}
		jobs = append(jobs, fixture.Job{Spec: spec, Texts: texts})
	}
	return jobs
}

const wanderer = `function chooseAction(me, state)
	local actions = state:getLegalActions(me.index)
	return actions[math.random(#actions)]
end`

// talker fills its log with what does not compress well.
const talker = `function chooseAction() return "Stop" end
function registerInitialState() for i = 1, 9000 do print(math.random(1e9), math.random(1e9), math.random(1e9)) end end`

func playAll(t *testing.T, runner fixture.Runner, jobs []fixture.Job) ([]fixture.Record, error) {
	records := make([]fixture.Record, len(jobs))
	var group errgroup.Group
	for i, job := range jobs {
		group.Go(func() error {
			return runner.Play(t.Context(), job, func(record fixture.Record) error {
				if records[i].Replay != nil {
					return errors.New("a game was kept twice")
				}
				records[i] = record
				return nil
			})
		})
	}
	return records, group.Wait()
}

func sameAsLocal(t *testing.T, runner fixture.Runner, jobs []fixture.Job) {
	t.Helper()
	got, err := playAll(t, runner, jobs)
	if want := must(playAll(t, fixture.Local(1), jobs)); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("the games differ from those played here; error %v", err)
	}
}

// fakeWorker takes games as a worker does, and does with them what a test says.
func fakeWorker(t *testing.T, c *Coordinator, act func(*worker, jetstream.Msg, fixture.Job)) {
	w := newWorker(Options{URL: c.URL(), Token: token})
	if err := w.dial(t.Context()); err != nil {
		t.Fatal(err)
	}
	if err := w.greet(t.Context()); err != nil {
		t.Fatal(err)
	}
	consumer := w.queue.Load()
	var running sync.WaitGroup
	t.Cleanup(func() {
		running.Wait()
		w.conn.Close()
	})
	running.Go(func() {
		for t.Context().Err() == nil {
			var job fixture.Job
			if message := pull(t.Context(), consumer); message != nil && json.Unmarshal(message.Data(), &job) == nil {
				act(w, message, job)
			}
		}
	})
}

func TestWorkersPlayEveryGameOnce(t *testing.T) {
	t.Parallel()
	c := start(t, Options{WorkersOnly: true})
	if !strings.HasPrefix(c.URL(), "nats://127.0.0.1:") {
		t.Errorf("the default is %s, not loopback", c.URL())
	}
	first, second := work(t, Options{URL: c.URL(), Jobs: 2}), work(t, Options{URL: c.URL()})
	sameAsLocal(t, c, games(12, wanderer))
	if played := first() + second(); played != 12 {
		t.Errorf("the workers played %d games of 12", played)
	}
}

func TestCoordinatorNeedsNoWorker(t *testing.T) {
	t.Parallel()
	sameAsLocal(t, start(t, Options{Jobs: 2}), games(6, wanderer))
}

func TestBotsAndResultsLargerThanAMessage(t *testing.T) {
	t.Parallel()
	source := talker + " --"
	source += strings.Repeat(rand.Text(), 1<<16)[:1<<20-len(source)]
	c := start(t, Options{WorkersOnly: true})
	stop := work(t, Options{URL: c.URL()})
	record := must(playAll(t, c, games(1, source)))[0]
	if size := len(record.Replay); size < 2*largestPiece || stop() != 1 {
		t.Errorf("the replay has %d bytes: %+v", size, record.Result)
	}
}

func TestResultDeliveredTwiceCountsOnce(t *testing.T) {
	t.Parallel()
	c := start(t, Options{WorkersOnly: true})
	fakeWorker(t, c, func(w *worker, message jetstream.Msg, job fixture.Job) {
		record := must(w.play(t.Context(), job))
		forged := record
		forged.Result.Winner = nil
		// Uploading fails once the run has what it needs and the test ends.
		_ = w.upload(t.Context(), job.Spec.ID(), must(packRecord(record)))
		_ = w.upload(t.Context(), job.Spec.ID(), must(packRecord(forged)))
		_ = message.Ack()
	})
	sameAsLocal(t, c, games(6, wanderer))
}

func TestGameThatWorkersCannotFinishIsPlayedHere(t *testing.T) {
	t.Parallel()
	sending := func(data func(*worker, fixture.Job) []byte) func(*worker, jetstream.Msg, fixture.Job) {
		return func(w *worker, message jetstream.Msg, job fixture.Job) {
			_ = w.upload(t.Context(), job.Spec.ID(), data(w, job))
			_ = message.Ack()
		}
	}
	for reason, act := range map[string]func(*worker, jetstream.Msg, fixture.Job){
		"3 workers have had the game": func(w *worker, message jetstream.Msg, _ fixture.Job) {
			if deliveries(message) > mostDeliveries {
				_ = w.handle(t.Context(), message)
			}
		},
		"that of another game": sending(func(*worker, fixture.Job) []byte { return must(packRecord(fixture.Record{})) }),
		"cannot be read":       sending(func(*worker, fixture.Job) []byte { return make([]byte, 2*smallestPiece) }),
		"another version": sending(func(w *worker, job fixture.Job) []byte {
			w.hello.Version = "another"
			return must(packRecord(must(w.play(t.Context(), job))))
		}),
	} {
		t.Run(reason, func(t *testing.T) {
			t.Parallel()
			log := &logLines{}
			c := start(t, Options{WorkersOnly: true, silence: 100 * time.Millisecond, Log: log.add})
			fakeWorker(t, c, act)
			sameAsLocal(t, c, games(2, wanderer))
			log.await(t, "is played here, since .*"+reason)
		})
	}
}

func TestGameWhoseIDWouldChangeInJSONIsPlayedHere(t *testing.T) {
	t.Parallel()
	c, jobs := start(t, Options{WorkersOnly: true}), games(1, wanderer)
	jobs[0].Spec.Seats[0].File = "caf\xe9.lua"
	work(t, Options{URL: c.URL()})
	sameAsLocal(t, c, jobs)
}

func TestWorkerIsRefused(t *testing.T) {
	t.Parallel()
	c := start(t, Options{Build: "v1"})
	for want, options := range map[string]Options{
		"token is required":                 {URL: c.URL(), Build: "v1"},
		"refuses the token":                 {URL: c.URL(), Build: "v1", Token: token + "?"},
		"must not hold a token":             {URL: strings.Replace(c.URL(), "//", "//"+token+"@", 1), Token: token},
		"coordinator, which has version v1": {URL: c.URL(), Build: "v2", Token: token},
	} {
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		_, err := Work(ctx, options)
		cancel()
		if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), token) {
			t.Errorf("got %v, want %q and no token", err, want)
		}
	}
}

func TestRunEndsWhenItsQueueIsRemoved(t *testing.T) {
	t.Parallel()
	c := start(t, Options{WorkersOnly: true, silence: 100 * time.Millisecond})
	fakeWorker(t, c, func(w *worker, _ jetstream.Msg, _ fixture.Job) { _ = w.js.DeleteStream(t.Context(), gameStream) })
	if _, err := playAll(t, c, games(1, wanderer)); !errors.Is(err, errQueueLost) {
		t.Errorf("the run ends with %v", err)
	}
}
