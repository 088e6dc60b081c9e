package capture

import (
	"bytes"
	"math"
)

// A generated maze is a square half and its copy turned by half a turn, inside a wall.
const (
	halfSide        = 16
	generatedRows   = halfSide + 2
	generatedCols   = 2*halfSide + 2
	generatedDots   = 60
	generatedPowers = 4
)

// A cell is a row and a column of the text, from the top left; cell[axis] is one of them.
type cell [2]int

const (
	rowAxis    = 0
	columnAxis = 1
)

type generator struct {
	*twister
	rows      [generatedRows][]byte
	gapFactor float64
	dots      int
}

// randomLayout makes the maze that Berkeley's generator makes on Python 3, draw for draw.
func randomLayout(seed uint64) string {
	g := &generator{twister: newTwister(seed)}
	for r := range g.rows {
		g.rows[r] = bytes.Repeat([]byte{'%'}, generatedCols)
	}
	for i := range halfSide * halfSide {
		g.put(cell{1 + i/halfSide, 1 + i%halfSide}, ' ')
	}
	g.gapFactor = min(0.65, 0.5+float64(0.1*gaussian(g.real(), g.real())))
	g.between(0, 2) // the original draws a number here and never uses it
	firstColumn := 2*g.buildPrison() + 1
	g.divide(cell{1, firstColumn}, cell{halfSide, halfSide}, 3, columnAxis)

	g.putDotsInDeadEnds(firstColumn)
	g.putDotsInDeadEnds(firstColumn)
	g.rows[16][1], g.rows[15][1], g.rows[1][32], g.rows[2][32] = '3', '1', '4', '2'
	for capsules := 0; capsules < generatedPowers; {
		capsules += g.scatter('o', firstColumn, halfSide-1)
	}
	for g.dots < generatedDots {
		g.dots += g.scatter('.', firstColumn, halfSide)
	}
	return string(bytes.Join(g.rows[:], []byte{'\n'})) + "\n"
}

// put writes a cell and its twin in the other half.
func (g *generator) put(c cell, letter byte) {
	g.rows[c[rowAxis]][c[columnAxis]] = letter
	g.rows[generatedRows-1-c[rowAxis]][generatedCols-1-c[columnAxis]] = letter
}

func (g *generator) isEmpty(c cell) bool { return g.rows[c[rowAxis]][c[columnAxis]] == ' ' }

// buildPrison makes the winding corridor that leads from the start cells, and returns its number of walls.
func (g *generator) buildPrison() int {
	walls := 3
	switch q := g.real(); {
	case q < 0.5:
		walls = 1
	case q < 0.7:
		walls = 0
	case q < 0.9:
		walls = 2
	}
	for wall := range walls {
		door := [...]int{1, halfSide}[wall%2]
		for r := 1; r <= halfSide; r++ {
			if r != door {
				g.put(cell{r, 2*wall + 2}, '%')
			}
		}
	}
	return walls
}

// divide cuts the room from first to last in two, if it can across the given axis, and then divides both parts.
func (g *generator) divide(first, last cell, gaps float64, across int) {
	extent := func(axis int) int { return last[axis] - first[axis] + 1 }
	if extent(across) < 3 {
		across = 1 - across
	}
	if extent(across) < 3 {
		return
	}
	along, line := 1-across, first[across]+1+g.below(extent(across)-2)
	at := func(i int) (c cell) {
		c[across], c[along] = line, i
		return c
	}
	var wall []cell
	for i := first[along]; i <= last[along]; i++ {
		wall = append(wall, at(i))
	}
	doors := min(gaps, float64(len(wall)))
	if g.isEmpty(at(first[along] - 1)) {
		wall = wall[1:]
	}
	if len(wall) > 0 && last[along] < halfSide && g.isEmpty(at(last[along]+1)) {
		wall = wall[:len(wall)-1]
	}
	if float64(len(wall)) <= doors {
		return
	}
	for i := len(wall) - 1; i > 0; i-- {
		j := g.below(i + 1)
		wall[i], wall[j] = wall[j], wall[i]
	}
	for _, c := range wall[int(math.RoundToEven(doors)):] {
		g.put(c, '%')
	}
	before, after := last, first
	before[across], after[across] = line-1, line+1
	gaps = max(1, gaps*g.gapFactor)
	g.divide(first, before, gaps, along)
	g.divide(after, last, gaps, along)
}

// mayHoldItem reports whether c is empty and away from the start cells.
func (g *generator) mayHoldItem(c cell) bool {
	return g.isEmpty(c) && (c[rowAxis] <= 12 || c[columnAxis] >= 6)
}

func (g *generator) putDotsInDeadEnds(firstColumn int) {
	var deadEnds []cell
	for r := 1; r <= halfSide; r++ {
		for c := firstColumn; c < halfSide; c++ {
			ways := 0
			for _, next := range []cell{{r - 1, c}, {r + 1, c}, {r, c - 1}, {r, c + 1}} {
				if g.isEmpty(next) {
					ways++
				}
			}
			if ways == 1 && g.mayHoldItem(cell{r, c}) {
				deadEnds = append(deadEnds, cell{r, c})
			}
		}
	}
	for _, c := range deadEnds {
		g.put(c, '.')
		g.dots += 2
	}
}

// scatter tries one random cell for an item, and returns how many it placed.
func (g *generator) scatter(item byte, firstColumn, lastColumn int) int {
	c := cell{g.between(1, generatedRows-1), g.between(firstColumn, lastColumn)}
	if c[columnAxis] >= halfSide-1 || !g.mayHoldItem(c) {
		return 0
	}
	g.put(c, item)
	return 2
}

// gaussian is cos(2πu)·sqrt(-2·ln(1-v)). It sums its own series, since package math's last bits vary with the CPU.
func gaussian(u, v float64) float64 {
	angle := float64(2*math.Pi*u) - math.Pi
	cosine, term := 0.0, -1.0
	for n := 0.0; n < 40; n += 2 {
		cosine += term
		term = -term * angle * angle / ((n + 1) * (n + 2))
	}
	fraction, exponent := math.Frexp(1 - v)
	ratio := (fraction - 1) / (fraction + 1)
	logarithm, power := float64(float64(exponent)*math.Ln2), 2*ratio
	for n := 1.0; n < 40; n += 2 {
		logarithm += power / n
		power = power * ratio * ratio
	}
	return cosine * math.Sqrt(max(0, -2*logarithm))
}
