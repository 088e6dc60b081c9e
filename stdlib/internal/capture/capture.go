// Package capture declares Capture the Flag's script API, under Berkeley's names.
package capture

import (
	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/capture"
	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib/internal/kit"
)

// Game serves both variants.
var Game = &kit.Game{
	Title: "Capture the Flag",
	Library: scripting.Library{
		Modules: []*scripting.Module{kit.DirectionsModule, actionsModule},
		Classes: []*scripting.Class{agentClass, stateClass, agentStateClass, configurationClass, distancerClass},
	},
	Me:        agentClass,
	StateType: "GameState", ActionType: "string",
	State: func(me *kit.Agent, observation engine.Observation) scripting.Value {
		noteObservation(me, observation.(*capture.State))
		return scripting.Handle((*state)(observation.(*capture.State)))
	},
	Acted: noteAction,
}
