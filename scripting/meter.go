package scripting

import "sync/atomic"

// fuelPerRefill is how many instructions pass between looks at the fields shared with other goroutines.
const fuelPerRefill = 1 << 14

// A Meter counts the instructions of one VM, one hook at a time. Only Stop and Progress may be called while another
// goroutine runs the VM. The zero value is ready for Start.
type Meter struct {
	fuel    int64 // may be spent before the next refill; negative once the meter has tripped
	granted int64 // all the fuel of this hook so far
	limit   int64
	penalty int64
	earlier int64 // spent by earlier hooks
	tripped FaultKind

	weight   float64 // of an instruction in what the script is told; 0 means 1
	weighted int64   // what the weights have added to earlier hooks

	progress atomic.Int64
	stop     atomic.Pointer[FaultKind]
}

// Start begins a hook that is cut off above limit instructions and penalised above penalty.
func (m *Meter) Start(limit, penalty int64) {
	m.earlier, m.weighted = m.earlier+m.Used(), m.weighted+m.Reported()-m.Used()
	m.weight = 0
	m.fuel, m.granted, m.limit, m.penalty, m.tripped = 0, 0, limit, penalty, ""
}

// Charge pays for work about to be done. Once it has returned false it does so until the next Start, and the VM must
// end the hook.
func (m *Meter) Charge(instructions int64) bool {
	m.fuel -= instructions
	return m.fuel >= 0 || m.refill()
}

func (m *Meter) refill() bool {
	used := m.granted - m.fuel
	switch stop := m.stop.Load(); {
	case m.tripped != "":
		used = m.granted + 1
	case used > m.limit || used < 0:
		// Work that was refused is not counted, so a hook that is cut off has always used one more than its limit.
		m.tripped, used = BudgetFault, m.limit+1
	case stop != nil:
		m.tripped = *stop
	default:
		m.fuel = min(fuelPerRefill, m.limit-used)
		m.granted = used + m.fuel
		m.progress.Store(m.earlier + used)
		return true
	}
	m.granted, m.fuel = used-1, -1
	return false
}

// Used counts the instructions of the current hook.
func (m *Meter) Used() int64 { return m.granted - m.fuel }

// Weigh makes each instruction of the current hook count so many times in what the script is told: Left, Reported and
// ReportedTotal. Limits stay as they are. Call it just after Start.
func (m *Meter) Weigh(weight float64) { m.weight = weight }

// Reported is Used as the script is told it.
func (m *Meter) Reported() int64 {
	if m.weight <= 1 {
		return m.Used()
	}
	return int64(min(float64(m.Used())*m.weight, 1<<53))
}

// ReportedTotal is Total as the script's clocks show it.
func (m *Meter) ReportedTotal() int64 { return m.earlier + m.weighted + m.Reported() }

// Left counts the instructions that remain before the current hook's first penalty, as the script is told it.
func (m *Meter) Left() int64 { return max(0, m.penalty-m.Reported()) }

// Limit is the most that the current hook may use.
func (m *Meter) Limit() int64 { return m.limit }

// Total counts the instructions of all hooks, the current one included.
func (m *Meter) Total() int64 { return m.earlier + m.Used() }

// Tripped tells why Charge returned false, or is empty.
func (m *Meter) Tripped() FaultKind { return m.tripped }

// Stop trips the meter for good, within some thousands of instructions.
func (m *Meter) Stop(kind FaultKind) { m.stop.Store(&kind) }

// Progress is a recent value of Total.
func (m *Meter) Progress() int64 { return m.progress.Load() }
