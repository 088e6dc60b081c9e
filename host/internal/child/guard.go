package child

import (
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"strings"
	"sync"
	"time"

	"github.com/pachost/pachost/host/internal/seat"
	"github.com/pachost/pachost/scripting"
)

// The backstop goes by the child's own CPU time, so a busy machine cannot trip it. A counted second is 10,000,000
// instructions, which take well under a real one.
const (
	stalledAfter = 4 * time.Second // without the count moving
	// One hook may take hookSlack, and hookPerSecond for each counted second of its limit.
	hookSlack, hookPerSecond = 3 * time.Second, 10
	// The script's whole life may take lifeSlack, and lifePerSecond for each counted second that it has used.
	lifeSlack, lifePerSecond = 60 * time.Second, 50

	guardEvery = 25 * time.Millisecond
	// grace is how long a stopped script has to say where it was.
	grace = 250 * time.Millisecond
	// A hook of this many instructions has its memory checked as it ends, as well as by the clock.
	checkedInstructions = 10_000
	smallestStack       = 256 << 20
)

func countedSeconds(instructions int64) float64 { return float64(instructions) / 10_000_000 }

// A watched script is one of a guard's.
type watched struct {
	script *seat.Script
	file   string
	hooks  int
	spent  time.Duration // the CPU time up to each check at which it was the last to have run
}

// A guard watches the scripts of its process from another goroutine. One runs at a time.
type guard struct {
	memoryBytes int64   // for all of them together
	timeShare   float64 // of the backstop's times
	onCheck     func()
	onFault     func(*watched) // called with the mutex held
	done        chan struct{}

	mutex   sync.Mutex
	current *watched // the last to have begun a hook
	running bool     // that hook is
	hooks   int      // how many have begun
	limit   int64    // of the last
	fault   *scripting.Fault

	ceiling   uint64 // the most memory that may be live
	collectAt uint64 // the use at which it is worth finding out

	// What the last check saw, and the CPU time at which each of these changed.
	seenHooks                        int
	seenProgress                     int64
	checkedAt, began, moved, faultAt time.Duration
}

// startGuard allows memoryBytes on top of a base, which is the use that is not held against the scripts.
func startGuard(base uint64, memoryBytes int64, timeShare float64, onCheck func(), onFault func(*watched)) *guard {
	g := &guard{memoryBytes: memoryBytes, timeShare: timeShare, onCheck: onCheck, onFault: onFault, done: make(chan struct{})}
	g.checkedAt, g.ceiling = cpuTime(), base+uint64(memoryBytes)
	g.collectAt = g.ceiling
	// Between two checks the system's own limit stands in. It allows for garbage, and for copying all that is live.
	limitMemory(3*memoryBytes + 2*smallestStack)
	debug.SetMaxStack(smallestStack)
	go g.watch()
	return g
}

func (g *guard) close() {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	g.current = nil
	close(g.done)
}

func (g *guard) enter(script *watched, limit int64) {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	g.current, g.running, g.limit = script, true, limit
	g.hooks++
	script.hooks++
}

// leave puts the guard's fault into a hook's reply, and reports whether it has one.
func (g *guard) leave(reply *seat.Reply) bool {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	g.running = false
	if g.fault == nil && reply.Instructions >= checkedInstructions && g.overMemory() {
		g.fault = memoryFault(g.current.file, g.memoryBytes)
	}
	if g.fault != nil {
		reply.Fault, reply.Late = g.located(reply.Fault), false
	}
	return g.fault != nil
}

// located adds to the guard's fault the place and the stack at which the VM stopped for it.
func (g *guard) located(stopped *scripting.Fault) *scripting.Fault {
	if stopped == nil || stopped.Kind != g.fault.Kind {
		return g.fault
	}
	file := g.current.file
	firstLine, stack, hasStack := strings.Cut(stopped.Message, "\n")
	place, _, _ := strings.Cut(strings.TrimPrefix(firstLine, file), " ")
	message := file + place + strings.TrimPrefix(g.fault.Message, file+":")
	if hasStack {
		message += "\n" + stack
	}
	return &scripting.Fault{Kind: g.fault.Kind, Message: message}
}

func (g *guard) watch() {
	checks := time.NewTicker(guardEvery)
	defer checks.Stop()
	for {
		select {
		case <-g.done:
			return
		case <-checks.C:
			if hostIsGone() {
				os.Exit(1)
			}
			g.onCheck()
			g.check()
		}
	}
}

func (g *guard) check() {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	switch {
	case g.current == nil:
		return
	case g.fault != nil:
	case g.overMemory():
		g.fault, g.faultAt = memoryFault(g.current.file, g.memoryBytes), cpuTime()
	case g.overTime(cpuTime()):
		g.fault, g.faultAt = &scripting.Fault{Kind: scripting.ClockFault, Message: g.current.file +
			": the bot spent too much real time on work that cannot be counted, such as a slow regular expression"}, cpuTime()
	default:
		return
	}
	g.onFault(g.current)
}

func (g *guard) overTime(now time.Duration) bool {
	script, progress := g.current, g.current.script.Meter().Progress()
	script.spent, g.checkedAt = script.spent+now-g.checkedAt, now
	if g.hooks != g.seenHooks {
		g.seenHooks, g.began, g.moved = g.hooks, now, now
	}
	if progress != g.seenProgress {
		g.seenProgress, g.moved = progress, now
	}
	over := func(spent, slack time.Duration, seconds float64) bool {
		return spent.Seconds() > g.timeShare*(slack.Seconds()+seconds)
	}
	// Each hook earns a little, since even an empty one takes time to ask for.
	earned := lifePerSecond*countedSeconds(progress) + float64(script.hooks)/1000
	return g.running && (over(now-g.moved, stalledAfter, 0) || over(now-g.began, hookSlack, hookPerSecond*countedSeconds(g.limit)) ||
		over(script.spent, lifeSlack, earned))
}

// overMemory judges only what is live, so that garbage is never held against a bot.
func (g *guard) overMemory() bool {
	if readMemory().used <= g.collectAt {
		return false
	}
	runtime.GC()
	live := readMemory().live
	g.collectAt = max(g.ceiling, live+uint64(g.memoryBytes)/4)
	return live > g.ceiling
}

func memoryFault(file string, limit int64) *scripting.Fault {
	return &scripting.Fault{Kind: scripting.MemoryFault, Message: fmt.Sprintf(
		"%s: the bot went over its memory limit of %d MiB; look for a table or list that grows on every move",
		file, limit>>20)}
}

type memory struct {
	used   uint64 // garbage included
	live   uint64 // as of the last collection
	mapped uint64
}

func readMemory() memory {
	samples := []metrics.Sample{
		{Name: "/memory/classes/heap/objects:bytes"}, {Name: "/gc/heap/live:bytes"},
		{Name: "/memory/classes/heap/stacks:bytes"}, {Name: "/memory/classes/total:bytes"},
	}
	metrics.Read(samples)
	stacks := samples[2].Value.Uint64()
	return memory{samples[0].Value.Uint64() + stacks, samples[1].Value.Uint64() + stacks, samples[3].Value.Uint64()}
}
