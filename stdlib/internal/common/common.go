// Package common declares what scripts may call in every game.
package common

import (
	"math"
	"slices"

	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib/internal/kit"
)

// Library is the part of the API that no game changes.
var Library = scripting.Library{
	Funcs: slices.Concat([]*scripting.Func{newPosition}, everyday),
	Modules: []*scripting.Module{
		{
			Name: "budget", Doc: "The instructions of the hook that is running.",
			Funcs: []*scripting.Func{
				meterReading("left", "How many remain before the first penalty: a warning, or being late.", (*scripting.Meter).Left),
				meterReading("used", "How many this hook has used.", (*scripting.Meter).Reported),
			},
		},
		{
			Name: "util", Doc: "Berkeley's `util`: containers, geometry and weighted draws.",
			Funcs: slices.Concat(everyday, []*scripting.Func{nearestPoint, sign}, samplingFuncs),
		},
	},
	Classes: []*scripting.Class{kit.DistanceMapClass, kit.GridClass, kit.ColumnClass, kit.CounterClass, stackClass, queueClass, heapClass},
}

// everyday functions are both global and in util.
var everyday = slices.Concat([]*scripting.Func{manhattanDistance, newCounter}, queueConstructors)

func meterReading(name, doc string, read func(*scripting.Meter) int64) *scripting.Func {
	return &scripting.Func{
		Name: name, Returns: "integer", Doc: doc, Price: kit.LookUpPrice,
		Body: func(c *scripting.Call) scripting.Value { return scripting.Number(float64(read(c.Meter))) },
	}
}

var newPosition = &scripting.Func{
	Name: "pos", Params: kit.Params("x number, y number"), Returns: "Position", Price: 3,
	Doc: "Makes a position. It has `x` and `y` and cannot be changed. Equal positions are `==`, and work as table or " +
		"Map keys. Wherever one is wanted, a table with `x` and `y`, or a list of two numbers, also does.",
	Body: func(c *scripting.Call) scripting.Value { return scripting.Point(c.Number(0), c.Number(1)) },
}

var manhattanDistance = &scripting.Func{
	Name: "manhattanDistance", Params: kit.Params("a Position, b Position"), Returns: "number", Price: kit.LookUpPrice,
	Doc: "The distance along rows and columns, ignoring walls and wrapping.",
	Body: func(c *scripting.Call) scripting.Value {
		ax, ay := c.Point(0)
		bx, by := c.Point(1)
		return scripting.Number(math.Abs(ax-bx) + math.Abs(ay-by))
	},
}

var nearestPoint = &scripting.Func{
	Name: "nearestPoint", Params: kit.Params("position Position"), Returns: "Position", Price: 3,
	Doc: "The nearest whole position, with halves rounded up.",
	Body: func(c *scripting.Call) scripting.Value {
		x, y := c.Point(0)
		return scripting.Point(math.Floor(x+0.5), math.Floor(y+0.5))
	},
}

var sign = &scripting.Func{
	Name: "sign", Params: kit.Params("x number"), Returns: "integer", Price: kit.LookUpPrice,
	Doc: "1 if x is 0 or more, and otherwise -1.",
	Body: func(c *scripting.Call) scripting.Value {
		if c.Number(0) >= 0 {
			return scripting.Int(1)
		}
		return scripting.Int(-1)
	},
}

var newCounter = &scripting.Func{
	Name: "Counter", Params: kit.Params("[values Counter|table]"), Returns: "Counter", Price: 8, PriceNote: "about 10 per key",
	Doc: "Makes a Counter: an empty one, or a copy of the values.",
	Body: func(c *scripting.Call) scripting.Value {
		if !c.Has(0) {
			return scripting.Handle(kit.NewCounter())
		}
		return scripting.Handle(kit.AsCounter(c, c.Arg(0)).Clone(c))
	},
}
