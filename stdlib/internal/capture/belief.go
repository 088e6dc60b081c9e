package capture

import (
	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/capture"
	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib/internal/kit"
)

// cellsPerTrackingInstruction is how much of the maze one instruction carries through one of the team's moves.
const cellsPerTrackingInstruction = 8

// tracking is what a team has seen in one game. The tracker is brought up to date only when a bot asks, and pays.
type tracking struct {
	opening *capture.State
	tracker *capture.Tracker
	unread  []observed
	moved   capture.Direction // in answer to the last observation
}

type observed struct {
	agent  int
	state  *capture.State
	before capture.Direction // the team's move since the observation before
}

func noteObservation(me *kit.Agent, s *capture.State) {
	if s == me.Opening {
		me.Seat.Memory = &tracking{opening: s}
		return
	}
	t := me.Seat.Memory.(*tracking)
	t.unread = append(t.unread, observed{me.Index, s, t.moved})
}

func noteAction(seat *kit.Seat, action engine.Action) {
	seat.Memory.(*tracking).moved, _ = capture.ParseDirection(action) // any other answer ends the game
}

var getBelief = &scripting.Func{
	Name: "getBelief", Params: kit.Params("opponent integer"), Returns: "Counter",
	Doc: "The chance that an opponent is now on each cell, by position. It is exact for one that moves at random, " +
		"given all that your team has seen of sonar, sight, side and eaten dots. The true cell is never left out.",
	Price: 8, PriceNote: "1 per 8 cells for each of your team's moves since the last call, and 11 per cell listed",
	Body: func(c *scripting.Call) scripting.Value {
		me, opponent := kit.Me(c), agentArg(c)
		if capture.TeamOf(opponent) == capture.TeamOf(me.Index) {
			c.Reject(0, "one of getOpponents")
		}
		t := me.Seat.Memory.(*tracking)
		if t.tracker == nil {
			t.tracker = capture.NewTracker(t.opening, capture.TeamOf(me.Index))
		}
		for ; len(t.unread) > 0; t.unread = t.unread[1:] {
			c.Charge(cellsOf(t.opening) / cellsPerTrackingInstruction)
			t.tracker.Observe(t.unread[0].before, t.unread[0].agent, t.unread[0].state)
		}
		belief := kit.NewCounter()
		for p, chance := range t.tracker.Belief(opponent) {
			c.Charge(1)
			belief.Add(c, kit.PosValue(p), chance)
		}
		return scripting.Handle(belief)
	},
}
