package check

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/scripting"
)

const mostNotes = 20

var (
	// apiCall matches a call on what is, by the names in all the examples, an object of the API.
	apiCall    = regexp.MustCompile(`(?:^|[^\w.:])(?:me|state|gameState|successor|util|budget|Actions)[.:](\w+)\s*\(`)
	definition = regexp.MustCompile(`function\s+[\w.]*[.:](\w+)|\b(\w+)\s*=[^=]|(?m:^)\s*(\w+)\s*\([\w, ]*\)\s*\{`)
	comment    = regexp.MustCompile(`(--\s|^\s*--|//|^\s*\*).*`)
)

// suspectNames looks for misspelt calls in all lines, since a few games run only some. It reads text, not syntax, so it
// can only suspect. It passes over places that have a known mistake.
func suspectNames(names []string, bot host.Bot, mistakes []string) []string {
	var notes []string
	seen := map[string]bool{}
	for _, name := range names {
		seen[name] = true
	}
	for _, match := range definition.FindAllStringSubmatch(bot.Source, -1) {
		seen[match[1]+match[2]+match[3]] = true
	}
	for i, line := range strings.Split(bot.Source, "\n") {
		for _, match := range apiCall.FindAllStringSubmatch(comment.ReplaceAllString(line, ""), -1) {
			name, place := match[1], fmt.Sprintf("%s:%d:", bot.File, i+1)
			if seen[name] || len(notes) == mostNotes {
				continue
			}
			seen[name] = true
			known := slices.ContainsFunc(mistakes, func(mistake string) bool { return strings.HasPrefix(mistake, place) })
			if nearest := scripting.Suggest(name, names); nearest != "" && !known {
				notes = append(notes, fmt.Sprintf("%s the API has no %s; did you mean %s?", place, name, nearest))
			}
		}
	}
	return notes
}
