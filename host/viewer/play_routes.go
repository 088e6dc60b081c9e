package viewer

import (
	"net/http"
	"strconv"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
)

var keysByName = map[string]engine.Key{
	"up": engine.UpKey, "down": engine.DownKey, "left": engine.LeftKey, "right": engine.RightKey, "fire": engine.FireKey,
}

func (s *session) routes() *http.ServeMux {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /updates", s.sendUpdates)
	mux.HandleFunc("GET /replay.html", s.sendReplay)
	mux.HandleFunc("POST /key", s.takeKey)
	for route, shift := range map[string][2]state{"pause": {playing, paused}, "resume": {paused, playing}, "again": {over, loading}} {
		mux.HandleFunc("POST /"+route, func(http.ResponseWriter, *http.Request) {
			s.feed.Change(func() { s.shift(shift[1], shift[0]) })
		})
	}
	return mux
}

// sendUpdates pauses the game when the last page closes.
func (s *session) sendUpdates(w http.ResponseWriter, r *http.Request) {
	s.feed.Change(func() { s.pages++ })
	defer s.feed.Change(func() {
		if s.pages--; s.pages == 0 {
			s.shift(paused, playing)
		}
	})
	s.feed.ServeHTTP(w, r)
}

func (s *session) sendReplay(w http.ResponseWriter, _ *http.Request) {
	var replay *host.Replay
	s.feed.Change(func() { replay = s.replay })
	if replay == nil {
		http.Error(w, "No game has ended yet.", http.StatusNotFound)
	} else if err := WritePage(w, replay); err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
	}
}

func (s *session) takeKey(w http.ResponseWriter, r *http.Request) {
	key, known := keysByName[r.URL.Query().Get("key")]
	number, err := strconv.Atoi(r.URL.Query().Get("person"))
	if !known || err != nil || number < 0 || number >= len(s.inputs) {
		http.Error(w, "There is no such key or person.", http.StatusBadRequest)
		return
	}
	s.feed.Change(func() {
		s.inputs[number].press(key)
		s.shift(playing, ready, paused)
	})
}
