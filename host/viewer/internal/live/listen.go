// Package live serves the viewer's page on this machine, and streams a game to it as it is played.
package live

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	"fmt"
	"net"
	"net/http"
	"strings"
	"time"

	"github.com/pachost/pachost/host/internal/page"
)

// Listen adds the page's files to some routes, and serves them on a port of the loopback address, or with 0 on any that is
// free, until ctx is done. It returns the page's address, which holds a secret.
func Listen(ctx context.Context, port uint16, routes *http.ServeMux) (string, error) {
	routes.Handle("GET /", http.FileServerFS(page.Files()))
	listener, err := net.Listen("tcp", fmt.Sprint("127.0.0.1:", port))
	if err != nil {
		return "", fmt.Errorf("cannot serve the page: %w", err)
	}
	secret := rand.Text()
	server := &http.Server{Handler: guard(secret, routes), ReadHeaderTimeout: 10 * time.Second}
	go func() { _ = server.Serve(listener) }() // it fails only by being closed
	context.AfterFunc(ctx, func() { _ = server.Close() })
	return fmt.Sprintf("http://%s/%s/", listener.Addr(), secret), nil
}

// guard admits only the page itself. Other sites lack the secret, and would also give themselves away by their Origin or,
// if they point a name of their own at this machine, by their Host. The port may differ, as it does through a tunnel.
func guard(secret string, next http.Handler) http.Handler {
	next = http.StripPrefix("/"+secret, next)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		given, _, _ := strings.Cut(strings.TrimPrefix(r.URL.Path, "/"), "/")
		name, _, _ := strings.Cut(r.Host, ":")
		origin := r.Header.Get("Origin")
		if subtle.ConstantTimeCompare([]byte(given), []byte(secret)) != 1 ||
			name != "127.0.0.1" && name != "localhost" || origin != "" && origin != "http://"+r.Host {
			http.Error(w, "Open the address that pachost printed.", http.StatusForbidden)
			return
		}
		w.Header().Set("Content-Security-Policy", "frame-ancestors 'none'")
		w.Header().Set("Referrer-Policy", "same-origin")
		w.Header().Set("Cache-Control", "no-store")
		next.ServeHTTP(w, r)
	})
}
