package kit

import (
	"math"
	"slices"
	"strings"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/scripting"
)

const (
	// cellsPerInstruction is how much of a breadth-first search one instruction pays for.
	cellsPerInstruction = 8
	// A search whose result the oracle does not keep costs searchPrice to set up, and pays for fewer cells.
	searchPrice, searchedPerInstruction = 8, 4

	cellsType  = "Position|Position[]|Grid"
	avoidParam = "[avoid Position[]|Grid]"
	avoidNote  = "with `avoid`, 8, 1 per 4 open cells, and " + EachCellNote
	sameNote   = "`avoid` as above"
)

// Navigation declares path finding for one game.
type Navigation struct {
	// Oracle gives the maze as the caller may know it, and charges for making it if it must.
	Oracle func(*scripting.Call) *engine.Oracle
	// Actions are the game's words for [engine.Steps], in order.
	Actions [4]engine.Action
	// Stay is the game's word for not moving, if it has one.
	Stay engine.Action
	// SearchNote tells readers when a call also costs a search of the maze, at 1 per 8 open cells.
	SearchNote string
	// Ends, if set, gives the cells on which a path may start or end but which it may not pass, and a maze in which they
	// are open. Distance maps use it in place of Oracle.
	Ends func(*scripting.Call) (*engine.Oracle, []engine.Pos)
}

// Methods are getMazeDistance, getNearest, getNearestDistance, getPath, getFirstStep and getDistanceMap, in that order.
func (n Navigation) Methods() []*scripting.Func {
	between, among := Params("from Position, to Position, "+avoidParam), Params("from Position, targets "+cellsType+", "+avoidParam)
	return []*scripting.Func{
		{
			Name: "getMazeDistance", Params: between, Returns: "integer", Price: 2, PriceNote: n.note(avoidNote),
			Doc: "The length of the shortest path, or 2^63 if there is none. A wall is an error. " +
				"In this method and the next five, a path enters no cell of `avoid`, though it may start on one. " +
				"Any value there but a list or Grid of cells is ignored.",
			Body: func(c *scripting.Call) scripting.Value {
				from, toGoal := n.route(c)
				if distance := toGoal.To(from); distance != engine.Unreachable {
					return scripting.Int(distance)
				}
				return scripting.Number(math.MaxInt64)
			},
		},
		{
			Name: "getNearest", Params: among, Returns: "Position?", Price: HandlePrice, PriceNote: n.note(EachCellNote, sameNote),
			Doc: "The target with the shortest path, the first of equals; nothing if none can be reached.",
			Body: func(c *scripting.Call) scripting.Value {
				if nearest, distance := n.nearest(c); distance != engine.Unreachable {
					return PosValue(nearest)
				}
				return scripting.Value{}
			},
		},
		{
			Name: "getNearestDistance", Params: among, Returns: "integer?", Price: HandlePrice, PriceNote: n.note(EachCellNote, sameNote),
			Doc: "The length of the path to the nearest target; nothing if none can be reached.",
			Body: func(c *scripting.Call) scripting.Value {
				if _, distance := n.nearest(c); distance != engine.Unreachable {
					return scripting.Int(distance)
				}
				return scripting.Value{}
			},
		},
		{
			Name: "getPath", Params: between, Returns: "Position[]?", Price: HandlePrice, PriceNote: n.note("2 per step", sameNote),
			Doc:  "The cells of a shortest path, without `from` and with `to`; nothing if there is no path.",
			Body: n.path,
		},
		{
			Name: "getFirstStep", Params: between, Returns: "string?", Price: HandlePrice, PriceNote: n.note(sameNote),
			Doc:  "The action that begins `getPath`; nothing if there is no path. At the goal it is " + n.stayDoc() + ".",
			Body: n.firstStep,
		},
		{
			Name: "getDistanceMap", Params: Params("sources " + cellsType + ", " + avoidParam), Returns: "DistanceMap",
			Doc:   "The distance to every cell from the nearest of the sources. A source that is a wall is left out.",
			Price: HandlePrice, PriceNote: "8 and 1 per 4 open cells; for each argument, " + EachCellNote,
			Body: n.distanceMap,
		},
	}
}

func (n Navigation) note(own ...string) string {
	return strings.TrimPrefix(n.SearchNote+"; "+strings.Join(own, "; "), "; ")
}

func (n Navigation) stayDoc() string {
	if n.Stay == "" {
		return "nothing"
	}
	return "`" + string(n.Stay) + "`"
}

func openArg(c *scripting.Call, oracle *engine.Oracle, i int) engine.Pos {
	p := PosArg(c, i)
	if !oracle.IsOpen(p) {
		c.Fail("%v is a wall or off the board", p)
	}
	return p
}

// known gives the distances that the oracle keeps, or will search for.
func known(c *scripting.Call, oracle *engine.Oracle, from engine.Pos) engine.Distances {
	c.Charge(oracle.Work() / cellsPerInstruction)
	return oracle.From(from)
}

func searched(c *scripting.Call, oracle *engine.Oracle, sources, avoid []engine.Pos) engine.Distances {
	c.Charge(searchPrice + oracle.Cells()/searchedPerInstruction)
	return oracle.FromAny(sources, avoid)
}

// route searches from the goal, which a bot tends to keep while it tries several starts.
func (n Navigation) route(c *scripting.Call) (engine.Pos, engine.Distances) {
	oracle := n.Oracle(c)
	from, to, avoid := openArg(c, oracle, 0), openArg(c, oracle, 1), avoidArg(c, 2)
	if len(avoid) == 0 {
		return from, known(c, oracle, to)
	}
	avoid = slices.DeleteFunc(avoid, func(p engine.Pos) bool { return p == from })
	if slices.Contains(avoid, to) {
		return from, searched(c, oracle, nil, nil)
	}
	return from, searched(c, oracle, []engine.Pos{to}, avoid)
}

func (n Navigation) around(c *scripting.Call) engine.Distances {
	oracle := n.Oracle(c)
	from, avoid := openArg(c, oracle, 0), avoidArg(c, 2)
	if len(avoid) == 0 {
		return known(c, oracle, from)
	}
	return searched(c, oracle, []engine.Pos{from}, avoid)
}

func (n Navigation) nearest(c *scripting.Call) (nearest engine.Pos, distance int) {
	distances, distance := n.around(c), engine.Unreachable
	EachCell(c, 1, func(p engine.Pos) {
		if d := distances.To(p); d < distance {
			nearest, distance = p, d
		}
	})
	return nearest, distance
}

func (n Navigation) path(c *scripting.Call) scripting.Value {
	here, toGoal := n.route(c)
	length := toGoal.To(here)
	if length == engine.Unreachable {
		return scripting.Value{}
	}
	c.Charge(2 * length)
	path := make([]scripting.Value, length)
	for i := range path {
		here, _ = toGoal.Closer(here)
		path[i] = PosValue(here)
	}
	return scripting.List(path)
}

func (n Navigation) firstStep(c *scripting.Call) scripting.Value {
	here, toGoal := n.route(c)
	if _, side := toGoal.Closer(here); side >= 0 {
		return ActionValue(n.Actions[side])
	}
	if toGoal.To(here) == 0 && n.Stay != "" {
		return ActionValue(n.Stay)
	}
	return scripting.Value{}
}
