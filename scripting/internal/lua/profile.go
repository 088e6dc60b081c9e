package lua

import (
	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/scripting/internal/vmkit"
)

// A profile counts the runs of each segment, and gives all other work to the place whose builtin did it.
type profile struct {
	lines *vmkit.Profiler
	runs  []int64
	paid  int64 // for all those runs
}

// record pays for a run of a segment.
func (v *vm) record(index int) {
	price := v.main.segments[index].Price
	v.profile.runs[index]++
	v.profile.paid += price
	v.here().charge(price)
}

// enterPlace gives the work of builtins to a place from now on, and returns the one that had it.
func (v *vm) enterPlace(place vmkit.Place) vmkit.Place {
	return v.profile.lines.Enter(place, v.Meter.Total()-v.profile.paid)
}

// Profile implements [scripting.VM].
func (v *vm) Profile() []scripting.LineCost {
	if v.profile == nil {
		return nil
	}
	for i, segment := range v.main.segments {
		v.profile.lines.Record(segment, v.profile.runs[i])
	}
	clear(v.profile.runs)
	return v.profile.lines.Costs()
}
