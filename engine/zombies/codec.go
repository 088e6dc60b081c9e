package zombies

import (
	"encoding/json"
	"errors"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/internal/wire"
)

// codec sends the board with the opening, and after that only what moves.
type codec struct{}

func (codec) Append(buffer []byte, observation, opening engine.Observation) ([]byte, error) {
	s, w := observation.(*State), wire.Writer{Bytes: buffer}
	if opening == nil {
		rules, err := json.Marshal(s.board.Rules)
		if err != nil {
			return nil, err
		}
		w.Text(string(rules))
		w.Grid(s.board.Obstacles)
		w.Pos(s.board.Exit)
		w.Pos(s.board.Pit)
	}
	w.Bool(s.holding)
	for _, n := range [...]int{
		int(s.pacman), int(s.vaccine), s.Shots(), s.Cures(), int(s.result), int(s.rewards[0]), int(s.rewards[1]), s.Turns(),
		s.ZombiesLeft(),
	} {
		w.Int(n)
	}
	for i, zombie := range s.zombies[:s.count] {
		w.Int(int(zombie))
		w.Int(int(s.names[i]))
	}
	return w.Bytes, nil
}

func (codec) Decode(data []byte, opening engine.Observation) (engine.Observation, error) {
	s, r := &State{}, wire.Reader{Bytes: data}
	var err error
	if opening != nil {
		s.board = opening.(*State).board
	} else {
		var rules Rules
		err = json.Unmarshal([]byte(r.Text()), &rules)
		s.board = newBoard(rules, r.Grid(rules.Columns, rules.Rows), r.Pos(), r.Pos())
	}
	s.holding, s.pacman, s.vaccine = r.Bool(), packedPos(r.Int()), packedPos(r.Int())
	s.shots, s.cures, s.result = uint8(r.Int()), uint8(r.Int()), uint8(r.Int())
	s.rewards, s.turns = [2]rewardFlags{rewardFlags(r.Int()), rewardFlags(r.Int())}, int32(r.Int())
	s.count = uint8(min(r.Len(), maxZombies))
	for i := range s.count {
		s.zombies[i], s.names[i] = packedPos(r.Int()), uint8(r.Int())
	}
	return s, errors.Join(err, r.Err())
}
