package lua

import (
	glua "github.com/yuin/gopher-lua"

	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/scripting/internal/vmkit"
)

func (v *vm) startProfile() {
	runs := v.root.CreateTable(len(v.main.segments), 0)
	for i := range v.main.segments {
		runs.RawSetInt(i+1, zero)
	}
	v.ledger, v.helpers[runsName], v.helpers[totalName] = vmkit.NewLedger(), upvalue(runs), upvalue(zero)
}

// enterPlace gives the work of builtins to a place from now on, and returns the one that had it.
func (v *vm) enterPlace(place vmkit.Place) vmkit.Place {
	return v.ledger.Enter(place, v.Meter.Total()+v.pendingCount()-int64(v.helpers[totalName].Value().(glua.LNumber)))
}

// Profile implements [scripting.VM].
func (v *vm) Profile() []scripting.LineCost {
	if v.ledger == nil {
		return nil
	}
	runs := v.helpers[runsName].Value().(*glua.LTable)
	for i, segment := range v.main.segments {
		v.ledger.Record(segment, int64(item(runs, i+1).(glua.LNumber)))
		runs.RawSetInt(i+1, zero)
	}
	return v.ledger.Costs()
}
