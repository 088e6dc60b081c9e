package capture

import (
	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/capture"
	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib/internal/kit"
)

type agentState struct {
	capture.Agent
	start engine.Pos
}

func (agentState) Class() *scripting.Class { return agentStateClass }

func positionOf(agent capture.Agent) scripting.Value {
	if agent.Hidden() {
		return scripting.Value{}
	}
	return kit.PosValue(agent.Pos())
}

var agentStateClass = &scripting.Class{
	Name: "AgentState", Doc: "One agent in one state. A hidden agent lacks only its position and direction.",
	Fields: []scripting.Field{
		kit.Field("isPacman", "boolean", "Whether it is in the other team's half.",
			func(a agentState) scripting.Value { return scripting.Bool(a.IsPacman) }),
		kit.Field("scaredTimer", "integer", "For how many more of its own moves it is scared.",
			func(a agentState) scripting.Value { return scripting.Int(int(a.ScaredTimer)) }),
		kit.Field("numCarrying", "integer", "The dots that it carries; 0 in `capture-classic`.",
			func(a agentState) scripting.Value { return scripting.Int(int(a.NumCarrying)) }),
		kit.Field("numReturned", "integer", "The dots that it has brought home; 0 in `capture-classic`.",
			func(a agentState) scripting.Value { return scripting.Int(int(a.NumReturned)) }),
		kit.Field("configuration", "Configuration?", "Its position and direction; nothing if it is hidden.",
			func(a agentState) scripting.Value {
				if a.Hidden() {
					return scripting.Value{}
				}
				return configurationAt(a.Pos(), a.Direction)
			}),
		kit.Field("start", "Configuration", "How it starts.",
			func(a agentState) scripting.Value { return configurationAt(a.start, capture.Stop) }),
	},
	Methods: []*scripting.Func{
		kit.Getter("getPosition", "Position?", "Where it is; nothing if it is hidden.", kit.LookUpPrice,
			func(a agentState) scripting.Value { return positionOf(a.Agent) }),
		{
			Name: "getDirection", Returns: "string", Price: kit.LookUpPrice,
			Doc: "The way it last moved: `Stop` at the start and after being eaten. A hidden agent is an error.",
			Body: func(c *scripting.Call) scripting.Value {
				if c.Self.(agentState).Hidden() {
					c.Fail("this agent is out of sight; check that getPosition() gives a position first")
				}
				return directionValue(c.Self.(agentState).Direction)
			},
		},
		kit.Getter("copy", "AgentState", "The same agent state, since it never changes.", kit.HandlePrice,
			func(a agentState) scripting.Value { return scripting.Handle(a) }),
	},
}

type configuration struct {
	x, y      float64
	direction capture.Direction
}

func (configuration) Class() *scripting.Class { return configurationClass }

func configurationAt(p engine.Pos, d capture.Direction) scripting.Value {
	return scripting.Handle(configuration{float64(p.X), float64(p.Y), d})
}

func (f configuration) position() scripting.Value { return scripting.Point(f.x, f.y) }
func (f configuration) facing() scripting.Value   { return directionValue(f.direction) }

// placeArg reads argument i as a cell, given by a position or a configuration.
func placeArg(c *scripting.Call, i int) engine.Pos {
	if f, ok := c.Arg(i).Ref().(configuration); ok {
		if p, whole := kit.AsPos(c, f.position()); whole {
			return p
		}
	}
	return kit.PosArg(c, i)
}

var configurationClass = &scripting.Class{
	Name: "Configuration", Doc: "A position and a direction.",
	Fields: []scripting.Field{
		kit.Field("pos", "Position", "The position.", configuration.position),
		kit.Field("direction", "string", "The direction.", configuration.facing),
	},
	Methods: []*scripting.Func{
		kit.Getter("getPosition", "Position", "The position.", kit.LookUpPrice, configuration.position),
		kit.Getter("getDirection", "string", "The direction.", kit.LookUpPrice, configuration.facing),
		{
			Name: "isInteger", Returns: "boolean", Doc: "Whether it is on a whole cell, as every agent is.", Price: kit.LookUpPrice,
			Body: func(c *scripting.Call) scripting.Value {
				_, whole := kit.AsPos(c, c.Self.(configuration).position())
				return scripting.Bool(whole)
			},
		},
		{
			Name: "generateSuccessor", Params: kit.Params("vector Position"), Returns: "Configuration", Price: kit.HandlePrice,
			Doc: "A copy moved by the vector and facing along it, ignoring walls.",
			Body: func(c *scripting.Call) scripting.Value {
				f := c.Self.(configuration)
				dx, dy := c.Point(0)
				if d := directionOf(dx, dy); d != capture.Stop {
					f.direction = d
				}
				f.x, f.y = f.x+dx, f.y+dy
				return scripting.Handle(f)
			},
		},
	},
}
