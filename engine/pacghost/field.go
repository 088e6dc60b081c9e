package pacghost

import (
	"math/rand/v2"

	"github.com/pachost/pachost/engine"
)

// Food is what lies on a cell, as the contest's code.
type Food uint8

// The foods.
const (
	NoFood Food = iota
	Positive
	Negative
	Power
)

// A Cell is all that can be seen of one cell.
type Cell struct {
	Food        Food
	Bomb, Power uint8 // the highest timer among the fields that cover it
	Obstacle    bool
}

// A field is the cells by row and then column, from the top left.
type field [Side * Side]Cell

func index(p engine.Pos) int { return p.Y*Side + p.X }

func cellAt(index int) engine.Pos { return engine.Pos{X: index % Side, Y: index / Side} }

func twin(p engine.Pos) engine.Pos { return engine.Pos{X: Side - 1 - p.X, Y: Side - 1 - p.Y} }

// firstStarts are the first side's start cells. The second's are their twins.
var firstStarts = [Pieces]engine.Pos{{X: 20, Y: 1}, {X: 0, Y: 19}, {X: 18, Y: 20}, {X: 19, Y: 20}, {X: 20, Y: 20}}

func isStart(p engine.Pos) bool {
	for _, start := range firstStarts {
		if p == start || p == twin(start) {
			return true
		}
	}
	return false
}

func generate(rules *Rules, random *rand.Rand) (f field) {
	const tries, longest, widest = 2000, 6, 3
	goal := rules.FewestObstacles + random.IntN(rules.MostObstacles-rules.FewestObstacles+1)
	for try, count := 0, 0; try < tries && count < goal; try++ {
		size := engine.Pos{X: 1 + random.IntN(longest), Y: 1 + random.IntN(widest)}
		if random.IntN(2) == 1 {
			size.X, size.Y = size.Y, size.X
		}
		count = f.addBlock(engine.Pos{X: random.IntN(Side - size.X + 1), Y: random.IntN(Side - size.Y + 1)}, size, count)
	}
	for i := range len(f) / 2 {
		if f[i].Obstacle || isStart(cellAt(i)) {
			continue
		}
		switch draw := random.IntN(100); {
		case draw < rules.PositivePercent:
			f[i].Food = Positive
		case draw < rules.PositivePercent+rules.NegativePercent:
			f[i].Food = Negative
		case draw < rules.PositivePercent+rules.NegativePercent+rules.PowerPercent:
			f[i].Food = Power
		}
		f[index(twin(cellAt(i)))].Food = f[i].Food
	}
	return f
}

// addBlock adds a rectangle and its twin, unless that covers a start cell or splits the free cells. It is given the
// number of obstacles, and returns the new one.
func (f *field) addBlock(corner, size engine.Pos, count int) int {
	tried, added := *f, count
	for i := range size.X * size.Y {
		p := corner.Add(engine.Pos{X: i % size.X, Y: i / size.X})
		if isStart(p) {
			return count
		}
		if !tried[index(p)].Obstacle {
			tried[index(p)].Obstacle, tried[index(twin(p))].Obstacle = true, true
			added += 2
		}
	}
	if tried.reachable() != len(f)-added {
		return count
	}
	*f = tried
	return added
}

// reachable counts the free cells that a Ghost could walk to.
func (f *field) reachable() int {
	var seen [len(f)]bool
	queue := append(make([]int, 0, len(f)), index(firstStarts[0]))
	seen[queue[0]] = true
	for head := 0; head < len(queue); head++ {
		for m := range Stay {
			next, _ := m.From(cellAt(queue[head]), Pacs)
			if i := index(next); !seen[i] && !f[i].Obstacle {
				seen[i], queue = true, append(queue, i)
			}
		}
	}
	return len(queue)
}

// cover visits the square of a bomb, which the edges cut off, or of a power field, which wraps.
func (f *field) cover(centre engine.Pos, radius int, wraps bool, visit func(*Cell)) {
	for y := centre.Y - radius; y <= centre.Y+radius; y++ {
		for x := centre.X - radius; x <= centre.X+radius; x++ {
			if p := (engine.Pos{X: x, Y: y}); wraps || p == wrap(p) {
				visit(&f[index(wrap(p))])
			}
		}
	}
}
