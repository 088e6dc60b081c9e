// Package royale declares royale's script API. All that it tells a bot follows from what the seat has been shown.
package royale

import (
	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/royale"
	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib/internal/kit"
)

// Game is the API.
var Game = &kit.Game{
	Title: "Royale",
	Library: scripting.Library{
		Modules: []*scripting.Module{kit.DirectionsModule},
		Classes: []*scripting.Class{agentClass, stateClass},
	},
	Me:        agentClass,
	StateType: "GameState", ActionType: "string",
	State: func(me *kit.Agent, observation engine.Observation) scripting.Value {
		view := observation.(*royale.View)
		if me.Memory == nil {
			me.Memory = &memory{last: blankState(me.Index, view)}
		}
		m := me.Memory.(*memory)
		m.last = m.last.then(view)
		return scripting.Handle(m.last)
	},
}

// memory is what an agent keeps through one game.
type memory struct {
	last   *state
	buffer kit.SearchBuffer
}

var agentClass = kit.AgentClass("GameState", nil,
	[]*scripting.Func{
		kit.AskState[*state](getFood), kit.AskState[*state](getCapsules), kit.AskState[*state](getScore),
	},
	kit.Navigation{
		Oracle: func(c *scripting.Call) *engine.Oracle { return kit.Me(c).Opening.(*royale.View).Maze.Oracle() },
		Actions: [4]engine.Action{
			royale.South.Action(), royale.North.Action(), royale.East.Action(), royale.West.Action(),
		},
		Stay:       royale.Stop.Action(),
		SearchNote: "1 per 8 cells if there are over 2,048",
	}.Methods(),
	kit.Search{
		Terrain: func(c *scripting.Call) (kit.Terrain, *kit.SearchBuffer) {
			m := kit.Me(c).Memory.(*memory)
			return terrain{m.last.Maze}, &m.buffer
		},
		Actions: [5]engine.Action{
			royale.North.Action(), royale.East.Action(), royale.South.Action(), royale.West.Action(), royale.Stop.Action(),
		},
	}.Methods(),
)

type terrain struct{ *royale.Maze }

func (t terrain) Step(from engine.Pos, way int) engine.Pos {
	return t.Next(from, royale.Direction(way))
}
