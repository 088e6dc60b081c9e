package kit

import (
	"encoding/base64"
	"fmt"
	"strings"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/scripting"
)

// A Grid is a script's own board of booleans. It borrows the engine's cells until the script first writes to it.
type Grid struct {
	cells    engine.Grid
	borrowed bool
	rowsDown bool // print shows row 0 first
}

// GridValue lends cells, which must never change, to a script.
func GridValue(cells engine.Grid) scripting.Value {
	return scripting.Handle(&Grid{cells: cells, borrowed: true})
}

// RowsDownGridValue is [GridValue] for a game whose row 0 is at the top.
func RowsDownGridValue(cells engine.Grid) scripting.Value {
	return scripting.Handle(&Grid{cells: cells, borrowed: true, rowsDown: true})
}

// Cells is the grid as it stands.
func (g *Grid) Cells() engine.Grid { return g.cells }

// Class implements [scripting.Object].
func (*Grid) Class() *scripting.Class { return GridClass }

func scanPrice(cells engine.Grid) int { return cells.Width() * cells.Height() / 512 }

const scanNote = "1 per 512 cells"

func (g *Grid) check(c *scripting.Call, p engine.Pos) engine.Pos {
	if !g.cells.Inside(p) {
		c.Throw(fmt.Sprintf("%v is outside the grid, where x is 0 to %d and y is 0 to %d",
			p, g.cells.Width()-1, g.cells.Height()-1))
	}
	return p
}

func (g *Grid) set(c *scripting.Call, p engine.Pos, value bool) {
	g.check(c, p)
	if g.borrowed {
		c.Charge(HandlePrice + 4*scanPrice(g.cells))
		g.cells, g.borrowed = g.cells.Clone(), false
	}
	g.cells.Set(p, value)
}

func wantsTrue(c *scripting.Call) bool { return !c.Has(0) || c.Bool(0) }

var gridCopy = &scripting.Func{
	Name: "copy", Returns: "Grid", Doc: "An independent copy.", Price: HandlePrice,
	Body: func(c *scripting.Call) scripting.Value {
		g := c.Self.(*Grid)
		g.borrowed = true
		copied := *g
		return scripting.Handle(&copied)
	},
}

// GridClass declares [Grid].
var GridClass = &scripting.Class{
	Name: "Grid",
	Doc: "A board of booleans. Read or write a cell as `grid[x][y]`, from 0 in both languages. " +
		"Writing changes only your own copy, and the first write costs 4 and 1 per 128 cells.",
	Fields: []scripting.Field{
		Field("width", "integer", "The number of columns.", func(g *Grid) scripting.Value { return scripting.Int(g.cells.Width()) }),
		Field("height", "integer", "The number of rows.", func(g *Grid) scripting.Value { return scripting.Int(g.cells.Height()) }),
	},
	Methods: []*scripting.Func{
		{
			Name: "get", Params: CellParams, Returns: "boolean", Price: LookUpPrice,
			Doc: "One cell, by x and y or by position. It is cheaper than `grid[x][y]`.",
			Body: func(c *scripting.Call) scripting.Value {
				g := c.Self.(*Grid)
				return scripting.Bool(g.cells.Has(g.check(c, CellArgs(c))))
			},
		},
		{
			Name: "set", Params: Params("position Position, value boolean"), Doc: "Writes one cell.", Price: LookUpPrice,
			Body: func(c *scripting.Call) scripting.Value {
				c.Self.(*Grid).set(c, PosArg(c, 0), c.Bool(1))
				return scripting.Value{}
			},
		},
		{
			Name: "asList", Params: Params("[value boolean]"), Returns: "Position[]",
			Doc:   "The cells that are true, or that equal `value`, by x and then y.",
			Price: HandlePrice, PriceNote: scanNote + ", and 1 per cell listed",
			Body: gridAsList,
		},
		{
			Name: "count", Params: Params("[value boolean]"), Returns: "integer",
			Doc: "How many cells are true, or equal `value`.", Price: LookUpPrice, PriceNote: scanNote,
			Body: func(c *scripting.Call) scripting.Value { return scripting.Int(countMatching(c)) },
		},
		gridCopy,
		Alias("deepCopy", gridCopy),
		Getter("shallowCopy", "Grid", "A grid that shares its cells with this one.", HandlePrice,
			func(g *Grid) scripting.Value { return scripting.Handle(g) }),
		{
			Name: "equals", Params: Params("other Grid"), Returns: "boolean",
			Doc: "Whether both have the same cells. Lua's `==` does the same.", Price: LookUpPrice, PriceNote: scanNote,
			Body: func(c *scripting.Call) scripting.Value {
				cells := c.Self.(*Grid).cells
				c.Charge(scanPrice(cells))
				return scripting.Bool(cells.Equal(scripting.ObjectArg[*Grid](c, 0).cells))
			},
		},
		{
			Name: "key", Returns: "string", Price: HandlePrice, PriceNote: "1 per 64 cells",
			Doc: "Text that is the same for equal grids, for use as a table or Map key.",
			Body: func(c *scripting.Call) scripting.Value {
				return scripting.String(string(AppendGridKey(c, nil, c.Self.(*Grid).cells)))
			},
		},
	},
	Index: &scripting.Index{Get: &scripting.Func{
		Name: "grid[x]", Params: Params("x integer"), Returns: "GridColumn", Doc: "One column.", Price: HandlePrice,
		Body: func(c *scripting.Call) scripting.Value { return scripting.Handle(column{c.Self.(*Grid), c.Int(0)}) },
	}},
	Text:  gridText,
	Equal: func(a, b scripting.Object) bool { return a.(*Grid).cells.Equal(b.(*Grid).cells) },
}

