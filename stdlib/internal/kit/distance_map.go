package kit

import (
	"slices"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/scripting"
)

type distanceMap struct {
	distances engine.Distances
	ends      []engine.Pos // that the search did not enter, but that a path may end on
}

func (*distanceMap) Class() *scripting.Class { return DistanceMapClass }

// DistanceMapClass declares what getDistanceMap gives.
var DistanceMapClass = &scripting.Class{
	Name: "DistanceMap", Doc: "What `me:getDistanceMap` gives. It never changes.",
	Methods: []*scripting.Func{{
		Name: "get", Params: CellParams, Returns: "integer?", Price: LookUpPrice,
		Doc: "The length of the shortest path from any source to a cell, given by x and y or by position; nothing if there is none.",
		Body: func(c *scripting.Call) scripting.Value {
			if distance := c.Self.(*distanceMap).to(CellArgs(c)); distance != engine.Unreachable {
				return scripting.Int(distance)
			}
			return scripting.Value{}
		},
	}},
}

func (m *distanceMap) to(p engine.Pos) int {
	distance := m.distances.To(p)
	if slices.Contains(m.ends, p) {
		for _, step := range engine.Steps() {
			distance = min(distance, m.distances.To(p.Add(step))+1)
		}
	}
	return distance
}

func (n Navigation) distanceMap(c *scripting.Call) scripting.Value {
	sources, avoid := cellsArg(c, 0), avoidArg(c, 1)
	if n.Ends == nil {
		return scripting.Handle(&distanceMap{distances: searched(c, n.Oracle(c), sources, avoid)})
	}
	oracle, ends := n.Ends(c)
	distances := searched(c, oracle, sources, slices.Concat(avoid, ends))
	return scripting.Handle(&distanceMap{distances, slices.DeleteFunc(ends, func(p engine.Pos) bool { return slices.Contains(avoid, p) })})
}
