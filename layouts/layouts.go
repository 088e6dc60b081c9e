// Package layouts holds the built-in mazes for Capture the Flag. Each is unchanged by a half turn, so neither colour
// has an advantage.
package layouts

import (
	"embed"
	"io/fs"
	"strings"
)

//go:embed *.lay
var files embed.FS

// FS holds the mazes, as NAME.lay.
func FS() fs.FS { return files }

// Names lists the mazes, sorted.
func Names() []string {
	entries, _ := files.ReadDir(".") // an embedded root always exists
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = strings.TrimSuffix(entry.Name(), ".lay")
	}
	return names
}

// Text is a maze in the .lay format.
func Text(name string) (text string, found bool) {
	data, err := files.ReadFile(name + ".lay")
	return string(data), err == nil
}
