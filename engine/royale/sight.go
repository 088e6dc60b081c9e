package royale

import (
	"slices"

	"github.com/pachost/pachost/engine"
)

func (g *game) Opening(agent int) engine.Observation {
	return &View{Maze: g.maze, Rules: &g.rules, Cells: []Cell{cellAt(g.pieces[agent].at, Empty)}, Facing: North}
}

func (g *game) Observe(agent int) engine.Observation {
	view := &View{Maze: g.maze, Rules: &g.rules, Cells: g.cellsInSight(agent), Facing: g.pieces[agent].facing}
	if g.end != "" {
		view.Over, view.Score = true, g.scores[agent]
	}
	return view
}

func (g *game) cellsInSight(seat int) []Cell {
	p, cells := g.pieces[seat], make([]Cell, 0, 128)
	see := func(at engine.Pos) { cells = append(cells, cellAt(at, g.contentAt(at))) }
	switch {
	case p.role == ghost:
		cells = append(cells, cellAt(p.at, Ghost))
	case g.count(pacman, p.at) > 1:
		cells = append(cells, cellAt(p.at, Pacman))
	default:
		cells = append(cells, cellAt(p.at, Empty))
	}
	switch p.role {
	case ghost:
		g.maze.lookThroughWalls(p.at, g.rules.GhostSight, see)
	case pacman:
		g.maze.look(p.at, p.facing, see)
	}
	return slices.Clone(cells)
}

func (b *board) contentAt(p engine.Pos) Content {
	switch cell := b.maze.index(p); {
	case b.occupants[cell][ghost] > 0:
		return Ghost
	case b.occupants[cell][pacman] > 0:
		return Pacman
	default:
		return b.items[cell]
	}
}

// look visits the cells that a Pac-Man sees besides its own, in the contest's order and each once.
func (m *Maze) look(from engine.Pos, facing Direction, see func(engine.Pos)) {
	rays := []Direction{facing.left(), facing, facing.right()}
	corners := [][2]Direction{{facing, facing.left()}, {facing, facing.right()}}
	if facing == Stop {
		rays = []Direction{North, East, South, West}
		corners = [][2]Direction{{North, West}, {North, East}, {South, East}, {South, West}}
	}
	var seenFromBehind [4]bool // a ray that goes right round has shown all of the opposite one
	for _, d := range rays {
		for at := from; !seenFromBehind[d] && !m.HasWall(at, d); {
			if at = m.beside(at, d); at == from {
				seenFromBehind[d.reverse()] = true
				break
			}
			see(at)
		}
	}
	for _, corner := range corners {
		if a, b := corner[0], corner[1]; m.isClear(from, a, b) || m.isClear(from, b, a) {
			see(m.beside(m.beside(from, a), b))
		}
	}
}

func (m *Maze) isClear(from engine.Pos, first, second Direction) bool {
	return !m.HasWall(from, first) && !m.HasWall(m.beside(from, first), second)
}

// lookThroughWalls visits the cells that a player ghost sees besides its own, row by row and each once.
func (m *Maze) lookThroughWalls(from engine.Pos, reach int, see func(engine.Pos)) {
	corner, span := from.Add(engine.Pos{X: -reach, Y: -reach}).Wrap(m.side, m.side), min(2*reach+1, m.side)
	for dy := range span {
		for dx := range span {
			if at := (engine.Pos{X: m.wrap(corner.X + dx), Y: m.wrap(corner.Y + dy)}); at != from {
				see(at)
			}
		}
	}
}
