package tournament

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/fixture"
	"github.com/pachost/pachost/host/series"
)

const (
	// A team's sample ends once it has had both so many turns and so much time. A quick bot plays its whole game.
	sampleTurns = 8
	sampleTime  = time.Second
)

// A pace is what one seat's bot adds to a game, in seconds.
type pace struct {
	fixed, perMove float64
	moves          int  // that its games last
	forfeits       bool // and so ends its opponent's game too
}

func (p pace) over(moves int) float64 { return p.fixed + p.perMove*float64(moves) }

func (r *run) timeTeams(ctx context.Context, s *schedule, programs string) (map[string]pace, error) {
	paces, progress := map[string]pace{}, Progress{Total: len(s.seats)}
	r.report(progress)
	var counting sync.Mutex
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(r.jobs())
	for _, seat := range s.seats {
		// A team plays itself, so that all the time is its own.
		job := fixture.Job{Spec: s.rounds[0], Isolation: s.Match.Isolation, Texts: s.texts, Programs: programs}
		job.Spec.Seats = slices.Repeat([]fixture.Seat{seat}, s.ruleset.MinSeats)
		group.Go(func() error {
			begun := time.Now()
			timed, err := sample(ctx, job)
			if err == nil && time.Since(begun) < sampleTime { // much of which went on starting children and compiling, as a run does once
				timed, err = sample(ctx, job)
			}
			counting.Lock()
			defer counting.Unlock()
			paces[seat.Team] = timed
			progress.Played++
			r.report(progress)
			return err
		})
	}
	return paces, group.Wait()
}

// sample plays the start of a game, or all of it if its rules give no length.
func sample(ctx context.Context, job fixture.Job) (p pace, err error) {
	match, err := job.Match()
	if err != nil {
		return p, err
	}
	_, length := series.Length(match)
	sampling, stop := context.WithCancel(ctx)
	defer stop()
	var firstMove, lastMove time.Time
	turns, moves := 0, 0
	match.Watch = func(steps []host.Step, game engine.Game) {
		switch now := time.Now(); steps[0].Phase {
		case host.LoadPhase: // the game begins, or begins again
			firstMove, lastMove, turns, moves = now, now, 0, 0
		case host.MovePhase:
			lastMove, turns, moves = now, turns+1, game.Outcome().Moves
			if length > 0 && turns >= sampleTurns && now.Sub(firstMove) >= sampleTime {
				stop()
			}
		}
	}
	begun := time.Now()
	result, err := host.Play(sampling, match)
	if err != nil && sampling.Err() == nil || ctx.Err() != nil {
		return p, cmp.Or(ctx.Err(), err)
	}
	if err == nil {
		length, p.forfeits = result.Moves, result.End == engine.Forfeit
	}
	moving, seats := lastMove.Sub(firstMove), float64(len(match.Bots))
	p.fixed, p.perMove, p.moves = (time.Since(begun)-moving).Seconds()/seats, moving.Seconds()/float64(max(moves, 1))/seats, length
	return p, nil
}
