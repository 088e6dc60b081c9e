package zombies

import (
	"math"
	"math/rand/v2"

	"github.com/pachost/pachost/engine"
)

// A Board is what stays the same all through a game. A cell's X is its column, and its Y its row from the top.
type Board struct {
	Rules     Rules
	Obstacles engine.Grid
	Exit, Pit engine.Pos

	toObstacle []float64 // by cell: the straight-line distance to the nearest, or 0 if there is none
}

func newBoard(rules Rules, obstacles engine.Grid, exit, pit engine.Pos) *Board {
	b := &Board{Rules: rules, Obstacles: obstacles, Exit: exit, Pit: pit, toObstacle: make([]float64, rules.Rows*rules.Columns)}
	first := true
	for obstacle := range obstacles.All() {
		for i, nearest := range b.toObstacle {
			if d := distance(b.cell(i), obstacle); first || d < nearest {
				b.toObstacle[i] = d
			}
		}
		first = false
	}
	return b
}

func (b *Board) index(p engine.Pos) int { return p.Y*b.Rules.Columns + p.X }

func (b *Board) cell(index int) engine.Pos {
	return engine.Pos{X: index % b.Rules.Columns, Y: index / b.Rules.Columns}
}

// IsOpen reports whether a cell is on the board and no obstacle.
func (b *Board) IsOpen(p engine.Pos) bool { return b.Obstacles.Inside(p) && !b.Obstacles.Has(p) }

func distance(a, b engine.Pos) float64 {
	dx, dy := a.X-b.X, a.Y-b.Y
	return math.Sqrt(float64(dx*dx + dy*dy))
}

func touches(a, b engine.Pos) bool { return a != b && max(a.X-b.X, b.X-a.X, a.Y-b.Y, b.Y-a.Y) == 1 }

// generate draws boards until one passes.
func generate(rules Rules, random *rand.Rand) State {
	for {
		cells, shape := random.Perm(rules.Rows*rules.Columns), Board{Rules: rules}
		draw := func() (p engine.Pos) {
			p, cells = shape.cell(cells[0]), cells[1:]
			return p
		}
		s := State{pacman: pack(draw()), vaccine: pack(draw()), shots: uint8(rules.Shots), count: uint8(rules.Zombies)}
		for i := range rules.Zombies {
			s.zombies[i] = pack(draw())
		}
		obstacles := engine.NewGrid(rules.Columns, rules.Rows)
		for range rules.Obstacles {
			obstacles.Set(draw(), true)
		}
		if rules.Vaccines == 0 {
			s.vaccine = nowhere
		}
		if exit, pit := draw(), draw(); !s.isTouched() && isJoined(obstacles, exit, pit, s.Pacman()) {
			s.board = newBoard(rules, obstacles, exit, pit)
			s.sortZombies()
			return s
		}
	}
}

// isJoined reports whether all plain cells can be reached from one of them, and the exit from those.
func isJoined(obstacles engine.Grid, exit, pit, from engine.Pos) bool {
	closed := obstacles.Clone()
	closed.Set(pit, true)
	closed.Set(from, true)
	for queue := []engine.Pos{from}; len(queue) > 0; queue = queue[1:] {
		for _, step := range engine.Steps() {
			if next := queue[0].Add(step); closed.Inside(next) && !closed.Has(next) {
				if closed.Set(next, true); next != exit {
					queue = append(queue, next)
				}
			}
		}
	}
	return closed.Count() == closed.Width()*closed.Height()
}
