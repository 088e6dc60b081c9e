package live

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"sync"
)

// A Feed is the messages about the present game, with a lock that also guards whatever its user changes along with them.
// It serves them as server-sent events, from the first, however late a page comes. The zero value is ready for use.
type Feed struct {
	mutex    sync.Mutex
	changed  chan struct{} // closed by the next change; nil while nobody waits
	messages [][]byte
	dropped  int // how many messages earlier games had
}

// Change runs a function under the lock, and wakes all who wait.
func (f *Feed) Change(apply func()) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	apply()
	if f.changed != nil {
		close(f.changed)
		f.changed = nil
	}
}

// Await returns once a condition holds. It calls that under the lock.
func (f *Feed) Await(ctx context.Context, condition func() bool) error {
	for ctx.Err() == nil {
		f.mutex.Lock()
		if f.changed == nil {
			f.changed = make(chan struct{})
		}
		met, changed := condition(), f.changed
		f.mutex.Unlock()
		if met {
			return nil
		}
		select {
		case <-changed:
		case <-ctx.Done():
		}
	}
	return ctx.Err()
}

// Publish sends plain data to every page. It needs the lock.
func (f *Feed) Publish(message any) {
	data, _ := json.Marshal(message) // plain data cannot fail
	f.messages = append(f.messages, data)
}

// Restart forgets the messages so far. It needs the lock.
func (f *Feed) Restart() { f.dropped, f.messages = f.dropped+len(f.messages), nil }

func (f *Feed) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Type", "text/event-stream")
	var fresh [][]byte
	sent := 0
	takeFresh := func() bool {
		fresh, sent = f.messages[max(0, sent-f.dropped):], f.dropped+len(f.messages)
		return len(fresh) > 0
	}
	for http.NewResponseController(w).Flush() == nil && f.Await(r.Context(), takeFresh) == nil {
		for _, data := range fresh {
			fmt.Fprintf(w, "data: %s\n\n", data)
		}
	}
}
