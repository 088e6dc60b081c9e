package stdlib

import (
	"encoding/json"
	"fmt"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib/internal/kit"
)

var plainAgent = kit.AgentClass("any", nil)

// plainGame serves a ruleset that declares no methods of its state.
var plainGame = &kit.Game{
	Library:   scripting.Library{Classes: []*scripting.Class{plainAgent}},
	Me:        plainAgent,
	StateType: "any", ActionType: "string|string[]",
	State: func(_ *kit.Agent, observation engine.Observation) scripting.Value {
		return plainData(jsonOf(observation))
	},
	Action: kit.JoinWords,
}

// declaredGame serves one that does. Its state has those methods added to it.
var declaredGame = &kit.Game{
	Me:        plainAgent,
	StateType: "GameState", ActionType: plainGame.ActionType,
	State:  func(_ *kit.Agent, observation engine.Observation) scripting.Value { return StateValue(observation) },
	Action: kit.JoinWords,
}

type declared struct{ observation engine.Observation }

func (*declared) Class() *scripting.Class { return declaredState }

func (d *declared) Observation() engine.Observation { return d.observation }

var declaredState = &scripting.Class{
	Name: "GameState", Doc: "The game as one agent sees it. It never changes.",
	Methods: []*scripting.Func{{
		Name: "toJSON", Returns: "any", Doc: "The state as plain data.", Price: kit.HandlePrice, PriceNote: "1 per byte of its JSON",
		Body: func(c *scripting.Call) scripting.Value { return plainData(chargedJSON(c)) },
	}},
	Text: chargedJSON,
}

func chargedJSON(c *scripting.Call) string {
	text := jsonOf(c.Self.(kit.Observer).Observation())
	c.Charge(len(text))
	return text
}

func jsonOf(observation engine.Observation) string {
	data, err := json.Marshal(observation)
	if err != nil {
		panic(fmt.Errorf("an observation must be plain data: %w", err))
	}
	return string(data)
}

func plainData(text string) scripting.Value {
	data, _ := fromJSON(text, plainKey) // what Marshal wrote, Unmarshal reads
	return data
}
