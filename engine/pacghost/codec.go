package pacghost

import (
	"encoding/json"
	"errors"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/internal/wire"
)

// codec sends the rules with the opening only.
type codec struct{}

// numbers lists all of a view's, in the order in which they are sent.
func (v *View) numbers() []*int {
	numbers := append(make([]*int, 0, 32), &v.Turn, &v.Score, &v.OpponentScore, &v.Power[0], &v.Power[1])
	for piece := range Pieces {
		numbers = append(numbers, &v.Own[piece].X, &v.Own[piece].Y, &v.Opponents[piece].X, &v.Opponents[piece].Y)
	}
	return append(numbers, &v.Reload[0], &v.Reload[1], &v.Reload[2])
}

func (codec) Append(buffer []byte, observation, opening engine.Observation) ([]byte, error) {
	v, w := observation.(*View), wire.Writer{Bytes: buffer}
	if opening == nil {
		rules, err := json.Marshal(v.Rules)
		if err != nil {
			return nil, err
		}
		w.Text(string(rules))
	}
	for _, n := range v.numbers() {
		w.Int(*n)
	}
	for piece := range v.windows {
		for _, cell := range &v.windows[piece] {
			packed := int(cell.Power)<<11 | int(cell.Bomb)<<3 | int(cell.Food)<<1
			if cell.Obstacle {
				packed++
			}
			w.Int(packed)
		}
	}
	return w.Bytes, nil
}

func (codec) Decode(data []byte, opening engine.Observation) (engine.Observation, error) {
	v, r := &View{}, wire.Reader{Bytes: data}
	var err error
	if opening != nil {
		v.Rules = opening.(*View).Rules
	} else {
		err = json.Unmarshal([]byte(r.Text()), &v.Rules)
	}
	for _, n := range v.numbers() {
		*n = r.Int()
	}
	for piece := range v.windows {
		for i := range v.windows[piece] {
			packed := r.Int()
			v.windows[piece][i] = Cell{Food(packed >> 1 & 3), uint8(packed >> 3), uint8(packed >> 11), packed&1 == 1}
		}
	}
	return v, errors.Join(err, r.Err())
}
