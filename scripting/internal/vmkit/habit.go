package vmkit

import (
	"regexp"
	"slices"
	"sync"
)

// A Habit is something that may be in a line that does not parse, with what to write instead.
type Habit struct {
	pattern string
	advice  string
}

// NewHabit takes a regular expression, which is compiled only when some source does not parse.
func NewHabit(pattern, advice string) Habit { return Habit{pattern, advice} }

// Pattern puts off compiling a regular expression until it is used, so that no process pays for it when it starts.
func Pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

// OneFile answers any try at loading a module.
const OneFile = "a bot is one file, so paste the code in; the game's API is there without being asked for"

// pasted is what comes with code from a web page, a chat or a word processor.
var pasted = []Habit{
	NewHabit("^\\s*```", "leave out the ``` lines round pasted code"),
	NewHabit(`[‘’“”]`, `the line has curly quotation marks; type straight ones, " or '`),
	NewHabit(`[–—−]`, "the line has a long dash; type a plain -"),
	NewHabit(`[\x{a0}\x{2000}-\x{200a}\x{202f}\x{3000}\p{Cf}]`, "the line has an invisible character, such as a no-break space; type it again"),
}

// Advise adds to a syntax error the advice of the first habit that a line shows. The line should be without its strings.
func Advise(message, code string, habits []Habit) string {
	for _, habit := range slices.Concat(pasted, habits) {
		if regexp.MustCompile(habit.pattern).MatchString(code) {
			return message + ": " + habit.advice
		}
	}
	return message
}
