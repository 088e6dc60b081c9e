package royale

import (
	"slices"

	"github.com/pachost/pachost/engine/royale"
	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib/internal/kit"
)

func (*state) Class() *scripting.Class { return stateClass }

func stateOf(c *scripting.Call) *state { return c.Self.(*state) }

func (s *state) cells() int { return s.Maze.Side() * s.Maze.Side() }

var stateClass = &scripting.Class{
	Name: "GameState",
	Doc: "What one seat sees now and remembers. It never changes, and `print` draws what is in sight. Cell (0, 0) is " +
		"at the top left, and `North` is y - 1. These methods wrap any cell that is off the board.",
	Methods: slices.Concat(ownMethods, sightMethods, memoryMethods, mazeMethods, []*scripting.Func{toJSON}),
	Text: func(c *scripting.Call) string {
		c.Charge(16 + 2*stateOf(c).cells())
		return stateOf(c).String()
	},
}

var agentParam = kit.Params("[agent integer]")

// isOwnAgent reads the first argument, if there is one, as an agent's index.
func isOwnAgent(c *scripting.Call) bool { return !c.Has(0) || c.Int(0) == stateOf(c).seat }

var ownMethods = []*scripting.Func{
	{
		Name: "getLegalActions", Params: agentParam, Returns: "string[]", Price: 2,
		Doc: "Those of `North`, `East`, `South`, `West` and `Stop` that lead you into no wall, in that order. " +
			"Any agent but `me.index` is an error.",
		Body: func(c *scripting.Call) scripting.Value {
			s := stateOf(c)
			if !isOwnAgent(c) {
				c.Reject(0, "me.index or left out")
			}
			return actionLists[s.Maze.Walls(s.Pos())]
		},
	},
	kit.Getter("getPosition", "Position", "Where you are.", kit.LookUpPrice,
		func(s *state) scripting.Value { return kit.PosValue(s.Pos()) }),
	{
		Name: "getAgentPosition", Params: agentParam, Returns: "Position?", Price: kit.LookUpPrice,
		Doc: "Where you are, for `me.index`. For any other agent it is nothing, since those in sight have no names.",
		Body: func(c *scripting.Call) scripting.Value {
			if !isOwnAgent(c) {
				return scripting.Value{}
			}
			return kit.PosValue(stateOf(c).Pos())
		},
	},
	kit.Getter("getDirection", "string", "The way you face: `North` at first, and `Stop` after any stay.", kit.LookUpPrice,
		func(s *state) scripting.Value { return directionValue(s.Facing) }),
	kit.Getter("isGhost", "boolean", "Whether you have been caught, and play on as a ghost.", kit.LookUpPrice,
		func(s *state) scripting.Value { return scripting.Bool(s.IsGhost()) }),
	kit.Getter("getPowerTimer", "integer",
		"For how many turns you are sure to be invincible, this one included; at 1, the ghosts' next move can catch "+
			"you. It is worked out from the capsules that you saw and then stepped on alone.",
		kit.LookUpPrice, func(s *state) scripting.Value { return scripting.Int(s.power) }),
	kit.Getter("isOver", "boolean", "Whether this is the state of `final`.", kit.LookUpPrice,
		func(s *state) scripting.Value { return scripting.Bool(s.Over) }),
	getScore,
}

var getScore = kit.Getter("getScore", "integer?", "Your points, in `final`. During the game it is nothing.", kit.LookUpPrice,
	func(s *state) scripting.Value {
		if !s.Over {
			return scripting.Value{}
		}
		return scripting.Int(s.Score)
	})

var contentNames = map[royale.Content]string{
	royale.Ghost: "ghost", royale.Pacman: "pacman", royale.Pellet: "pellet", royale.Capsule: "capsule",
	royale.Fruit: "fruit", royale.Empty: "empty",
}

const sightNote = "1 per 16 cells in sight"

var sightMethods = []*scripting.Func{
	{
		Name: "getVisibleCells", Returns: "Position[]", Price: kit.HandlePrice, PriceNote: "1 per cell",
		Doc: "The cells in sight, your own first, in the order in which the contest sent them.",
		Body: func(c *scripting.Call) scripting.Value {
			c.Charge(len(stateOf(c).Cells))
			return kit.ListOf(stateOf(c).Cells, func(cell royale.Cell) scripting.Value { return kit.PosValue(cell.Pos()) })
		},
	},
	{
		Name: "getContent", Params: kit.CellParams, Returns: "string?", Price: 2, PriceNote: sightNote,
		Doc: "The first of `ghost`, `pacman`, `pellet`, `capsule`, `fruit` and `empty` that fits a cell; nothing if it " +
			"is out of sight. Your own is `ghost` if you are one, `pacman` if another is with you, and otherwise `empty`.",
		Body: func(c *scripting.Call) scripting.Value {
			s := stateOf(c)
			c.Charge(len(s.Cells) / 16)
			if name, seen := contentNames[s.contentAt(cellArgs(c))]; seen {
				return scripting.String(name)
			}
			return scripting.Value{}
		},
	},
	piecesInSight("getGhostPositions", "The cells in sight that hold other ghosts, whether the game or a player moves them.", royale.Ghost),
	piecesInSight("getPacmanPositions", "The cells in sight that hold other Pac-Men.", royale.Pacman),
}

func piecesInSight(name, doc string, content royale.Content) *scripting.Func {
	return &scripting.Func{
		Name: name, Returns: "Position[]", Doc: doc, Price: kit.HandlePrice, PriceNote: sightNote,
		Body: func(c *scripting.Call) scripting.Value {
			s := stateOf(c)
			cells := s.Cells
			if s.IsGhost() {
				cells = cells[1:]
			}
			c.Charge(len(cells) / 16)
			var list []scripting.Value
			for _, cell := range cells {
				if cell.Content == content {
					list = append(list, kit.PosValue(cell.Pos()))
				}
			}
			return scripting.List(list)
		},
	}
}

var (
	getFood = layerGrid("getFood",
		"The cells that may still hold something to eat: all but those that you have seen empty.", food)
	getCapsules = layerList("getCapsules", "The capsules that you have seen, and not since seen gone.", capsules)
)

var memoryMethods = []*scripting.Func{
	getFood,
	{
		Name: "hasFood", Params: kit.CellParams, Returns: "boolean", Price: kit.LookUpPrice,
		Doc: "One cell of `getFood`, given by x and y or by position.",
		Body: func(c *scripting.Call) scripting.Value {
			return scripting.Bool(stateOf(c).known[food].Has(cellArgs(c)))
		},
	},
	getCapsules,
	layerList("getFruit", "The fruit that you have seen, and not since seen gone.", fruit),
	layerGrid("getUnseen", "The cells that you have never seen, or only with a ghost on them.", unseen),
}

func layerGrid(name, doc string, l layer) *scripting.Func {
	return kit.Getter(name, "Grid", doc, kit.HandlePrice,
		func(s *state) scripting.Value { return kit.RowsDownGridValue(s.known[l]) })
}

func layerList(name, doc string, l layer) *scripting.Func {
	return &scripting.Func{
		Name: name, Returns: "Position[]", Doc: doc, Price: kit.HandlePrice, PriceNote: "1 per 512 cells, and 1 per cell listed",
		Body: func(c *scripting.Call) scripting.Value { return kit.CellList(c, stateOf(c).known[l]) },
	}
}
