package engine

import (
	"encoding/binary"
	"math"
	"sync"
	"sync/atomic"

	lru "github.com/hashicorp/golang-lru/v2"
)

const (
	// Unreachable is the distance between cells that no path joins.
	Unreachable = math.MaxUint16

	// An oracle keeps at most keptDistances: all pairs up to 2,048 open cells, and above that the rows last used.
	keptDistances = 2048 * 2048
	// keptOracles bounds the cache of a process that plays on ever new mazes.
	keptOracles = 16
)

// An Oracle knows the length of the shortest path between any two cells of a maze. It is safe for concurrent use.
type Oracle struct {
	maze  Maze
	index []int32    // by y*Width + x: the cell's number among the open cells, or -1
	links [][4]int32 // by number: the neighbours; a closed side leads back to the cell itself
	// rows holds row n in slot n modulo its length. A row is never changed, only replaced.
	rows     []atomic.Pointer[distanceRow]
	complete bool
}

type distanceRow struct {
	from      int32
	distances []uint16
}

// A Maze says where one may walk. It has at most 65,535 cells.
type Maze struct {
	Width, Height int
	// Exits holds, by y*Width + x, [Open] for a cell that is no wall, and the steps that can be taken from it.
	// A step over the edge wraps. Every step must be possible both ways.
	Exits []Exits
}

// Exits is a set of facts about one cell of a [Maze].
type Exits uint8

// Bit i of [Exits] allows the step at index i of [Steps].
const (
	PlusY Exits = 1 << iota
	MinusY
	PlusX
	MinusX
	Open
)

// Steps are the four steps, in the order in which paths prefer them.
func Steps() [4]Pos { return [4]Pos{{0, 1}, {0, -1}, {1, 0}, {-1, 0}} }

// MazeOf is the maze whose closed cells are walls.
func MazeOf(walls Grid, wraps bool) Maze {
	maze := Maze{walls.width, walls.height, make([]Exits, walls.width*walls.height)}
	for cell := range maze.Exits {
		here := Pos{cell % maze.Width, cell / maze.Width}
		if walls.Has(here) {
			continue
		}
		maze.Exits[cell] = Open
		for side, step := range Steps() {
			next := here.Add(step)
			if wraps {
				next = next.Wrap(maze.Width, maze.Height)
			}
			if walls.Inside(next) && !walls.Has(next) {
				maze.Exits[cell] |= 1 << side
			}
		}
	}
	return maze
}

var oracles = sync.OnceValue(func() *lru.Cache[string, *Oracle] {
	cache, _ := lru.New[string, *Oracle](keptOracles) // fails only for a size below 1
	return cache
})

// OracleOf returns the process's shared oracle for a maze, which must not be changed afterwards. Where all pairs fit,
// they are computed at once.
func OracleOf(maze Maze) *Oracle {
	key := binary.AppendUvarint(make([]byte, 0, len(maze.Exits)+4), uint64(maze.Width))
	for _, exits := range maze.Exits {
		key = append(key, byte(exits))
	}
	oracle, cached := oracles().Get(string(key))
	if !cached {
		oracle = NewOracle(maze)
		oracle.precompute()
		oracles().Add(string(key), oracle)
	}
	return oracle
}

// NewOracle makes an oracle that is not shared and searches on demand, for a maze that will not be seen again.
func NewOracle(maze Maze) *Oracle {
	o := &Oracle{maze: maze, index: make([]int32, len(maze.Exits))}
	open := int32(0)
	for cell, exits := range maze.Exits {
		o.index[cell] = -1
		if exits&Open != 0 {
			o.index[cell] = open
			open++
		}
	}
	o.links = make([][4]int32, open)
	for cell, number := range o.index {
		if number < 0 {
			continue
		}
		for side := range o.links[number] {
			o.links[number][side] = o.number(o.step(Pos{cell % maze.Width, cell / maze.Width}, side))
		}
	}
	o.rows = make([]atomic.Pointer[distanceRow], min(open, keptDistances/max(open, 1)))
	return o
}

