package pacghost

import "github.com/pachost/pachost/engine"

// A State is the whole game, which no seat sees.
type State struct {
	Turn int `json:"turn"` // from 0
	// Cells is by row and then column, from the top left.
	Cells [Side * Side]Cell `json:"cells"`
	Teams [2]Team           `json:"teams"` // by seat
}

// A Team is one seat's pieces in a [State]. Power and Reload are as in a [View].
type Team struct {
	Pieces [Pieces]engine.Pos `json:"pieces"`
	Power  [Pacs]int          `json:"power"`
	Reload [Pieces - Pacs]int `json:"reload"`
	Score  int                `json:"score"`
}

// State implements [engine.Inspectable]. It is a [*State].
func (g *game) State() any {
	s := &State{Turn: g.turn, Cells: g.field}
	for seat := range s.Teams {
		view := g.Observe(seat).(*View)
		s.Teams[seat] = Team{view.Own, view.Power, view.Reload, view.Score}
	}
	return s
}
