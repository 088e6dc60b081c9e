package pacghost

import (
	"slices"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/pacghost"
	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib/internal/kit"
)

func (*state) Class() *scripting.Class { return stateClass }

func stateOf(c *scripting.Call) *state { return c.Self.(*state) }

var stateClass = &scripting.Class{
	Name: "GameState",
	Doc: "What one side sees now and remembers. It never changes, and `print` draws what is in sight. Cell (0, 0) is at " +
		"the top left. Pieces 0 and 1 are the Pacs, and 2 to 4 the Ghosts. These methods wrap any cell that is off the field.",
	Methods: slices.Concat(pieceMethods, cellMethods, gameMethods, []*scripting.Func{toJSON}),
	Text: func(c *scripting.Call) string {
		c.Charge(pacghost.Side * pacghost.Side / 4)
		return stateOf(c).String()
	},
}

func pieceMethod(name string, returns scripting.Type, doc string, price int64, get func(s *state, piece int) scripting.Value) *scripting.Func {
	return &scripting.Func{
		Name: name, Params: kit.Params("piece integer"), Returns: returns, Doc: doc, Price: price,
		Body: func(c *scripting.Call) scripting.Value { return get(stateOf(c), kit.IndexArg(c, 0, pacghost.Pieces)) },
	}
}

func (s *state) isFrozen(piece int) bool {
	cell, _ := s.Cell(s.Own[piece])
	return cell.Freezes(piece)
}

func (s *state) legalActions(piece int) scripting.Value {
	letters := make([]scripting.Value, 0, pacghost.Stay+1)
	for m := pacghost.Left; m < pacghost.Stay && !s.isFrozen(piece); m++ {
		if next, onField := m.From(s.Own[piece], piece); onField && !s.known[walls].Has(next) &&
			!slices.Contains(s.Own[:], next) && !slices.Contains(s.Opponents[:], next) {
			letters = append(letters, scripting.String(m.Letter()))
		}
	}
	return scripting.List(append(letters, scripting.String(pacghost.Stay.Letter())))
}

var pieceMethods = []*scripting.Func{
	pieceMethod("getLegalActions", "string[]",
		"Those of `L`, `R`, `U`, `D` and `F` that one of your pieces could play as the pieces now stand; only `F` if it is frozen.",
		6, (*state).legalActions),
	pieceMethod("getPosition", "Position", "Where one of your pieces is.", kit.LookUpPrice,
		func(s *state, piece int) scripting.Value { return kit.PosValue(s.Own[piece]) }),
	pieceMethod("getOpponentPosition", "Position", "Where one of the opponent's is, in sight or not.", kit.LookUpPrice,
		func(s *state, piece int) scripting.Value { return kit.PosValue(s.Opponents[piece]) }),
	kit.Getter("getPositions", "Position[]", "Your five pieces. In Lua, piece i is item i + 1.", 2,
		func(s *state) scripting.Value { return kit.ListOf(s.Own[:], kit.PosValue) }),
	kit.Getter("getOpponentPositions", "Position[]", "The opponent's five.", 2,
		func(s *state) scripting.Value { return kit.ListOf(s.Opponents[:], kit.PosValue) }),
	{
		Name: "getNextPosition", Params: kit.Params("piece integer, action string"), Returns: "Position", Price: 2,
		Doc: "The cell that a move would take one of your pieces to, if nothing were in the way.",
		Body: func(c *scripting.Call) scripting.Value {
			piece := kit.IndexArg(c, 0, pacghost.Pieces)
			m, known := parseMove(c.Text(1))
			if !known {
				c.Reject(1, "one of L, R, U, D and F")
			}
			next, _ := m.From(stateOf(c).Own[piece], piece)
			return kit.PosValue(next)
		},
	},
	pieceMethod("isFrozen", "boolean", "Whether one of your pieces must stay this turn.", 2,
		func(s *state, piece int) scripting.Value { return scripting.Bool(s.isFrozen(piece)) }),
	pieceMethod("canBomb", "boolean", "Whether a piece is a Ghost that has reloaded. It must also end its move outside any power field.",
		kit.LookUpPrice, func(s *state, piece int) scripting.Value {
			return scripting.Bool(piece >= pacghost.Pacs && s.Reload[piece-pacghost.Pacs] == 0)
		}),
	pieceMethod("getTimer", "integer", "For a Pac, the turns for which it still has its power field. For a Ghost, the turns until it may bomb.",
		kit.LookUpPrice, func(s *state, piece int) scripting.Value {
			if piece < pacghost.Pacs {
				return scripting.Int(s.Power[piece])
			}
			return scripting.Int(s.Reload[piece-pacghost.Pacs])
		}),
}

