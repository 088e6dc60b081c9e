package capture

import (
	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/capture"
	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib/internal/kit"
)

func navigation(me func(*scripting.Call) *kit.Agent) kit.Navigation {
	return kit.Navigation{
		Oracle:     func(c *scripting.Call) *engine.Oracle { return me(c).Opening.(*capture.State).Layout().Oracle() },
		Actions:    [4]engine.Action{capture.North.Action(), capture.South.Action(), capture.East.Action(), capture.West.Action()},
		Stay:       capture.Stop.Action(),
		SearchNote: "1 per 8 open cells if there are over 2,048",
	}
}

var agentClass = kit.AgentClass("GameState",
	[]scripting.Field{
		kit.Field("red", "boolean", "Whether this agent is on the red team.",
			func(me *kit.Agent) scripting.Value { return scripting.Bool(capture.TeamOf(me.Index) == capture.Red) }),
		kit.Field("distancer", "Distancer", "Berkeley's handle on the maze distances.",
			func(me *kit.Agent) scripting.Value { return scripting.Handle(distancer{me}) }),
	},
	[]*scripting.Func{
		teamMethod("getFood", "Grid", "The dots that you may eat.", capture.Team.Opponent, foodOf),
		teamMethod("getFoodYouAreDefending", "Grid", "The dots that you defend.", ownTeam, foodOf),
		perCapsule(teamMethod("getCapsules", "Position[]", "The capsules that you may eat.", capture.Team.Opponent, capsulesOf)),
		perCapsule(teamMethod("getCapsulesYouAreDefending", "Position[]", "The capsules that you defend.", ownTeam, capsulesOf)),
		teamMethod("getTeam", "integer[]", "Your team's agents, this one included.", ownTeam, indicesOf),
		teamMethod("getOpponents", "integer[]", "The other team's agents.", capture.Team.Opponent, indicesOf),
		teamMethod("getScore", "integer", "Your team's lead, which is negative when it is behind.", ownTeam, leadOf),
		getBelief,
	},
	navigation(kit.Me).Methods(),
)

func ownTeam(team capture.Team) capture.Team { return team }

// A teamFact is something that a state says about one team.
type teamFact func(*scripting.Call, *capture.State, capture.Team) scripting.Value

func teamMethod(name string, returns scripting.Type, doc string, whose func(capture.Team) capture.Team, fact teamFact) *scripting.Func {
	return &scripting.Func{
		Name: name, Params: kit.Params("state GameState"), Returns: returns, Doc: doc, Price: kit.HandlePrice,
		Body: func(c *scripting.Call) scripting.Value {
			return fact(c, stateArg(c, 0), whose(capture.TeamOf(kit.Me(c).Index)))
		},
	}
}

func foodOf(_ *scripting.Call, s *capture.State, team capture.Team) scripting.Value {
	return kit.GridValue(s.Food(team))
}

func capsulesOf(c *scripting.Call, s *capture.State, team capture.Team) scripting.Value {
	c.Charge(len(s.Capsules()))
	var list []scripting.Value
	for _, capsule := range s.Capsules() {
		if s.Layout().Home(capsule) == team {
			list = append(list, kit.PosValue(capsule))
		}
	}
	return scripting.List(list)
}

func perCapsule(f *scripting.Func) *scripting.Func {
	f.PriceNote = "1 per capsule"
	return f
}

var teamIndices = [2][]scripting.Value{{scripting.Int(0), scripting.Int(2)}, {scripting.Int(1), scripting.Int(3)}}

func indicesOf(_ *scripting.Call, _ *capture.State, team capture.Team) scripting.Value {
	return scripting.List(teamIndices[team])
}

func leadOf(_ *scripting.Call, s *capture.State, team capture.Team) scripting.Value {
	if team == capture.Red {
		return scripting.Int(s.Score())
	}
	return scripting.Int(-s.Score())
}

type distancer struct{ me *kit.Agent }

func (distancer) Class() *scripting.Class { return distancerClass }

var distancerClass = &scripting.Class{
	Name: "Distancer", Doc: "What `me.distancer` holds. The distances are ready before your first hook.",
	Methods: []*scripting.Func{
		distancerLookUp(),
		kit.Getter("getMazeDistances", "", "Does nothing.", kit.LookUpPrice,
			func(distancer) scripting.Value { return scripting.Value{} }),
		kit.Getter("isReadyForMazeDistance", "boolean", "Always true.", kit.LookUpPrice,
			func(distancer) scripting.Value { return scripting.Bool(true) }),
	},
}

func distancerLookUp() *scripting.Func {
	methods := navigation(func(c *scripting.Call) *kit.Agent { return c.Self.(distancer).me }).Methods()
	return kit.Alias("getDistance", methods[0])
}
