package scripting

import (
	"strings"

	"github.com/agnivade/levenshtein"
)

// longestSuggested bounds the work spent on one name.
const longestSuggested = 64

// Suggest finds the candidate that name was most likely meant to be, or "" if none is close. Case, dashes and
// underscores count for nothing, and of equally close candidates the first wins.
func Suggest(name string, candidates []string) string {
	if len(name) > longestSuggested {
		return ""
	}
	typed := foldName(name)
	best, bestDistance := "", (len(typed)+4)/3+1
	for _, candidate := range candidates {
		if len(candidate) > longestSuggested {
			continue
		}
		distance := levenshtein.ComputeDistance(typed, foldName(candidate))
		if distance < min(bestDistance, len(typed)) {
			best, bestDistance = candidate, distance
		}
	}
	return best
}

var nameSeparators = strings.NewReplacer("_", "", "-", "")

func foldName(name string) string { return strings.ToLower(nameSeparators.Replace(name)) }
