package site

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/store"
)

const redacted = "[name]"

// To take a word out of what any bot says would give away that it is a student's name, so the shorter it is, the more is asked
// of it. These lengths are in bytes: a character of East Asia has three, and two of them are a whole name.
const (
	shortestWord   = 3 // of a whole name or id, and of a part that starts with a capital
	shortestNumber = 4
	shortestPart   = 5 // in any case
)

// longestPhrase is the most words that a name, an id or a file's name is taken to have.
const longestPhrase = 12

// directions are in most bots' logs, and go only as part of a whole name.
var directions = []string{"north", "south", "east", "west", "stop"}

// wordPattern ends a word at a capital too, as in SmithAgent.
var wordPattern = regexp.MustCompile(`(?:\p{Lu}\pM*)+[\p{Ll}\pM]*|[\p{Ll}\pM]+|[\p{Lo}\p{Lm}\p{Lt}\pM]+|\pN+`)

// plain keeps a text's letters and digits, in lower case and without accents.
func plain(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsNumber(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFD.String(text))
}

// A redactor takes a team's authors out of what its bot says. The nil one changes nothing.
type redactor struct {
	// All are plain. People has whole names and ids, and parts their single words.
	people, parts, files []string
	public               string // the team's own name
}

// newRedactor leaves alone what the team's public names start with.
func newRedactor(authors store.Authors, team store.Standing) *redactor {
	r := &redactor{public: plain(team.Team + team.Name)}
	for _, person := range authors.People {
		person, _, _ = strings.Cut(person, "@") // an address's domain is everybody's
		whole := plain(person)
		if strings.HasPrefix(plain(team.Team), whole) || strings.HasPrefix(plain(team.Name), whole) {
			continue
		}
		r.people = append(r.people, whole)
		for _, word := range wordPattern.FindAllString(person, -1) {
			r.parts = append(r.parts, plain(word))
		}
	}
	for _, file := range authors.Files {
		r.files = append(r.files, plain(file))
	}
	if r.people == nil && r.files == nil {
		return nil
	}
	return r
}

func isNumber(word string) bool { return !strings.ContainsFunc(word, unicode.IsLetter) }

// isWhole allows for a name in either order, since Canvas runs Max West together as westmax.
func (r *redactor) isWhole(phrase string, words int) bool {
	if len(phrase) < shortestWord || isNumber(phrase) && (words > 1 || len(phrase) < shortestNumber) || slices.Contains(directions, phrase) {
		return false
	}
	return slices.Contains(r.files, phrase) || slices.ContainsFunc(r.people, func(person string) bool {
		return person == phrase || words > 1 && len(person) == len(phrase) && strings.Contains(person+person, phrase)
	})
}

// isPart allows for names that are run together, by a platform or in an identifier.
func (r *redactor) isPart(typed, word string) bool {
	first, _ := utf8.DecodeRuneInString(typed)
	long := len(word) >= shortestPart || len(word) >= shortestWord && unicode.IsUpper(first)
	if !long || slices.Contains(directions, word) || strings.Contains(r.public, word) {
		return false
	}
	return slices.ContainsFunc(r.parts, func(part string) bool {
		if isNumber(word) {
			return word == part
		}
		return strings.HasPrefix(part, word) || strings.HasSuffix(part, word) || len(part) >= shortestPart && strings.Contains(word, part)
	})
}

// text replaces the longest run of words that spells a name, an id or a file's name, and else a word that is part of a name.
func (r *redactor) text(text string) string {
	if r == nil || text == "" {
		return text
	}
	spans := wordPattern.FindAllStringIndex(text, -1)
	words := make([]string, len(spans))
	for i, span := range spans {
		words[i] = plain(text[span[0]:span[1]])
	}
	var result strings.Builder
	copied := 0
	for first, span := range spans {
		if span[0] < copied {
			continue
		}
		end, phrase := 0, ""
		if r.isPart(text[span[0]:span[1]], words[first]) {
			end = span[1]
		}
		for last := first; last < min(first+longestPhrase, len(spans)); last++ {
			if last > first && spans[last][0]-spans[last-1][1] > len(" - ") {
				break
			}
			if phrase += words[last]; r.isWhole(phrase, last-first+1) {
				end = spans[last][1]
			}
		}
		if end > 0 {
			result.WriteString(text[copied:span[0]] + redacted)
			copied = end
		}
	}
	return result.String() + text[copied:]
}

func (r *redactor) fault(fault *host.Fault) *host.Fault {
	if fault == nil {
		return nil
	}
	return &host.Fault{Kind: fault.Kind, Message: r.text(fault.Message), Move: fault.Move}
}

func (r *redactor) step(step *host.Step) {
	step.Log, step.Fault = r.text(step.Log), r.fault(step.Fault)
	for _, mark := range step.Marks {
		for i, text := range mark.Texts {
			mark.Texts[i] = r.text(text)
		}
	}
}
