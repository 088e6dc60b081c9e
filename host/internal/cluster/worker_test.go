package cluster

import (
	"flag"
	"net"
	"reflect"
	"regexp"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/pachost/pachost/host/internal/fixture"
	"github.com/pachost/pachost/scripting"
)

var gameTime = flag.Duration("game-time", 0, "make the long game last this long, under the real time limits")

type logLines struct {
	mutex sync.Mutex
	text  string
}

func (l *logLines) add(line string) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.text += line + "\n"
}

func (l *logLines) String() string {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return l.text
}

func (l *logLines) await(t *testing.T, pattern string) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !regexp.MustCompile(pattern).MatchString(l.String()); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("the log lacks %q:\n%s", pattern, l)
		}
	}
}

func TestCoordinatorSaysWhoIsConnected(t *testing.T) {
	t.Parallel()
	log := &logLines{}
	c := start(t, Options{WorkersOnly: true, Log: log.add})
	stop := work(t, Options{URL: c.URL(), Jobs: 2})
	log.await(t, `worker \S+ has joined, and plays 2 games at once; 1 connected`)
	sameAsLocal(t, c, games(3, wanderer))
	stop()
	log.await(t, `has left, after 3 games; 0 connected\nno workers are connected, so the games wait for one`)
	c.Close()
	log.await(t, `worker \S+ played 3 games\n$`)
}

func TestCoordinatorSaysWhenAWorkerIsLost(t *testing.T) {
	t.Parallel()
	log := &logLines{}
	c := start(t, Options{silence: 100 * time.Millisecond, Log: log.add})
	log.await(t, `no workers are connected, so this machine plays alone`)
	fakeWorker(t, c, func(*worker, jetstream.Msg, fixture.Job) {}) // which greets only once
	log.await(t, `has joined.*\nworker \S+ is lost .*after 0 games; 0 connected\nno workers are connected`)
}

// thinking is how long the next call of think() in a script takes, which costs no CPU.
var thinking atomic.Int64

func think(*scripting.Call) scripting.Value {
	time.Sleep(time.Duration(thinking.Swap(0)))
	return scripting.Value{}
}

func TestLongGameIsNotTakenForADeadWorker(t *testing.T) {
	t.Parallel()
	quiet, length := 2*time.Second, 5*time.Second
	if *gameTime > 0 {
		quiet, length = silence, *gameTime
	}
	log := &logLines{}
	c := start(t, Options{WorkersOnly: true, silence: quiet, Log: log.add})
	jobs := games(1, `function chooseAction() return "Stop" end think()`)
	thinking.Store(int64(length))
	first, second := work(t, Options{URL: c.URL(), silence: quiet}), work(t, Options{URL: c.URL(), silence: quiet})
	record := must(playAll(t, c, jobs))[0]
	if said := log.String(); strings.Contains(said, "lost") || strings.Contains(said, "played here") || record.Result.Moves != 80 {
		t.Errorf("the game had %d moves, and the log is:\n%s", record.Result.Moves, said)
	}
	if played := first() + second(); played != 1 {
		t.Errorf("the game was played %d times", played)
	}
}

// slowLink passes connections on to a coordinator at so many bytes a second each way, and gives the URL to use.
func slowLink(t *testing.T, c *Coordinator, rate int) string {
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	t.Cleanup(func() { listener.Close() })
	pass := func(to, from net.Conn) {
		defer to.Close()
		for buffer := make([]byte, rate/20); ; {
			count, err := from.Read(buffer)
			time.Sleep(time.Duration(count) * time.Second / time.Duration(rate))
			if _, writeErr := to.Write(buffer[:count]); err != nil || writeErr != nil {
				return
			}
		}
	}
	go func() {
		for near, err := listener.Accept(); err == nil; near, err = listener.Accept() {
			if far, err := net.Dial("tcp", strings.TrimPrefix(c.URL(), "nats://")); err == nil {
				go pass(near, far)
				go pass(far, near)
			}
		}
	}()
	return "nats://" + listener.Addr().String()
}

// The upload outlasts both the time for which a worker may be silent and the 5 s that JetStream allows a request by default.
func TestResultArrivesOverASlowLink(t *testing.T) {
	t.Parallel()
	const quiet, rate = 4 * time.Second, 40_000
	log := &logLines{}
	c := start(t, Options{WorkersOnly: true, silence: quiet, Log: log.add})
	stop := work(t, Options{URL: slowLink(t, c, rate), Jobs: 2, silence: quiet})
	record := must(playAll(t, c, games(1, talker)))[0]
	if size := len(record.Replay); size < 5*rate || strings.Contains(log.String(), "played here") || stop() != 1 {
		t.Errorf("the replay has %d bytes, and the log is:\n%s", size, log)
	}
}

func TestUploadGoesOnWithTheNextCoordinator(t *testing.T) {
	t.Parallel()
	url, jobs := existingServer(t, server.Options{Authorization: token, JetStream: true}), games(1, talker)
	want := must(playAll(t, fixture.Local(1), jobs))
	data, id, w := must(packRecord(want[0])), jobs[0].Spec.ID(), newWorker(Options{URL: url, Token: token})
	if err := w.dial(t.Context()); err != nil {
		t.Fatal(err)
	}
	defer w.conn.Close()
	c := start(t, Options{URL: url, WorkersOnly: true})
	got := make(chan []fixture.Record)
	go func() { got <- must(playAll(t, c, jobs)) }()
	for c.ticket(id) == nil {
		time.Sleep(time.Millisecond)
	}
	late := piece{Of: id, Size: len(data), Offset: smallestPiece, Data: data[smallestPiece : 2*smallestPiece], From: w.hello}
	if answer := must(w.exchange(t.Context(), resultSubject, late)); answer.Offset != 0 {
		t.Errorf("a piece whose start is missing is answered with offset %d", answer.Offset)
	}
	if err := w.upload(t.Context(), id, data); err != nil || !reflect.DeepEqual(<-got, want) {
		t.Errorf("the record has changed on its way; error %v", err)
	}
}
