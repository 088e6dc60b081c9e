package kit

import (
	"slices"
	"strings"

	"github.com/pachost/pachost/scripting"
)

var directionNames = []string{"North", "South", "East", "West", "Stop"}

// DirectionsModule serves the games whose actions have Berkeley's names.
var DirectionsModule = &scripting.Module{
	Name: "Directions", Doc: "The five actions, which are plain strings, and tables that turn them.",
	Constants: slices.Concat(directionConstants(), []scripting.Constant{
		turnTable("LEFT", "From a direction to the one on its left: `North` to `West`.", "West", "East", "North", "South", "Stop"),
		turnTable("RIGHT", "From a direction to the one on its right.", "East", "West", "South", "North", "Stop"),
		turnTable("REVERSE", "From a direction to its opposite. `Stop` stays `Stop` in all three tables.",
			"South", "North", "West", "East", "Stop"),
	}),
}

func directionConstants() (constants []scripting.Constant) {
	for _, name := range directionNames {
		constants = append(constants, scripting.Constant{
			Name: strings.ToUpper(name), Type: "string", Doc: "`" + name + "`", Value: scripting.String(name),
		})
	}
	return constants
}

// turnTable is given what becomes of each of directionNames.
func turnTable(name, doc string, turned ...string) scripting.Constant {
	entries := make([]scripting.Entry, len(turned))
	for i, from := range directionNames {
		entries[i] = scripting.Entry{Name: from, Value: scripting.String(turned[i])}
	}
	return scripting.Constant{Name: name, Type: "table", Doc: doc, Value: scripting.Record(entries)}
}
