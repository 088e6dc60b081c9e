// Package cluster plays a tournament's games on other machines, through NATS.
//
// A [Coordinator] puts games on a JetStream work queue. [Work] takes them from it, asks the coordinator for their scripts and
// mazes by hash, and sends it their results. The tournament's store is the only record: a coordinator starts with an empty
// queue, and is given again whatever had not been recorded.
package cluster

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/scripting"
)

const (
	protocolVersion = 2

	helloSubject  = "pachost.hello"
	textSubject   = "pachost.text"
	resultSubject = "pachost.result"
	gameSubject   = "pachost.games"
	gameStream    = "PACHOST_GAMES"

	// silence is how long a worker may go unheard before JetStream gives its games to others. Nothing bounds a game itself.
	silence = 10 * time.Second
	// mostDeliveries is how many workers a game may be given to before the coordinator plays it.
	mostDeliveries = 3
	// answerWait bounds the wait for one answer, or for a game. Where nobody listens, the server says so at once.
	answerWait = 30 * time.Second
	// briefWait bounds a request that can do without its answer.
	briefWait = 3 * time.Second
	// pause is the wait after a failure, before trying again.
	pause = 500 * time.Millisecond
	// largestJob is well under the 1 MiB that a NATS server takes by default. A game with more options is played here.
	largestJob = 256 << 10
)

// Options are for both a coordinator and a worker.
type Options struct {
	// Listen is the address of the server that a coordinator starts. Without a host it is on loopback.
	Listen string
	// CertFile and KeyFile make that server require TLS.
	CertFile, KeyFile string
	// URL names a server that is already running. A coordinator needs either it or Listen.
	URL string
	// CAFile holds the certificates to trust for URL in place of the system's, and requires TLS.
	CAFile string
	// Token is required. It is never logged, and no error holds it.
	Token string
	// Build is the program's version. A worker must have its coordinator's.
	Build string
	// Jobs is how many games this machine plays at once.
	Jobs int
	// WorkersOnly keeps a coordinator from taking games from the queue. It still plays those that only it can.
	WorkersOnly bool
	// Isolation, if set, is used by a worker in place of each game's own.
	Isolation host.Isolation
	// Log, if set, is told of workers that join and leave, perhaps from several goroutines at once.
	Log func(message string)

	silence time.Duration // for tests
}

func (o Options) logf(format string, args ...any) {
	if o.Log != nil {
		o.Log(fmt.Sprintf(format, args...))
	}
}

func (o Options) allowedSilence() time.Duration { return cmp.Or(o.silence, silence) }

// heartbeat is the time between two signs of life.
func (o Options) heartbeat() time.Duration { return o.allowedSilence() / 5 }

// version is all that must agree for two machines to play a game alike.
func (o Options) version() string {
	version := fmt.Sprintf("%s (protocol %d, prices %d", cmp.Or(o.Build, "unknown"), protocolVersion, scripting.PricesVersion)
	for _, ruleset := range host.Rulesets() {
		version += fmt.Sprintf(", %s %d", ruleset.Name, ruleset.Version)
	}
	return version + ")"
}

// A hello is what a worker sends on helloSubject at each heartbeat, and a welcome is the answer. Every release must read
// another's Version.
type hello struct {
	Worker  string `json:"worker"` // empty from a coordinator that is looking for another
	Version string `json:"version"`
	// ID tells apart workers of the same name, such as those in containers.
	ID      string `json:"id"`
	Jobs    int    `json:"jobs"`
	Leaving bool   `json:"leaving,omitempty"`
}

type welcome struct {
	Version string `json:"version"`
	// Consumer is empty if the worker is refused. Each coordinator has its own, so that a late acknowledgement of an
	// earlier one's game cannot remove another game from the queue.
	Consumer string `json:"consumer,omitempty"`
}

// refuse names a mistake in [Options] by its key in a config's tournament section.
func refuse(setting, format string, args ...any) error {
	return &host.SettingError{Setting: "tournament." + setting, Problem: fmt.Sprintf(format, args...)}
}

var errNoToken = refuse("token", "a token is required: give --token-file FILE, or set PACHOST_TOURNAMENT_TOKEN")

var errUnreachable = errors.New("no NATS server answers")

func (o Options) connect(more ...nats.Option) (*nats.Conn, error) {
	// A URL is logged, and shows in lists of processes.
	if strings.Contains(o.URL, "@") {
		return nil, refuse("nats", "the NATS URL must not hold a token or a password; give the token by itself")
	}
	options := append([]nats.Option{
		nats.Name("pachost"), nats.Token(o.Token), nats.ReconnectWait(pause), nats.ReconnectBufSize(-1),
		nats.PingInterval(silence), nats.MaxPingsOutstanding(3), nats.ErrorHandler(func(*nats.Conn, *nats.Subscription, error) {}),
	}, more...)
	if o.CAFile != "" {
		options = append(options, nats.RootCAs(o.CAFile))
	}
	conn, err := nats.Connect(o.URL, options...)
	if err != nil {
		return nil, o.explain(err)
	}
	if !conn.AuthRequired() {
		conn.Close()
		return nil, fmt.Errorf("the NATS server at %s asks for no token, so anybody could read the bots; give it one", o.URL)
	}
	return conn, nil
}

func (o Options) explain(err error) error {
	failure, network := errors.AsType[*net.OpError](err)
	_, untrusted := errors.AsType[*tls.CertificateVerificationError](err)
	switch {
	case untrusted:
		return fmt.Errorf("the certificate of %s is not trusted; give its issuer's with --tls-ca FILE (%w)", o.URL, err)
	case errors.Is(err, nats.ErrAuthorization):
		return fmt.Errorf("the NATS server at %s refuses the token", o.URL)
	case errors.Is(err, nats.ErrNoServers):
		return fmt.Errorf("%w at %s", errUnreachable, o.URL)
	case network && failure.Op != "remote error", errors.Is(err, io.EOF):
		return fmt.Errorf("%w at %s (%w)", errUnreachable, o.URL, err)
	}
	return fmt.Errorf("cannot connect to %s: %w", o.URL, err)
}

// rest waits for a pause, or until ctx is done.
func rest(ctx context.Context) {
	select {
	case <-ctx.Done():
	case <-time.After(pause):
	}
}

// pull waits a while for a game. It returns nil if none comes.
func pull(ctx context.Context, consumer jetstream.Consumer) jetstream.Msg {
	waiting, cancel := context.WithTimeout(ctx, answerWait)
	defer cancel()
	message, err := consumer.Next(jetstream.FetchContext(waiting))
	if err != nil {
		rest(ctx)
		return nil
	}
	return message
}
