// Package drawn reads the pictures in which the games' tests state their rules.
package drawn

import (
	"iter"
	"slices"
	"strings"
	"testing"

	"github.com/pachost/pachost/engine"
)

// A Picture is rows of letters, from the top.
type Picture []string

// Parse reads pictures that stand side by side, with " | " between them. Indentation does not count.
func Parse(text string) (pictures []Picture) {
	for line := range strings.Lines(strings.TrimSpace(text)) {
		for i, row := range strings.Split(strings.TrimSpace(line), " | ") {
			if i == len(pictures) {
				pictures = append(pictures, nil)
			}
			pictures[i] = append(pictures[i], row)
		}
	}
	return pictures
}

// Cells gives each letter with its place, counted from the top left.
func (p Picture) Cells() iter.Seq2[engine.Pos, byte] {
	return func(yield func(engine.Pos, byte) bool) {
		for y, row := range p {
			for x := range len(row) {
				if !yield(engine.Pos{X: x, Y: y}, row[x]) {
					return
				}
			}
		}
	}
}

// Expect fails the test unless letterAt gives the picture's letter for each cell.
func (p Picture) Expect(t *testing.T, letterAt func(engine.Pos) byte) {
	t.Helper()
	got := make(Picture, len(p))
	for at := range p.Cells() {
		got[at.Y] += string(letterAt(at))
	}
	if !slices.Equal(got, p) {
		t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(p, "\n"))
	}
}
