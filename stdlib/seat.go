package stdlib

import (
	"cmp"
	"encoding/json"
	"fmt"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib/internal/kit"
)

// SeatConfig is what a bot is told about itself.
type SeatConfig struct {
	Options  json.RawMessage `json:",omitempty"` // an object; empty for none
	Learned  json.RawMessage `json:",omitempty"` // empty for nothing
	Training bool
}

// A Seat makes the arguments of one bot's hooks, and reads their results. It belongs to one VM.
type Seat struct {
	game   *kit.Game
	shared kit.Seat
	agents map[int]*kit.Agent
}

// NewSeat prepares for one bot.
func (a *API) NewSeat(config SeatConfig) (*Seat, error) {
	options, err := fromJSON(cmp.Or(string(config.Options), "{}"), plainKey)
	if err != nil {
		return nil, fmt.Errorf("the bot's options: %w", err)
	}
	learned, err := fromJSON(cmp.Or(string(config.Learned), "null"), savedKey)
	if err != nil {
		return nil, fmt.Errorf("what the bot has learned: %w", err)
	}
	shared := kit.Seat{Options: options, Learned: learned, Training: config.Training}
	return &Seat{a.game, shared, map[int]*kit.Agent{}}, nil
}

func (s *Seat) agent(index int) *kit.Agent {
	if s.agents[index] == nil {
		s.agents[index] = kit.NewAgent(s.game.Me, &s.shared, index)
	}
	return s.agents[index]
}

// Me is an agent's own object, the first argument of every hook.
func (s *Seat) Me(agent int) scripting.Value { return scripting.Handle(s.agent(agent)) }

// Opening begins a game for an agent, and returns the state for registerInitialState.
func (s *Seat) Opening(agent int, observation engine.Observation) scripting.Value {
	me := s.agent(agent)
	me.Opening, me.History, me.Memory, me.Oracle = observation, nil, nil, nil
	s.shared.Canvas.Restart()
	return s.state(me, observation)
}

// Turn returns the state for chooseAction.
func (s *Seat) Turn(agent int, observation engine.Observation) scripting.Value {
	me := s.agent(agent)
	state := s.state(me, observation)
	me.History = append(me.History, state)
	return state
}

// Closing returns the state for final.
func (s *Seat) Closing(agent int, observation engine.Observation) scripting.Value {
	return s.state(s.agent(agent), observation)
}

func (s *Seat) state(me *kit.Agent, observation engine.Observation) scripting.Value {
	me.Latest = observation
	return s.game.State(me, observation)
}

// Action reads what chooseAction returned, and fails if that is not even the right kind of value.
func (s *Seat) Action(result scripting.Value) (engine.Action, bool) {
	action, ok := engine.Action(result.Text()), result.Kind() == scripting.StringKind
	if !ok && s.game.Action != nil {
		action, ok = s.game.Action(result)
	}
	if s.game.Acted != nil {
		s.game.Acted(&s.shared, action)
	}
	return action, ok
}

// Doubt gives a warning, in words to follow "chooseAction", about an action that the rules let pass but that looks like a
// mistake. It gives "" if there is none.
func (s *Seat) Doubt(result scripting.Value, action engine.Action) string {
	if s.game.Doubt == nil {
		return ""
	}
	return s.game.Doubt(result, action)
}

// TakeMarks hands over what the bot has drawn since the last call.
func (s *Seat) TakeMarks() []engine.Mark { return s.shared.Canvas.Take() }
