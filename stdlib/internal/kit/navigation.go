package kit

import (
	"math"
	"strings"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/scripting"
)

// cellsPerInstruction is how much of a breadth-first search one instruction pays for.
const cellsPerInstruction = 8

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
}

// Methods are getMazeDistance, getNearest, getNearestDistance, getPath and getFirstStep, in that order.
func (n Navigation) Methods() []*scripting.Func {
	between, among := Params("from Position, to Position"), Params("from Position, targets Position|Position[]|Grid")
	return []*scripting.Func{
		{
			Name: "getMazeDistance", Params: between, Returns: "integer", Price: 2, PriceNote: n.SearchNote,
			Doc: "The length of the shortest path, or 2^63 if there is none. A wall is an error.",
			Body: func(c *scripting.Call) scripting.Value {
				from, toGoal := n.route(c)
				if distance := toGoal.To(from); distance != engine.Unreachable {
					return scripting.Int(distance)
				}
				return scripting.Number(math.MaxInt64)
			},
		},
		{
			Name: "getNearest", Params: among, Returns: "Position?", Price: HandlePrice, PriceNote: n.note(EachCellNote),
			Doc: "The target with the shortest path, the first of equals; nothing if none can be reached.",
			Body: func(c *scripting.Call) scripting.Value {
				if nearest, distance := n.nearest(c); distance != engine.Unreachable {
					return PosValue(nearest)
				}
				return scripting.Value{}
			},
		},
		{
			Name: "getNearestDistance", Params: among, Returns: "integer?", Price: HandlePrice, PriceNote: n.note(EachCellNote),
			Doc: "The length of the path to the nearest target; nothing if none can be reached.",
			Body: func(c *scripting.Call) scripting.Value {
				if _, distance := n.nearest(c); distance != engine.Unreachable {
					return scripting.Int(distance)
				}
				return scripting.Value{}
			},
		},
		{
			Name: "getPath", Params: between, Returns: "Position[]?", Price: HandlePrice, PriceNote: n.note("2 per step"),
			Doc:  "The cells of a shortest path, without `from` and with `to`; nothing if there is no path.",
			Body: n.path,
		},
		{
			Name: "getFirstStep", Params: between, Returns: "string?", Price: HandlePrice, PriceNote: n.SearchNote,
			Doc:  "The action that begins `getPath`; nothing if there is no path. At the goal it is " + n.stayDoc() + ".",
			Body: n.firstStep,
		},
	}
}

func (n Navigation) note(own string) string { return strings.TrimSuffix(own+"; "+n.SearchNote, "; ") }

func (n Navigation) stayDoc() string {
	if n.Stay == "" {
		return "nothing"
	}
	return "`" + string(n.Stay) + "`"
}

func (n Navigation) chargedOracle(c *scripting.Call) *engine.Oracle {
	oracle := n.Oracle(c)
	c.Charge(oracle.Work() / cellsPerInstruction)
	return oracle
}

func openArg(c *scripting.Call, oracle *engine.Oracle, i int) engine.Pos {
	p := PosArg(c, i)
	if !oracle.IsOpen(p) {
		c.Fail("%v is a wall or off the board", p)
	}
	return p
}

// route searches from the goal, which a bot tends to keep while it tries several starts.
func (n Navigation) route(c *scripting.Call) (from engine.Pos, toGoal engine.Distances) {
	oracle := n.chargedOracle(c)
	return openArg(c, oracle, 0), oracle.From(openArg(c, oracle, 1))
}

func (n Navigation) nearest(c *scripting.Call) (nearest engine.Pos, distance int) {
	oracle := n.chargedOracle(c)
	distances, distance := oracle.From(openArg(c, oracle, 0)), engine.Unreachable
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