func cellArgs(c *scripting.Call) engine.Pos {
	return kit.CellArgs(c).Wrap(pacghost.Side, pacghost.Side)
}

func sightMethod(name, doc string, read func(pacghost.Cell) uint8) *scripting.Func {
	return &scripting.Func{
		Name: name, Params: kit.CellParams, Returns: "integer?", Doc: doc + "; nothing if it is out of sight.", Price: 2,
		Body: func(c *scripting.Call) scripting.Value {
			if cell, inSight := stateOf(c).Cell(cellArgs(c)); inSight {
				return scripting.Int(int(read(cell)))
			}
			return scripting.Value{}
		},
	}
}

func layerCell(name, grid string, l layer) *scripting.Func {
	return &scripting.Func{
		Name: name, Params: kit.CellParams, Returns: "boolean", Price: kit.LookUpPrice,
		Doc:  "One cell of `" + grid + "`, given by x and y or by position.",
		Body: func(c *scripting.Call) scripting.Value { return scripting.Bool(stateOf(c).known[l].Has(cellArgs(c))) },
	}
}

func layerGrid(name, doc string, l layer) *scripting.Func {
	return kit.Getter(name, "Grid", doc, kit.HandlePrice, func(s *state) scripting.Value { return kit.RowsDownGridValue(s.known[l]) })
}

var getFood = layerGrid("getFood", "The positive and power food that you have seen, and not since seen gone.", food)

var cellMethods = []*scripting.Func{
	sightMethod("getFoodCode", "A cell's food: 0 none, 1 positive, 2 negative, 3 power", func(c pacghost.Cell) uint8 { return uint8(c.Food) }),
	sightMethod("getBombValue", "A cell's bomb timer, which above 0 freezes Pacs", func(c pacghost.Cell) uint8 { return c.Bomb }),
	sightMethod("getPowerValue", "A cell's power timer, which above 0 freezes Ghosts", func(c pacghost.Cell) uint8 { return c.Power }),
	getFood,
	layerCell("hasFood", "getFood", food),
	layerGrid("getPowerFood", "The power food among those.", powerFood),
	layerGrid("getNegativeFood", "The negative food, in the same way.", negativeFood),
	layerGrid("getWalls", "The obstacles, in the same way.", walls),
	layerCell("hasWall", "getWalls", walls),
	layerGrid("getUnseen", "The cells that you have never seen. Paths take them to be free.", unseen),
	{
		Name: "getDistance", Params: kit.Params("a Position, b Position"), Returns: "integer", Price: 2,
		Doc: "The distance along rows and columns, the shorter way round, ignoring obstacles.",
		Body: func(c *scripting.Call) scripting.Value {
			return scripting.Int(pacghost.Offset(kit.PosArg(c, 0), kit.PosArg(c, 1)).Manhattan(engine.Pos{}))
		},
	},
}

func numberOf(name, doc string, get func(*state) int) *scripting.Func {
	return kit.Getter(name, "integer", doc, kit.LookUpPrice, func(s *state) scripting.Value { return scripting.Int(get(s)) })
}

var getScore = numberOf("getScore", "Your side's points.", func(s *state) int { return s.Score })

var gameMethods = []*scripting.Func{
	getScore,
	numberOf("getOpponentScore", "The other side's.", func(s *state) int { return s.OpponentScore }),
	numberOf("getTurn", "The turn, from 0.", func(s *state) int { return s.Turn }),
	numberOf("getMovesLeft", "The turns that remain, this one included.", func(s *state) int { return s.Rules.Turns - s.Turn }),
	numberOf("getWidth", "Always 40.", func(*state) int { return pacghost.Side }),
	numberOf("getHeight", "Always 40.", func(*state) int { return pacghost.Side }),
	kit.Getter("isOver", "boolean", "Whether this is the state of `final`.", kit.LookUpPrice,
		func(s *state) scripting.Value { return scripting.Bool(s.Turn == s.Rules.Turns) }),
}
