package royale

import (
	"strconv"
	"strings"
	"time"

	"github.com/pachost/pachost/engine"
)

const hexDigits = "0123456789abcdef"

// newProtocol gives the lines of the 2014 contest.
func newProtocol() *engine.Protocol {
	return &engine.Protocol{
		Greeting: appendMaze, Prompt: appendSight, Query: answerWallQuery, Action: readAction,
		Farewell: "Q\n", Linger: 2 * time.Second,
	}
}

func appendMaze(buffer []byte, opening engine.Observation) []byte {
	for _, walls := range opening.(*View).Maze.walls {
		buffer = append(buffer, hexDigits[walls])
	}
	return append(buffer, '\n')
}

func appendSight(buffer []byte, observation engine.Observation) []byte {
	for i, cell := range observation.(*View).Cells {
		if i > 0 {
			buffer = append(buffer, ' ')
		}
		buffer = append(strconv.AppendUint(buffer, uint64(cell.x), 10), ',')
		buffer = append(strconv.AppendUint(buffer, uint64(cell.y), 10), byte(cell.Content))
	}
	return append(buffer, '\n')
}

func answerWallQuery(buffer []byte, line string, observation engine.Observation) ([]byte, bool) {
	maze := observation.(*View).Maze
	column, row, _ := strings.Cut(strings.TrimSpace(line), ",")
	x, isColumn := readModulo(column, maze.side)
	y, isRow := readModulo(row, maze.side)
	if !isColumn || !isRow {
		return buffer, false
	}
	return append(buffer, hexDigits[maze.Walls(engine.Pos{X: x, Y: y})], '\n'), true
}

// readModulo reads an unsigned decimal of any length.
func readModulo(digits string, modulus int) (n int, ok bool) {
	for _, digit := range digits {
		if digit < '0' || digit > '9' {
			return 0, false
		}
		n = (10*n + int(digit-'0')) % modulus
	}
	return n, digits != ""
}

// readAction knows only the five letters. Any other line gets its end back, so that not even "North" is an action.
func readAction(line string) engine.Action {
	if letter := strings.TrimSpace(line); len(letter) == 1 {
		if d, known := ParseDirection(engine.Action(strings.ToUpper(letter))); known {
			return d.Action()
		}
	}
	return engine.Action(line + "\n")
}
