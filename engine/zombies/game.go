package zombies

import (
	"errors"
	"slices"
	"strings"

	"github.com/pachost/pachost/engine"
)

type game struct {
	effects
	state   State
	seats   int
	due     [1]int
	crashed [2]bool
	facing  [1 + maxZombies]engine.Pos // of Pac-Man, and then of the zombies by name
}

func newGame(setup engine.Setup) *game {
	g := &game{effects: effects{random: setup.Seed.Rand()}, seats: setup.Seats}
	g.state = generate(*setup.Rules.(*Rules), g.random)
	for i := range g.state.names {
		g.state.names[i] = uint8(i)
	}
	return g
}

func (g *game) Seats() []int { return []int{PacmanSeat, ZombieSeat}[:g.seats] }

func (g *game) Opening(agent int) engine.Observation { return g.Observe(agent) }

func (g *game) Observe(int) engine.Observation {
	state := g.state
	return &state
}

func (g *game) Due() []int {
	if g.state.Result() != Playing {
		return nil
	}
	return g.due[:]
}

// Check lets a known action pass where it is not legal, since the rules make it a stay. Of the zombies' answer it
// refuses only one that has no known word.
func (g *game) Check(agent int, action engine.Action) error {
	if agent == PacmanSeat {
		if m, known := ParseMove(action); !known || m == Stay {
			return errors.New("the actions are UP, DOWN, LEFT, RIGHT and SHOOT")
		}
		return nil
	}
	words := strings.Fields(string(action))
	isKnown := func(word string) bool {
		_, known := ParseMove(engine.Action(word))
		return known
	}
	if len(words) > 0 && !slices.ContainsFunc(words, isKnown) {
		return errors.New("the answer is a list with UP, DOWN, LEFT, RIGHT or STAY for each zombie")
	}
	return nil
}

func (g *game) Apply(answers []engine.Answer) {
	answer, before := answers[0], g.state
	g.events = g.events[:0]
	if answer.Status == engine.Crashed {
		g.Fail(answer.Agent, answer.Status)
	}
	switch {
	case g.state.Result() != Playing:
	case answer.Agent == ZombieSeat:
		var moves []Move
		for word := range strings.FieldsSeq(string(answer.Action)) {
			m, _ := ParseMove(engine.Action(word))
			moves = append(moves, m)
		}
		g.state.moveZombies(moves, &g.effects)
		g.due[0] = PacmanSeat
	default:
		m, _ := ParseMove(answer.Action)
		g.state.movePacman(m, &g.effects)
		g.passToZombies()
	}
	g.turnToFace(&before)
}

// passToZombies moves them at once unless a seat has any to move.
func (g *game) passToZombies() {
	switch s := &g.state; {
	case s.Result() != Playing:
	case g.seats > ZombieSeat && s.count > 0:
		g.due[0] = ZombieSeat
	default:
		moves := slices.Repeat([]Move{Stay}, int(s.count))
		for i, zombie := range s.Zombies() {
			if best := s.StandardMoves(zombie).List(); len(best) > 0 {
				moves[i] = best[g.random.IntN(len(best))]
			}
		}
		s.moveZombies(moves, &g.effects)
	}
}

func (g *game) Fail(agent int, status engine.Status) {
	if status != engine.Crashed {
		return
	}
	if g.crashed[agent] = true; agent == PacmanSeat && g.state.Result() == Playing {
		g.state.end(engine.Forfeit)
	}
}

func (g *game) Out(seat int) bool { return g.crashed[seat] }

// Outcome gives a seat that plays the zombies every game that Pac-Man does not win, unless both have crashed.
func (g *game) Outcome() engine.Outcome {
	s := &g.state
	outcome := engine.Outcome{Moves: s.Turns(), Score: s.Score(), Scores: []int{s.Score(), 0}[:g.seats], Winner: engine.NoWinner}
	if s.Result() == Playing {
		return outcome
	}
	if outcome.End = string(s.Result()); s.Result() == Won {
		outcome.Winner = PacmanSeat
	} else if g.seats > ZombieSeat && (s.Result() != engine.Forfeit || !g.crashed[ZombieSeat]) {
		outcome.Winner = ZombieSeat
	}
	return outcome
}
