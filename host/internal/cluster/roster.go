package cluster

import (
	"context"
	"fmt"
	"strings"
	"sync"
	"time"

	"github.com/pachost/pachost/host/words"
)

// tallyInterval is the time between two lists of the connected workers.
const tallyInterval = 5 * time.Minute

// A roster logs which workers are connected, and what each has played.
type roster struct {
	options Options

	mutex     sync.Mutex
	workers   []*presence // in the order in which they came
	byID      map[string]*presence
	refused   map[string]bool // by name
	connected int
	here      int  // games that the coordinator played
	saidEmpty bool // since the last worker joined
}

type presence struct {
	name      string
	played    int
	connected bool
	heard     time.Time
}

func newRoster(options Options) *roster {
	return &roster{options: options, byID: map[string]*presence{}, refused: map[string]bool{"": true}}
}

// greet takes a worker's heartbeat or its goodbye. One that is not welcome is logged once.
func (r *roster) greet(worker hello, welcome bool) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if !welcome {
		if !r.refused[worker.Worker] {
			r.refused[worker.Worker] = true
			r.options.logf("worker %s was refused, since it has version %s", worker.Worker, worker.Version)
		}
		return
	}
	p := r.byID[worker.ID]
	if worker.Leaving {
		r.drop(p, "has left")
		return
	}
	news := "is back"
	if p == nil {
		p, news = &presence{name: worker.Worker}, "has joined"
		r.workers, r.byID[worker.ID] = append(r.workers, p), p
	}
	if p.heard = time.Now(); !p.connected {
		p.connected, r.connected, r.saidEmpty = true, r.connected+1, false
		r.options.logf("worker %s %s, and plays %s at once; %d connected", p.name, news, words.Count(worker.Jobs, "game"), r.connected)
	}
}

// count notes a game that a worker played, or with "" the coordinator.
func (r *roster) count(id string) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if p := r.byID[id]; p != nil {
		p.played++
	} else {
		r.here++
	}
}

func (r *roster) drop(p *presence, news string) {
	if p == nil || !p.connected {
		return
	}
	p.connected, r.connected = false, r.connected-1
	r.options.logf("worker %s %s, after %s; %d connected", p.name, news, words.Count(p.played, "game"), r.connected)
	r.sayIfEmpty()
}

func (r *roster) sayIfEmpty() {
	if r.connected > 0 || r.saidEmpty {
		return
	}
	if r.saidEmpty = true; r.options.WorkersOnly {
		r.options.logf("no workers are connected, so the games wait for one")
	} else {
		r.options.logf("no workers are connected, so this machine plays alone")
	}
}

// watch drops the workers that have gone silent, and now and then lists the others, until ctx is done.
func (r *roster) watch(ctx context.Context) {
	begun := time.Now()
	for listed, ticks := begun, time.Tick(r.options.heartbeat()); ; {
		select {
		case <-ctx.Done():
			return
		case <-ticks:
		}
		r.mutex.Lock()
		var connected []string
		for _, p := range r.workers {
			if time.Since(p.heard) > r.options.allowedSilence() {
				r.drop(p, "is lost (it has gone silent, so its games go to others)")
			} else if p.connected {
				connected = append(connected, fmt.Sprintf("%s (%s)", p.name, words.Count(p.played, "game")))
			}
		}
		if time.Since(begun) > r.options.allowedSilence() {
			r.sayIfEmpty()
		}
		if time.Since(listed) >= tallyInterval && connected != nil {
			listed = time.Now()
			r.options.logf("connected: %s", strings.Join(connected, ", "))
		}
		r.mutex.Unlock()
	}
}

// close logs who played what.
func (r *roster) close() {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for _, p := range r.workers {
		r.options.logf("worker %s played %s", p.name, words.Count(p.played, "game"))
	}
	if r.here > 0 {
		r.options.logf("this machine played %s", words.Count(r.here, "game"))
	}
	r.workers, r.here = nil, 0
}
