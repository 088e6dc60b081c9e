package tournament

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"os"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/fixture"
	"github.com/pachost/pachost/host/internal/store"
	"github.com/pachost/pachost/host/series"
)

const (
	// A team's sample ends once it has had both so many turns and so much time. A quick bot plays its whole game.
	sampleTurns = 8
	sampleTime  = time.Second
)

// A Cost is what a run would take. In JSON it is what pachost tournament --estimate --json prints.
type Cost struct {
	// Games is the number in the tournament, and ToPlay the number that the folder lacks.
	Games  int `json:"games"`
	ToPlay int `json:"to_play"`
	// CoreHours is the time that those would take on one core of this machine.
	CoreHours float64 `json:"core_hours"`
	// Teams are from the slowest to the quickest.
	Teams []TeamCost `json:"teams"`
}

// A TeamCost is how long one team's bot takes over a game.
type TeamCost struct {
	Team    string  `json:"team"`
	Seconds float64 `json:"seconds_per_game"`
}

// Estimate times a few moves of each team, and works out what [Run] would take with the same arguments. It writes nothing to
// the folder. Progress counts the teams that have been timed as games played.
func Estimate(ctx context.Context, settings Settings, options Options) (cost Cost, err error) {
	t, err := newPlan(settings)
	if err != nil {
		return cost, err
	}
	scratch, err := os.MkdirTemp("", "pachost-estimate-")
	if err != nil {
		return cost, err
	}
	defer os.RemoveAll(scratch)
	r := &run{Options: options}
	if r.db, err = store.Open(options.Dir); errors.Is(err, store.ErrNotFound) {
		r.db, err = store.Create(scratch)
	}
	if err != nil {
		return cost, err
	}
	defer r.db.Close()
	if note := outdated(r.db, t); note != "" {
		r.logf("%s", note)
	}
	seed, err := r.seed(t.Seed)
	if err != nil {
		return cost, err
	}
	s, err := t.newSchedule(seed.Key, scratch)
	if err != nil {
		return cost, err
	}
	paces, err := r.timeTeams(ctx, s, scratch)
	if err != nil {
		return cost, err
	}
	return s.cost(r.db, paces)
}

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
			timed, err := sample(ctx, job)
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

// gameSeconds is the time of one game. That of a pair has as many moves as the longer of their samples, unless one forfeits.
func (s *schedule) gameSeconds(paces map[string]pace, seats []fixture.Seat) (seconds float64) {
	if !s.format.Paired() {
		for _, seat := range seats {
			seconds += paces[seat.Team].over(paces[seat.Team].moves)
		}
		return seconds
	}
	first, second := paces[seats[0].Team], paces[seats[1].Team]
	moves := max(first.moves, second.moves)
	for _, p := range []pace{first, second} {
		if p.forfeits {
			moves = min(moves, p.moves)
		}
	}
	return first.over(moves) + second.over(moves)
}

var errUnplayed = errors.New("the next round cannot be paired yet")

func (s *schedule) cost(db *store.Store, paces map[string]pace) (cost Cost, err error) {
	count := func(games iter.Seq[fixture.Spec]) error {
		for spec := range games {
			has, err := db.Has(spec.ID())
			if err != nil {
				return err
			}
			if cost.Games++; !has {
				cost.ToPlay++
				cost.CoreHours += s.gameSeconds(paces, spec.Seats) / 3600
			}
		}
		return nil
	}
	if s.format != Swiss {
		err = count(s.specs(s.meetings))
	} else if err = s.pairRounds(db, func(_ int, games iter.Seq[fixture.Spec]) error {
		if err := count(games); err != nil || cost.ToPlay == 0 {
			return err
		}
		return errUnplayed
	}); errors.Is(err, errUnplayed) {
		later := s.swissGames() - cost.Games
		cost.Games, cost.ToPlay, err = cost.Games+later, cost.ToPlay+later, nil
		cost.CoreHours += float64(later) * s.meanPairSeconds(paces) / 3600
	}
	for _, seat := range s.seats {
		cost.Teams = append(cost.Teams, TeamCost{seat.Team, paces[seat.Team].over(paces[seat.Team].moves)})
	}
	slices.SortStableFunc(cost.Teams, func(a, b TeamCost) int { return cmp.Compare(b.Seconds, a.Seconds) })
	return cost, err
}

func (s *schedule) meanPairSeconds(paces map[string]pace) (seconds float64) {
	for a, first := range s.seats {
		for _, second := range s.seats[:a] {
			seconds += s.gameSeconds(paces, []fixture.Seat{first, second})
		}
	}
	return seconds / float64(len(s.seats)*(len(s.seats)-1)/2)
}
