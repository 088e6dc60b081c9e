package sheet

import (
	"cmp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// idForm drops what exports and spreadsheets put around an id: Brightspace's #, Excel's ="..." and ', and leading zeros.
func idForm(id string) string {
	id = strings.Trim(fold(id), `#'="`)
	if whole := strings.TrimSuffix(id, ".0"); isNumber(whole) {
		return cmp.Or(strings.TrimLeft(whole, "0"), "0")
	}
	return id
}

func isNumber(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// letters keeps a name's letters and digits, without their accents.
func letters(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, norm.NFD.String(fold(name)))
}

// An index gives the rows that have a value.
type index map[string][]int

func (x index) add(value string, row int) {
	if rows := x[value]; value != "" && (rows == nil || rows[len(rows)-1] != row) {
		x[value] = append(rows, row)
	}
}
