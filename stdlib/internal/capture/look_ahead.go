package capture

import (
	"math"
	"slices"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/capture"
	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib/internal/kit"
)

var lookAheadMethods = []*scripting.Func{
	{
		Name: "getLegalActions", Params: kit.Params("[agent integer]"), Returns: "string[]", Price: 2,
		Doc: "Those of `North`, `South`, `East`, `West` and `Stop` that lead into no wall, in that order. " +
			"Without an agent it means agent 0, so pass `me.index`. A hidden agent is an error.",
		Body: func(c *scripting.Call) scripting.Value {
			s, agent := stateOf(c), 0
			if len(c.Args) > 0 { // so that a misspelt me.index is not taken for agent 0
				agent = agentArg(c)
			} else if s.Agent(0).Hidden() {
				c.Fail("without an argument it means agent 0, who is out of sight; pass me.index")
			}
			requireVisible(c, s, agent)
			return actionLists[s.Legal(agent)]
		},
	},
	{
		Name: "generateSuccessor", Params: kit.Params("agent integer, action string"), Returns: "GameState",
		Doc: "The state after one move by any visible agent, in or out of turn. Hidden agents stay hidden and are " +
			"never met. An illegal action is an error.",
		Price: 6, PriceNote: "4 and 1 per 128 cells if a dot or capsule goes; 1 per 4 cells if dots are dropped",
		Body: generateSuccessor,
	},
	{
		Name: "withAgent", Params: kit.Params("agent integer, changes table"), Returns: "GameState",
		Doc: "The state with any of an agent's `position`, `direction`, `scaredTimer` and `numCarrying` changed. `isPacman` " +
			"follows from the position. A hidden opponent that is given a position moves, eats, kills and dies as a seen one " +
			"does, from the next move on. A wall or an impossible value is an error.",
		Price: 6, PriceNote: "about 1 per field",
		Body: withAgent,
	},
	{
		Name: "rollout", Params: kit.Params("agent integer, moves integer"), Returns: "GameState",
		Doc: "The state after so many random moves, by `agent` and then in turn by every agent that has a position. " +
			"Each turns back or stops only when it must. It ends early at a win by food, or when `getMovesLeft` reaches 0.",
		Price: 6, PriceNote: "1 per move, and what `generateSuccessor` adds for dots and capsules",
		Body: rollout,
	},
}

func generateSuccessor(c *scripting.Call) scripting.Value {
	s, agent := stateOf(c), agentArg(c)
	requireVisible(c, s, agent)
	next, legal := s.Successor(agent, directionArg(c, 1))
	if !legal {
		c.Fail("agent %d at %v cannot go %s; its legal actions are %s",
			agent, s.Agent(agent).Pos(), c.Arg(1).Text(), actionLists[s.Legal(agent)])
	}
	// What a move costs is known only once it is made, and is bounded by the size of the maze.
	switch dropped := next.Dots(capture.Red) + next.Dots(capture.Blue) - s.Dots(capture.Red) - s.Dots(capture.Blue); {
	case dropped > 0 || dropsDots(s, &next):
		c.Charge(droppingPrice(s))
	case dropped < 0 || len(next.Capsules()) != len(s.Capsules()):
		c.Charge(eatingPrice(s))
	}
	c.Charge(len(s.Capsules()) / 16)
	return scripting.Handle((*state)(&next))
}

// dropsDots reports whether an agent lost what it carried without scoring it.
func dropsDots(before, after *capture.State) bool {
	for agent := range capture.Agents {
		if after.Agent(agent).NumCarrying < before.Agent(agent).NumCarrying {
			return after.Agent(agent).NumReturned == before.Agent(agent).NumReturned
		}
	}
	return false
}

func eatingPrice(s *capture.State) int { return 4 + cellsOf(s)/128 }

func droppingPrice(s *capture.State) int { return cellsOf(s) / 4 }

func rollout(c *scripting.Call) scripting.Value {
	s, agent, moves := stateOf(c), agentArg(c), movesArg(c)
	moves = min(moves, max(0, s.MovesLeft()))
	c.Charge(moves * (1 + len(s.Capsules())/16))
	last := s.Rollout(agent, moves, c.Random(), func(dropped bool) {
		if dropped {
			c.Charge(droppingPrice(s))
		} else {
			c.Charge(eatingPrice(s))
		}
	})
	return scripting.Handle((*state)(&last))
}

// movesArg allows infinity, which means the rest of the game.
func movesArg(c *scripting.Call) int {
	moves := c.Number(1)
	if moves < 0 || moves != math.Trunc(moves) {
		c.Reject(1, "a whole number from 0 up")
	}
	return int(min(moves, math.MaxInt32))
}

var placementFields = []string{"position", "direction", "scaredTimer", "numCarrying"}

func withAgent(c *scripting.Call) scripting.Value {
	agent := agentArg(c)
	if c.Arg(1).Kind() != scripting.TableKind {
		c.Reject(1, "a table or object with any of position, direction, scaredTimer and numCarrying")
	}
	var to capture.Placement
	c.Each(c.Arg(1), func(key, value scripting.Value) { readChange(c, &to, key, value) })
	next, err := stateOf(c).WithAgent(agent, to)
	if err != nil {
		c.Fail("%v", err)
	}
	return scripting.Handle((*state)(&next))
}

func readChange(c *scripting.Call, to *capture.Placement, key, value scripting.Value) {
	switch name := key.Text(); {
	case name == "isPacman":
		c.Fail("isPacman follows from the position, so leave it out")
	case !slices.Contains(placementFields, name):
		c.Fail("%s is no field; give any of position, direction, scaredTimer and numCarrying", key)
	case value.Kind() == scripting.NilKind:
	case name == "position":
		p, ok := kit.AsPos(c, value)
		if !ok {
			c.Fail("position must be a position with whole x and y, but is %s", value)
		}
		to.Pos = &p
	case name == "direction":
		d, ok := capture.ParseDirection(engine.Action(value.Text()))
		if !ok {
			c.Fail("direction must be North, South, East, West or Stop, but is %s", value)
		}
		to.Direction = &d
	case name == "scaredTimer":
		to.ScaredTimer = wholeField(c, name, value)
	default:
		to.NumCarrying = wholeField(c, name, value)
	}
}

func wholeField(c *scripting.Call, name string, value scripting.Value) *int {
	n := value.Number()
	if value.Kind() != scripting.NumberKind || n != math.Trunc(n) || math.Abs(n) > math.MaxInt32 {
		c.Fail("%s must be a whole number, but is %s", name, value)
	}
	whole := int(n)
	return &whole
}
