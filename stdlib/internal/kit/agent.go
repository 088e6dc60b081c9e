package kit

import (
	"slices"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/scripting"
)

// A Seat is what the agents of one bot share.
type Seat struct {
	Options  scripting.Value
	Learned  scripting.Value
	Training bool
	Canvas   Canvas
	// Memory is for whatever the game's API remembers for all of them.
	Memory any
}

// An Agent is the Go side of a hook's `me`. In training it lives through many games.
type Agent struct {
	Seat  *Seat
	Index int
	// Opening is the first observation of the present game.
	Opening engine.Observation
	// Latest is the last observation that the agent was shown.
	Latest engine.Observation
	// Oracle is kept here for a game by an API that has no Memory of its own.
	Oracle *engine.Oracle
	// History holds the state of each of the agent's moves in the present game.
	History []scripting.Value
	// Memory is for whatever else the game's API remembers during a game.
	Memory any

	class *scripting.Class
}

// NewAgent makes an agent of a game's [Game.Me] class.
func NewAgent(class *scripting.Class, seat *Seat, index int) *Agent {
	return &Agent{Seat: seat, Index: index, class: class}
}

// Class implements [scripting.Object].
func (a *Agent) Class() *scripting.Class { return a.class }

// An Observer is a state, or an agent, with an observation behind it.
type Observer interface {
	Observation() engine.Observation
}

// Observation implements [Observer].
func (a *Agent) Observation() engine.Observation { return a.Latest }

// Me is the receiver of a method of an [AgentClass].
func Me(c *scripting.Call) *Agent { return c.Self.(*Agent) }

// AgentClass declares `me` for one game, adding what every game's has to the game's own fields and methods.
func AgentClass(state scripting.Type, fields []scripting.Field, methods ...[]*scripting.Func) *scripting.Class {
	return &scripting.Class{
		Name: "Agent", Open: true,
		Doc: "The first argument of every hook, called `me`: one agent's own object. It keeps any field that you set on it.",
		Fields: slices.Concat([]scripting.Field{
			Field("index", "integer", "This agent's number, from 0.",
				func(a *Agent) scripting.Value { return scripting.Int(a.Index) }),
			Field("options", "table", "The `options` that the config gives this bot.",
				func(a *Agent) scripting.Value { return a.Seat.Options }),
			Field("training", "boolean", "Whether `pachost train` is running this bot.",
				func(a *Agent) scripting.Value { return scripting.Bool(a.Seat.Training) }),
			Field("learned", "any", "What `saveLearned` returned in training, if the config names that file.",
				func(a *Agent) scripting.Value { return a.Seat.Learned }),
			{
				Name: "observationHistory", Type: state + "[]", Growing: true,
				Doc: "The state of each of this agent's moves so far in this game, the present one last.",
				Get: func(a scripting.Object) scripting.Value { return scripting.List(a.(*Agent).History) },
			},
		}, fields),
		Methods: slices.Concat(slices.Concat(methods...), []*scripting.Func{
			observationMethod("getCurrentObservation", state, "The state of this move; nothing before the first.", 1),
			observationMethod("getPreviousObservation", state, "The state of this agent's last move, if it has had one.", 2),
		}, drawingMethods),
	}
}

func observationMethod(name string, state scripting.Type, doc string, back int) *scripting.Func {
	return &scripting.Func{
		Name: name, Returns: state + "?", Doc: doc, Price: HandlePrice,
		Body: func(c *scripting.Call) scripting.Value {
			if history := Me(c).History; len(history) >= back {
				return history[len(history)-back]
			}
			return scripting.Value{}
		},
	}
}
