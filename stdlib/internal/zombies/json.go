package zombies

import (
	"github.com/pachost/pachost/engine/zombies"
	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib/internal/kit"
)

var toJSON = kit.ToJSON("`width`, `height`, `pacman`, `zombies`, `numZombies`, `vaccine`, `hasVaccine`, `shots`, `cures`, `score`, "+
	"`movesLeft`, `result`, `exit`, `pit`, and the cells of `walls`",
	func(c *scripting.Call) []scripting.Entry {
		s := stateOf(c)
		board := s.Board()
		return []scripting.Entry{
			{Name: "width", Value: scripting.Int(board.Rules.Columns)},
			{Name: "height", Value: scripting.Int(board.Rules.Rows)},
			{Name: "pacman", Value: kit.PosValue(s.Pacman())},
			{Name: "zombies", Value: kit.ListOf(s.Zombies(), kit.PosValue)},
			{Name: "numZombies", Value: scripting.Int(s.ZombiesLeft())},
			{Name: "vaccine", Value: vaccineOf(s)},
			{Name: "hasVaccine", Value: scripting.Bool(s.HasVaccine())},
			{Name: "shots", Value: scripting.Int(s.Shots())},
			{Name: "cures", Value: scripting.Int(s.Cures())},
			{Name: "score", Value: scripting.Int(s.Score())},
			{Name: "movesLeft", Value: scripting.Int(board.Rules.Turns - s.Turns())},
			{Name: "result", Value: scripting.String(string(s.Result()))},
			{Name: "exit", Value: kit.PosValue(board.Exit)},
			{Name: "pit", Value: kit.PosValue(board.Pit)},
			{Name: "walls", Value: kit.CellList(c, board.Obstacles)},
		}
	})

func vaccineOf(s *zombies.State) scripting.Value {
	if p, onBoard := s.Vaccine(); onBoard {
		return kit.PosValue(p)
	}
	return scripting.Value{}
}
