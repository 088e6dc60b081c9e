package royale

import (
	"slices"

	"github.com/pachost/pachost/engine"
)

// A role is what a piece is at present.
type role uint8

const (
	removed role = iota // its bot was late or crashed
	pacman
	ghost
)

type piece struct {
	role       role
	at         engine.Pos
	facing     Direction // its last move, and so the way back to where it came from; Stop for none
	powerUntil int       // the last turn in which it is invincible
	waiting    bool      // it was eaten, and skips its next move
}

// A board is where everything is.
type board struct {
	maze    *Maze
	items   []Content // by cell
	pellets int
	// pieces holds the seats' in order, and then the house ghosts, whose strategies are in the same order.
	pieces     []piece
	strategies []strategy
	// occupants counts the pieces on each cell by role, so that a turn's work grows only in step with the seats.
	occupants [][ghost + 1]int16
}

// clear leaves no item, and no piece but those of the seats, which are yet to enter.
func (b *board) clear(seats int) {
	b.items = slices.Repeat([]Content{Empty}, len(b.maze.walls))
	b.occupants = make([][ghost + 1]int16, len(b.maze.walls))
	b.pieces, b.strategies, b.pellets = make([]piece, seats), nil, 0
}

func (b *board) seats() int { return len(b.pieces) - len(b.strategies) }

func (b *board) count(r role, p engine.Pos) int { return int(b.occupants[b.maze.index(p)][r]) }

func (b *board) enter(i int, p piece) {
	b.pieces[i] = p
	b.occupants[b.maze.index(p.at)][p.role]++
}

func (b *board) addHouseGhost(at engine.Pos, kind personality, period int) {
	b.pieces, b.strategies = append(b.pieces, piece{}), append(b.strategies, strategy{personality: kind, period: period})
	b.enter(len(b.pieces)-1, piece{role: ghost, at: at, facing: Stop})
}

// put is the only way in which a piece's role or cell changes.
func (b *board) put(p *piece, r role, at engine.Pos) {
	b.occupants[b.maze.index(p.at)][p.role]--
	b.occupants[b.maze.index(at)][r]++
	p.role, p.at = r, at
}

func (b *board) move(p *piece, d Direction) {
	if b.maze.HasWall(p.at, d) {
		d = Stop
	}
	p.facing = d
	b.put(p, p.role, b.maze.beside(p.at, d))
}

func (b *board) hasPacman() bool {
	return slices.ContainsFunc(b.pieces[:b.seats()], func(p piece) bool { return p.role == pacman })
}
