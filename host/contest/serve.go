package contest

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"log/slog"
	"net"
	"net/http"
	"strings"
	"sync"
	"time"
)

// grace is how long requests in hand may take once the server is stopping.
const grace = 10 * time.Second

// Listen opens an address for [Contest.Serve], and gives the scheme of its URLs. A port alone is on loopback, and the default
// is 8080. With the PEM files of a certificate and its key, it serves HTTPS, and takes up a renewed pair as soon as both
// files are there. Its errors are [*host.SettingError].
func (c *Contest) Listen(address, certFile, keyFile string) (listener net.Listener, scheme string, err error) {
	if address = cmp.Or(address, "8080"); !strings.Contains(strings.TrimPrefix(address, ":"), ":") {
		address = "127.0.0.1:" + strings.TrimPrefix(address, ":")
	}
	var secured *tls.Config
	if certFile != "" || keyFile != "" {
		files := &certificate{certFile: certFile, keyFile: keyFile, log: c.course.Log}
		if err := files.read(); err != nil {
			return nil, "", refuse("contest.tls_cert", "HTTPS needs a certificate and its key, each in a PEM file: %v", err)
		}
		secured = &tls.Config{GetCertificate: files.get}
	}
	if listener, err = net.Listen("tcp", address); err != nil {
		return nil, "", refuse("contest.listen", "%v; give another address, such as 127.0.0.1:8081", err)
	}
	if secured != nil {
		return tls.NewListener(listener, secured), "https", nil
	}
	return listener, "http", nil
}

// Serve answers on a listener and runs the nights, until ctx is done. It is [Contest.Handler] and [Contest.RunNights] for a
// program that has no server of its own.
func (c *Contest) Serve(ctx context.Context, listener net.Listener) error {
	var nights sync.WaitGroup
	defer nights.Wait()
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	nights.Go(func() { c.RunNights(ctx) })
	return serve(ctx, listener, c.handler, c.course.Log)
}

// serve returns once no request is being handled.
func serve(ctx context.Context, listener net.Listener, handler http.Handler, log *slog.Logger) error {
	requests, cancelRequests := context.WithCancel(context.WithoutCancel(ctx))
	defer cancelRequests()
	server := &http.Server{
		Handler: handler, ErrorLog: slog.NewLogLogger(log.Handler(), slog.LevelWarn),
		BaseContext:       func(net.Listener) context.Context { return requests },
		ReadHeaderTimeout: 10 * time.Second, ReadTimeout: time.Minute, WriteTimeout: 15 * time.Minute, IdleTimeout: 2 * time.Minute,
		MaxHeaderBytes: 64 << 10,
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	defer time.AfterFunc(grace, cancelRequests).Stop()
	stopping, cancel := context.WithTimeout(context.WithoutCancel(ctx), grace+2*time.Second)
	defer cancel()
	if err := server.Shutdown(stopping); !errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return server.Close()
}
