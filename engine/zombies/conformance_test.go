package zombies

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/internal/conformance"
)

// A cell is a row and a column, as the rules write it.
type cell [2]int

func (c cell) pos() engine.Pos { return engine.Pos{X: c[1], Y: c[0]} }

func cellOf(p engine.Pos) cell { return cell{p.Y, p.X} }

type position struct {
	Pac, Exit, Pit     cell
	Zombies, Obstacles []cell
	Vaccine            json.RawMessage
	HasVaccine         bool `json:"has_vaccine"`
	Shots, Cured       uint8
	Score              int
	Result             Result
}

func (p position) game() *game {
	rules := defaultRules()
	obstacles := engine.NewGrid(rules.Columns, rules.Rows)
	for _, obstacle := range p.Obstacles {
		obstacles.Set(obstacle.pos(), true)
	}
	s := State{
		board: newBoard(*rules, obstacles, p.Exit.pos(), p.Pit.pos()), pacman: pack(p.Pac.pos()), vaccine: nowhere,
		holding: p.HasVaccine, shots: p.Shots, cures: p.Cured, count: uint8(len(p.Zombies)),
	}
	if vaccine := new(cell); json.Unmarshal(p.Vaccine, &vaccine) == nil && vaccine != nil {
		s.vaccine = pack(vaccine.pos())
	}
	for i, zombie := range p.Zombies {
		s.zombies[i], s.names[i] = pack(zombie.pos()), uint8(i)
	}
	s.sortZombies()
	return &game{effects: effects{random: engine.NewSeed(1).Rand()}, state: s, seats: 1}
}

func zombieCells(s *State) (cells []cell) {
	for _, zombie := range s.Zombies() {
		cells = append(cells, cellOf(zombie))
	}
	return cells
}

func actions(set Moves) (names []engine.Action) {
	for _, m := range set.List() {
		names = append(names, m.Action())
	}
	return names
}

// expect compares things as they print.
func expect(t *testing.T, what string, got any, want any) {
	t.Helper()
	if fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func expectFeatures(t *testing.T, got [8]float64, want ...float64) {
	t.Helper()
	if !slices.EqualFunc(got[:], want, func(a, b float64) bool { return math.Abs(a-b) < 1e-6 }) {
		t.Errorf("the features are %v, want %v", got, want)
	}
}

func TestTurnsMatchTheOriginal(t *testing.T) {
	cases := conformance.Read[struct {
		ID            int
		Before, After position
		Legal         []engine.Action
		Action        engine.Action
		Features      []float64
		Half          bool
		Best          [][]engine.Action `json:"zombie_best"`
		Moves         []engine.Action   `json:"zombie_moves"`
	}](t, "zombies.jsonl")
	expect(t, "cases", len(cases), 502)
	for _, c := range cases {
		t.Run(fmt.Sprint(c.ID), func(t *testing.T) {
			g := c.Before.game()
			s := &g.state
			expect(t, "legal", actions(s.Legal()), c.Legal)
			m, _ := ParseMove(c.Action)
			if c.Features != nil {
				expectFeatures(t, s.Features(m), c.Features...)
			}
			if s.movePacman(m, &g.effects); !c.Half && s.Result() == Playing {
				moves := make([]Move, len(c.Moves))
				for i, zombie := range s.Zombies() {
					expect(t, "best", actions(s.StandardMoves(zombie)), c.Best[i])
					moves[i], _ = ParseMove(c.Moves[i])
				}
				s.moveZombies(moves, &g.effects)
			}
			want := c.After
			expect(t, "after", []any{cellOf(s.Pacman()), zombieCells(s), s.holding, s.shots, s.cures, s.Score(), s.Result()},
				[]any{want.Pac, want.Zombies, want.HasVaccine, want.Shots, want.Cured, want.Score, want.Result})
			if string(want.Vaccine) == `"any"` {
				expect(t, "a new vaccine", s.vaccine != nowhere, true)
			} else {
				expect(t, "vaccine", s.vaccine, want.game().state.vaccine)
			}
		})
	}
}
