// Package series plays many games at once, and compares two bots.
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

// Play plays count games, jobs at a time or else one for each core. It passes their results to each in order and on
// one goroutine, so nothing depends on jobs, and memory does not depend on count. It stops at the first error.
func Play(ctx context.Context, count, jobs int, match func(game int) host.Match, each func(game int, result host.Result) error) error {
	jobs = min(cmp.Or(jobs, runtime.GOMAXPROCS(0)), max(count, 1))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(jobs + 1)
	pending := make(chan chan host.Result, jobs*lookAhead)
	group.Go(func() error {
		for game := range count {
			result, err := receive(ctx, pending)
			if err != nil {
				return err
			}
			played, err := receive(ctx, result)
			if err != nil {
				return err
			}
			if err := each(game, played); err != nil {
				return err
			}
		}
		return nil
	})
	for game := 0; game < count && ctx.Err() == nil; game++ {
		result, next := make(chan host.Result, 1), match(game)
		select {
		case pending <- result:
			group.Go(func() error {
				played, err := host.Play(ctx, next)
				if err == nil {
					result <- played
				}
				return err
			})
		case <-ctx.Done():
		}
	}
	return group.Wait()
}

func receive[T any](ctx context.Context, from <-chan T) (value T, err error) {
	select {
	case value = <-from:
		return value, nil
	case <-ctx.Done():
		return value, ctx.Err()
	}
}
