package capture

import (
	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/internal/wire"
)

// codec sends the layout and the rules with the opening, and after that only what can change.
type codec struct{ afterMove func(*Move) }

func (codec) Append(buffer []byte, observation, opening engine.Observation) ([]byte, error) {
	s, w := observation.(*State), wire.Writer{Bytes: buffer}
	if opening == nil {
		rules := s.board.rules
		w.Text(s.board.text)
		w.Bool(s.board.classic)
		w.Text(rules.Starter)
		for _, n := range []int{rules.Moves, rules.ScaredMoves, rules.Sight, rules.SonarNoise, s.board.gone[Red], s.board.gone[Blue]} {
			w.Int(n)
		}
	}
	for i, agent := range s.agents {
		w.Pos(agent.Pos())
		w.Int(int(agent.Direction))
		w.Bool(agent.IsPacman)
		w.Int(int(agent.ScaredTimer))
		w.Int(int(agent.NumCarrying))
		w.Int(int(agent.NumReturned))
		w.Int(int(s.sonar[i]))
	}
	w.Int(s.Score())
	w.Int(s.MovesLeft())
	w.Bool(s.hasSonar)
	w.Bool(s.over)
	for team, food := range s.items.food {
		w.Grid(food)
		w.Int(s.items.bonus[team])
	}
	w.Int(len(s.Capsules()))
	for _, capsule := range s.Capsules() {
		w.Pos(capsule)
	}
	return w.Bytes, nil
}

func (c codec) Decode(data []byte, opening engine.Observation) (engine.Observation, error) {
	s, r := &State{items: &items{}}, wire.Reader{Bytes: data}
	if opening != nil {
		s.board = opening.(*State).board
	} else {
		layout, err := parseLayout(r.Text())
		if err != nil {
			return nil, err
		}
		s.board = &board{Layout: layout, afterMove: c.afterMove, classic: r.Bool(), rules: Rules{
			Starter: r.Text(), Moves: r.Int(), ScaredMoves: r.Int(), Sight: r.Int(), SonarNoise: r.Int(),
		}, gone: [2]int{r.Int(), r.Int()}}
	}
	for i := range s.agents {
		at := r.Pos()
		s.agents[i] = Agent{
			Direction: Direction(r.Int()), IsPacman: r.Bool(),
			ScaredTimer: uint16(r.Int()), NumCarrying: uint16(r.Int()), NumReturned: uint16(r.Int()),
		}
		s.agents[i].moveTo(at)
		s.sonar[i] = int16(r.Int())
	}
	s.score, s.movesLeft, s.hasSonar, s.over = int32(r.Int()), int32(r.Int()), r.Bool(), r.Bool()
	for team := range s.items.food {
		s.items.food[team] = r.Grid(s.board.maze.Width, s.board.maze.Height)
		s.items.dots[team], s.items.bonus[team] = s.items.food[team].Count(), r.Int()
	}
	s.items.capsules = make([]engine.Pos, r.Len())
	for i := range s.items.capsules {
		s.items.capsules[i] = r.Pos()
	}
	return s, r.Err()
}
