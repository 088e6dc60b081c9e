package kit

import (
	"fmt"
	"math"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/scripting"
)

// canvasCells is how many cells a seat may draw in one game, each mark counting as markCells more. Later marks are
// priced as before and dropped.
const (
	canvasCells = 500_000
	markCells   = 10
)

// A Canvas collects what a seat draws during one game.
type Canvas struct {
	marks []engine.Mark
	cells int
}

func (c *Canvas) add(mark engine.Mark) {
	if c.cells <= canvasCells {
		c.cells += markCells + len(mark.Cells)
	}
	if c.cells <= canvasCells {
		c.marks = append(c.marks, mark)
	}
}

// Restart renews the allowance, for a new game.
func (c *Canvas) Restart() { c.cells = 0 }

// Take hands over the marks made since the last Take.
func (c *Canvas) Take() []engine.Mark {
	marks := c.marks
	c.marks = nil
	return marks
}

var drawingMethods = []*scripting.Func{
	{
		Name: "debugDraw", Params: Params("cells Position|Position[]|Grid, [color number[]], [clear boolean]"),
		Doc: "Tints cells in the viewer until they are cleared. The colour is red, green and blue from 0 to 1. " +
			"With `clear`, earlier tints go first.",
		Price: 12, PriceNote: "2 per cell",
		Body: func(c *scripting.Call) scripting.Value {
			mark := engine.Mark{Kind: engine.TintMark, Color: colorArg(c, 1)}
			EachCell(c, 0, func(p engine.Pos) {
				c.Charge(1)
				mark.Cells = append(mark.Cells, p)
			})
			canvas := &Me(c).Seat.Canvas
			if c.Has(2) && c.Bool(2) {
				canvas.add(engine.Mark{Kind: engine.ClearMark})
			}
			canvas.add(mark)
			return scripting.Value{}
		},
	},
	{
		Name: "debugClear", Doc: "Removes your tints.", Price: HandlePrice,
		Body: func(c *scripting.Call) scripting.Value {
			Me(c).Seat.Canvas.add(engine.Mark{Kind: engine.ClearMark})
			return scripting.Value{}
		},
	},
	{
		Name: "displayDistributionsOverPositions", Params: Params("distributions table"),
		Doc: "Shows heat maps in the viewer. Give a list with one Counter of weights by position, or nothing, " +
			"for each of up to four agents.",
		Price: 16, PriceNote: "3 per cell",
		Body: displayDistributions,
	},
}

func colorArg(c *scripting.Call, i int) string {
	if !c.Has(i) {
		return "#ffffff"
	}
	parts := c.List(i)
	var rgb [3]byte
	for channel := range rgb {
		if len(parts) != len(rgb) || parts[channel].Kind() != scripting.NumberKind || math.IsNaN(parts[channel].Number()) {
			c.Reject(i, "a list of three numbers from 0 to 1")
		}
		rgb[channel] = byte(math.Round(255 * min(1, max(0, parts[channel].Number()))))
	}
	return fmt.Sprintf("#%x", rgb)
}

// heatMaps is how many are read from a list, whose length Lua cannot tell if it holds nils.
const heatMaps = 4

func displayDistributions(c *scripting.Call) scripting.Value {
	if c.Arg(0).Kind() != scripting.TableKind {
		c.Reject(0, "a list of Counters")
	}
	for agent := range heatMaps {
		mark := engine.Mark{Kind: engine.HeatMark, Agent: agent}
		if weights := c.Item(c.Arg(0), agent); weights.Kind() != scripting.NilKind && weights.Kind() != scripting.BoolKind {
			mark.Cells, mark.Weights = heat(c, AsCounter(c, weights))
		}
		Me(c).Seat.Canvas.add(mark)
	}
	return scripting.Value{}
}

// heat scales weights so that the largest is 1, to two decimals, and leaves out those that round to 0.
func heat(c *scripting.Call, counter *Counter) (cells []engine.Pos, weights []float32) {
	c.Charge(3 * len(counter.keys))
	largest := 0.0
	for _, weight := range counter.values {
		largest = max(largest, weight)
	}
	for i, key := range counter.keys {
		p, ok := AsPos(c, key)
		if !ok {
			c.Fail("a heat map's keys must be positions, but one is %s", key)
		}
		if weight := math.Round(100*counter.values[i]/largest) / 100; weight > 0 {
			cells, weights = append(cells, p), append(weights, float32(weight))
		}
	}
	return cells, weights
}
