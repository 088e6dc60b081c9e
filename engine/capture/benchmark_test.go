package capture

import (
	"testing"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/internal/conformance"
)

// BenchmarkSuccessor takes every legal move of every position of a random game.
func BenchmarkSuccessor(b *testing.B) {
	type move struct {
		from      *State
		agent     int
		direction Direction
	}
	var moves []move
	g, random := start(b, conformance.Layout(b, "defaultCapture"), false, nil), engine.NewSeed(1).Rand()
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
