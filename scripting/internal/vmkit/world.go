package vmkit

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/pachost/pachost/scripting"
)

// epoch is the moment at which every script's clock starts.
var epoch = time.Date(2010, time.January, 1, 0, 0, 0, 0, time.UTC)

// A World is a VM's config, with the clock and the random generator that follow from it.
type World struct {
	scripting.Config
	Random *rand.Rand
	source *rand.PCG
}

// NewWorld fills in the optional parts of a config.
func NewWorld(config scripting.Config) World {
	if config.Library == nil {
		config.Library = &scripting.Library{}
	}
	if config.Print == nil {
		config.Print = func(string) {}
	}
	config.InstructionsPerSecond = max(1, config.InstructionsPerSecond)
	source := rand.NewPCG(config.Seed[0], config.Seed[1])
	return World{config, rand.New(source), source}
}

// Reseed restarts the generator. The seat's own seed still counts, so a bot that seeds from its clock, which reads
// the same in every game, does not play the same game each time.
func (w *World) Reseed(seed float64) { w.source.Seed(w.Seed[0]^Bits(seed+0), w.Seed[1]+1) }

// Seconds is the counted time that the script has used.
func (w *World) Seconds() float64 {
	return float64(w.Meter.ReportedTotal()) / float64(w.InstructionsPerSecond)
}

// Now is what the script's clock shows.
func (w *World) Now() time.Time {
	const longest = 1 << 32 // seconds that a Duration can hold
	return epoch.Add(time.Duration(min(w.Seconds(), longest) * float64(time.Second)))
}

// Body is what runs when a script calls f: its own body, unless the config has turned it off.
func (w *World) Body(f *scripting.Func) func(*scripting.Call) scripting.Value {
	switch {
	case slices.Contains(w.Disabled, f.Name):
		return func(c *scripting.Call) scripting.Value {
			c.Throw(f.Name + " is turned off in this game's config, so write your own")
			return scripting.Value{}
		}
	case w.OnPanic != nil:
		return reportingPanics(f, w.OnPanic)
	}
	return f.Body
}

// MemberNames lists the fields and methods of classes.
func (w *World) MemberNames(classes ...*scripting.Class) (names []string) {
	for _, class := range classes {
		for _, field := range class.Fields {
			names = append(names, field.Name)
		}
		for _, method := range w.Library.MethodsOf(class) {
			names = append(names, method.Name)
		}
	}
	return names
}

// NoSuchMember is the error for reading a name that a class lacks.
func (w *World) NoSuchMember(class *scripting.Class, name string) string {
	return class.Name + " has no field or method " + scripting.String(name).String() +
		cmp.Or(w.OwnerOf(name), DidYouMean(name, w.MemberNames(class)))
}

// OwnerOf is advice for a name that was asked of the wrong object, or "" unless exactly one class has it.
func (w *World) OwnerOf(name string) string {
	owners := slices.DeleteFunc(slices.Clone(w.Library.Classes), func(class *scripting.Class) bool {
		return !slices.Contains(w.MemberNames(class), name)
	})
	switch {
	case len(owners) != 1:
		return ""
	case owners[0].Open:
		return "; ask me for that, the hook's first argument"
	}
	return "; that belongs to the type " + owners[0].Name + " (a hook's arguments are me, and then state)"
}

// WrongCase is the error for reading a module's member in the wrong case, or "" for any other name.
func WrongCase(module *scripting.Module, name string) string {
	for _, constant := range module.Constants {
		if strings.EqualFold(constant.Name, name) {
			return module.Name + " has no " + name + "; did you mean " + constant.Name + "?"
		}
	}
	return ""
}

// Prices of what the VMs do on the library's behalf.
const (
	// ThrowPrice pays for wording an error and unwinding the stack.
	ThrowPrice = 200
	// PrintPrice is for one call that prints, beside its bytes.
	PrintPrice = 10
	// ShowPrice is for each value that is turned into readable text.
	ShowPrice = 12
)

// CopyDepth is how deep a hook's result is copied.
const CopyDepth = 64

// MainHook is the function that every bot has. Where a file hands over an object, this tells which one it is.
const MainHook = "chooseAction"
