package royale

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/pachost/pachost/engine"
)

const allWalls = engine.TopEdge | engine.RightEdge | engine.BottomEdge | engine.LeftEdge

func pick[T any](random *rand.Rand, choices []T) T { return choices[random.IntN(len(choices))] }

func sideFor(cells int) int {
	side := 1
	for side*side < cells {
		side++
	}
	return side
}

// generateMaze makes a maze that is all one piece, has no dead end, and can be left by every edge.
func generateMaze(side int, random *rand.Rand) *Maze {
	m := newMaze(side, slices.Repeat([]engine.Edge{allWalls}, side*side))
	m.carve(random)
	m.braid(random)
	m.tunnel(random, North, func(x int) engine.Pos { return engine.Pos{X: x} })
	m.tunnel(random, West, func(y int) engine.Pos { return engine.Pos{Y: y} })
	return m
}

func (m *Maze) open(p engine.Pos, d Direction) {
	m.walls[m.index(p)] &^= 1 << d
	m.walls[m.index(m.beside(p, d))] &^= 1 << d.reverse()
}

// carve grows a spanning tree that crosses no edge of the board.
func (m *Maze) carve(random *rand.Rand) {
	visited := engine.NewGrid(m.side, m.side)
	active := []engine.Pos{m.cell(random.IntN(len(m.walls)))}
	visited.Set(active[0], true)
	for len(active) > 0 {
		i := random.IntN(len(active))
		here, ways := active[i], make([]Direction, 0, 4)
		for d := range Stop {
			if next := here.Add(directionSteps[d]); visited.Inside(next) && !visited.Has(next) {
				ways = append(ways, d)
			}
		}
		if len(ways) == 0 {
			active[i] = active[len(active)-1]
			active = active[:len(active)-1]
			continue
		}
		d := pick(random, ways)
		m.open(here, d)
		visited.Set(m.beside(here, d), true)
		active = append(active, m.beside(here, d))
	}
}

func (m *Maze) isDeadEnd(p engine.Pos) bool { return bits.OnesCount8(uint8(m.Walls(p))) == 3 }

// braid opens every dead end, into another where it can.
func (m *Maze) braid(random *rand.Rand) {
	for index := range m.walls {
		here := m.cell(index)
		if !m.isDeadEnd(here) {
			continue
		}
		closed, shared := make([]Direction, 0, 3), make([]Direction, 0, 3)
		for d := range Stop {
			if m.HasWall(here, d) {
				closed = append(closed, d)
				if m.isDeadEnd(m.beside(here, d)) {
					shared = append(shared, d)
				}
			}
		}
		if len(shared) > 0 {
			closed = shared
		}
		m.open(here, pick(random, closed))
	}
}

// tunnel opens one edge of the board somewhere, unless it is open already.
func (m *Maze) tunnel(random *rand.Rand, out Direction, onEdge func(int) engine.Pos) {
	for i := range m.side {
		if !m.HasWall(onEdge(i), out) {
			return
		}
	}
	m.open(onEdge(random.IntN(m.side)), out)
}

// populate lays out the items and the pieces. It fails if a Pac-Man finds no start cell.
func (g *game) populate(seats int) bool {
	cells := g.random.Perm(len(g.maze.walls))
	take := func(perSeat int) []int {
		taken := cells[:perSeat*seats]
		cells = cells[len(taken):]
		return taken
	}
	g.clear(seats)
	for _, cell := range take(g.rules.CapsulesPerSeat) {
		g.items[cell] = Capsule
	}
	for _, cell := range take(g.rules.FruitPerSeat) {
		g.items[cell] = Fruit
	}
	for _, cell := range take(g.rules.GhostsPerSeat) {
		g.addHouseGhost(g.maze.cell(cell), personality(g.random.IntN(int(personalities))),
			g.rules.ShortestPeriod+g.random.IntN(g.rules.LongestPeriod-g.rules.ShortestPeriod+1))
	}
	for _, cell := range cells {
		g.items[cell] = Pellet
	}
	g.pellets = len(cells) - seats
	for seat := range seats {
		// A cell that is not valid stays so, which makes the first valid one of a shuffled list a fair draw for every seat.
		first := slices.IndexFunc(cells, g.isValidStart)
		if first < 0 {
			return false
		}
		g.items[cells[first]] = Empty
		g.enter(seat, piece{role: pacman, at: g.maze.cell(cells[first]), facing: North})
		cells = cells[first+1:]
	}
	return true
}

// isValidStart reports whether a cell and all that can be reached from it in one step hold plain pellets.
func (g *game) isValidStart(cell int) bool {
	for d := range Stop + 1 {
		if g.items[g.maze.index(g.maze.Next(g.maze.cell(cell), d))] != Pellet {
			return false
		}
	}
	return true
}
