package charset

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

const (
	// separators may stand beside any letter in Western text.
	separators = "\u00a0«»“”„‘’´‹›…–—•·¿¡°±×÷"
	// endings may follow a word or a number, as in Pac-Man™ and 2ª.
	endings = "™®©²³¹ªº€£¥¢†"
)

// shortWords are whole Western words that have no ASCII letter.
var shortWords = []string{"çà", "öö", "þá", "þó", "þú"}

// Garbled gives the number of the first line that looks like text in another encoding read as Windows-1252, or 0. It finds
// other alphabets and East Asian text, but not all Central European or Turkish text, which differs in a few letters only.
func Garbled(text string) (line int) {
	for content := range strings.Lines(text) {
		line++
		for word := range strings.FieldsFuncSeq(content, separates) {
			if !plausible(word) {
				return line
			}
		}
		if hasRunOfPunctuation(content) {
			return line
		}
	}
	return 0
}

func separates(r rune) bool {
	if r < utf8.RuneSelf {
		return !unicode.IsLetter(r)
	}
	return strings.ContainsRune(separators, r)
}

// upperHalf reports whether a character is one that Windows-1252 writes with a byte above 127.
func upperHalf(r rune) bool {
	_, has := charmap.Windows1252.EncodeRune(r)
	return has && r >= utf8.RuneSelf
}

func plausible(word string) bool {
	if !strings.ContainsFunc(word, upperHalf) {
		return !strings.ContainsRune(word, utf8.RuneError)
	}
	// Where two bytes of another encoding happen to be UTF-8, they give a character from some other alphabet.
	if strings.ContainsFunc(word, func(r rune) bool { return r >= utf8.RuneSelf && !upperHalf(r) && !unicode.Is(unicode.Latin, r) }) {
		return false
	}
	letters := []rune(word)
	if last := len(letters) - 1; last > 0 && strings.ContainsRune(endings, letters[last]) && (last > 1 || letters[0] < utf8.RuneSelf) {
		letters = letters[:last]
	}
	if !slices.ContainsFunc(letters, func(r rune) bool { return r < utf8.RuneSelf }) {
		repeated := strings.Trim(word, string(letters[0])) == "" && !unicode.IsLetter(letters[0])
		return len(letters) == 1 || repeated || slices.Contains(shortWords, strings.ToLower(word))
	}
	run := map[rune]bool{}
	for i, r := range letters {
		if r < utf8.RuneSelf {
			clear(run)
			continue
		}
		run[r] = true
		startsWord := i+1 < len(letters) && unicode.IsLower(letters[i+1]) && letters[i+1] < utf8.RuneSelf
		strayCapital := unicode.IsUpper(r) && i > 0 && unicode.IsLower(letters[i-1]) && letters[i-1] != 'ß' && !startsWord
		if !unicode.IsLetter(r) && r != '\u00ad' || r == 'ƒ' || r == 'ˆ' || strayCapital || len(run) > 3 {
			return false
		}
	}
	return true
}

// hasRunOfPunctuation finds East Asian text whose bytes happen to be separators: four signs, not all alike, with no ASCII
// character between them.
func hasRunOfPunctuation(line string) bool {
	for run := range strings.FieldsFuncSeq(line, func(r rune) bool { return !upperHalf(r) || r == '\u00a0' }) {
		signs := slices.DeleteFunc([]rune(run), unicode.IsLetter)
		if len(signs) >= 4 && len(slices.Compact(signs)) > 1 {
			return true
		}
	}
	return false
}
