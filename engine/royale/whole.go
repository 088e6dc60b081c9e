package royale

import (
	"slices"

	"github.com/pachost/pachost/engine"
)

// A State is the whole game, which no seat sees.
type State struct {
	Maze   *Maze `json:"-"`
	Turn   int   `json:"turn"` // from 1
	Scores []int `json:"scores"`
	// Pieces holds the seats' in order, and then the house ghosts.
	Pieces   []Piece      `json:"pieces"`
	Pellets  []engine.Pos `json:"pellets"`
	Capsules []engine.Pos `json:"capsules"`
	Fruit    []engine.Pos `json:"fruit"`
}

// A Piece is a seat's piece or a house ghost, in a [State].
type Piece struct {
	Role       string        `json:"role"` // "pacman", "ghost" or "removed"
	Position   engine.Pos    `json:"position"`
	Facing     engine.Action `json:"facing"`
	PowerUntil int           `json:"power_until"` // the last turn in which it is invincible
	SkipsMove  bool          `json:"skips_move"`  // it was eaten, and skips its next move
}

// State implements [engine.Inspectable]. It is a [*State].
func (g *game) State() any {
	cells := func(item Content) []engine.Pos {
		found := []engine.Pos{}
		for index, content := range g.items {
			if content == item {
				found = append(found, g.maze.cell(index))
			}
		}
		return found
	}
	s := &State{
		Maze: g.maze, Turn: g.turn(), Scores: slices.Clone(g.scores), Pellets: cells(Pellet), Capsules: cells(Capsule), Fruit: cells(Fruit),
	}
	roles := [...]string{removed: "removed", pacman: "pacman", ghost: "ghost"}
	for _, p := range g.pieces {
		s.Pieces = append(s.Pieces, Piece{roles[p.role], p.at, p.facing.Action(), p.powerUntil, p.waiting})
	}
	return s
}
