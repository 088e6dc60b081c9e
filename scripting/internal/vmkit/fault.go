// Package vmkit holds what the VMs of all languages do alike: wording faults, keeping profiles, interning points,
// telling the time and calling the library.
package vmkit

import (
	"fmt"
	"strings"

	"github.com/pachost/pachost/scripting"
)

// Limits on source, the same in every language.
const (
	// MaxBrackets is how deep brackets may nest.
	MaxBrackets = 200
	// MaxTreeDepth is how deep the syntax tree may be. Each operator of a chain, and each else-if, is a level.
	MaxTreeDepth = 1000
	// TooDeep says that either limit was passed.
	TooDeep = "the code is nested too deeply; split it into smaller expressions and functions"
)

// OutOfSight is added to the error for reading a coordinate of nothing.
const OutOfSight = "; if that is an opponent's position, the opponent is out of sight"

// TraceFrames is the most calls that a fault's message lists.
const TraceFrames = 12

// A Frame is one call on a script's stack.
type Frame struct {
	File     string
	Line     int
	Function string
}

// FileLevel stands for the function of code that is in none.
const FileLevel = "(file level)"

// Anonymous stands for the name of a function that has none.
const Anonymous = "(anonymous)"

// Where starts a message with the innermost frame in a file, or with the file alone if there is none.
func Where(file string, frames []Frame) string {
	for _, frame := range frames {
		if frame.File == file {
			return fmt.Sprintf("%s:%d: ", file, frame.Line)
		}
	}
	return file + ": "
}

// Trace lists frames, innermost first, each after a line break.
func Trace(frames []Frame) string {
	var text strings.Builder
	for _, frame := range frames {
		fmt.Fprintf(&text, "\n    at %s (%s:%d)", frame.Function, frame.File, frame.Line)
	}
	return text.String()
}

// LoadFault reports source that cannot be compiled.
func LoadFault(file string, line int, message string) *scripting.Fault {
	return &scripting.Fault{Kind: scripting.LoadFault, Message: fmt.Sprintf("%s:%d: %s", file, line, message)}
}

// CutOff reports a hook that a tripped meter ended.
func CutOff(meter *scripting.Meter, file string, frames []Frame) *scripting.Fault {
	reason := "was stopped here"
	if meter.Tripped() == scripting.BudgetFault {
		reason = fmt.Sprintf("ran out of instructions here; the limit is %d", meter.Limit())
	}
	return &scripting.Fault{Kind: meter.Tripped(), Message: Where(file, frames) + reason + Trace(frames)}
}

// DidYouMean is a question to add to a message about a name, or "" if no candidate is close.
func DidYouMean(name string, candidates []string) string {
	if meant := scripting.Suggest(name, candidates); meant != "" && meant != name {
		return "; did you mean " + meant + "?"
	}
	return ""
}

// SourceLine is a line of source, counting from 1, or "" if there is no such line.
func SourceLine(source string, line int) string {
	for text := range strings.Lines(source) {
		if line--; line == 0 {
			return strings.TrimRight(text, "\r\n")
		}
	}
	return ""
}