// step is the neighbour of an open cell on one side, or the cell itself if that side is closed.
func (o *Oracle) step(p Pos, side int) Pos {
	if o.maze.Exits[p.Y*o.maze.Width+p.X]&(1<<side) == 0 {
		return p
	}
	return p.Add(Steps()[side]).Wrap(o.maze.Width, o.maze.Height)
}

func (o *Oracle) number(p Pos) int32 {
	if uint(p.X) >= uint(o.maze.Width) || uint(p.Y) >= uint(o.maze.Height) {
		return -1
	}
	return o.index[p.Y*o.maze.Width+p.X]
}

// IsOpen reports whether p is on the board and no wall.
func (o *Oracle) IsOpen(p Pos) bool { return o.number(p) >= 0 }

// Cells counts the open cells.
func (o *Oracle) Cells() int { return len(o.links) }

// Work is the most cells that one call of From may have to search: none if all pairs were computed at once. It never
// changes, so a price may rest on it.
func (o *Oracle) Work() int {
	if o.complete {
		return 0
	}
	return len(o.links)
}

// Distances are the distances from one cell.
type Distances struct {
	oracle *Oracle
	row    []uint16
}

// From gives the distances from an open cell.
func (o *Oracle) From(p Pos) Distances {
	from := o.number(p)
	slot := from
	if int(slot) >= len(o.rows) {
		slot %= int32(len(o.rows))
	}
	row := o.rows[slot].Load()
	if row == nil || row.from != from {
		row = &distanceRow{from, make([]uint16, len(o.links))}
		o.search(row)
		o.rows[slot].Store(row)
	}
	return Distances{o, row.distances}
}

// To is the distance to p, or [Unreachable] if p is a wall, off the board or cut off.
func (d Distances) To(p Pos) int {
	number := d.oracle.number(p)
	if number < 0 {
		return Unreachable
	}
	return int(d.row[number])
}

// Closer is the neighbour of the open cell p that is one step nearer to where the distances are from, with the index
// in [Steps] of that step. If there is none it is p and -1.
func (d Distances) Closer(p Pos) (next Pos, side int) {
	number := d.oracle.number(p)
	for side, neighbour := range d.oracle.links[number] {
		if d.row[neighbour] < d.row[number] {
			return d.oracle.step(p, side), side
		}
	}
	return p, -1
}

// precompute searches from only about half of the cells: those of the others, no two of which touch, follow from their
// neighbours' distances.
func (o *Oracle) precompute() {
	cells := len(o.links)
	if len(o.rows) < cells {
		return
	}
	rows, all, derived := make([]distanceRow, cells), make([]uint16, cells*cells), make([]bool, cells)
	for from, near := range o.links {
		rows[from] = distanceRow{int32(from), all[from*cells:][:cells]}
		o.rows[from].Store(&rows[from])
		derived[from] = !derived[near[0]] && !derived[near[1]] && !derived[near[2]] && !derived[near[3]]
		if !derived[from] {
			o.search(&rows[from])
		}
	}
	for from := range rows {
		if derived[from] {
			o.derive(&rows[from], rows)
		}
	}
	o.complete = true
}

func (o *Oracle) derive(row *distanceRow, rows []distanceRow) {
	distances := row.distances
	fill(distances, Unreachable)
	for _, neighbour := range o.links[row.from] {
		if neighbour == row.from {
			continue
		}
		for to, distance := range rows[neighbour].distances[:len(distances)] {
			distances[to] = uint16(min(uint32(distances[to]), uint32(distance)+1))
		}
	}
	distances[row.from] = 0
}

func fill(distances []uint16, value uint16) {
	distances[0] = value
	for filled := 1; filled < len(distances); filled *= 2 {
		copy(distances[filled:], distances[:filled])
	}
}
