package course

import (
	"context"
	"slices"
	"sync"
)

// A checkQueue gives out turns to have an upload checked. Teams take them in rotation and one at a time, so that a team's
// uploads are checked in order, and many from one team hold up no other. The uploads themselves wait in the database.
type checkQueue struct {
	checkers sync.WaitGroup
	stop     context.CancelFunc

	mutex   sync.Mutex
	teams   []int64       // that are waiting, in order
	turns   map[int64]int // that each team is owed, with any that it is taking
	changed chan struct{} // closed and replaced at each change
}

func newCheckQueue() *checkQueue {
	return &checkQueue{stop: func() {}, turns: map[int64]int{}, changed: make(chan struct{})}
}

// start has some goroutines call check for each turn, until the queue is closed.
func (q *checkQueue) start(checkers int, check func(ctx context.Context, team int64)) {
	var ctx context.Context
	ctx, q.stop = context.WithCancel(context.Background())
	for range checkers {
		q.checkers.Go(func() {
			var team int64
			for q.await(ctx, func() bool { team = q.take(); return team != 0 }) == nil && ctx.Err() == nil {
				check(ctx, team)
				q.finish(team)
			}
		})
	}
}

func (q *checkQueue) close() {
	q.stop()
	q.checkers.Wait()
}

func (q *checkQueue) add(team int64) {
	defer q.announce()
	q.mutex.Lock()
	defer q.mutex.Unlock()
	if q.turns[team]++; q.turns[team] == 1 {
		q.teams = append(q.teams, team)
	}
}

// take gives 0 if no team is waiting.
func (q *checkQueue) take() (team int64) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	if len(q.teams) > 0 {
		team, q.teams = q.teams[0], q.teams[1:]
	}
	return team
}

func (q *checkQueue) finish(team int64) {
	defer q.announce()
	q.mutex.Lock()
	defer q.mutex.Unlock()
	if q.turns[team]--; q.turns[team] > 0 {
		q.teams = append(q.teams, team)
	}
}

// ahead counts the teams that are waiting in front of one.
func (q *checkQueue) ahead(team int64) int {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	if q.turns[team] == 0 { // it is about to be added
		return len(q.teams)
	}
	return max(0, slices.Index(q.teams, team))
}

// announce wakes all who are in await.
func (q *checkQueue) announce() {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	close(q.changed)
	q.changed = make(chan struct{})
}

// await tries done now and after each change, until it is true or ctx ends.
func (q *checkQueue) await(ctx context.Context, done func() bool) error {
	for {
		q.mutex.Lock()
		changed := q.changed
		if q.mutex.Unlock(); done() {
			return nil
		}
		select {
		case <-changed:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}
