package engine

import (
	"encoding/binary"
	"iter"
	"math/bits"
	"slices"
)

// A Grid is a set of cells on a board. Copies of a Grid share their cells; see [Grid.Clone].
type Grid struct {
	width, height int
	words         []uint64 // cell (x, y) is bit x*height + y
}

// NewGrid makes an empty grid.
func NewGrid(width, height int) Grid {
	return Grid{width, height, make([]uint64, (width*height+63)/64)}
}

// Width is the number of columns.
func (g Grid) Width() int { return g.width }

// Height is the number of rows.
func (g Grid) Height() int { return g.height }

// Inside reports whether p is on the board.
func (g Grid) Inside(p Pos) bool { return uint(p.X) < uint(g.width) && uint(p.Y) < uint(g.height) }

// Has reports whether p is in the set. No cell off the board is.
func (g Grid) Has(p Pos) bool {
	bit := uint(p.X*g.height + p.Y)
	return g.Inside(p) && g.words[bit/64]&(1<<(bit%64)) != 0
}

// Set adds or removes p, which must be on the board.
func (g Grid) Set(p Pos, member bool) {
	bit := uint(p.X*g.height + p.Y)
	if member {
		g.words[bit/64] |= 1 << (bit % 64)
	} else {
		g.words[bit/64] &^= 1 << (bit % 64)
	}
}

// Count is the size of the set.
func (g Grid) Count() int {
	count := 0
	for _, word := range g.words {
		count += bits.OnesCount64(word)
	}
	return count
}

// All visits the set by column, then by row.
func (g Grid) All() iter.Seq[Pos] {
	return func(yield func(Pos) bool) {
		height := uint32(g.height)
		for i, word := range g.words {
			for ; word != 0; word &= word - 1 {
				bit := uint32(i*64 + bits.TrailingZeros64(word))
				if !yield(Pos{int(bit / height), int(bit % height)}) {
					return
				}
			}
		}
	}
}

// Clone makes a copy that shares nothing.
func (g Grid) Clone() Grid { return Grid{g.width, g.height, slices.Clone(g.words)} }

// Equal reports whether two grids have the same size and cells.
func (g Grid) Equal(other Grid) bool {
	return g.width == other.width && g.height == other.height && slices.Equal(g.words, other.words)
}

// AppendBits appends the cells in a compact form that leaves out the size.
func (g Grid) AppendBits(buffer []byte) []byte {
	for _, word := range g.words {
		buffer = binary.LittleEndian.AppendUint64(buffer, word)
	}
	return buffer
}

// ReadBits sets the cells from what AppendBits wrote for a grid of this size. It fails if data is too short.
func (g Grid) ReadBits(data []byte) (rest []byte, ok bool) {
	if len(data) < 8*len(g.words) {
		return nil, false
	}
	for i := range g.words {
		g.words[i] = binary.LittleEndian.Uint64(data[8*i:])
	}
	return data[8*len(g.words):], true
}

// Inverse makes the set of all other cells of the board.
func (g Grid) Inverse() Grid {
	inverse := g.Clone()
	for i := range inverse.words {
		inverse.words[i] = ^inverse.words[i]
	}
	if spare := uint(g.width*g.height) % 64; spare != 0 {
		inverse.words[len(inverse.words)-1] &= 1<<spare - 1
	}
	return inverse
}
