// Package words writes values for people to read: numbers, and users' text made safe for a terminal or a page.
package words

import (
	"fmt"
	"runtime"
	"strings"
	"unicode"

	"github.com/dustin/go-humanize"
)

// Text makes users' text safe to print. It spells out whatever a terminal would obey, except line ends and tabs.
func Text(text string) string { return spellOut(text, "\n\t") }

// Line is [Text] for what must stay on one line, such as a name.
func Line(text string) string { return spellOut(text, "") }

func spellOut(text, allowed string) string {
	var safe strings.Builder
	for _, r := range text {
		obeyed := unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
		if obeyed && !strings.ContainsRune(allowed, r) {
			safe.WriteString(strings.Trim(fmt.Sprintf("%+q", r), "'"))
		} else {
			safe.WriteRune(r)
		}
	}
	return safe.String()
}

// Indent is [Text] with a prefix on every line, and a line end after the last.
func Indent(prefix, text string) string {
	return prefix + strings.ReplaceAll(Text(strings.TrimSuffix(text, "\n")), "\n", "\n"+prefix) + "\n"
}

// Number writes 1234567 as 1,234,567.
func Number[N int | int64](n N) string { return humanize.Comma(int64(n)) }

// Count writes "1 game" or "1,200 games".
func Count[N int | int64](n N, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return Number(n) + " " + noun + "s"
}

// Percent writes a part of a whole, with a decimal where it is small.
func Percent[N int | int64](part, whole N) string {
	percent := 100 * float64(part) / float64(max(whole, 1))
	switch {
	case part > 0 && percent < 0.1:
		return "<0.1%"
	case part > 0 && percent < 10:
		return fmt.Sprintf("%.1f%%", percent)
	}
	return fmt.Sprintf("%.0f%%", percent)
}

// Share writes a share that someone chose, such as 0.005, in full: 0.5%.
func Share(share float64) string { return humanize.FtoaWithDigits(100*share, 6) + "%" }

// Argument quotes text, if it needs it, so that this system's usual shell takes it as one argument.
func Argument(text string) string {
	plain := "-_./:,=+@%"
	if runtime.GOOS == "windows" {
		plain = `-_./:=+%\`
	}
	special := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune(plain, r)
	}
	switch {
	case text != "" && !strings.ContainsFunc(text, special):
		return text
	case runtime.GOOS == "windows": // where no file's name holds a double quote
		return `"` + text + `"`
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
