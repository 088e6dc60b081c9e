// Package series plays many games at once, follows how far they have come, and compares two bots.
package series

import (
	"cmp"
	"context"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/pachost/pachost/host"
)

// lookAhead is how many results each job may finish while an earlier, slower game is awaited.
const lookAhead = 8

type played struct {
	host.Result
	err error
}

// Play plays count games, jobs at a time or else one for each core. It passes their results to each in order and on
// one goroutine, so nothing depends on jobs, and memory does not depend on count. It stops at the first error. If ctx
// ends a game that is being recorded, the error is an [*InterruptedError].
func Play(ctx context.Context, count, jobs int, match func(game int) host.Match, each func(game int, result host.Result) error) error {
	jobs = min(cmp.Or(jobs, runtime.GOMAXPROCS(0)), max(count, 1))
	ctx, stop := context.WithCancel(ctx)
	var group errgroup.Group
	group.SetLimit(jobs + 1)
	pending := make(chan chan played, jobs*lookAhead)
	group.Go(func() error {
		defer stop()
		for game := range count {
			awaited, started := <-pending
			if !started {
				return ctx.Err()
			}
			next := <-awaited
			if next.Cut {
				return &InterruptedError{next.err, next.Replay}
			} else if next.err != nil {
				return next.err
			}
			if err := each(game, next.Result); err != nil {
				return err
			}
		}
		return nil
	})
	for game := 0; game < count && ctx.Err() == nil; game++ {
		awaited, next := make(chan played, 1), match(game)
		select {
		case pending <- awaited:
			group.Go(func() error {
				result, err := host.Play(ctx, next)
				awaited <- played{result, err}
				return nil
			})
		case <-ctx.Done():
		}
	}
	close(pending)
	return group.Wait()
}
