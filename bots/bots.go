// Package bots holds the built-in bots: examples to read, and opponents to play. Each game has a folder.
package bots

import (
	"embed"
	"strings"
)

//go:embed */*.lua */*.js
var files embed.FS

// folder serves variants such as capture-classic from their game's folder.
func folder(ruleset string) string { return strings.TrimSuffix(ruleset, "-classic") }

// Names lists a ruleset's bots, such as "baseline.lua", sorted.
func Names(ruleset string) []string {
	entries, _ := files.ReadDir(folder(ruleset)) // a ruleset with no folder has no bots
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = entry.Name()
	}
	return names
}

// Source is the text of one of a ruleset's bots.
func Source(ruleset, name string) (source string, found bool) {
	data, err := files.ReadFile(folder(ruleset) + "/" + name)
	return string(data), err == nil
}