// AppendGridKey appends ASCII text that tells grids of one size apart, and charges for it.
func AppendGridKey(c *scripting.Call, key []byte, cells engine.Grid) []byte {
	c.Charge(8 * scanPrice(cells))
	return base64.RawStdEncoding.AppendEncode(key, cells.AppendBits(nil))
}

func countMatching(c *scripting.Call) int {
	cells := c.Self.(*Grid).cells
	c.Charge(scanPrice(cells))
	if wantsTrue(c) {
		return cells.Count()
	}
	return cells.Width()*cells.Height() - cells.Count()
}

func gridAsList(c *scripting.Call) scripting.Value {
	cells, count := c.Self.(*Grid).cells, countMatching(c)
	c.Charge(count)
	if !wantsTrue(c) {
		cells = cells.Inverse()
	}
	return listCells(cells, count)
}

func gridText(c *scripting.Call) string {
	cells := c.Self.(*Grid).cells
	c.Charge(cells.Width() * cells.Height() / 8)
	var text strings.Builder
	for y := range cells.Height() {
		if !c.Self.(*Grid).rowsDown {
			y = cells.Height() - 1 - y
		}
		for x := range cells.Width() {
			letter := byte('F')
			if cells.Has(engine.Pos{X: x, Y: y}) {
				letter = 'T'
			}
			text.WriteByte(letter)
		}
		text.WriteByte('\n')
	}
	return strings.TrimSuffix(text.String(), "\n")
}

// A column is what grid[x] gives.
type column struct {
	grid *Grid
	x    int
}

func (column) Class() *scripting.Class { return ColumnClass }

// ColumnClass declares a column of a [Grid].
var ColumnClass = &scripting.Class{
	Name: "GridColumn", Doc: "One column of a Grid, as `grid[x]` gives it.",
	Index: &scripting.Index{
		Get: &scripting.Func{
			Name: "grid[x][y]", Params: Params("y integer"), Returns: "boolean", Doc: "Reads a cell.", Price: LookUpPrice,
			Body: func(c *scripting.Call) scripting.Value {
				col := c.Self.(column)
				return scripting.Bool(col.grid.cells.Has(col.grid.check(c, engine.Pos{X: col.x, Y: c.Int(0)})))
			},
		},
		Set: &scripting.Func{
			Name: "grid[x][y] = value", Params: Params("y integer, value boolean"), Doc: "Writes a cell.", Price: LookUpPrice,
			Body: func(c *scripting.Call) scripting.Value {
				col := c.Self.(column)
				col.grid.set(c, engine.Pos{X: col.x, Y: c.Int(0)}, c.Bool(1))
				return scripting.Value{}
			},
		},
	},
}
