package site

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/teamname"
)

const (
	redacted = "[name]"
	// tellingLength is the number of characters from which a word alone is taken to tell who a student is. A shorter one, such
	// as Max or West, is also in what any bot says, and to take it out there would give the name away.
	tellingLength = 5
)

var wordPattern = regexp.MustCompile(`[\pL\pM\pN]+`)

// PrivateWords splits students' names and ids into the words that the site is to keep out of what their team's bot says. It
// leaves out those that the team's public names hold anyway.
func PrivateWords(private []string, key, displayName string) (words []string) {
	shown := strings.ToLower(key + " " + displayName)
	for _, text := range private {
		text, _, _ = strings.Cut(strings.ToLower(text), "@")                             // an address's domain is everybody's
		if plain := teamname.Key(text); plain != "" && strings.HasPrefix(shown, plain) { // the key was made of it
			continue
		}
		for _, word := range wordPattern.FindAllString(text, -1) {
			if !isTelling(word) || !strings.Contains(shown, word) {
				words = append(words, word)
			}
		}
	}
	slices.Sort(words)
	return slices.Compact(words)
}

// isTelling goes by bytes for the scripts of East Asia, where two characters are a whole name.
func isTelling(word string) bool {
	letters := utf8.RuneCountInString(word)
	return letters >= tellingLength || letters >= 2 && len(word) >= 3*letters
}

// A redactor is one team's private words.
type redactor []string

// tells allows for names that are run together, by a platform or in an identifier.
func (r redactor) tells(word string) bool {
	return isTelling(word) && slices.ContainsFunc(r, func(private string) bool {
		return isTelling(private) && strings.Contains(word, private) || strings.HasPrefix(private, word) || strings.HasSuffix(private, word)
	})
}

// text replaces the telling words, and the short ones that stand in quotes or beside another of the team's.
func (r redactor) text(text string) string {
	if len(r) == 0 || text == "" {
		return text
	}
	found := wordPattern.FindAllStringIndex(text, -1)
	word := func(i int) string { return strings.ToLower(text[found[i][0]:found[i][1]]) }
	beside := func(i, other int) bool {
		return other >= 0 && other < len(found) && found[max(i, other)][0]-found[min(i, other)][1] <= len(", ") &&
			word(other) != word(i) && (r.tells(word(other)) || slices.Contains(r, word(other)))
	}
	var result strings.Builder
	copied := 0
	for i, span := range found {
		quoted := span[0] > 0 && span[1] < len(text) && text[span[0]-1] == text[span[1]] && strings.IndexByte(`"'`, text[span[1]]) >= 0
		if r.tells(word(i)) || slices.Contains(r, word(i)) && (quoted || beside(i, i-1) || beside(i, i+1)) {
			result.WriteString(text[copied:span[0]] + redacted)
			copied = span[1]
		}
	}
	return result.String() + text[copied:]
}

func (r redactor) fault(fault *host.Fault) *host.Fault {
	if fault == nil {
		return nil
	}
	return &host.Fault{Kind: fault.Kind, Message: r.text(fault.Message), Move: fault.Move}
}

func (r redactor) step(step *host.Step) {
	step.Log, step.Fault = r.text(step.Log), r.fault(step.Fault)
	for _, mark := range step.Marks {
		for i, text := range mark.Texts {
			mark.Texts[i] = r.text(text)
		}
	}
}
