package kit

import (
	"math"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/scripting"
)

// A Terrain is a board to be searched.
type Terrain interface {
	// Side is the width and the height. Cells beyond them wrap.
	Side() int
	// Step is the neighbour one of four ways, or the cell itself if that way is closed.
	Step(from engine.Pos, way int) engine.Pos
}

// Search declares path finding that can avoid cells, and needs no oracle.
type Search struct {
	// Terrain gives the board as the caller knows it, and a buffer for the search.
	Terrain func(*scripting.Call) (Terrain, *SearchBuffer)
	// Actions are the game's words for the four ways, and then for staying.
	Actions [5]engine.Action
}

const stayWay = 4

// Methods are findPath and findFirstStep.
func (s Search) Methods() []*scripting.Func {
	const note = "1 per item of a list, and 1 per cell nearer than the target"
	params := Params("from Position, targets Position|Position[]|Grid, [avoid Position|Position[]|Grid], [maxSteps integer]")
	return []*scripting.Func{
		{
			Name: "findPath", Params: params, Returns: "Position[]?", Price: HandlePrice, PriceNote: note,
			Doc: "The cells of a shortest path to the nearest target that enters no cell of `avoid`, without `from`; " +
				"nothing if there is none of at most `maxSteps`. It searches outwards and stops at the first target, " +
				"so a large maze costs no more than a small one.",
			Body: func(c *scripting.Call) scripting.Value {
				visits, found := s.find(c)
				if !found {
					return scripting.Value{}
				}
				v := visits[len(visits)-1]
				path := make([]scripting.Value, v.steps)
				for ; v.steps > 0; v = visits[v.parent] {
					path[v.steps-1] = PosValue(v.at)
				}
				return scripting.List(path)
			},
		},
		{
			Name: "findFirstStep", Params: params, Returns: "string?", Price: HandlePrice, PriceNote: note,
			Doc: "The action that begins `findPath`; nothing if there is no path. On a target it is `" + string(s.Actions[stayWay]) + "`.",
			Body: func(c *scripting.Call) scripting.Value {
				if visits, found := s.find(c); found {
					return ActionValue(s.Actions[visits[len(visits)-1].firstWay])
				}
				return scripting.Value{}
			},
		},
	}
}

// A SearchBuffer serves one breadth-first search after another. Nothing is ever cleared, which would cost as much as the
// maze is large: a mark counts only if it is of the present generation.
type SearchBuffer struct {
	generation int64
	marks      []struct{ target, closed int64 }
	visits     []visit
}

type visit struct {
	at                      engine.Pos
	parent, steps, firstWay int32
}

// A cellSet is an argument that is either a Grid or a list.
type cellSet struct {
	grid engine.Grid
	list []engine.Pos
}

func cellSetArg(c *scripting.Call, i, side int) (set cellSet) {
	if grid, ok := c.Arg(i).Ref().(*Grid); ok {
		return cellSet{grid: grid.Cells()}
	}
	EachCell(c, i, func(p engine.Pos) { set.list = append(set.list, p.Wrap(side, side)) })
	return set
}

// find reads every argument before it searches, since reading a list can run the script, which can search too.
// The last of the visits is the target, if one is found.
func (s Search) find(c *scripting.Call) (visits []visit, found bool) {
	terrain, buffer := s.Terrain(c)
	side, avoid, maxSteps := terrain.Side(), cellSet{}, math.MaxInt32
	from, targets := PosArg(c, 0).Wrap(side, side), cellSetArg(c, 1, side)
	if c.Has(2) {
		avoid = cellSetArg(c, 2, side)
	}
	if c.Has(3) {
		maxSteps = c.Int(3)
	}
	if maxSteps < 0 || targets.grid.Width() == 0 && len(targets.list) == 0 {
		return nil, false
	}
	found = buffer.run(c, terrain, from, targets, avoid, int32(maxSteps))
	return buffer.visits, found
}

func (s *SearchBuffer) run(c *scripting.Call, terrain Terrain, from engine.Pos, targets, avoid cellSet, maxSteps int32) bool {
	side := terrain.Side()
	if s.generation++; s.marks == nil {
		s.marks = make([]struct{ target, closed int64 }, side*side)
	}
	for _, p := range targets.list {
		s.marks[p.Y*side+p.X].target = s.generation
	}
	for _, p := range avoid.list {
		s.marks[p.Y*side+p.X].closed = s.generation
	}
	enter := func(v visit) (isTarget bool) {
		mark := &s.marks[v.at.Y*side+v.at.X]
		s.visits, mark.closed = append(s.visits, v), s.generation
		return mark.target == s.generation || targets.grid.Has(v.at)
	}
	s.visits = s.visits[:0]
	if enter(visit{at: from, firstWay: stayWay}) {
		return true
	}
	for head := 0; head < len(s.visits) && s.visits[head].steps < maxSteps; head++ {
		c.Charge(1)
		here := s.visits[head]
		for way := range stayWay {
			next := visit{terrain.Step(here.at, way), int32(head), here.steps + 1, here.firstWay}
			if head == 0 {
				next.firstWay = int32(way)
			}
			if s.marks[next.at.Y*side+next.at.X].closed != s.generation && !avoid.grid.Has(next.at) && enter(next) {
				return true
			}
		}
	}
	return false
}
