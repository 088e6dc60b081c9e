package pacghost

import (
	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/pacghost"
)

// A layer is one thing that is remembered of every cell.
type layer int

const (
	walls layer = iota
	food        // positive and power
	powerFood
	negativeFood
	unseen
	layers
)

// A state is a view, with each cell as it was when last seen. States share the layers that have not changed.
type state struct {
	*pacghost.View
	known [layers]engine.Grid
}

func blankState() *state {
	s := &state{}
	for l := range s.known {
		s.known[l] = engine.NewGrid(pacghost.Side, pacghost.Side)
	}
	s.known[unseen] = s.known[unseen].Inverse()
	return s
}

// then is the state that follows s.
func (s *state) then(view *pacghost.View) *state {
	next := &state{view, s.known}
	var copied [layers]bool
	learn := func(p engine.Pos, cell pacghost.Cell) {
		for l, holds := range [layers]bool{
			walls: cell.Obstacle, food: cell.Food == pacghost.Positive || cell.Food == pacghost.Power,
			powerFood: cell.Food == pacghost.Power, negativeFood: cell.Food == pacghost.Negative,
		} {
			if next.known[l].Has(p) == holds {
				continue
			}
			if !copied[l] {
				next.known[l], copied[l] = next.known[l].Clone(), true
			}
			next.known[l].Set(p, holds)
		}
	}
	// Wherever the opponent's pieces are, there is no obstacle, and its Pacs have eaten what was under them.
	for piece, p := range view.Opponents {
		if piece < pacghost.Pacs || next.known[walls].Has(p) {
			learn(p, pacghost.Cell{})
		}
	}
	for p, cell := range view.Cells() {
		learn(p, cell)
	}
	return next
}
