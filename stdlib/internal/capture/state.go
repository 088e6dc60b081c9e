package capture

import (
	"encoding/base64"
	"encoding/binary"
	"math"
	"slices"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/capture"
	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib/internal/kit"
)

type state capture.State

func (*state) Class() *scripting.Class { return stateClass }

func stateOf(c *scripting.Call) *capture.State { return (*capture.State)(c.Self.(*state)) }

func stateArg(c *scripting.Call, i int) *capture.State {
	return (*capture.State)(scripting.ObjectArg[*state](c, i))
}

// agentArg reads the first argument as an agent's index.
func agentArg(c *scripting.Call) int { return kit.IndexArg(c, 0, capture.Agents) }

func requireVisible(c *scripting.Call, s *capture.State, agent int) {
	if s.Agent(agent).Hidden() {
		c.Fail("agent %d is out of sight; check that getAgentPosition(%d) gives a position first", agent, agent)
	}
}

func cellsOf(s *capture.State) int { return s.Layout().Walls().Width() * s.Layout().Walls().Height() }

var agentParam = kit.Params("agent integer")

var stateClass = &scripting.Class{
	Name: "GameState",
	Doc: "The game as one agent sees it. It never changes, and `print` draws it. " +
		"Cell (0, 0) is at the bottom left, and agents 0 and 2 are red.",
	Methods: slices.Concat(lookAheadMethods, agentMethods, boardMethods, gameMethods),
	Text: func(c *scripting.Call) string {
		c.Charge(16 + cellsOf(stateOf(c))/4)
		return stateOf(c).String()
	},
	Equal: func(a, b scripting.Object) bool {
		return (*capture.State)(a.(*state)).Equal((*capture.State)(b.(*state)))
	},
}

var agentMethods = []*scripting.Func{
	{
		Name: "getAgentPosition", Params: agentParam, Returns: "Position?", Price: kit.LookUpPrice,
		Doc:  "Where an agent is; nothing if it is hidden.",
		Body: func(c *scripting.Call) scripting.Value { return positionOf(stateOf(c).Agent(agentArg(c))) },
	},
	{
		Name: "getAgentState", Params: agentParam, Returns: "AgentState", Price: kit.HandlePrice,
		Doc: "All that is known of an agent.",
		Body: func(c *scripting.Call) scripting.Value {
			s, agent := stateOf(c), agentArg(c)
			return scripting.Handle(agentState{s.Agent(agent), s.Layout().Start(agent)})
		},
	},
	{
		Name: "getInitialAgentPosition", Params: agentParam, Returns: "Position", Price: kit.LookUpPrice,
		Doc:  "An agent's start cell, to which it returns when it is eaten.",
		Body: func(c *scripting.Call) scripting.Value { return kit.PosValue(stateOf(c).Layout().Start(agentArg(c))) },
	},
	numberOf("getNumAgents", "Always 4.", func(*capture.State) int { return capture.Agents }),
	colourMethod("getRedTeamIndices", "integer[]", "Agents 0 and 2.", capture.Red, indicesOf),
	colourMethod("getBlueTeamIndices", "integer[]", "Agents 1 and 3.", capture.Blue, indicesOf),
	{
		Name: "isOnRedTeam", Params: agentParam, Returns: "boolean", Doc: "Whether an agent is red.", Price: kit.LookUpPrice,
		Body: func(c *scripting.Call) scripting.Value {
			return scripting.Bool(capture.TeamOf(agentArg(c)) == capture.Red)
		},
	},
	{
		Name: "getAgentDistances", Returns: "integer[]", Price: kit.HandlePrice,
		Doc: "The sonar: the Manhattan distance from the mover to each agent, off by up to 6 either way. " +
			"It is empty outside `chooseAction`. In Lua, agent i's reading is item i + 1.",
		Body: sonarOf,
	},
	{
		Name: "getDistanceProb", Params: kit.Params("trueDistance number, noisyDistance number"), Returns: "number",
		Doc: "The chance of a sonar reading: 1/13 if it is within 6 of the truth, and otherwise 0.", Price: kit.LookUpPrice,
		Body: func(c *scripting.Call) scripting.Value {
			if noise := float64(stateOf(c).Rules().SonarNoise); math.Abs(c.Number(0)-c.Number(1)) <= noise {
				return scripting.Number(1 / (noise + noise + 1))
			}
			return scripting.Int(0)
		},
	},
}

