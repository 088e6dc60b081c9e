package royale

import (
	"math"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/royale"
	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib/internal/kit"
)

const (
	searchNote = "1 per item of a list, and 1 per cell nearer than the target"
	searchDoc  = "It searches outwards and stops at the first target, so a large maze costs no more than a small one."
)

var searchParams = kit.Params("from Position, targets Grid|Position[], [avoid Grid|Position[]], [maxSteps integer]")

var searchMethods = []*scripting.Func{
	{
		Name: "findPath", Params: searchParams, Returns: "Position[]?", Price: kit.HandlePrice, PriceNote: searchNote,
		Doc: "The cells of a shortest path to the nearest target that enters no cell of `avoid`, without `from`; " +
			"nothing if there is none of at most `maxSteps`. " + searchDoc,
		Body: func(c *scripting.Call) scripting.Value {
			visits, found := find(c)
			if !found {
				return scripting.Value{}
			}
			v := visits[len(visits)-1]
			path := make([]scripting.Value, v.steps)
			for ; v.steps > 0; v = visits[v.parent] {
				path[v.steps-1] = kit.PosValue(v.at)
			}
			return scripting.List(path)
		},
	},
	{
		Name: "findFirstStep", Params: searchParams, Returns: "string?", Price: kit.HandlePrice, PriceNote: searchNote,
		Doc: "The action that begins `findPath`; nothing if there is no path. On a target it is `Stop`.",
		Body: func(c *scripting.Call) scripting.Value {
			if visits, found := find(c); found {
				return directionValue(visits[len(visits)-1].first)
			}
			return scripting.Value{}
		},
	},
}

// A search is room for one breadth-first search after another. Nothing is ever cleared, which would cost as much as the
// maze is large: a mark counts only if it has the present stamp.
type search struct {
	stamp  int64
	marks  []struct{ target, closed int64 }
	visits []visit
}

type visit struct {
	at            engine.Pos
	parent, steps int32
	first         royale.Direction
}

// A cellSet is an argument that is either a Grid or a list.
type cellSet struct {
	grid engine.Grid
	list []engine.Pos
}

func cellSetArg(c *scripting.Call, i int, maze *royale.Maze) (set cellSet) {
	if grid, ok := c.Arg(i).Ref().(*kit.Grid); ok {
		return cellSet{grid: grid.Cells()}
	}
	kit.EachCell(c, i, func(p engine.Pos) { set.list = append(set.list, wrap(maze, p)) })
	return set
}

// find reads every argument before it searches, since reading a list can run the script, which can search too.
// The last of the visits is the target, if one is found.
func find(c *scripting.Call) (visits []visit, found bool) {
	m := kit.Me(c).Memory.(*memory)
	maze, avoid, maxSteps := m.last.Maze, cellSet{}, math.MaxInt32
	from, targets := wrap(maze, kit.PosArg(c, 0)), cellSetArg(c, 1, maze)
	if c.Has(2) {
		avoid = cellSetArg(c, 2, maze)
	}
	if c.Has(3) {
		maxSteps = c.Int(3)
	}
	if maxSteps < 0 || targets.grid.Width() == 0 && len(targets.list) == 0 {
		return nil, false
	}
	found = m.search.run(c, maze, from, targets, avoid, int32(maxSteps))
	return m.search.visits, found
}

func (s *search) run(c *scripting.Call, maze *royale.Maze, from engine.Pos, targets, avoid cellSet, maxSteps int32) bool {
	side := maze.Side()
	if s.stamp++; s.marks == nil {
		s.marks = make([]struct{ target, closed int64 }, side*side)
	}
	for _, p := range targets.list {
		s.marks[p.Y*side+p.X].target = s.stamp
	}
	for _, p := range avoid.list {
		s.marks[p.Y*side+p.X].closed = s.stamp
	}
	enter := func(v visit) (isTarget bool) {
		mark := &s.marks[v.at.Y*side+v.at.X]
		s.visits, mark.closed = append(s.visits, v), s.stamp
		return mark.target == s.stamp || targets.grid.Has(v.at)
	}
	s.visits = s.visits[:0]
	if enter(visit{at: from, first: royale.Stop}) {
		return true
	}
	for head := 0; head < len(s.visits) && s.visits[head].steps < maxSteps; head++ {
		c.Charge(1)
		here := s.visits[head]
		for d := range royale.Stop {
			next := visit{maze.Next(here.at, d), int32(head), here.steps + 1, here.first}
			if head == 0 {
				next.first = d
			}
			if s.marks[next.at.Y*side+next.at.X].closed != s.stamp && !avoid.grid.Has(next.at) && enter(next) {
				return true
			}
		}
	}
	return false
}
