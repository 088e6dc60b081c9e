package pacghost

import (
	"strconv"
	"strings"

	"github.com/pachost/pachost/engine"
)

// matrices reads a cell's number in each of the four that are sent for a piece.
var matrices = [...]func(Cell) uint8{
	func(c Cell) uint8 { return uint8(c.Food) },
	func(c Cell) uint8 { return c.Bomb },
	func(c Cell) uint8 { return c.Power },
	func(c Cell) uint8 {
		if c.Obstacle {
			return 1
		}
		return 0
	},
}

// appendState writes the 177 lines of the 2013 contest.
func appendState(buffer []byte, observation engine.Observation) []byte {
	v := observation.(*View)
	line := func(numbers ...int) {
		for i, n := range numbers {
			if i > 0 {
				buffer = append(buffer, ' ')
			}
			buffer = strconv.AppendInt(buffer, int64(n), 10)
		}
		buffer = append(buffer, '\n')
	}
	line(v.Turn)
	line(v.Score, v.OpponentScore)
	for _, p := range append(v.Own[:], v.Opponents[:]...) {
		line(p.X, p.Y)
	}
	for piece := range v.windows {
		for _, matrix := range matrices {
			var row [windowSide]int
			for i, cell := range &v.windows[piece] {
				if row[i%windowSide] = int(matrix(cell)); i%windowSide == windowSide-1 {
					line(row[:]...)
				}
			}
			line()
		}
		line()
	}
	return buffer
}

// readAction drops extra white space, and shortens long words, which mean nothing anyway.
func readAction(line string) engine.Action {
	const longest = 8
	words := strings.Fields(line)
	for i, word := range words {
		words[i] = word[:min(len(word), longest)]
	}
	return engine.Action(strings.Join(words[:min(len(words), 2*answerWords)], " "))
}
