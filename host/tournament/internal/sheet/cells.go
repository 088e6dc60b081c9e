package sheet

import "strings"

// A cell is one value, and where it stands in the file.
type cell struct {
	text       string // as the file's bytes, without quotes
	start, end int
	quoted     bool
}

// A row is one record, which may run over several lines.
type row struct {
	line  int
	cells []cell
}

// split divides a file into rows. Unlike encoding/csv it keeps each cell's place, so that one can be replaced and every other
// byte left alone. If a quote is never closed, unclosed is its line.
func split(text string, separator byte) (rows []row, unclosed int) {
	at := len(text) - len(strings.TrimLeft(text, "\ufeff"))
	for line := 1; at < len(text); line++ {
		r := row{line: line}
		for more := true; more; {
			c, closed := cellAt(text, at, separator)
			if !closed {
				return rows, line
			}
			line += strings.Count(c.text, "\n")
			r.cells, at = append(r.cells, c), c.end+1
			more = c.end < len(text) && text[c.end] == separator
		}
		if rows = append(rows, r); strings.HasPrefix(text[at-1:], "\r\n") {
			at++
		}
	}
	return rows, 0
}

func cellAt(text string, start int, separator byte) (c cell, closed bool) {
	c.start, c.end = start, start
	if opening := strings.TrimLeft(text[start:], " "); strings.HasPrefix(opening, `"`) {
		c.quoted, c.end = true, len(text)-len(opening)
		for from := c.end + 1; strings.HasPrefix(text[c.end:], `"`); { // a doubled quote closes and opens again
			length := strings.IndexByte(text[c.end+1:], '"')
			if length < 0 {
				return c, false
			}
			c.end += length + 2
			c.text = text[from : c.end-1]
		}
		c.text = strings.ReplaceAll(c.text, `""`, `"`)
	}
	rest := c.end
	for c.end < len(text) && text[c.end] != separator && text[c.end] != '\r' && text[c.end] != '\n' {
		c.end++
	}
	c.text += text[rest:c.end]
	return c, true
}
