package capture

import (
	"encoding/json"
	"slices"

	"github.com/pachost/pachost/engine"
)

// State implements [engine.Inspectable]. It is a [*State] in which no agent is hidden.
func (g *game) State() any {
	whole := g.state
	return &whole
}

// MarshalJSON writes all that the state holds but the walls. A hidden agent's position is null.
func (s *State) MarshalJSON() ([]byte, error) {
	type agent struct {
		Position    *engine.Pos `json:"position"`
		Direction   string      `json:"direction"`
		IsPacman    bool        `json:"is_pacman"`
		ScaredTimer uint16      `json:"scared_timer"`
		Carrying    uint16      `json:"carrying"`
		Returned    uint16      `json:"returned"`
	}
	agents := make([]agent, Agents)
	for i, a := range s.agents {
		if agents[i] = (agent{nil, a.Direction.String(), a.IsPacman, a.ScaredTimer, a.NumCarrying, a.NumReturned}); !a.Hidden() {
			agents[i].Position = new(a.Pos())
		}
	}
	sonar := []int16{}
	if s.hasSonar {
		sonar = s.sonar[:]
	}
	return json.Marshal(map[string]any{
		"agents": agents, "sonar": sonar, "score": s.score, "moves_left": s.movesLeft,
		"red_food": slices.AppendSeq([]engine.Pos{}, s.Food(Red).All()), "blue_food": slices.AppendSeq([]engine.Pos{}, s.Food(Blue).All()),
		"capsules": append([]engine.Pos{}, s.Capsules()...),
	})
}
