package terminal

import (
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/width"

	"github.com/pachost/pachost/host/words"
)

// A Table lines up rows under headings. A heading that starts with ">" is aligned to the right, as numbers are.
type Table struct {
	right []bool
	rows  [][]string
}

// NewTable starts a table.
func NewTable(headings ...string) *Table {
	t := &Table{rows: [][]string{nil}}
	for _, heading := range headings {
		heading, right := strings.CutPrefix(heading, ">")
		t.right, t.rows[0] = append(t.right, right), append(t.rows[0], heading)
	}
	return t
}

// Add adds a row, with a cell for each heading. Cells are made safe to print.
func (t *Table) Add(cells ...any) {
	row := make([]string, len(cells))
	for i, cell := range cells {
		row[i] = words.Line(fmt.Sprint(cell))
	}
	t.rows = append(t.rows, row)
}

// Print writes the table.
func (t *Table) Print(w io.Writer) {
	widths := make([]int, len(t.right))
	for _, row := range t.rows {
		for i, cell := range row {
			widths[i] = max(widths[i], columns(cell))
		}
	}
	for _, row := range t.rows {
		line := ""
		for i, cell := range row {
			if padding := strings.Repeat(" ", widths[i]-columns(cell)); t.right[i] {
				line += "  " + padding + cell
			} else {
				line += "  " + cell + padding
			}
		}
		fmt.Fprintln(w, strings.TrimRight(line, " "))
	}
}

func columns(text string) (count int) {
	for _, r := range text {
		count++
		if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
			count++
		}
	}
	return count
}
