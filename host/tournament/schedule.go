package tournament

import (
	"cmp"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/pachost/pachost/host/internal/fixture"
	"github.com/pachost/pachost/host/internal/store"
	"github.com/pachost/pachost/scripting"
)

// A schedule is a tournament under one seed. It makes its games as they are asked for, so it is as small for a million
// as for ten.
type schedule struct {
	*plan
	key   []byte
	texts fixture.Texts
	seats []fixture.Seat // by entrant
	// rounds holds what all games of one number share: everything but their seats and seeds.
	rounds []fixture.Spec
}

func (t *plan) newSchedule(key []byte, programs string) (*schedule, error) {
	s := &schedule{plan: t, key: key, texts: fixture.Texts{}}
	for _, entrant := range t.Entrants {
		seat, err := newSeat(entrant, s.texts, programs)
		if err != nil {
			return nil, err
		}
		s.seats = append(s.seats, seat)
	}
	for round := range t.Games {
		layout, err := t.resolveLayout(s.layout(round))
		if err != nil {
			return nil, err
		}
		s.rounds = append(s.rounds, fixture.Spec{
			Ruleset: t.ruleset.Name, RulesetVersion: t.ruleset.Version, PricesVersion: scripting.PricesVersion,
			Layout: layout.Name, Maze: s.texts.Add(layout.Text),
			Rules: t.Match.Rules, Limits: t.Match.Limits, Disable: t.Match.Disable,
		})
	}
	return s, nil
}

// newSeat describes a resolved entrant's bot. Its script goes into texts, or its program into that folder.
func newSeat(entrant Entrant, texts fixture.Texts, programs string) (seat fixture.Seat, err error) {
	seat = fixture.Seat{Team: entrant.Name, Problem: entrant.Problem}
	switch bot := entrant.Bot; {
	case entrant.Problem != "":
	case bot.Program != "":
		seat.Program, seat.Problem, err = keepProgram(bot.Program, programs)
	default:
		seat.File, seat.Source, seat.Learned = bot.File, texts.Add(bot.Source), texts.Add(string(bot.Learned))
		if len(bot.Options) > 0 {
			seat.Options, err = json.Marshal(bot.Options)
		}
	}
	return seat, err
}

// draw is a number that only the holder of the run's seed can work out. It has 53 bits, so any reader of JSON keeps it.
func (s *schedule) draw(purpose ...any) int64 {
	mac := hmac.New(sha256.New, s.key)
	_ = json.NewEncoder(mac).Encode(purpose) // plain data, and a hash takes any write
	return int64(binary.BigEndian.Uint64(mac.Sum(nil)) >> 11)
}

// layout takes the layouts in turn. Each lap of an even list starts one further on, or else a maze would always be
// played with the same colours.
func (s *schedule) layout(round int) Layout {
	count, turn := len(s.Layouts), round
	if count%2 == 0 {
		turn += round / count
	}
	layout := s.Layouts[turn%count]
	if layout == (Layout{Name: randomLayout}) && s.ruleset.RandomLayout != nil {
		layout.Name = fmt.Sprint(randomLayout, s.draw("maze", round)%1_000_000_000)
	}
	return layout
}

// games yields each game with its number, which counts from 1 in its pairing or series.
func (s *schedule) games(yield func(int, fixture.Spec) bool) {
	for group := range s.groups {
		for round, spec := range s.rounds {
			spec.Seats = s.seating(group, round)
			if s.format == store.Alone {
				spec.Seed = s.draw("board", round)
			} else {
				// The bots are in the seed, so that a published game tells nothing of the one that replaces it.
				spec.Seed = s.draw("game", round, spec.Seats)
			}
			if !yield(round+1, spec) {
				return
			}
		}
	}
}

// specs yields the games without their numbers.
func (s *schedule) specs(yield func(fixture.Spec) bool) {
	s.games(func(_ int, spec fixture.Spec) bool { return yield(spec) })
}

// groups yields each set of teams that meet.
func (s *schedule) groups(yield func([]fixture.Seat) bool) {
	if s.format == store.Together {
		yield(s.seats)
		return
	}
	for a, first := range s.seats {
		if s.format == store.Alone {
			if !yield([]fixture.Seat{first}) {
				return
			}
			continue
		}
		for b := a + 1; b < len(s.seats); b++ {
			meet := s.format == store.RoundRobin || s.Entrants[a].Staff != s.Entrants[b].Staff
			if meet && !yield([]fixture.Seat{first, s.seats[b]}) {
				return
			}
		}
	}
}

// seating draws lots for the first game's seats, and moves everybody on by one seat for each game after it.
func (s *schedule) seating(group []fixture.Seat, round int) []fixture.Seat {
	teams := make([]string, len(group))
	for i, seat := range group {
		teams[i] = seat.Team
	}
	lots := make(map[string]int64, len(group))
	for _, team := range teams {
		lots[team] = s.draw("seat", team, teams)
	}
	seats := slices.Clone(group)
	slices.SortStableFunc(seats, func(a, b fixture.Seat) int { return cmp.Compare(lots[a.Team], lots[b.Team]) })
	turn := round % len(seats)
	return slices.Concat(seats[turn:], seats[:turn])
}

func (s *schedule) mazes() (mazes []store.Maze) {
	places := map[[2]string]int{}
	for round, spec := range s.rounds {
		if spec.Maze == "" {
			continue
		}
		key := [2]string{spec.Layout, spec.Maze}
		if _, listed := places[key]; !listed {
			places[key] = len(mazes)
			mazes = append(mazes, store.Maze{Name: spec.Layout, Text: s.texts[spec.Maze]})
		}
		maze := &mazes[places[key]]
		maze.Numbers = append(maze.Numbers, round+1)
	}
	return mazes
}
