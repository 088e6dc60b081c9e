package frames

import (
	"iter"
	"slices"

	"github.com/pachost/pachost/engine"
)

func changedCells(before, after *engine.Scene) (pairs []int) {
	cells := slices.Collect(differences(before.Tiles, after.Tiles))
	cells = slices.AppendSeq(cells, differences(before.Edges, after.Edges))
	cells = slices.AppendSeq(cells, differences(before.Fields, after.Fields))
	slices.Sort(cells)
	for _, cell := range slices.Compact(cells) {
		look := int(after.Tiles[cell])
		if after.Edges != nil {
			look |= int(after.Edges[cell]) << 4
		}
		if after.Fields != nil {
			look |= int(after.Fields[cell]) << 8
		}
		pairs = append(pairs, cell, look)
	}
	return pairs
}

// differences yields where two lists of one length differ, of which a nil one is all zeros. They mostly agree, so it
// skips whole blocks.
func differences[T comparable](before, after []T) iter.Seq[int] {
	const block = 32
	if before == nil {
		before = make([]T, len(after))
	} else if after == nil {
		after = make([]T, len(before))
	}
	return func(yield func(int) bool) {
		for start := 0; start < len(after); start += block {
			end := min(start+block, len(after))
			if end-start == block && *(*[block]T)(before[start:]) == *(*[block]T)(after[start:]) {
				continue
			}
			for i := start; i < end; i++ {
				if before[i] != after[i] && !yield(i) {
					return
				}
			}
		}
	}
}
