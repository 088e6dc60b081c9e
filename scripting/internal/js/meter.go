package js

import (
	"github.com/dop251/goja"

	"github.com/pachost/pachost/scripting/internal/vmkit"
)

const (
	// maxDepth is how deep calls nest before a RangeError. goja's own limit cannot be caught, so it lies above; a call
	// through a getter, a constructor or a built-in takes several of its frames.
	maxDepth       = 10_000
	gojaDepth      = 8 * maxDepth
	entriesPerLook = 1024
	overflowPrice  = 20_000
)

// noMembers is a dynamic object with nothing in it, for others to embed.
type noMembers struct{}

func (noMembers) Get(string) goja.Value       { return nil }
func (noMembers) Set(string, goja.Value) bool { return false }
func (noMembers) Has(string) bool             { return false }
func (noMembers) Delete(string) bool          { return true }
func (noMembers) Keys() []string              { return nil }

// A payer charges the number that the name of a field spells. Reading a field takes goja half as long as a call does.
type payer struct {
	noMembers
	*vm
	enters bool // it pays at the start of a function
}

func (p *payer) Get(digits string) goja.Value {
	amount := int64(0)
	for i := range len(digits) {
		amount = 10*amount + int64(digits[i]-'0')
	}
	if p.enters {
		if p.entries++; p.entries%entriesPerLook == 0 {
			p.checkDepth()
		}
	}
	if p.profiler != nil {
		segment := p.script.segments[amount]
		p.profiler.Record(segment, 1)
		amount, p.inSegments = segment.Price, p.inSegments+segment.Price
	}
	if !p.Meter.Charge(amount) {
		p.abort()
	}
	return goja.Undefined()
}

// paysAtOnce is Get for an [extension]. It is false if there is more to do than to pay.
func (p *payer) paysAtOnce(amount int64) bool {
	if p.profiler != nil || p.enters && (p.entries+1)%entriesPerLook == 0 || !p.Meter.Charge(amount) {
		return false
	}
	if p.enters {
		p.entries++
	}
	return true
}

func (v *vm) checkDepth() {
	if v.stack = v.rt.CaptureCallStack(gojaDepth, v.stack[:0]); len(v.stack) > maxDepth {
		v.charge(overflowPrice)
		v.throw("RangeError", "Maximum call stack size exceeded")
	}
}

// A watcher is shown each value that is assigned to it.
type watcher struct {
	noMembers
	vm    *vm
	watch func(*vm, goja.Value)
}

func (w *watcher) Has(string) bool { return true }

func (w *watcher) Set(_ string, value goja.Value) bool {
	w.watch(w.vm, value)
	return true
}

// charge pays for work about to be done.
func (v *vm) charge(instructions int64) {
	if v.profiler != nil {
		v.enterPlace()
	}
	if !v.Meter.Charge(instructions) {
		v.abort()
	}
}

func (v *vm) enterPlace() {
	var place vmkit.Place
	if frames := v.frames(); len(frames) > 0 {
		place = vmkit.Place{Function: v.script.functions[frames[0].Line], Line: frames[0].Line}
	}
	v.profiler.Enter(place, v.Meter.Total()-v.inSegments)
}
