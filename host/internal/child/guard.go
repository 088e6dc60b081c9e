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

// A guard watches one script from another goroutine of its process.
type guard struct {
	script *seat.Script
	spec   seat.Spec
	link   *link
	done   chan struct{}

	mutex   sync.Mutex
	running bool  // a hook is
	hooks   int   // how many have begun
	limit   int64 // of the last
	fault   *scripting.Fault

	ceiling   uint64 // the most memory that may be live
	collectAt uint64 // the use at which it is worth finding out

	// What the last look saw, and the CPU time at which each of these changed.
	seenHooks                  int
	seenProgress               int64
	born, began, moved, struck time.Duration
}

func startGuard(script *seat.Script, spec seat.Spec, link *link) *guard {
	g := &guard{script: script, spec: spec, link: link, done: make(chan struct{}), born: cpuTime()}
	g.ceiling = readMemory().used + uint64(spec.MemoryBytes)
	g.collectAt = g.ceiling
	// Between two looks the system's own limit stands in. It allows for garbage, and for copying all that is live.
	limitMemory(3*spec.MemoryBytes + 2*smallestStack)
	debug.SetMaxStack(smallestStack)
	go g.watch()
	return g
}

func (g *guard) close() { close(g.done) }

func (g *guard) enter(limit int64) {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	g.running, g.limit = true, limit
	g.hooks++
}

// leave puts the guard's verdict, if it has one, into a hook's reply.
func (g *guard) leave(reply *seat.Reply) {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	g.running = false
	if g.fault == nil && reply.Instructions >= checkedInstructions && g.overMemory() {
		g.fault = memoryFault(g.spec)
	}
	if g.fault != nil {
		reply.Fault, reply.Late = g.located(reply.Fault), false
	}
}

// located adds to the verdict the place and the stack at which the VM stopped for it.
func (g *guard) located(stopped *scripting.Fault) *scripting.Fault {
	if stopped == nil || stopped.Kind != g.fault.Kind {
		return g.fault
	}
	firstLine, stack, hasStack := strings.Cut(stopped.Message, "\n")
	place, _, _ := strings.Cut(strings.TrimPrefix(firstLine, g.spec.File), " ")
	message := g.spec.File + place + strings.TrimPrefix(g.fault.Message, g.spec.File+":")
	if hasStack {
		message += "\n" + stack
	}
	return &scripting.Fault{Kind: g.fault.Kind, Message: message}
}

func (g *guard) watch() {
	looks := time.NewTicker(guardEvery)
	defer looks.Stop()
	for {
		select {
		case <-g.done:
			return
		case <-looks.C:
			g.look()
		}
	}
}

func (g *guard) look() {
	if hostIsGone() {
		os.Exit(1)
	}
	g.mutex.Lock()
	defer g.mutex.Unlock()
	now, meter := cpuTime(), g.script.Meter()
	if g.fault != nil {
		if g.running && now-g.struck > grace {
			// The script is inside something that cannot be interrupted, so answer for it.
			_ = g.link.sendReply(seat.Reply{Extras: seat.Extras{Fault: g.fault, Log: g.script.TakeLog()}}) // nobody else can be told
			os.Exit(1)
		}
		return
	}
	if g.overMemory() {
		g.fault = memoryFault(g.spec)
	} else if g.overTime(now, meter.Progress()) {
		g.fault = &scripting.Fault{Kind: scripting.ClockFault, Message: g.spec.File +
			": the bot spent too much real time on work that cannot be counted, such as a slow regular expression"}
	}
	if g.fault != nil {
		g.struck = cpuTime()
		meter.Stop(g.fault.Kind)
	}
}

func (g *guard) overTime(now time.Duration, progress int64) bool {
	if g.hooks != g.seenHooks {
		g.seenHooks, g.began, g.moved = g.hooks, now, now
	}
	if progress != g.seenProgress {
		g.seenProgress, g.moved = progress, now
	}
	// Each hook earns a little, since even an empty one takes time to ask for.
	earned := lifePerSecond*countedSeconds(progress) + float64(g.hooks)/1000
	return g.running && (now-g.moved > stalledAfter ||
		(now-g.began-hookSlack).Seconds() > hookPerSecond*countedSeconds(g.limit) ||
		(now-g.born-lifeSlack).Seconds() > earned)
}

// overMemory judges only what is live, so that garbage is never held against a bot.
func (g *guard) overMemory() bool {
	if readMemory().used <= g.collectAt {
		return false
	}
	runtime.GC()
	live := readMemory().live
	g.collectAt = max(g.ceiling, live+uint64(g.spec.MemoryBytes)/4)
	return live > g.ceiling
}

func memoryFault(spec seat.Spec) *scripting.Fault {
	return &scripting.Fault{Kind: scripting.MemoryFault, Message: fmt.Sprintf(
		"%s: the bot went over its memory limit of %d MiB; look for a table or list that grows on every move",
		spec.File, spec.MemoryBytes>>20)}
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
