package royale

import (
	"sync"

	"github.com/pachost/pachost/engine"
)

// A Maze is a square of cells with walls between them. Both axes wrap, and (0, 0) is at the top left. It never changes.
// Its methods take cells that are on the board.
type Maze struct {
	side   int
	walls  []engine.Edge // by index; bit d is the wall in direction d
	oracle func() *engine.Oracle
}

func newMaze(side int, walls []engine.Edge) *Maze {
	m := &Maze{side: side, walls: walls}
	m.oracle = sync.OnceValue(func() *engine.Oracle { return engine.OracleOf(m.exits()) })
	return m
}

// Side is the number of columns, and of rows.
func (m *Maze) Side() int { return m.side }

func (m *Maze) index(p engine.Pos) int { return p.Y*m.side + p.X }

func (m *Maze) cell(index int) engine.Pos { return engine.Pos{X: index % m.side, Y: index / m.side} }

// Walls are the walls round a cell. As a number they are the contest's mask: north 1, east 2, south 4 and west 8.
func (m *Maze) Walls(p engine.Pos) engine.Edge { return m.walls[m.index(p)] }

// HasWall reports whether a wall blocks a move. None blocks Stop.
func (m *Maze) HasWall(p engine.Pos, d Direction) bool { return m.Walls(p)&(1<<d) != 0 }

// Next is where a move leads: to p itself if a wall is in the way.
func (m *Maze) Next(p engine.Pos, d Direction) engine.Pos {
	if m.HasWall(p, d) {
		return p
	}
	return m.beside(p, d)
}

// beside ignores walls.
func (m *Maze) beside(p engine.Pos, d Direction) engine.Pos {
	step := directionSteps[d]
	return engine.Pos{X: m.wrap(p.X + step.X), Y: m.wrap(p.Y + step.Y)}
}

// wrap takes a coordinate that is less than a side off the board, and so needs no division.
func (m *Maze) wrap(n int) int {
	switch {
	case n < 0:
		return n + m.side
	case n >= m.side:
		return n - m.side
	}
	return n
}

// Gap is how far apart two cells are on each axis, the shorter way round and through walls.
func (m *Maze) Gap(p, q engine.Pos) (dx, dy int) {
	dx, dy = m.wrap(p.X-q.X), m.wrap(p.Y-q.Y)
	return min(dx, m.side-dx), min(dy, m.side-dy)
}

// Oracle knows the lengths of the maze's paths.
func (m *Maze) Oracle() *engine.Oracle { return m.oracle() }

func (m *Maze) exits() engine.Maze {
	maze := engine.Maze{Width: m.side, Height: m.side, Exits: make([]engine.Exits, len(m.walls))}
	for cell, walls := range m.walls {
		maze.Exits[cell] = engine.Open
		for d, exit := range [...]engine.Exits{engine.MinusY, engine.PlusX, engine.PlusY, engine.MinusX} {
			if walls&(1<<d) == 0 {
				maze.Exits[cell] |= exit
			}
		}
	}
	return maze
}
