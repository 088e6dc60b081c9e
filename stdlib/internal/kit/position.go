package kit

import (
	"math"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/scripting"
)

// PosValue converts a cell.
func PosValue(p engine.Pos) scripting.Value { return scripting.Point(float64(p.X), float64(p.Y)) }

// PosArg reads argument i as a cell, which may be off the board.
func PosArg(c *scripting.Call, i int) engine.Pos {
	p, ok := AsPos(c, c.Arg(i))
	if !ok {
		c.Reject(i, "a position with whole x and y")
	}
	return p
}

// CellArgs reads the first arguments as a cell given either as x, y or as one position.
func CellArgs(c *scripting.Call) engine.Pos {
	if c.Arg(0).Kind() == scripting.NumberKind {
		return engine.Pos{X: c.Int(0), Y: c.Int(1)}
	}
	return PosArg(c, 0)
}

// CellParams declares what [CellArgs] reads.
var CellParams = Params("x integer|Position, [y integer]")

// AsPos reads a value as a cell.
func AsPos(c *scripting.Call, v scripting.Value) (engine.Pos, bool) {
	x, y, ok := c.AsPoint(v)
	if !ok || !isCoordinate(x) || !isCoordinate(y) {
		return engine.Pos{}, false
	}
	return engine.Pos{X: int(x), Y: int(y)}, true
}

func isCoordinate(n float64) bool { return math.Abs(n) <= math.MaxInt32 && n == math.Trunc(n) }

// EachCell visits argument i, which is a [Grid], a list of positions or one position, and charges for each cell.
func EachCell(c *scripting.Call, i int, visit func(engine.Pos)) {
	if grid, ok := c.Arg(i).Ref().(*Grid); ok {
		c.Charge(scanPrice(grid.cells) + grid.cells.Count()/4)
		for p := range grid.cells.All() {
			visit(p)
		}
		return
	}
	if p, ok := AsPos(c, c.Arg(i)); ok {
		visit(p)
		return
	}
	list := c.Arg(i)
	if list.Kind() != scripting.TableKind {
		c.Reject(i, "a Grid or a list of positions")
	}
	length := c.Len(list)
	c.Charge(length)
	for index := range length {
		item := c.Item(list, index)
		p, ok := AsPos(c, item)
		if !ok {
			c.Fail("the list must hold only positions, but holds %s", item)
		}
		visit(p)
	}
}

// EachCellNote is the price of [EachCell], for readers.
const EachCellNote = "1 per item of a list, or 1 per 4 true cells of a Grid"

func cellsArg(c *scripting.Call, i int) (cells []engine.Pos) {
	if grid, ok := c.Arg(i).Ref().(*Grid); ok {
		cells = make([]engine.Pos, 0, grid.cells.Count())
	}
	EachCell(c, i, func(p engine.Pos) { cells = append(cells, p) })
	return cells
}

// avoidArg reads the cells of a Grid or a list, and passes over items such as a hidden agent's missing position. Any other
// value gives none and costs nothing, since callers such as JavaScript's map pass more arguments than were meant.
func avoidArg(c *scripting.Call, i int) (cells []engine.Pos) {
	if !c.Has(i) {
		return nil
	}
	list := c.Arg(i)
	if _, isGrid := list.Ref().(*Grid); isGrid {
		return cellsArg(c, i)
	}
	if list.Kind() != scripting.TableKind {
		return nil
	}
	for index := range c.Len(list) {
		item := c.Item(list, index)
		if item.Kind() == scripting.NumberKind || item.Kind() == scripting.StringKind {
			return nil
		}
		c.Charge(1)
		if p, ok := AsPos(c, item); ok {
			cells = append(cells, p)
		}
	}
	return cells
}

// CellList lists the cells of a grid, by x and then y, and charges for that.
func CellList(c *scripting.Call, cells engine.Grid) scripting.Value {
	count := cells.Count()
	c.Charge(scanPrice(cells) + count)
	return listCells(cells, count)
}

func listCells(cells engine.Grid, count int) scripting.Value {
	list := make([]scripting.Value, 0, count)
	for p := range cells.All() {
		list = append(list, PosValue(p))
	}
	return scripting.List(list)
}
