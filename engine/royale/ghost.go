package royale

import (
	"math"

	"github.com/pachost/pachost/engine"
)

// A personality is how a house ghost chases.
type personality uint8

const (
	blinky personality = iota // aims at its prey
	pinky                     // aims ahead of it
	inky                      // aims to close on it from the side opposite its partner
	clyde                     // picks the farthest prey in range
	personalities
)

// How many cells ahead of the prey the aim is taken.
const (
	pinkyLead = 4
	inkyLead  = 2
)

// A strategy is the state from which a house ghost chooses its moves.
type strategy struct {
	personality     personality
	period, counter int
	chasing         bool
	prey, partner   int // pieces, while it is chasing
	choice          Direction
}

// moveHouseGhosts comes before the player ghosts move, so that all choose from the same position. No ghost is waiting after it.
func (g *game) moveHouseGhosts() {
	first := g.seats()
	for i := range g.strategies {
		g.strategies[i].choice = g.chooseMove(first+i, &g.strategies[i])
	}
	for i := range g.strategies {
		g.move(&g.pieces[first+i], g.strategies[i].choice)
	}
	for i := range g.pieces {
		g.pieces[i].waiting = false
	}
}

func (g *game) chooseMove(self int, m *strategy) Direction {
	p, turnsBack := &g.pieces[self], false
	if m.counter++; m.counter == m.period {
		m.counter = 0
		m.chasing = !m.chasing && g.findPrey(self, m)
		turnsBack = m.chasing && p.facing != Stop
	}
	switch {
	case p.waiting:
		return Stop
	case turnsBack:
		return p.facing.reverse()
	case m.chasing && g.pieces[m.prey].role != removed:
		return g.chase(p, g.target(m))
	}
	return g.scatter(p)
}

func (g *game) findPrey(self int, m *strategy) (found bool) {
	reach, sign := g.rules.ChaseRange, 1
	if m.personality == clyde {
		reach, sign = g.rules.ClydeRange, -1
	}
	if m.prey, found = g.findPiece(self, g.pieces[:g.seats()], pacman, reach, sign); found && m.personality == inky {
		m.partner, _ = g.findPiece(self, g.pieces, ghost, g.maze.side, 1)
	}
	return found
}

// findPiece draws among the other pieces of a role, within a box distance, whose taxi distance times sign is least.
// If there is none it gives self.
func (g *game) findPiece(self int, among []piece, wanted role, reach, sign int) (i int, found bool) {
	from, least, best := g.pieces[self].at, math.MaxInt, make([]int, 0, 8)
	for i := range among {
		if among[i].role != wanted || i == self {
			continue
		}
		dx, dy := g.maze.Gap(from, among[i].at)
		distance := sign * (dx + dy)
		if max(dx, dy) > reach || distance > least {
			continue
		}
		if distance < least {
			least, best = distance, best[:0]
		}
		best = append(best, i)
	}
	if len(best) == 0 {
		return self, false
	}
	return pick(g.random, best), true
}

// target takes a partner that has been removed to be where it last stood.
func (g *game) target(m *strategy) engine.Pos {
	prey := g.pieces[m.prey]
	step, aim := directionSteps[prey.facing], prey.at
	ahead := func(cells int) engine.Pos { return prey.at.Add(engine.Pos{X: cells * step.X, Y: cells * step.Y}) }
	switch m.personality {
	case pinky:
		aim = ahead(pinkyLead)
	case inky:
		pivot, partner := ahead(inkyLead), g.pieces[m.partner].at
		aim = engine.Pos{X: 2*pivot.X - partner.X, Y: 2*pivot.Y - partner.Y}
	}
	return aim.Wrap(g.maze.side, g.maze.side)
}

// mayGo allows at least one direction, since the maze has no dead end.
func (g *game) mayGo(p *piece, d Direction) bool {
	return d != p.facing.reverse() && !g.maze.HasWall(p.at, d)
}

func (g *game) chase(p *piece, target engine.Pos) Direction {
	best, least := Stop, math.MaxInt
	for _, d := range [...]Direction{North, West, South, East} {
		if dx, dy := g.maze.Gap(g.maze.beside(p.at, d), target); g.mayGo(p, d) && dx*dx+dy*dy < least {
			best, least = d, dx*dx+dy*dy
		}
	}
	return best
}

func (g *game) scatter(p *piece) Direction {
	ways := make([]Direction, 0, 4)
	for d := range Stop {
		if g.mayGo(p, d) {
			ways = append(ways, d)
		}
	}
	return pick(g.random, ways)
}
