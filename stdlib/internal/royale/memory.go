package royale

import (
	"slices"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/royale"
)

// A state is a view, with all that the seat has learned up to it. It never changes once a script has it.
type state struct {
	*royale.View
	seat  int
	known [layers]engine.Grid // each is shared with the state before, unless this view changed it
	power int                 // turns of invincibility that the seat can be sure of, this one included
}

// A layer is one fact about every cell.
type layer int

const (
	unseen layer = iota
	food         // not known to be empty
	capsules
	fruit
	layers
)

// blankState knows nothing but the maze.
func blankState(seat int, opening *royale.View) *state {
	none := engine.NewGrid(opening.Maze.Side(), opening.Maze.Side())
	all := none.Inverse()
	return &state{View: opening, seat: seat, known: [layers]engine.Grid{unseen: all, food: all, capsules: none, fruit: none}}
}

// then is the state that follows once the seat is shown a view.
func (s *state) then(view *royale.View) *state {
	next := &state{View: view, seat: s.seat, known: s.known, power: s.powerIn(view)}
	var copied [layers]bool
	learn := func(l layer, p engine.Pos, fact bool) {
		if next.known[l].Has(p) == fact {
			return
		}
		if !copied[l] {
			next.known[l], copied[l] = next.known[l].Clone(), true
		}
		next.known[l].Set(p, fact)
	}
	for _, cell := range view.Cells {
		// A ghost may be standing on anything, but a Pac-Man leaves nothing under it.
		if p, content := cell.Pos(), cell.Content; content != royale.Ghost {
			learn(unseen, p, false)
			learn(food, p, content != royale.Empty && content != royale.Pacman)
			learn(capsules, p, content == royale.Capsule)
			learn(fruit, p, content == royale.Fruit)
		}
	}
	return next
}

// powerIn counts a capsule only if the seat saw it and then stood there alone. With another player there, it may have been destroyed.
func (s *state) powerIn(view *royale.View) int {
	if view.Cells[0].Content == royale.Empty && s.contentAt(view.Pos()) == royale.Capsule {
		return view.Rules.PowerTurns
	}
	return max(0, s.power-1)
}

// contentAt is 0 for a cell that is out of sight.
func (s *state) contentAt(p engine.Pos) royale.Content {
	if i := slices.IndexFunc(s.Cells, func(cell royale.Cell) bool { return cell.Pos() == p }); i >= 0 {
		return s.Cells[i].Content
	}
	return 0
}
