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

func appendReadings(groups [][]int, readings []engine.Reading) [][]int {
	for i, reading := range readings {
		if i == 0 || reading.From != readings[i-1].From || reading.Noise != readings[i-1].Noise {
			groups = append(groups, append(make([]int, 0, 6), reading.From, reading.Noise))
		}
		groups[len(groups)-1] = append(groups[len(groups)-1], reading.To, reading.Distance)
	}
	return groups
}
