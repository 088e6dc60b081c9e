package capture

import (
	"testing"

	"github.com/pachost/pachost/engine"
)

func TestAVariantsRuleHoldsInTheGameAndBehindTheCodec(t *testing.T) {
	ruleset := Variant{Name: "bounty", AfterMove: func(m *Move) {
		if m.After.Agent(m.Agent).NumCarrying > m.Before.Agent(m.Agent).NumCarrying {
			m.AddPoints(TeamOf(m.Agent), 5)
			m.SetFood(m.Before.Agent(m.Agent).Pos(), true)
			m.SendHome(m.Agent)
		}
	}}.Ruleset()
	rules := ruleset.Rules().(*Rules)
	rules.Starter = "red"
	started, err := ruleset.New(engine.Setup{Seats: 2, Rules: rules, Layout: "%%%%%%%%\n%3.1.24%\n%%%%%%%%"})
	if err != nil {
		t.Fatal(err)
	}
	carried := func() *State {
		data, _ := ruleset.Codec.Append(nil, started.Observe(0), nil)
		decoded, err := ruleset.Codec.Decode(data, nil)
		if err != nil {
			t.Fatal(err)
		}
		return decoded.(*State)
	}
	foreseen, _ := carried().Successor(0, East)
	started.Apply([]engine.Answer{{Agent: 0, Action: East.Action()}})
	for _, s := range []*State{&foreseen, carried()} {
		if s.Score() != 5 || s.points(Red) != 5 || s.Dots(Red) != 2 || s.Dots(Blue) != 0 || s.Agent(0).Pos() != s.Layout().Start(0) {
			t.Errorf("the state is\n%v", s)
		}
	}
}

func TestAVariantCannotTakeACountBelowZero(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("the count was taken")
		}
	}()
	var m Move
	agent := m.After.Agent(0)
	agent.NumCarrying--
	m.SetAgent(0, agent)
}
