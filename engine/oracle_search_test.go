package engine

import (
	"slices"
	"testing"
)

func TestFromAnyAgreesWithAMazeThatHasMoreWalls(t *testing.T) {
	random := NewSeed(1).Rand()
	cells := func(count int) (list []Pos) {
		for range count {
			list = append(list, Pos{random.IntN(10) - 1, random.IntN(8) - 1})
		}
		return list
	}
	for round := range 200 {
		walls, wraps := NewGrid(8, 6), round%2 == 0
		for _, p := range slices.DeleteFunc(cells(15), func(p Pos) bool { return !walls.Inside(p) }) {
			walls.Set(p, true)
		}
		sources, avoid, closed := cells(round%4), cells(round%9), walls.Clone()
		for _, p := range avoid {
			if closed.Inside(p) && !slices.Contains(sources, p) {
				closed.Set(p, true)
			}
		}
		got, plain := NewOracle(MazeOf(walls, wraps)).FromAny(sources, avoid), NewOracle(MazeOf(closed, wraps))
		for p := range NewGrid(8, 6).Inverse().All() {
			want := Unreachable
			for _, source := range sources {
				if plain.IsOpen(source) {
					want = min(want, plain.From(source).To(p))
				}
			}
			if got.To(p) != want {
				t.Fatalf("from %v avoiding %v to %v: got %d, want %d", sources, avoid, p, got.To(p), want)
			}
		}
	}
}
