// Package teamname makes the ASCII key by which a team is known in files, addresses and results, and the name that pages show.
package teamname

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

const (
	// StaffPrefix starts the key of every staff team. No other team can have it, since keys lose their hyphens.
	StaffPrefix = "Staff-"
	// Longest is the number of letters and digits that a key keeps.
	Longest = 64

	longestShown = 80
)

// Key keeps a name's ASCII letters and digits, up to [Longest] of them.
func Key(name string) string {
	name = strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' {
			return r
		}
		return -1
	}, name)
	return name[:min(len(name), Longest)]
}

// OneLine is typed text with single spaces, and nothing that would break or reorder the text around it.
func OneLine(typed string) string {
	return strings.Join(strings.FieldsFunc(norm.NFC.String(strings.ToValidUTF8(typed, "\ufffd")), func(r rune) bool {
		return unicode.IsSpace(r) || unicode.In(r, unicode.Cc, unicode.Bidi_Control)
	}), " ")
}

// Shown is a name as it was typed, on one line and cut to a length that fits a page.
func Shown(typed string) string {
	name := []rune(OneLine(typed))
	return strings.TrimSpace(string(name[:min(len(name), longestShown)]))
}
