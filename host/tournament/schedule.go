package tournament

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"fmt"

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
	// pairs holds the entrants that meet in each Swiss round that has been paired.
	pairs [][][2]int
}

// copies is how often each game is played.
func (t *plan) copies() int {
	if t.Mirror {
		return 2
	}
	return 1
}

// perMeeting is the number of games in a pairing or series.
func (t *plan) perMeeting() int { return t.Games * t.copies() }

func (t *plan) newSchedule(key []byte, programs string) (*schedule, error) {
	s := &schedule{plan: t, key: key, texts: fixture.Texts{}}
	for _, entrant := range t.Entrants {
		seat, err := newSeat(entrant, s.texts, programs)
		if err != nil {
			return nil, err
		}
		s.seats = append(s.seats, seat)
	}
	for round := range t.Games * max(t.swissRounds(), 1) {
		layout, err := t.resolveLayout(s.layout(round))
		if err != nil {
			return nil, err
		}
		spec := fixture.Spec{
			Ruleset: t.ruleset.Name, RulesetVersion: t.ruleset.Version, PricesVersion: scripting.PricesVersion,
			Layout: validText(layout.Name), Maze: s.texts.Add(layout.Text),
			Rules: t.Match.Rules, Limits: t.Match.Limits, Disable: t.Match.Disable,
		}
		for range t.copies() {
			s.rounds = append(s.rounds, spec)
		}
	}
	return s, nil
}

// newSeat describes a resolved entrant's bot. Its script goes into texts, or its program into that folder.
func newSeat(entrant Entrant, texts fixture.Texts, programs string) (seat fixture.Seat, err error) {
	seat = fixture.Seat{Team: entrant.Name, Problem: validText(entrant.Problem)}
	switch bot := entrant.Bot; {
	case entrant.Problem != "":
	case bot.Program != "":
		seat.Program, seat.Problem, err = keepProgram(bot.Program, programs)
	default:
		seat.File, seat.Source, seat.Learned = validText(bot.File), texts.Add(bot.Source), texts.Add(string(bot.Learned))
		if len(bot.Options) > 0 {
			seat.Options, err = json.Marshal(bot.Options)
		}
	}
	return seat, err
}

// validText replaces each byte that is not UTF-8, as JSON does, so that a game has the same id on a worker and in the store.
func validText(text string) string { return string([]rune(text)) }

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
