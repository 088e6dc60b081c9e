package capture

import (
	"fmt"
	"math/rand/v2"

	"github.com/pachost/pachost/engine"
)

// A Placement holds what [State.WithAgent] changes about an agent. A nil field stays as it is.
type Placement struct {
	Pos         *engine.Pos
	Direction   *Direction
	ScaredTimer *int
	NumCarrying *int
}

// WithAgent is s with one agent changed, such as a hidden opponent put where it is guessed to be. IsPacman follows from
// the position. Nothing is eaten, scored or killed until the next move.
func (s *State) WithAgent(agent int, to Placement) (State, error) {
	if err := s.checkPlacement(agent, to); err != nil {
		return State{}, err
	}
	next := *s
	a := &next.agents[agent]
	if to.Pos != nil {
		a.moveTo(*to.Pos)
		a.IsPacman = s.board.Home(*to.Pos) != TeamOf(agent)
	}
	if to.Direction != nil {
		a.Direction = *to.Direction
	}
	if to.ScaredTimer != nil {
		a.ScaredTimer = uint16(*to.ScaredTimer)
	}
	if to.NumCarrying != nil {
		a.NumCarrying = uint16(*to.NumCarrying)
	}
	return next, nil
}

func (s *State) checkPlacement(agent int, to Placement) error {
	outside := func(n *int, most int) bool { return n != nil && (*n < 0 || *n > most) }
	switch walls, dots := s.board.walls, s.board.items.dots[TeamOf(agent).Opponent()]; {
	case to.Pos != nil && (!walls.Inside(*to.Pos) || walls.Has(*to.Pos)):
		return fmt.Errorf("position %v is a wall or off the board", *to.Pos)
	case to.Direction != nil && *to.Direction > Stop:
		return fmt.Errorf("there is no direction %d", *to.Direction)
	case outside(to.ScaredTimer, s.board.rules.ScaredMoves):
		return fmt.Errorf("scaredTimer must be from 0 to %d, but is %d", s.board.rules.ScaredMoves, *to.ScaredTimer)
	case s.board.classic && outside(to.NumCarrying, 0):
		return fmt.Errorf("numCarrying must be 0 where dots score at once, but is %d", *to.NumCarrying)
	case outside(to.NumCarrying, dots):
		return fmt.Errorf("numCarrying must be from 0 to %d, the dots that the other half began with, but is %d", dots, *to.NumCarrying)
	}
	return nil
}

// rolloutSteps holds, by the way an agent faces and by its legal moves, twelve equally likely steps. Twelve divides
// evenly among one to four choices.
var rolloutSteps = func() (steps [Stop + 1][1 << (Stop + 1)][12]Direction) {
	for facing := range steps {
		for legal := range steps[facing] {
			ways := Directions(legal) &^ (1 << Stop)
			choices := []Direction{Stop}
			if onward := ways &^ (1 << Direction(facing).Reverse()); onward != 0 {
				choices = onward.List()
			} else if ways != 0 {
				choices = ways.List()
			}
			for i := range steps[facing][legal] {
				steps[facing][legal][i] = choices[i%len(choices)]
			}
		}
	}
	return steps
}()

// Rollout is the state after so many random moves, or at the end of the game if that comes first. The agents that are
// not hidden take turns, starting from the one given. Each turns back only in a dead end, and stops only if it is walled
// in. changed, if not nil, is called after each move that changes the dots or capsules, since only those take long;
// dropped tells a death that scattered dots from a move that only ate.
func (s *State) Rollout(agent, moves int, random *rand.Rand, changed func(dropped bool)) State {
	next, pool := *s, uint64(0)
	for played := 0; played < moves && next.movesLeft > 0 && !next.over; agent = (agent + 1) & (Agents - 1) {
		mover := &next.agents[agent]
		if mover.Hidden() {
			continue
		}
		if played%4 == 0 {
			pool = random.Uint64() // 16 bits a move
		}
		items := next.items
		next.move(agent, rolloutSteps[mover.Direction][next.Legal(agent)][uint32(uint16(pool))*12>>16], nil)
		if changed != nil && next.items != items {
			// As many as before means that a dot was eaten and dropped at once, unless it is a variant's points that changed.
			more := next.items.count() - items.count()
			changed(more > 0 || more == 0 && next.items.bonus == items.bonus)
		}
		played, pool = played+1, pool>>16
	}
	return next
}

func (it *items) count() int { return it.dots[Red] + it.dots[Blue] + len(it.capsules) }
