package host

import (
	"cmp"
	"math/bits"
	"time"

	"github.com/pachost/pachost/engine"
)

// Limits bound each agent. For a script a time stands for a number of instructions, and no clock is read. A zero field
// takes the ruleset's default.
type Limits struct {
	// Init is for registerInitialState. File-level code is paid from the first agent's.
	Init time.Duration `json:"init"`
	// Warn is the most that a move may take without a warning. At or above Move, there are no warnings.
	Warn time.Duration `json:"warn"`
	// Move is the most that a move, or the final hook, may take without being late.
	Move time.Duration `json:"move"`
	// Warnings is the warning at which a move counts as late.
	Warnings int `json:"warnings"`
	// InstructionsPerSecond turns times into instructions; the default is 10,000,000.
	InstructionsPerSecond int64 `json:"instructions_per_second"`
	// Memory is the most bytes that a seat's script may hold in a child process; the default is 256 MiB.
	Memory int64 `json:"memory"`
}

const (
	longestLimit    = 24 * time.Hour
	fastestMachine  = 1_000_000_000_000 // with longestLimit, keeps a budget far below overflow
	smallestMemory  = 1 << 20
	largestMemory   = 1 << 40
	defaultWarnings = 3
)

// Instructions is the budget that a time stands for. The limits must be resolved; see [Match.Resolve].
func (l Limits) Instructions(allowance time.Duration) int64 {
	high, low := bits.Mul64(uint64(allowance), uint64(l.InstructionsPerSecond))
	instructions, _ := bits.Div64(high, low, uint64(time.Second))
	return int64(instructions)
}

func (l Limits) resolve(timing engine.Timing) (Limits, error) {
	l.Init = cmp.Or(l.Init, timing.Init, 2*time.Second)
	l.Move = cmp.Or(l.Move, timing.Move, time.Second)
	l.Warn = min(cmp.Or(l.Warn, timing.Warn, l.Move), l.Move)
	l.Warnings = cmp.Or(l.Warnings, timing.Warnings, defaultWarnings)
	l.InstructionsPerSecond = cmp.Or(l.InstructionsPerSecond, 10_000_000)
	l.Memory = cmp.Or(l.Memory, 256<<20)
	for i, allowance := range []time.Duration{l.Init, l.Move, l.Warn} {
		if allowance < 0 || allowance > longestLimit {
			return l, refuse("limits."+[]string{"init", "move", "warn"}[i], "must be above 0 and at most 24h, not %v", allowance)
		}
	}
	switch {
	case l.Warnings < 0:
		return l, refuse("limits.warnings", "must be 1 or more, not %d", l.Warnings)
	case l.InstructionsPerSecond < 0 || l.InstructionsPerSecond > fastestMachine:
		return l, refuse("limits.instructions_per_second", "must be from 1 to %d", int64(fastestMachine))
	case l.Memory < smallestMemory || l.Memory > largestMemory:
		return l, refuse("limits.memory", "must be from 1MiB to 1TiB, not %d bytes; write it like 256MiB", l.Memory)
	}
	return l, nil
}
