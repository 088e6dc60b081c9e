package capture

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/internal/drawn"
)

// A drawnRule is a maze before and after some moves, without its top and bottom walls. Agents go by their digits.
type drawnRule struct {
	name, mazes string
	moves       string // such as "1:EE 2:X", in or out of turn; X is Stop
	facts       string // what the second maze cannot show; the lead is that of 1's team
}

// A colour is the team that plays the part of 1 and 3. Blue's is the same test in a mirror.
type colour Team

func (c colour) agent(digit byte) int { return int(digit-'1') ^ int(c) }

func (c colour) maze(picture drawn.Picture) string {
	wall := strings.Repeat("%", len(picture[0]))
	text := wall + "\n"
	for _, row := range picture {
		cells := []byte(row)
		if Team(c) == Blue {
			cells = []byte(strings.NewReplacer("1", "2", "2", "1", "3", "4", "4", "3").Replace(row))
			slices.Reverse(cells)
		}
		text += string(cells) + "\n"
	}
	return text + wall
}

func (c colour) direction(letter rune) Direction {
	return Direction(strings.IndexRune([...]string{"NSEWX", "NSWEX"}[c], letter))
}

func (c colour) walk(t *testing.T, s *State, moves string) *State {
	t.Helper()
	for run := range strings.FieldsSeq(moves) {
		for _, letter := range run[2:] {
			s = walk(t, s, c.agent(run[0]), c.direction(letter))
		}
	}
	return s
}

func (c colour) expect(t *testing.T, s *State, want drawn.Picture) {
	t.Helper()
	want.Expect(t, func(p engine.Pos) byte {
		if p.Y = len(want) - p.Y; Team(c) == Blue {
			p.X = len(want[0]) - 1 - p.X
		}
		for _, digit := range []byte("1234") {
			if s.Agent(c.agent(digit)).Pos() == p {
				return digit
			}
		}
		switch {
		case s.Food(s.Layout().Home(p)).Has(p):
			return '.'
		case slices.Contains(s.Capsules(), p):
			return 'o'
		case s.Layout().Walls().Has(p):
			return '%'
		}
		return ' '
	})
	if s.Dots(Red) != s.Food(Red).Count() || s.Dots(Blue) != s.Food(Blue).Count() {
		t.Errorf("the dots are counted as %d and %d", s.Dots(Red), s.Dots(Blue))
	}
}

func (c colour) facts(s *State) string {
	var facts []string
	add := func(holds bool, words ...any) {
		if holds {
			facts = append(facts, fmt.Sprint(words...))
		}
	}
	for _, digit := range "1234" {
		a, name := s.Agent(c.agent(byte(digit))), string(digit)
		add(a.IsPacman, name, " pacman")
		add(a.NumCarrying > 0, name, " carries ", a.NumCarrying)
		add(a.NumReturned > 0, name, " returned ", a.NumReturned)
		add(a.ScaredTimer > 0, name, " scared ", a.ScaredTimer)
	}
	add(s.Score() != 0, "lead ", s.Score()*[...]int{1, -1}[c])
	add(s.IsOver(), "over")
	return strings.Join(facts, ", ")
}

func inBothColours(t *testing.T, name string, test func(*testing.T, colour)) {
	for _, team := range []Team{Red, Blue} {
		t.Run(name+"/"+team.String(), func(t *testing.T) { test(t, colour(team)) })
	}
}

func checkRules(t *testing.T, classic bool, rules []drawnRule) {
	for _, rule := range rules {
		inBothColours(t, rule.name, func(t *testing.T, c colour) {
			mazes := drawn.Parse(rule.mazes)
			first := &start(t, c.maze(mazes[0]), classic, nil).state
			last := c.walk(t, first, rule.moves)
			c.expect(t, last, mazes[1])
			c.expect(t, first, mazes[0])
			if got := c.facts(last); got != rule.facts {
				t.Errorf("got %q, want %q", got, rule.facts)
			}
		})
	}
}
