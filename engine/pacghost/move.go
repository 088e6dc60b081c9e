package pacghost

import "github.com/pachost/pachost/engine"

// A Move is what one piece does in a turn.
type Move uint8

// The directions come first.
const (
	Left Move = iota
	Right
	Up
	Down
	Stay
)

const moveLetters = "LRUDF"

var moveSteps = [...]engine.Pos{Left: {X: -1}, Right: {X: 1}, Up: {Y: -1}, Down: {Y: 1}, Stay: {}}

// Letter is the contest's word for the move.
func (m Move) Letter() string { return moveLetters[m : m+1] }

// ParseMove reads one of the letters L, R, U, D and F.
func ParseMove(word string) (move Move, known bool) {
	for m := range Stay + 1 {
		if word == m.Letter() {
			return m, true
		}
	}
	return Stay, false
}

// From is where the move leads a piece, whatever is in the way. A Pac wraps, and a Ghost is stopped by the edge.
func (m Move) From(p engine.Pos, piece int) (next engine.Pos, onField bool) {
	next = p.Add(moveSteps[m])
	if uint(next.X) < Side && uint(next.Y) < Side {
		return next, true
	}
	if piece < Pacs {
		return wrap(next), true
	}
	return p, false
}

func wrap(p engine.Pos) engine.Pos { return p.Wrap(Side, Side) }

// Offset is the step from one cell to another, the shorter way round each axis.
func Offset(from, to engine.Pos) engine.Pos {
	const half = Side / 2
	return wrap(engine.Pos{X: to.X - from.X + half, Y: to.Y - from.Y + half}).Add(engine.Pos{X: -half, Y: -half})
}

func boxSize(offset engine.Pos) int { return max(offset.X, -offset.X, offset.Y, -offset.Y) }
