package site

import (
	"maps"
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

// These bound the work on a name, an id or a file's name, in words and in bytes.
const longestPhrase, longestName = 12, 100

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

// Unpublished leaves out of a team's students' names and ids those that its public names start with. Of an address it keeps the
// part before the domain, which is everybody's.
func Unpublished(people []string, key, name string) (private []string) {
	for _, person := range people {
		person, _, _ = strings.Cut(person, "@")
		if whole := plain(person); !strings.HasPrefix(plain(key), whole) && !strings.HasPrefix(plain(name), whole) {
			private = append(private, person)
		}
	}
	slices.Sort(private)
	return slices.Compact(private)
}

// A redactor takes the students out of what one team's bot says. The nil one changes nothing. All that it holds is [plain].
type redactor struct {
	// own has the team's whole names, ids and file names, and parts the single words of the first two.
	own, parts []string
	// class has every student's, since a script may be a copy or a joint work. A name is there in either order, since
	// Canvas runs Max West together as westmax.
	class  map[string]bool
	public string // the team's own name
}

// newRedactors gives them by team.
func newRedactors(authors map[string]store.Authors, teams []store.Standing) map[string]*redactor {
	redactors, class := map[string]*redactor{}, map[string]bool{}
	for _, team := range teams {
		r := &redactor{class: class, public: plain(team.Team + team.Name)}
		for _, person := range authors[team.Team].People {
			whole := plain(person)
			if len(whole) > longestName {
				continue
			}
			for i := range whole {
				class[whole[i:]+whole[:i]] = true
			}
			r.own = append(r.own, whole)
			for _, word := range wordPattern.FindAllString(person, -1) {
				r.parts = append(r.parts, plain(word))
			}
		}
		for _, file := range authors[team.Team].Files {
			r.own = append(r.own, plain(file))
		}
		redactors[team.Team] = r
	}
	maps.DeleteFunc(redactors, func(_ string, r *redactor) bool { return len(class)+len(r.own) == 0 })
	return redactors
}

func isNumber(word string) bool { return !strings.ContainsFunc(word, unicode.IsLetter) }

// isWhole takes a single word only for one of the team's own, since in a large class some student has any word or number.
func (r *redactor) isWhole(phrase string, words int) bool {
	if isNumber(phrase) {
		return words == 1 && len(phrase) >= shortestNumber && slices.Contains(r.own, phrase)
	}
	if len(phrase) < shortestWord || slices.Contains(directions, phrase) {
		return false
	}
	return slices.Contains(r.own, phrase) || words > 1 && r.class[phrase]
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
