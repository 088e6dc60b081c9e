package capture

import (
	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/capture"
	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib/internal/kit"
)

const allDirections = capture.Directions(1<<(capture.Stop+1) - 1)

// actionLists holds each set of directions as a list.
var actionLists = func() (lists [allDirections + 1]scripting.Value) {
	for set := range lists {
		lists[set] = kit.ListOf(capture.Directions(set).List(), directionValue)
	}
	return lists
}()

func directionValue(d capture.Direction) scripting.Value { return kit.ActionValue(d.Action()) }

func directionArg(c *scripting.Call, i int) capture.Direction {
	d, ok := capture.ParseDirection(engine.Action(c.Arg(i).Text()))
	if !ok {
		c.Reject(i, "North, South, East, West or Stop")
	}
	return d
}

func directionOf(dx, dy float64) capture.Direction {
	switch {
	case dy > 0:
		return capture.North
	case dy < 0:
		return capture.South
	case dx < 0:
		return capture.West
	case dx > 0:
		return capture.East
	}
	return capture.Stop
}

var actionsModule = &scripting.Module{
	Name: "Actions", Doc: "Arithmetic on actions and positions.",
	Funcs: []*scripting.Func{
		{
			Name: "reverseDirection", Params: kit.Params("action string"), Returns: "string", Price: kit.LookUpPrice,
			Doc:  "The opposite direction.",
			Body: func(c *scripting.Call) scripting.Value { return directionValue(directionArg(c, 0).Reverse()) },
		},
		{
			Name: "directionToVector", Params: kit.Params("action string, [speed number]"), Returns: "Position", Price: 3,
			Doc: "The step that an action makes, times the speed.",
			Body: func(c *scripting.Call) scripting.Value {
				step, speed := directionArg(c, 0).Step(), 1.0
				if c.Has(1) {
					speed = c.Number(1)
				}
				return scripting.Point(float64(float64(step.X)*speed), float64(float64(step.Y)*speed))
			},
		},
		{
			Name: "vectorToDirection", Params: kit.Params("vector Position"), Returns: "string", Price: kit.LookUpPrice,
			Doc:  "The direction of a step, judged by y before x; `Stop` for none.",
			Body: func(c *scripting.Call) scripting.Value { return directionValue(directionOf(c.Point(0))) },
		},
		{
			Name: "getSuccessor", Params: kit.Params("position Position, action string"), Returns: "Position", Price: 3,
			Doc: "The position after an action, ignoring walls.",
			Body: func(c *scripting.Call) scripting.Value {
				x, y := c.Point(0)
				step := directionArg(c, 1).Step()
				return scripting.Point(x+float64(step.X), y+float64(step.Y))
			},
		},
		{
			Name: "getPossibleActions", Params: kit.Params("place Configuration|Position, walls Grid"), Returns: "string[]",
			Doc: "The actions that lead into no wall.", Price: kit.HandlePrice,
			Body: func(c *scripting.Call) scripting.Value { return actionLists[openDirections(c, placeArg(c, 0))] },
		},
		{
			Name: "getLegalNeighbors", Params: kit.Params("position Position, walls Grid"), Returns: "Position[]",
			Doc: "The cells that those actions lead to, with the position itself last.", Price: 8,
			Body: func(c *scripting.Call) scripting.Value {
				here := placeArg(c, 0)
				return kit.ListOf(openDirections(c, here).List(),
					func(d capture.Direction) scripting.Value { return kit.PosValue(here.Add(d.Step())) })
			},
		},
	},
}

// openDirections reads the walls from the second argument.
func openDirections(c *scripting.Call, here engine.Pos) (open capture.Directions) {
	walls := scripting.ObjectArg[*kit.Grid](c, 1).Cells()
	for d := capture.North; d <= capture.Stop; d++ {
		if next := here.Add(d.Step()); walls.Inside(next) && !walls.Has(next) {
			open |= 1 << d
		}
	}
	return open
}
