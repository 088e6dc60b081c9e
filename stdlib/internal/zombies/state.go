package zombies

import (
	"encoding/base64"
	"slices"

	"github.com/pachost/pachost/engine/zombies"
	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib/internal/kit"
)

type state zombies.State

func (*state) Class() *scripting.Class { return stateClass }

func stateOf(c *scripting.Call) *zombies.State { return (*zombies.State)(c.Self.(*state)) }

func (s *state) key() string {
	var buffer [32]byte
	return base64.RawStdEncoding.EncodeToString((*zombies.State)(s).AppendKey(buffer[:0]))
}

var stateClass = &scripting.Class{
	Name: "GameState",
	Doc: "The whole game. It never changes, and `print` draws it. A position's x is its column and its y its row, so " +
		"(0, 0) is at the top left. Agent 0 is Pac-Man, and agent 1 is all the zombies. `me`'s paths pass through " +
		"neither the pit nor the exit, but may start or end on one that you name by itself.",
	Methods: slices.Concat(lookAheadMethods, pieceMethods, boardMethods, learningMethods, []*scripting.Func{toJSON}),
	Text: func(c *scripting.Call) string {
		rules := stateOf(c).Board().Rules
		c.Charge(24 + rules.Rows*rules.Columns/4)
		return stateOf(c).String()
	},
	Equal: func(a, b scripting.Object) bool { return a.(*state).key() == b.(*state).key() },
}

func lookUp(name string, returns scripting.Type, doc string, get func(*zombies.State) scripting.Value) *scripting.Func {
	return kit.Getter(name, returns, doc, kit.LookUpPrice, func(s *state) scripting.Value { return get((*zombies.State)(s)) })
}

func numberOf(name, doc string, get func(*zombies.State) int) *scripting.Func {
	return lookUp(name, "integer", doc, func(s *zombies.State) scripting.Value { return scripting.Int(get(s)) })
}

var getScore = numberOf("getScore", "Pac-Man's points.", (*zombies.State).Score)

var pieceMethods = []*scripting.Func{
	lookUp("getPacmanPosition", "Position", "Where Pac-Man is.",
		func(s *zombies.State) scripting.Value { return kit.PosValue(s.Pacman()) }),
	{
		Name: "getAgentPosition", Params: kit.Params("agent integer"), Returns: "Position?", Price: kit.LookUpPrice,
		Doc: "Where Pac-Man is, for agent 0. For the zombies it is nothing.",
		Body: func(c *scripting.Call) scripting.Value {
			if seatArg(c) == zombies.ZombieSeat {
				return scripting.Value{}
			}
			return kit.PosValue(stateOf(c).Pacman())
		},
	},
	kit.Getter("getZombiePositions", "Position[]", "The zombies on the board, by row and then column: the order of their moves.", 2,
		func(s *state) scripting.Value { return kit.ListOf((*zombies.State)(s).Zombies(), kit.PosValue) }),
	numberOf("getNumZombies", "How many remain, counting any that a look-ahead has lost in the pit.", (*zombies.State).ZombiesLeft),
	lookUp("getVaccinePosition", "Position?", "Where the vaccine lies; nothing if it is in hand, or none is left.", vaccineOf),
	lookUp("hasVaccine", "boolean", "Whether Pac-Man holds one.",
		func(s *zombies.State) scripting.Value { return scripting.Bool(s.HasVaccine()) }),
	numberOf("getShots", "How many are left.", (*zombies.State).Shots),
	numberOf("getCures", "How many zombies have been cured.", (*zombies.State).Cures),
	getScore,
	numberOf("getMovesLeft", "How many more times Pac-Man may act.", func(s *zombies.State) int { return s.Board().Rules.Turns - s.Turns() }),
	lookUp("getResult", "string", "`playing`, `won`, `captured`, `pit`, `timeout` or `forfeit`.",
		func(s *zombies.State) scripting.Value { return scripting.String(string(s.Result())) }),
	lookUp("isOver", "boolean", "Whether the result is anything but `playing`.",
		func(s *zombies.State) scripting.Value { return scripting.Bool(s.Result() != zombies.Playing) }),
	kit.Getter("key", "string", "Text that is the same for equal states, whatever the turn. Lua's `==` compares the same.",
		kit.HandlePrice, func(s *state) scripting.Value { return scripting.String(s.key()) }),
}

var boardMethods = []*scripting.Func{
	numberOf("getWidth", "The number of columns.", func(s *zombies.State) int { return s.Board().Rules.Columns }),
	numberOf("getHeight", "The number of rows.", func(s *zombies.State) int { return s.Board().Rules.Rows }),
	lookUp("getExitPosition", "Position", "The exit, which opens when no zombie remains.",
		func(s *zombies.State) scripting.Value { return kit.PosValue(s.Board().Exit) }),
	lookUp("getPitPosition", "Position", "The pit.", func(s *zombies.State) scripting.Value { return kit.PosValue(s.Board().Pit) }),
	kit.Getter("getWalls", "Grid", "The obstacles.", kit.HandlePrice,
		func(s *state) scripting.Value { return kit.RowsDownGridValue((*zombies.State)(s).Board().Obstacles) }),
	{
		Name: "hasWall", Params: kit.CellParams, Returns: "boolean", Price: kit.LookUpPrice,
		Doc: "Whether a cell, given by x and y or by position, is an obstacle or off the board.",
		Body: func(c *scripting.Call) scripting.Value {
			return scripting.Bool(!stateOf(c).Board().IsOpen(kit.CellArgs(c)))
		},
	},
}
