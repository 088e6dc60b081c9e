package cluster

import (
	"cmp"
	"crypto/rand"
	"crypto/tls"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/pachost/pachost/host"
)

const (
	shortestToken = 8
	serverStart   = 30 * time.Second
)

func readToken(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	text, err := host.ReadText(file)
	return strings.TrimSpace(text), err
}

// KeepToken reads a token from a file, and first puts a random one there if there is none.
func KeepToken(path string) (string, error) {
	token, err := readToken(path)
	if token != "" || err != nil && !errors.Is(err, fs.ErrNotExist) {
		return token, err
	}
	token = rand.Text()
	return token, os.WriteFile(path, []byte(token+"\n"), 0o600)
}

// An embedded server keeps its queues in memory.
type embedded struct {
	*server.Server
	url      string
	exposed  bool   // beyond loopback, without TLS
	scratch  string // JetStream wants a folder even so
	failures chan string
}

func startServer(o Options) (*embedded, error) {
	options, err := serverOptions(o)
	if err != nil {
		return nil, err
	}
	e := &embedded{failures: make(chan string, 1)}
	if e.scratch, err = os.MkdirTemp("", "pachost-nats-"); err != nil {
		return nil, err
	}
	options.StoreDir = e.scratch
	if e.Server, err = server.NewServer(options); err != nil {
		return nil, errors.Join(err, os.RemoveAll(e.scratch))
	}
	e.SetLogger(fatalLog(e.failures), false, false)
	e.Start()
	for deadline := time.Now().Add(serverStart); !e.ReadyForConnections(50 * time.Millisecond); {
		failure := "it did not start in time"
		select {
		case failure = <-e.failures:
		default:
			if time.Now().Before(deadline) {
				continue
			}
		}
		e.stop()
		return nil, fmt.Errorf("cannot listen for workers on %s: %s", o.Listen, failure)
	}
	address, scheme := e.Addr().(*net.TCPAddr), "nats://"
	if options.TLSConfig != nil {
		scheme = "tls://"
	}
	name := options.Host
	if address.IP.IsUnspecified() {
		machine, _ := os.Hostname()
		name = cmp.Or(machine, name)
	}
	e.url, e.exposed = scheme+net.JoinHostPort(name, strconv.Itoa(address.Port)), !address.IP.IsLoopback() && options.TLSConfig == nil
	return e, nil
}

func serverOptions(o Options) (*server.Options, error) {
	name, digits, err := net.SplitHostPort(o.Listen)
	if err != nil {
		name, digits = "", o.Listen
	}
	port, err := strconv.ParseUint(digits, 10, 16)
	switch {
	case err != nil:
		return nil, refuse("listen", "cannot listen on %q; write a port such as 4222, or 0.0.0.0:4222 to admit other machines", o.Listen)
	case len(o.Token) < shortestToken:
		return nil, refuse("token", "the workers' token must have at least %d characters", shortestToken)
	case (o.CertFile == "") != (o.KeyFile == ""):
		return nil, refuse("tls_cert", "TLS needs both a certificate and its key")
	}
	options := &server.Options{
		Host: cmp.Or(name, "127.0.0.1"), Port: cmp.Or(int(port), server.RANDOM_PORT), Authorization: o.Token,
		JetStream: true, NoSigs: true, AuthTimeout: silence.Seconds(), TLSTimeout: silence.Seconds(),
	}
	if o.CertFile != "" {
		certificate, err := tls.LoadX509KeyPair(o.CertFile, o.KeyFile)
		if err != nil {
			return nil, refuse("tls_cert", "cannot use the TLS certificate: %v", err)
		}
		options.TLSConfig = &tls.Config{Certificates: []tls.Certificate{certificate}, MinVersion: tls.VersionTLS12}
	}
	return options, nil
}

func (e *embedded) stop() {
	e.Shutdown()
	e.WaitForShutdown()
	_ = os.RemoveAll(e.scratch) // it holds nothing
}

// A fatalLog keeps only the reason why a server could not start.
type fatalLog chan string

func (l fatalLog) Fatalf(format string, args ...any) {
	select {
	case l <- fmt.Sprintf(format, args...):
	default:
	}
}

func (fatalLog) Noticef(string, ...any) {}
func (fatalLog) Warnf(string, ...any)   {}
func (fatalLog) Errorf(string, ...any)  {}
func (fatalLog) Debugf(string, ...any)  {}
func (fatalLog) Tracef(string, ...any)  {}
