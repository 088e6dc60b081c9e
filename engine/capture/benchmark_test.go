package capture

import (
	"os"
	"testing"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/internal/conformance"
)

func berkeleysLayout(b *testing.B, name string) string {
	text, err := os.ReadFile(conformance.Path(b, "layouts/"+name+".lay"))
	if err != nil {
		b.Fatal(err)
	}
	return string(text)
}

// BenchmarkSuccessor takes every legal move of every position of a random game.
func BenchmarkSuccessor(b *testing.B) {
	type move struct {
		from      *State
		agent     int
		direction Direction
	}
	var moves []move
	g, random := start(b, berkeleysLayout(b, "defaultCapture"), false, nil), engine.NewSeed(1).Rand()
	for len(g.Due()) > 0 {
		agent := g.Due()[0]
		state := g.Observe(agent).(*State)
		legal := state.Legal(agent).List()
		for _, direction := range legal {
			moves = append(moves, move{state, agent, direction})
		}
		play(g, legal[random.IntN(len(legal))])
	}
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		m := &moves[i%len(moves)]
		m.from.Successor(m.agent, m.direction)
	}
}

// BenchmarkAllDistances makes a new oracle each time, so that the process's cache plays no part.
func BenchmarkAllDistances(b *testing.B) {
	for _, name := range []string{"defaultCapture", "jumboCapture"} {
		b.Run(name, func(b *testing.B) {
			layout, err := parseLayout(berkeleysLayout(b, name))
			if err != nil {
				b.Fatal(err)
			}
			for open := layout.walls.Inverse(); b.Loop(); {
				oracle := engine.NewOracle(layout.maze)
				for cell := range open.All() {
					oracle.From(cell)
				}
			}
		})
	}
}
