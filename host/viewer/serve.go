package viewer

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	"fmt"
	"net"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
)

var keysByName = map[string]engine.Key{
	"up": engine.UpKey, "down": engine.DownKey, "left": engine.LeftKey, "right": engine.RightKey, "fire": engine.FireKey,
}

// Listen serves the page on a port of the loopback address, or with 0 on any that is free, until ctx is done. It returns
// the page's address, which holds a secret.
func (l *Live) Listen(ctx context.Context, port uint16) (string, error) {
	listener, err := net.Listen("tcp", fmt.Sprint("127.0.0.1:", port))
	if err != nil {
		return "", err
	}
	secret := rand.Text()
	server := &http.Server{Handler: guard(secret, l.routes()), ReadHeaderTimeout: 10 * time.Second}
	go func() { _ = server.Serve(listener) }() // it fails only by being closed
	context.AfterFunc(ctx, func() { _ = server.Close() })
	return fmt.Sprintf("http://%s/%s/?play", listener.Addr(), secret), nil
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
			http.Error(w, "Open the address that pachost play printed.", http.StatusForbidden)
			return
		}
		w.Header().Set("Content-Security-Policy", "frame-ancestors 'none'")
		w.Header().Set("Referrer-Policy", "same-origin")
		w.Header().Set("Cache-Control", "no-store")
		next.ServeHTTP(w, r)
	})
}

func (l *Live) routes() http.Handler {
	mux := http.NewServeMux()
	mux.Handle("GET /", http.FileServerFS(Files()))
	mux.HandleFunc("GET /updates", l.sendUpdates)
	mux.HandleFunc("GET /replay.html", l.sendReplay)
	mux.HandleFunc("POST /key", l.takeKey)
	for route, shift := range map[string][2]state{"pause": {playing, paused}, "resume": {paused, playing}, "again": {over, loading}} {
		mux.HandleFunc("POST /"+route, func(http.ResponseWriter, *http.Request) {
			l.change(func() { l.shift(shift[1], shift[0]) })
		})
	}
	return mux
}

// sendUpdates streams server-sent events. The game pauses when the last page closes.
func (l *Live) sendUpdates(w http.ResponseWriter, r *http.Request) {
	l.change(func() { l.pages++ })
	defer l.change(func() {
		if l.pages--; l.pages == 0 {
			l.shift(paused, playing)
		}
	})
	w.Header().Set("Content-Type", "text/event-stream")
	var fresh [][]byte
	sent := 0
	takeFresh := func() bool {
		fresh, sent = l.updates[max(0, sent-l.dropped):], l.dropped+len(l.updates)
		return len(fresh) > 0
	}
	for http.NewResponseController(w).Flush() == nil && l.await(r.Context(), takeFresh) == nil {
		for _, data := range fresh {
			fmt.Fprintf(w, "data: %s\n\n", data)
		}
	}
}

func (l *Live) sendReplay(w http.ResponseWriter, _ *http.Request) {
	var replay *host.Replay
	l.change(func() { replay = l.replay })
	if replay == nil {
		http.Error(w, "No game has ended yet.", http.StatusNotFound)
	} else if err := WritePage(w, replay); err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
	}
}

func (l *Live) takeKey(w http.ResponseWriter, r *http.Request) {
	key, known := keysByName[r.URL.Query().Get("key")]
	number, err := strconv.Atoi(r.URL.Query().Get("person"))
	if !known || err != nil || number < 0 || number >= len(l.hands) {
		http.Error(w, "There is no such key or person.", http.StatusBadRequest)
		return
	}
	l.change(func() {
		l.hands[number].press(key)
		l.shift(playing, ready, paused)
	})
}
