package kit

import (
	"fmt"
	"math"
	"strconv"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/scripting"
)

const (
	// canvasCells is how many cells a seat may draw in one game. Each mark counts as markCells more, and text as one more
	// for every textBytes. Later marks are priced as before and dropped.
	canvasCells = 500_000
	markCells   = 10
	textBytes   = 4
	// textLetters is the most that a cell's text keeps.
	textLetters = 40
)

// A Canvas collects what a seat draws during one game.
type Canvas struct {
	marks []engine.Mark
	cells int
}

// add joins a run of texts, or of lines of one colour, into one mark.
func (c *Canvas) add(mark engine.Mark) {
	if c.cells > canvasCells {
		return
	}
	var run *engine.Mark
	if len(c.marks) > 0 && (mark.Kind == engine.TextMark || mark.Kind == engine.LineMark) {
		if last := &c.marks[len(c.marks)-1]; last.Kind == mark.Kind && last.Color == mark.Color {
			run = last
		}
	}
	if c.cells += len(mark.Cells); run == nil {
		c.cells += markCells
	}
	for _, text := range mark.Texts {
		c.cells += len(text) / textBytes
	}
	switch {
	case c.cells > canvasCells:
		c.marks = append(c.marks, engine.Mark{Kind: engine.LimitMark})
	case run != nil:
		run.Cells, run.Texts = append(run.Cells, mark.Cells...), append(run.Texts, mark.Texts...)
	default:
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
			"With `clear`, this agent's earlier drawings go first.",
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
		Name: "debugText", Params: Params("cell Position, text string|number"),
		Doc: "Writes on a cell in the viewer, in place of this agent's earlier text there, until it is cleared. " +
			"A number is rounded, and text is cut to 40 characters.",
		Price: 16,
		Body: func(c *scripting.Call) scripting.Value {
			mark := engine.Mark{Kind: engine.TextMark, Cells: []engine.Pos{PosArg(c, 0)}, Texts: []string{textArg(c, 1)}}
			Me(c).Seat.Canvas.add(mark)
			return scripting.Value{}
		},
	},
	{
		Name: "debugLine", Params: Params("from Position, to Position, [color number[]]"),
		Doc:   "Draws an arrow from one cell to another in the viewer, until it is cleared. The colour is as for `debugDraw`.",
		Price: 16,
		Body: func(c *scripting.Call) scripting.Value {
			mark := engine.Mark{Kind: engine.LineMark, Cells: []engine.Pos{PosArg(c, 0), PosArg(c, 1)}, Color: colorArg(c, 2)}
			Me(c).Seat.Canvas.add(mark)
			return scripting.Value{}
		},
	},
	{
		Name: "debugClear", Doc: "Removes this agent's tints, texts and lines. Its team-mate's stay.", Price: HandlePrice,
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

// textArg takes any value that has a short form, such as a number, a flag or a position.
func textArg(c *scripting.Call, i int) string {
	switch value := c.Arg(i); value.Kind() {
	case scripting.StringKind:
		return shorten(value.Text())
	case scripting.NumberKind:
		return scripting.Number(roundForCell(value.Number())).String()
	case scripting.BoolKind, scripting.PointKind:
		return shorten(value.String())
	}
	c.Reject(i, "a string or a number")
	return ""
}

// shorten gives valid UTF-8 that shares no memory with text.
func shorten(text string) string {
	letters := make([]rune, 0, textLetters)
	for _, letter := range text {
		if len(letters) == textLetters {
			letters[textLetters-1] = '…'
			break
		}
		letters = append(letters, letter)
	}
	return string(letters)
}

// roundForCell keeps two decimals, or three significant digits of a number below 1.
func roundForCell(n float64) float64 {
	format, digits := byte('f'), 2
	if math.Abs(n) < 1 || math.Abs(n) >= 1e15 {
		format = 'e'
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(n, format, digits, 64), 64) // it reads all that the other writes
	return rounded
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
