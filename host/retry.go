package host

import (
	"hash/maphash"
	"slices"
	"sync"

	lru "github.com/hashicorp/golang-lru/v2"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/scripting"
)

// A round is begun again if a child is lost. What follows hides that from the caller, and avoids it where it is likely.

// A delivery remembers what a caller has been told of one round, so that no later try tells it again.
type delivery struct {
	prints []Print // without their text
	turns  int
}

// newTry gives a plan whose prints and watcher pass over what earlier tries have delivered.
func (d *delivery) newTry(p plan) plan {
	caller, prints, turns := p.Match, 0, 0
	if p.Log != nil || p.OnPrint != nil {
		p.Log, p.OnPrint = nil, func(printed Print) {
			place := Print{Agent: printed.Agent, Phase: printed.Phase, Move: printed.Move}
			if prints++; prints > len(d.prints) || d.prints[prints-1] != place {
				d.prints = append(d.prints[:prints-1], place)
				caller.print(printed)
			}
		}
	}
	if p.Watch != nil {
		// The move of a machine's fault may vary, and from there on this is another game.
		p.Watch = func(steps []Step, game engine.Game) {
			if turns++; turns > d.turns || slices.ContainsFunc(steps, func(step Step) bool { return dependsOnMachine(step.Fault) }) {
				d.turns = turns
				caller.Watch(steps, game)
			}
		}
	}
	return p
}

func dependsOnMachine(fault *Fault) bool {
	return fault != nil && (fault.Kind == scripting.MemoryFault || fault.Kind == scripting.ClockFault)
}

// mostTrips is how often a bot, or a set of bots, may end a game's child before their games go straight to a child for each seat.
const mostTrips = 2

var (
	tripSeed = maphash.MakeSeed()
	trips    = sync.OnceValue(func() *lru.Cache[uint64, int] {
		cache, _ := lru.New[uint64, int](4096) // fails only for a size below 1
		return cache
	})
)

// tripKeys has a key for each seat's bot, and last one for all of them in any order.
func (p plan) tripKeys() []uint64 {
	keys := make([]uint64, len(p.Bots)+1)
	for number, bot := range p.Bots {
		keys[number] = maphash.String(tripSeed, bot.Source) + maphash.Comparable(tripSeed, p.Limits)
		keys[len(p.Bots)] += 3 * keys[number]
	}
	return keys
}

// fitsOneChild reports whether a game is worth trying under GameIsolation.
func (p plan) fitsOneChild() bool {
	if slices.ContainsFunc(p.Bots, func(bot Bot) bool { return bot.File == "" || len(bot.Agents) > 0 }) {
		return false
	}
	return trips().Len() == 0 || !slices.ContainsFunc(p.tripKeys(), func(key uint64) bool {
		count, _ := trips().Get(key)
		return count >= mostTrips
	})
}

// noteTrip counts a lost child against the bots that then had a machine's fault. If none had, it counts against all of
// them together, and against each once that has happened too often.
func (p plan) noteTrip(result Result) {
	count := func(key uint64) int {
		before, _ := trips().Get(key)
		trips().Add(key, before+1)
		return before + 1
	}
	keys, blamed := p.tripKeys(), false
	for number, seat := range result.Seats {
		if dependsOnMachine(seat.Fault) {
			count(keys[number])
			blamed = true
		}
	}
	if !blamed && count(keys[len(p.Bots)]) == mostTrips {
		for _, key := range slices.Compact(slices.Sorted(slices.Values(keys[:len(p.Bots)]))) {
			count(key)
		}
	}
}
