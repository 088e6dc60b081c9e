package zombies

import "github.com/pachost/pachost/engine"

// A Move is what Pac-Man or one zombie does in a turn.
type Move uint8

// The directions come first, in their standard order.
const (
	Up Move = iota
	Down
	Left
	Right
	Shoot
	Stay // what becomes of an action that is lost; for a zombie it may also be asked for
)

var (
	moveNames    = [...]engine.Action{"UP", "DOWN", "LEFT", "RIGHT", "SHOOT", "STAY"}
	compassNames = [...]engine.Action{"North", "South", "West", "East", "Shoot", "Stop"}
	moveSteps    = [len(moveNames)]engine.Pos{Up: {Y: -1}, Down: {Y: 1}, Left: {X: -1}, Right: {X: 1}}
)

// Action is the move's name.
func (m Move) Action() engine.Action { return moveNames[m] }

// Step is how far the move goes.
func (m Move) Step() engine.Pos { return moveSteps[m] }

// ParseMove reads a move's name, or its name in capture. Anything else is a stay.
func ParseMove(action engine.Action) (move Move, known bool) {
	for m := range moveNames {
		if action == moveNames[m] || action == compassNames[m] {
			return Move(m), true
		}
	}
	return Stay, false
}

// Moves is a set of moves.
type Moves uint8

// Has reports whether the set holds a move.
func (set Moves) Has(m Move) bool { return set&(1<<m) != 0 }

// List gives the moves in their standard order.
func (set Moves) List() (moves []Move) {
	for m := range Stay + 1 {
		if set.Has(m) {
			moves = append(moves, m)
		}
	}
	return moves
}
