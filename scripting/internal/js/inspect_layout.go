package js

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"
)

const (
	lineWidth    = 80
	gridFrom     = 7 // items, from which a list may be set in columns
	gridColumns  = 12
	separatorGap = 2
)

// A container is an object or a list whose entries have been turned into text.
type container struct {
	prefix  string
	braces  string
	entries []string
	numbers bool // all items are, so columns are set to the right
	hasMore bool // the last entry says how many were left out
}

func count(n int64, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

func (c *container) addMore(n int64) {
	if n > 0 {
		c.entries, c.hasMore = append(c.entries, "... "+count(n, "more item")), true
	}
}

// layOut breaks lines where Node does. Only a shallow container goes on one line.
func (c *container) layOut(indent int, shallow bool) string {
	opening, closing := c.prefix+c.braces[:1], c.braces[1:]
	if len(c.entries) == 0 {
		return opening + closing
	}
	lines := c.entries
	if c.braces == "[]" && len(lines) >= gridFrom {
		lines = c.grid(indent)
	}
	if line := strings.Join(lines, ", "); shallow && len(lines) == len(c.entries) && !strings.Contains(line, "\n") {
		const margin = 12
		if utf8.RuneCountInString(line)+indent+len(opening)+margin <= lineWidth {
			return opening + " " + line + " " + closing
		}
	}
	newline := "\n" + strings.Repeat(" ", indent)
	return opening + newline + "  " + strings.Join(lines, ","+newline+"  ") + newline + closing
}

// grid sets short items of about one width in a block that looks roughly square.
func (c *container) grid(indent int) (rows []string) {
	items := c.entries
	if c.hasMore {
		items = items[:len(items)-1]
	}
	widths, total := make([]int, len(items)), 0
	for i, item := range items {
		widths[i] = utf8.RuneCountInString(item)
		total += widths[i] + separatorGap
	}
	cell := slices.Max(widths) + separatorGap
	if 3*cell+indent >= lineWidth || total <= 5*cell && cell > 6+separatorGap {
		return c.entries
	}
	const characterAspect = 2.5
	unevenness := math.Sqrt(float64(cell) - float64(total)/float64(len(c.entries)))
	effective := max(float64(cell)-3-unevenness, 1)
	square := math.Round(math.Sqrt(characterAspect*effective*float64(len(items))) / effective)
	columns := min(int(square), (lineWidth-indent)/cell, gridColumns)
	if columns <= 1 {
		return c.entries
	}
	columnWidths := make([]int, columns)
	for i, width := range widths {
		columnWidths[i%columns] = max(columnWidths[i%columns], width)
	}
	for row := range slices.Chunk(items, columns) {
		var line strings.Builder
		for i, item := range row {
			padding, separator := strings.Repeat(" ", columnWidths[i]-utf8.RuneCountInString(item)), ", "
			if i == len(row)-1 {
				separator = ""
			}
			if c.numbers {
				line.WriteString(padding + item + separator)
			} else if line.WriteString(item + separator); separator != "" {
				line.WriteString(padding)
			}
		}
		rows = append(rows, line.String())
	}
	return append(rows, c.entries[len(items):]...)
}
