package vmkit

import "math"

// boardSide covers the cells of the largest maze, which are found without hashing.
const boardSide = 128

// NewPointPrice is added when a point off the board is first made, since it is then kept for the life of the VM.
const NewPointPrice = 16

// Points keeps one script object for each point.
type Points[T any] struct {
	columns [boardSide]*[boardSide]*T
	others  map[[2]uint64]*T
}

// Intern returns the object of a point, and calls create if there is none yet.
func (p *Points[T]) Intern(x, y float64, create func(x, y float64, price int64) *T) *T {
	if x >= 0 && x < boardSide && y >= 0 && y < boardSide {
		if column, row := int(x), int(y); float64(column) == x && float64(row) == y {
			if p.columns[column] == nil {
				p.columns[column] = new([boardSide]*T)
			}
			slot := &p.columns[column][row]
			if *slot == nil {
				*slot = create(x, y, 0)
			}
			return *slot
		}
	}
	key := [2]uint64{Bits(x), Bits(y)}
	point := p.others[key]
	if point == nil {
		if p.others == nil {
			p.others = map[[2]uint64]*T{}
		}
		point = create(x, y, NewPointPrice)
		p.others[key] = point
	}
	return point
}

// Bits is [math.Float64bits] with one pattern for NaN, whose sign differs between processors.
func Bits(n float64) uint64 {
	if math.IsNaN(n) {
		n = math.NaN()
	}
	return math.Float64bits(n)
}
