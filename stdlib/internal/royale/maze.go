package royale

import (
	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/royale"
	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib/internal/kit"
)

// actionLists holds the legal actions for each set of walls.
var actionLists = func() (lists [1 << royale.Stop]scripting.Value) {
	for walls := range lists {
		var list []scripting.Value
		for d := range royale.Stop + 1 {
			if walls&(1<<d) == 0 {
				list = append(list, directionValue(d))
			}
		}
		lists[walls] = scripting.List(list)
	}
	return lists
}()

func directionValue(d royale.Direction) scripting.Value { return kit.ActionValue(d.Action()) }

func directionArg(c *scripting.Call, i int) royale.Direction {
	d, ok := royale.ParseDirection(engine.Action(c.Arg(i).Text()))
	if !ok {
		c.Reject(i, "North, East, South, West or Stop")
	}
	return d
}

func wrap(maze *royale.Maze, p engine.Pos) engine.Pos { return p.Wrap(maze.Side(), maze.Side()) }

// cellArgs and cellArg read a cell for a state's method, and bring it onto the board.
func cellArgs(c *scripting.Call) engine.Pos { return wrap(stateOf(c).Maze, kit.CellArgs(c)) }

func cellArg(c *scripting.Call, i int) engine.Pos { return wrap(stateOf(c).Maze, kit.PosArg(c, i)) }

func side(s *state) scripting.Value { return scripting.Int(s.Maze.Side()) }

var moveParams = kit.Params("position Position, action string")

var mazeMethods = []*scripting.Func{
	kit.Getter("getWidth", "integer", "The number of columns.", kit.LookUpPrice, side),
	kit.Getter("getHeight", "integer", "The number of rows, which is the same.", kit.LookUpPrice, side),
	{
		Name: "wrap", Params: kit.CellParams, Returns: "Position", Price: kit.LookUpPrice,
		Doc:  "A cell, given by x and y or by position, brought onto the board.",
		Body: func(c *scripting.Call) scripting.Value { return kit.PosValue(cellArgs(c)) },
	},
	{
		Name: "hasWall", Params: moveParams, Returns: "boolean", Price: 2,
		Doc: "Whether a wall blocks an action from a cell. Walls lie between cells, and all of them are known.",
		Body: func(c *scripting.Call) scripting.Value {
			return scripting.Bool(stateOf(c).Maze.HasWall(cellArg(c, 0), directionArg(c, 1)))
		},
	},
	{
		Name: "getWallMask", Params: kit.CellParams, Returns: "integer", Price: kit.LookUpPrice,
		Doc:  "The walls round a cell as the contest wrote them: north 1, east 2, south 4 and west 8, added up.",
		Body: func(c *scripting.Call) scripting.Value { return scripting.Int(int(stateOf(c).Maze.Walls(cellArgs(c)))) },
	},
	{
		Name: "getPossibleActions", Params: kit.Params("position Position"), Returns: "string[]", Price: 2,
		Doc:  "What `getLegalActions` would give on a cell.",
		Body: func(c *scripting.Call) scripting.Value { return actionLists[stateOf(c).Maze.Walls(cellArg(c, 0))] },
	},
	{
		Name: "getNextPosition", Params: moveParams, Returns: "Position", Price: 2,
		Doc: "Where an action leads from a cell: nowhere else if a wall blocks it.",
		Body: func(c *scripting.Call) scripting.Value {
			return kit.PosValue(stateOf(c).Maze.Next(cellArg(c, 0), directionArg(c, 1)))
		},
	},
	{
		Name: "getLegalNeighbors", Params: kit.Params("position Position"), Returns: "Position[]", Price: 8,
		Doc: "The cells that the possible actions lead to, with the position itself last.",
		Body: func(c *scripting.Call) scripting.Value {
			maze, here, list := stateOf(c).Maze, cellArg(c, 0), make([]scripting.Value, 0, royale.Stop+1)
			for d := range royale.Stop + 1 {
				if !maze.HasWall(here, d) {
					list = append(list, kit.PosValue(maze.Next(here, d)))
				}
			}
			return scripting.List(list)
		},
	},
	gapMethod("getTaxiDistance", "The steps between two cells if there were no walls, the shorter way round on each axis.",
		func(dx, dy int) int { return dx + dy }),
	gapMethod("getBoxDistance", "The same, but along only the axis on which they are farther apart.",
		func(dx, dy int) int { return max(dx, dy) }),
}

func gapMethod(name, doc string, combine func(dx, dy int) int) *scripting.Func {
	return &scripting.Func{
		Name: name, Params: kit.Params("a Position, b Position"), Returns: "integer", Doc: doc, Price: 2,
		Body: func(c *scripting.Call) scripting.Value {
			return scripting.Int(combine(stateOf(c).Maze.Gap(cellArg(c, 0), cellArg(c, 1))))
		},
	}
}
