package course

import (
	"context"
	"sync"
)

const mostWaiting = 256

// A checkGate lets a few checks run at once, and a few more wait, but only one for each team.
type checkGate struct {
	running chan struct{}
	mutex   *sync.Mutex
	inside  map[string]bool
}

func newCheckGate(width int) checkGate {
	return checkGate{make(chan struct{}, width), &sync.Mutex{}, map[string]bool{}}
}

func (g checkGate) enter(ctx context.Context, team string) (leave func(), err error) {
	g.mutex.Lock()
	switch {
	case g.inside[team]:
		err = refuse(Busy, "This team's last upload is still being checked. Try again in a moment.")
	case len(g.inside) >= mostWaiting:
		err = refuse(Busy, "%d uploads are waiting to be checked. Try again in a moment.", mostWaiting)
	default:
		g.inside[team] = true
	}
	if g.mutex.Unlock(); err != nil {
		return nil, err
	}
	forget := func() {
		g.mutex.Lock()
		defer g.mutex.Unlock()
		delete(g.inside, team)
	}
	select {
	case g.running <- struct{}{}:
		return func() {
			<-g.running
			forget()
		}, nil
	case <-ctx.Done():
		forget()
		return nil, ctx.Err()
	}
}
