package sheet

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var decimalNumber = regexp.MustCompile(`^-?\d+([.,])\d+$`)

// decimalComma reports whether most of the sheet's fractions have one.
func (s *Sheet) decimalComma() bool {
	votes := 0
	for _, row := range append(slices.Clone(s.students), student{values: s.maxima}) {
		for _, value := range row.values {
			if number := decimalNumber.FindStringSubmatch(value); number != nil {
				votes += map[string]int{",": 1, ".": -1}[number[1]]
			}
		}
	}
	return votes > 0
}

// write gives the file with marks, by student, in its column.
func (s *Sheet) write(marks map[int]float64) []byte {
	var file strings.Builder
	copied, comma := 0, s.decimalComma()
	for i, row := range s.students {
		mark, marked := marks[i]
		if !marked {
			continue
		}
		text := strconv.FormatFloat(mark, 'f', -1, 64)
		if comma {
			text = strings.Replace(text, ".", ",", 1)
		}
		old := row.cells[min(s.column, len(row.cells)-1)]
		if old.quoted || strings.Contains(text, string(s.separator)) {
			text = `"` + text + `"`
		}
		if lacking := s.column + 1 - len(row.cells); lacking > 0 {
			old.start, text = old.end, strings.Repeat(string(s.separator), lacking)+text
		}
		file.WriteString(s.text[copied:old.start] + text)
		copied = old.end
	}
	text := file.String() + s.text[copied:]
	if s.wide != nil {
		text, _ = s.wide.NewEncoder().String(text) // Read has tried it
	}
	return []byte(text)
}
