package tournament

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"os"
	"slices"

	"github.com/pachost/pachost/host/internal/fixture"
	"github.com/pachost/pachost/host/internal/store"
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
