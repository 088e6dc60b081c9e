// Package teamname makes the ASCII key by which a team is known in files, addresses and results.
package teamname

import "strings"

const (
	// StaffPrefix starts the key of every staff team. No other team can have it, since keys lose their hyphens.
	StaffPrefix = "Staff-"
	// Longest is the number of letters and digits that a key keeps.
	Longest = 64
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
