package engine

import (
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/pachost/pachost/engine/internal/conformance"
)

func scatteredWalls(width, height int) Grid {
	walls, random := NewGrid(width, height), rand.New(rand.NewPCG(1, 2))
	for range width * height / 3 {
		walls.Set(Pos{random.IntN(width), random.IntN(height)}, true)
	}
	walls.Set(Pos{1, 1}, false)
	return walls
}

// floodFrom is a plain search that shares no code with the oracle.
func floodFrom(walls Grid, wraps bool, from Pos) map[Pos]int {
	distances := map[Pos]int{from: 0}
	for queue := []Pos{from}; len(queue) > 0; queue = queue[1:] {
		for _, step := range Steps() {
			next := queue[0].Add(step)
			if wraps {
				next = next.Wrap(walls.Width(), walls.Height())
			}
			if _, met := distances[next]; !met && walls.Inside(next) && !walls.Has(next) {
				distances[next] = distances[queue[0]] + 1
				queue = append(queue, next)
			}
		}
	}
	return distances
}

func TestOracleAgreesWithAPlainSearch(t *testing.T) {
	for _, c := range []struct {
		side  int
		wraps bool
	}{{12, false}, {12, true}, {128, false}} {
		walls := scatteredWalls(c.side, c.side)
		oracle := OracleOf(MazeOf(walls, c.wraps))
		var workers sync.WaitGroup
		for y := range 8 {
			workers.Go(func() {
				for from := (Pos{0, y}); from.X < c.side; from.X += c.side / 4 {
					if !walls.Has(from) {
						checkDistances(t, oracle, floodFrom(walls, c.wraps, from), from)
					}
				}
			})
		}
		workers.Wait()
		if kept := len(oracle.rows) * oracle.Cells(); kept > keptDistances {
			t.Errorf("the oracle may keep %d distances", kept)
		}
	}
}

func checkDistances(t *testing.T, oracle *Oracle, want map[Pos]int, from Pos) {
	distances := oracle.From(from)
	for cell := range oracle.maze.Exits {
		p := Pos{cell % oracle.maze.Width, cell / oracle.maze.Width}
		distance, reached := want[p]
		if !reached {
			distance = Unreachable
		}
		if got := distances.To(p); got != distance {
			t.Errorf("%v to %v is %d, want %d", from, p, got, distance)
			return
		}
		if reached && p != from {
			if next, _ := distances.Closer(p); want[next] != distance-1 {
				t.Errorf("%v to %v starts with %v", p, from, next)
				return
			}
		}
	}
}

func TestEqualMazesShareAnOracle(t *testing.T) {
	first, second := OracleOf(MazeOf(scatteredWalls(9, 8), false)), OracleOf(MazeOf(scatteredWalls(9, 8), false))
	if first != second || first == OracleOf(MazeOf(scatteredWalls(9, 8), true)) {
		t.Error("the cache does not go by maze")
	}
}

func TestGridListsByColumnThenRow(t *testing.T) {
	grid, want := NewGrid(9, 11), []Pos{{0, 10}, {1, 0}, {8, 3}, {8, 10}}
	for _, p := range slices.Backward(want) {
		grid.Set(p, true)
	}
	if got := slices.Collect(grid.All()); !slices.Equal(got, want) || grid.Count() != 4 || grid.Has(Pos{0, 11}) {
		t.Errorf("got %v", got)
	}
}

// BenchmarkAllDistances does what OracleOf does for a maze that it has not seen.
func BenchmarkAllDistances(b *testing.B) {
	for _, name := range []string{"defaultCapture", "jumboCapture"} {
		b.Run(name, func(b *testing.B) {
			rows := strings.Split(strings.TrimSpace(conformance.Layout(b, name)), "\n")
			walls := NewGrid(len(strings.TrimSpace(rows[0])), len(rows))
			for y, row := range rows {
				for x, letter := range strings.TrimSpace(row) {
					walls.Set(Pos{x, y}, letter == '%')
				}
			}
			for b.Loop() {
				NewOracle(MazeOf(walls, false)).precompute()
			}
		})
	}
}
