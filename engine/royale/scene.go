package royale

import (
	"slices"
	"strconv"

	"github.com/pachost/pachost/engine"
)

var (
	roleShapes        = [...]engine.Shape{removed: engine.Absent, pacman: engine.Pacman, ghost: engine.Ghost}
	personalityLabels = [personalities]string{"B", "P", "I", "C"}
)

func (c Content) tile() engine.Tile {
	switch c {
	case Pellet:
		return engine.Dot
	case Capsule:
		return engine.Capsule
	case Fruit:
		return engine.Fruit
	}
	return engine.Floor
}

func (m *Maze) scene() engine.Scene {
	return engine.Scene{
		Width: m.side, Height: m.side, Wraps: true, Tiles: make([]engine.Tile, len(m.walls)), Edges: slices.Clone(m.walls),
	}
}

func (g *game) Scene() engine.Scene {
	scene := g.maze.scene()
	scene.Scores, scene.Events = slices.Clone(g.scores), slices.Clone(g.events)
	for cell, item := range g.items {
		scene.Tiles[cell] = item.tile()
	}
	for i, p := range g.pieces {
		piece := engine.Piece{
			Seat: g.seatOf(i), Label: strconv.Itoa(i), Shape: roleShapes[p.role], At: p.at, Facing: directionSteps[p.facing],
			Powered: p.role == pacman && g.isInvincible(i), Frozen: p.waiting,
		}
		if piece.Seat == engine.NoSeat {
			piece.Label = personalityLabels[g.strategies[i-g.seats()].personality]
		}
		scene.Pieces = append(scene.Pieces, piece)
	}
	return scene
}

func (g *game) Sight(seat int) engine.Sight {
	sight := engine.Sight{Cells: make([]bool, len(g.items)), Pieces: make([]bool, len(g.pieces))}
	if g.Out(seat) {
		return sight
	}
	for _, cell := range g.cellsInSight(seat) {
		sight.Cells[g.maze.index(cell.Pos())] = true
	}
	for i, p := range g.pieces {
		sight.Pieces[i] = p.role != removed && sight.Cells[g.maze.index(p.at)]
	}
	return sight
}

// String draws the maze and what is in sight, with the seat's own piece in lower case.
func (v *View) String() string {
	scene := v.Maze.scene()
	for _, cell := range v.Cells {
		scene.Tiles[v.Maze.index(cell.Pos())] = cell.Content.tile()
		switch cell.Content {
		case Ghost:
			scene.Pieces = append(scene.Pieces, engine.Piece{Shape: engine.Ghost, At: cell.Pos()})
		case Pacman:
			scene.Pieces = append(scene.Pieces, engine.Piece{Shape: engine.Pacman, At: cell.Pos()})
		}
	}
	own := engine.Piece{Seat: 1, Shape: engine.Pacman, At: v.Pos()} // an odd seat is drawn in lower case
	if v.IsGhost() {
		own.Shape = engine.Ghost
	}
	scene.Pieces = append(scene.Pieces, own)
	return scene.String()
}
