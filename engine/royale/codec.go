package royale

import (
	"encoding/json"
	"errors"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/internal/wire"
)

// codec sends the maze and the rules with the opening, and after that only what is in sight.
type codec struct{}

const cellBytes = 3

func (codec) Append(buffer []byte, observation, opening engine.Observation) ([]byte, error) {
	v, w := observation.(*View), wire.Writer{Bytes: buffer}
	if opening == nil {
		rules, err := json.Marshal(v.Rules)
		if err != nil {
			return nil, err
		}
		w.Text(string(rules))
		w.Int(len(v.Maze.walls))
		for _, walls := range v.Maze.walls {
			w.Int(int(walls))
		}
	}
	w.Int(int(v.Facing))
	w.Bool(v.Over)
	w.Int(v.Score)
	w.Int(cellBytes * len(v.Cells)) // as Text would, but with no copy
	for _, cell := range v.Cells {
		w.Bytes = append(w.Bytes, cell.x, cell.y, byte(cell.Content))
	}
	return w.Bytes, nil
}

func (codec) Decode(data []byte, opening engine.Observation) (engine.Observation, error) {
	v, r := &View{}, wire.Reader{Bytes: data}
	var err error
	if opening != nil {
		v.Maze, v.Rules = opening.(*View).Maze, opening.(*View).Rules
	} else {
		err = json.Unmarshal([]byte(r.Text()), &v.Rules)
		walls := make([]engine.Edge, r.Len())
		for cell := range walls {
			walls[cell] = engine.Edge(r.Int())
		}
		v.Maze = newMaze(sideFor(len(walls)), walls)
	}
	v.Facing, v.Over, v.Score = Direction(r.Int()), r.Bool(), r.Int()
	cells := r.Text()
	v.Cells = make([]Cell, len(cells)/cellBytes)
	for i := range v.Cells {
		cell := cells[cellBytes*i:]
		v.Cells[i] = Cell{cell[0], cell[1], Content(cell[2])}
	}
	return v, errors.Join(err, r.Err())
}
