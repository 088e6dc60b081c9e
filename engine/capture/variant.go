package capture

import (
	"math"
	"slices"

	"github.com/pachost/pachost/engine"
)

// A Variant is capture with a rule of your own. Its observations are [*State]s, so capture's script API and bots serve it.
type Variant struct {
	Name, Summary string
	// Classic starts from the game in which a dot scores when it is eaten.
	Classic bool
	// AfterMove may change the outcome of each move, in the game and in every look-ahead. It must depend on the move alone,
	// and be quick. In a look-ahead, opponents may be hidden.
	AfterMove func(*Move)
}

// Ruleset describes the variant to a host.
func (v Variant) Ruleset() engine.Ruleset {
	ruleset := Ruleset()
	if v.Classic {
		ruleset = ClassicRuleset()
	}
	ruleset.Name, ruleset.Summary, ruleset.Codec = v.Name, v.Summary, codec{v.AfterMove}
	ruleset.New = func(setup engine.Setup) (engine.Game, error) {
		started, err := newGame(setup, v.Classic)
		if err == nil {
			started.(*game).state.board.afterMove = v.AfterMove
		}
		return started, err
	}
	ruleset.Positions = positions(ruleset.New)
	return ruleset
}

// A Move is one move that has just been played by capture's own rules. Its methods change After.
type Move struct {
	Agent         int
	Before, After State
}

// SetAgent replaces an agent's direction, timer and counts. Where it stands is kept. It panics if one of those has been taken below
// zero, which a host reports as the variant's mistake.
func (m *Move) SetAgent(agent int, to Agent) {
	was := m.After.agents[agent]
	wrapped := func(before, after uint16) bool { return int(after)-int(before) > math.MaxInt16 }
	if wrapped(was.ScaredTimer, to.ScaredTimer) || wrapped(was.NumCarrying, to.NumCarrying) || wrapped(was.NumReturned, to.NumReturned) {
		panic("capture: SetAgent was given a timer or a count below zero")
	}
	to.x, to.y, to.IsPacman = was.x, was.y, was.IsPacman
	m.After.agents[agent] = to
}

// SendHome puts an agent back on its start cell, as if it had been eaten. What it carried is lost.
func (m *Move) SendHome(agent int) { m.After.sendHome(agent) }

// SetFood puts a dot on an open cell that has no capsule, or takes one away.
func (m *Move) SetFood(p engine.Pos, present bool) {
	s := &m.After
	defender, walls := s.board.Home(p), s.board.walls
	if !walls.Inside(p) || walls.Has(p) || slices.Contains(s.Capsules(), p) || s.Food(defender).Has(p) == present {
		return
	}
	food := s.ownFood(defender)
	food.Set(p, present)
	s.items.dots[defender] = food.Count()
}

// AddPoints gives a team points, or takes them away. They do not count towards a win by food.
func (m *Move) AddPoints(team Team, points int) {
	changed := *m.After.items
	changed.bonus[team] += points
	m.After.items = &changed
	m.After.score += team.sign() * int32(points)
}

// moveInVariant works on copies, so that s does not escape to the heap in games that have no such rule.
func (s *State) moveInVariant(agent int, d Direction, events *[]engine.Event) {
	m := &Move{Agent: agent, Before: *s, After: *s}
	m.After.moveByRules(agent, d, events)
	s.board.afterMove(m)
	*s = m.After
}
