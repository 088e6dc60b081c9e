package stdlib

import (
	"encoding/json"
	"fmt"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib/internal/kit"
)

var plainAgent = kit.AgentClass("any", nil)

// plainGame serves a ruleset that has no API of its own.
var plainGame = &kit.Game{
	Library:   scripting.Library{Classes: []*scripting.Class{plainAgent}},
	Me:        plainAgent,
	StateType: "any", ActionType: "string|string[]",
	State: func(_ *kit.Agent, observation engine.Observation) scripting.Value {
		data, err := json.Marshal(observation)
		if err != nil {
			panic(fmt.Errorf("an observation must be plain data: %w", err))
		}
		state, _ := fromJSON(string(data), plainKey) // what Marshal wrote, Unmarshal reads
		return state
	},
	Action: kit.JoinWords,
}