var boardMethods = []*scripting.Func{
	numberOf("getWidth", "The number of columns.", func(s *capture.State) int { return s.Layout().Walls().Width() }),
	numberOf("getHeight", "The number of rows.", func(s *capture.State) int { return s.Layout().Walls().Height() }),
	{
		Name: "getWalls", Returns: "Grid", Doc: "The walls.", Price: kit.HandlePrice,
		Body: func(c *scripting.Call) scripting.Value { return kit.GridValue(stateOf(c).Layout().Walls()) },
	},
	{
		Name: "hasWall", Params: kit.CellParams, Returns: "boolean", Price: kit.LookUpPrice,
		Doc: "Whether a cell, given by x and y or by position, is a wall or off the board.",
		Body: func(c *scripting.Call) scripting.Value {
			walls, p := stateOf(c).Layout().Walls(), kit.CellArgs(c)
			return scripting.Bool(walls.Has(p) || !walls.Inside(p))
		},
	},
	{
		Name: "hasFood", Params: kit.CellParams, Returns: "boolean", Price: kit.LookUpPrice,
		Doc: "Whether a cell, given by x and y or by position, holds a dot.",
		Body: func(c *scripting.Call) scripting.Value {
			s, p := stateOf(c), kit.CellArgs(c)
			return scripting.Bool(s.Food(s.Layout().Home(p)).Has(p))
		},
	},
	colourMethod("getRedFood", "Grid", "The dots that red defends.", capture.Red, foodOf),
	colourMethod("getBlueFood", "Grid", "The dots that blue defends.", capture.Blue, foodOf),
	perCapsule(colourMethod("getRedCapsules", "Position[]", "The capsules that red defends.", capture.Red, capsulesOf)),
	perCapsule(colourMethod("getBlueCapsules", "Position[]", "The capsules that blue defends.", capture.Blue, capsulesOf)),
	perCapsule(&scripting.Func{
		Name: "getCapsules", Returns: "Position[]", Doc: "All capsules, by y and then x.", Price: kit.HandlePrice,
		Body: func(c *scripting.Call) scripting.Value {
			c.Charge(len(stateOf(c).Capsules()))
			return kit.ListOf(stateOf(c).Capsules(), kit.PosValue)
		},
	}),
	{
		Name: "isRed", Params: kit.Params("place Position|Configuration"), Returns: "boolean", Price: kit.LookUpPrice,
		Doc: "Whether a place is in red's half, the left.",
		Body: func(c *scripting.Call) scripting.Value {
			return scripting.Bool(stateOf(c).Layout().Home(placeArg(c, 0)) == capture.Red)
		},
	},
}

var gameMethods = []*scripting.Func{
	numberOf("getScore", "Red's points less blue's.", (*capture.State).Score),
	numberOf("getMovesLeft", "The moves left to all four agents together.", (*capture.State).MovesLeft),
	flagOf("isOver", "Whether the move that led here won by food. It is also true in `final`.", (*capture.State).IsOver),
	flagOf("isClassic", "Whether dots score when eaten, as in `capture-classic`.", (*capture.State).IsClassic),
	kit.Getter("deepCopy", "GameState", "The state itself, since it never changes.", kit.HandlePrice,
		func(s *state) scripting.Value { return scripting.Handle(s) }),
	{
		Name: "equals", Params: kit.Params("other GameState"), Returns: "boolean", Price: 2, PriceNote: "1 per 256 cells",
		Doc: "Whether the agents' positions, directions and timers, the dots, the capsules and the score are the same. " +
			"Lua's `==` does the same.",
		Body: func(c *scripting.Call) scripting.Value {
			c.Charge(cellsOf(stateOf(c))/256 + len(stateOf(c).Capsules())/16)
			return scripting.Bool(stateOf(c).Equal(stateArg(c, 0)))
		},
	},
	{
		Name: "key", Returns: "string", Price: 8, PriceNote: "1 per 32 cells",
		Doc:  "Text that is the same for equal states, for use as a table or Map key.",
		Body: stateKey,
	},
	toJSON,
}

func stateKey(c *scripting.Call) scripting.Value {
	s := stateOf(c)
	c.Charge(len(s.Capsules()) / 4)
	numbers := binary.AppendVarint(make([]byte, 0, 64), int64(s.Score()))
	appendPos := func(p engine.Pos) { numbers = append(numbers, byte(p.X), byte(p.Y)) }
	for i := range capture.Agents {
		agent := s.Agent(i)
		appendPos(agent.Pos())
		numbers = binary.AppendUvarint(append(numbers, byte(agent.Direction)), uint64(agent.ScaredTimer))
	}
	for _, capsule := range s.Capsules() {
		appendPos(capsule)
	}
	key := kit.AppendGridKey(c, kit.AppendGridKey(c, nil, s.Food(capture.Red)), s.Food(capture.Blue))
	return scripting.String(string(base64.RawStdEncoding.AppendEncode(key, numbers)))
}

func numberOf(name, doc string, get func(*capture.State) int) *scripting.Func {
	return kit.Getter(name, "integer", doc, kit.LookUpPrice,
		func(s *state) scripting.Value { return scripting.Int(get((*capture.State)(s))) })
}

func flagOf(name, doc string, get func(*capture.State) bool) *scripting.Func {
	return kit.Getter(name, "boolean", doc, kit.LookUpPrice,
		func(s *state) scripting.Value { return scripting.Bool(get((*capture.State)(s))) })
}

func colourMethod(name string, returns scripting.Type, doc string, team capture.Team, fact teamFact) *scripting.Func {
	return &scripting.Func{
		Name: name, Returns: returns, Doc: doc, Price: kit.HandlePrice,
		Body: func(c *scripting.Call) scripting.Value { return fact(c, stateOf(c), team) },
	}
}
