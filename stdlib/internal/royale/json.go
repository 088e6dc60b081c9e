package royale

import (
	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/royale"
	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib/internal/kit"
)

var toJSON = kit.ToJSON("`width`, `height`, `position`, `direction`, `isGhost`, `powerTimer`, `isOver`, `score`, `visible` (each "+
	"with `position` and `content`), the cells of `food`, `capsules`, `fruit` and `unseen`, and `wallMasks` by x and then y",
	func(c *scripting.Call) []scripting.Entry {
		s := stateOf(c)
		c.Charge(4*len(s.Cells) + s.cells())
		return []scripting.Entry{
			{Name: "width", Value: side(s)},
			{Name: "height", Value: side(s)},
			{Name: "position", Value: kit.PosValue(s.Pos())},
			{Name: "direction", Value: directionValue(s.Facing)},
			{Name: "isGhost", Value: scripting.Bool(s.IsGhost())},
			{Name: "powerTimer", Value: scripting.Int(s.power)},
			{Name: "isOver", Value: scripting.Bool(s.Over)},
			{Name: "score", Value: getScore.Body(c)},
			{Name: "visible", Value: kit.ListOf(s.Cells, cellData)},
			{Name: "food", Value: kit.CellList(c, s.known[food])},
			{Name: "capsules", Value: kit.CellList(c, s.known[capsules])},
			{Name: "fruit", Value: kit.CellList(c, s.known[fruit])},
			{Name: "unseen", Value: kit.CellList(c, s.known[unseen])},
			{Name: "wallMasks", Value: wallMasks(s.Maze)},
		}
	})

func cellData(cell royale.Cell) scripting.Value {
	return scripting.Record([]scripting.Entry{
		{Name: "position", Value: kit.PosValue(cell.Pos())},
		{Name: "content", Value: scripting.String(contentNames[cell.Content])},
	})
}

func wallMasks(maze *royale.Maze) scripting.Value {
	columns := make([]scripting.Value, maze.Side())
	for x := range columns {
		column := make([]scripting.Value, maze.Side())
		for y := range column {
			column[y] = scripting.Int(int(maze.Walls(engine.Pos{X: x, Y: y})))
		}
		columns[x] = scripting.List(column)
	}
	return scripting.List(columns)
}
