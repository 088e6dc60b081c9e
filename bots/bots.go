// Package bots holds the built-in bots, which are examples to read and opponents to play, and the starters that a
// student begins from. Each game has a folder of each.
package bots

import (
	"embed"
	"io/fs"
	"strings"
)

var (
	//go:embed */*.lua */*.js
	files embed.FS
	//go:embed starters
	starters embed.FS
)

// folder serves variants such as capture-classic from their game's folder.
func folder(ruleset string) string { return strings.TrimSuffix(ruleset, "-classic") }

// FS holds a built-in ruleset's bots.
func FS(ruleset string) fs.FS { return sub(files, folder(ruleset)) }

// Starters holds the files that a student of a built-in ruleset begins with.
func Starters(ruleset string) fs.FS { return sub(starters, "starters/"+folder(ruleset)) }

func sub(all embed.FS, dir string) fs.FS {
	if part, err := fs.Sub(all, dir); err == nil {
		return part
	}
	return embed.FS{}
}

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
