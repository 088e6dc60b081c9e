package main

import (
	"github.com/pachost/pachost/engine/capture"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib"
)

const mostCarried = 3

// limitLoad leaves a dot where it is if the Pacman can carry no more.
func limitLoad(m *capture.Move) {
	if mover := m.After.Agent(m.Agent); mover.NumCarrying > mostCarried {
		mover.NumCarrying--
		m.SetAgent(m.Agent, mover)
		m.SetFood(mover.Pos(), true)
	}
}

var getRoom = &scripting.Func{
	Name: "getRoom", Params: []scripting.Param{{Name: "agent", Type: "integer"}}, Returns: "integer", Price: 1,
	Doc: "How many more dots an agent can carry.",
	Body: func(c *scripting.Call) scripting.Value {
		agent := c.Int(0)
		if agent < 0 || agent >= capture.Agents {
			c.Reject(0, "from 0 to 3")
		}
		return scripting.Int(mostCarried - int(stdlib.Observation[*capture.State](c).Agent(agent).NumCarrying))
	},
}

// registerHeavy keeps capture's API, bots, starters, mazes and drawing.
func registerHeavy() error {
	game, err := host.FindGame("capture")
	if err != nil {
		return err
	}
	game.Ruleset = capture.Variant{Name: "heavy", Summary: "Capture the Flag, three dots at a time", AfterMove: limitLoad}.Ruleset()
	if game.API, err = game.API.Extend(stdlib.Declaration{State: []*scripting.Func{getRoom}}); err != nil {
		return err
	}
	return host.RegisterGame(game)
}
