package zombies

import (
	"encoding/json"
	"slices"

	"github.com/pachost/pachost/engine"
)

// State implements [engine.Inspectable]. It is a [*State], since both sides see everything.
func (g *game) State() any { return g.Observe(PacmanSeat) }

// MarshalJSON writes the state with its board. A vaccine that is not lying there is null.
func (s *State) MarshalJSON() ([]byte, error) {
	var vaccine *engine.Pos
	if p, lying := s.Vaccine(); lying {
		vaccine = &p
	}
	return json.Marshal(map[string]any{
		"pacman": s.Pacman(), "zombies": s.Zombies(), "vaccine": vaccine, "has_vaccine": s.holding,
		"shots": s.shots, "cures": s.cures, "turns": s.turns, "result": s.Result(),
		"obstacles": slices.AppendSeq([]engine.Pos{}, s.board.Obstacles.All()), "exit": s.board.Exit, "pit": s.board.Pit,
	})
}
