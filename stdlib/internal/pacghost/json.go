package pacghost

import (
	"slices"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/pacghost"
	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib/internal/kit"
)

var toJSON = kit.ToJSON("`width`, `height`, `turn`, `movesLeft`, `score`, `opponentScore`, `positions`, `opponentPositions`, `timers`, "+
	"`visible` (each with `position`, `foodCode`, `bombValue` and `powerValue`), and the cells of `food`, `powerFood`, "+
	"`negativeFood`, `walls` and `unseen`",
	func(c *scripting.Call) []scripting.Entry {
		s := stateOf(c)
		return []scripting.Entry{
			{Name: "width", Value: scripting.Int(pacghost.Side)},
			{Name: "height", Value: scripting.Int(pacghost.Side)},
			{Name: "turn", Value: scripting.Int(s.Turn)},
			{Name: "movesLeft", Value: scripting.Int(s.Rules.Turns - s.Turn)},
			{Name: "score", Value: scripting.Int(s.Score)},
			{Name: "opponentScore", Value: scripting.Int(s.OpponentScore)},
			{Name: "positions", Value: kit.ListOf(s.Own[:], kit.PosValue)},
			{Name: "opponentPositions", Value: kit.ListOf(s.Opponents[:], kit.PosValue)},
			{Name: "timers", Value: kit.ListOf(slices.Concat(s.Power[:], s.Reload[:]), scripting.Int)},
			{Name: "visible", Value: visibleData(c, s)},
			{Name: "food", Value: kit.CellList(c, s.known[food])},
			{Name: "powerFood", Value: kit.CellList(c, s.known[powerFood])},
			{Name: "negativeFood", Value: kit.CellList(c, s.known[negativeFood])},
			{Name: "walls", Value: kit.CellList(c, s.known[walls])},
			{Name: "unseen", Value: kit.CellList(c, s.known[unseen])},
		}
	})

func visibleData(c *scripting.Call, s *state) scripting.Value {
	var list []scripting.Value
	listed := engine.NewGrid(pacghost.Side, pacghost.Side)
	for p, cell := range s.Cells() {
		if listed.Has(p) {
			continue
		}
		c.Charge(4)
		listed.Set(p, true)
		list = append(list, scripting.Record([]scripting.Entry{
			{Name: "position", Value: kit.PosValue(p)},
			{Name: "foodCode", Value: scripting.Int(int(cell.Food))},
			{Name: "bombValue", Value: scripting.Int(int(cell.Bomb))},
			{Name: "powerValue", Value: scripting.Int(int(cell.Power))},
		}))
	}
	return scripting.List(list)
}
