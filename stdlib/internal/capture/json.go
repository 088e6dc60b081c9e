package capture

import (
	"github.com/pachost/pachost/engine/capture"
	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib/internal/kit"
)

var toJSON = kit.ToJSON("`width`, `height`, `score`, `movesLeft`, `isOver`, `isClassic`, `agents` (each with `position`, "+
	"`direction`, `isPacman`, `scaredTimer`, `numCarrying` and `numReturned`), `agentDistances`, and the cells of `redFood`, "+
	"`blueFood`, `capsules` and `walls`. A hidden agent has no position or direction",
	func(c *scripting.Call) []scripting.Entry {
		s := stateOf(c)
		walls, agents := s.Layout().Walls(), make([]scripting.Value, capture.Agents)
		for i := range agents {
			agents[i] = agentData(s.Agent(i))
		}
		c.Charge(len(s.Capsules()))
		return []scripting.Entry{
			{Name: "width", Value: scripting.Int(walls.Width())},
			{Name: "height", Value: scripting.Int(walls.Height())},
			{Name: "score", Value: scripting.Int(s.Score())},
			{Name: "movesLeft", Value: scripting.Int(s.MovesLeft())},
			{Name: "isOver", Value: scripting.Bool(s.IsOver())},
			{Name: "isClassic", Value: scripting.Bool(s.IsClassic())},
			{Name: "agents", Value: scripting.List(agents)},
			{Name: "agentDistances", Value: sonarOf(c)},
			{Name: "redFood", Value: kit.CellList(c, s.Food(capture.Red))},
			{Name: "blueFood", Value: kit.CellList(c, s.Food(capture.Blue))},
			{Name: "capsules", Value: kit.ListOf(s.Capsules(), kit.PosValue)},
			{Name: "walls", Value: kit.CellList(c, walls)},
		}
	})

func agentData(a capture.Agent) scripting.Value {
	var direction scripting.Value
	if !a.Hidden() {
		direction = directionValue(a.Direction)
	}
	return scripting.Record([]scripting.Entry{
		{Name: "position", Value: positionOf(a)},
		{Name: "direction", Value: direction},
		{Name: "isPacman", Value: scripting.Bool(a.IsPacman)},
		{Name: "scaredTimer", Value: scripting.Int(int(a.ScaredTimer))},
		{Name: "numCarrying", Value: scripting.Int(int(a.NumCarrying))},
		{Name: "numReturned", Value: scripting.Int(int(a.NumReturned))},
	})
}

func sonarOf(c *scripting.Call) scripting.Value {
	if readings, ok := stateOf(c).Sonar(); ok {
		return kit.ListOf(readings[:], scripting.Int)
	}
	return scripting.List(nil)
}
