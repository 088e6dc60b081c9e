package viewer

import (
	"fmt"
	"maps"
	"slices"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
)

// seatPeople names a seat after its people, and removes its bot if they leave it nothing to play.
func seatPeople(bot *host.Bot, name string, agents int) {
	if len(bot.Agents) < agents {
		bot.Name = name + " and " + bot.Name
		return
	}
	first := bot.Agents[slices.Min(slices.Collect(maps.Keys(bot.Agents)))]
	*bot = host.Bot{Name: name, Agents: bot.Agents, NewPlayer: func(host.Seat) host.Player { return first }}
}

// steerableSeats gives each agent's seat, once it has checked that people can play those that they ask for.
func steerableSeats(match host.Match, agents []int) ([]int, error) {
	if len(agents) < 1 || len(agents) > 2 || len(agents) == 2 && agents[0] == agents[1] {
		return nil, refuseAgents("a keyboard has room for one agent, or two different ones")
	}
	game, err := sampleGame(match)
	if err != nil {
		return nil, err
	}
	seatOf := game.Seats()
	for _, agent := range agents {
		if agent < 0 || agent >= len(seatOf) {
			return nil, refuseAgents("there is no agent %d: this game's are numbered from 0 to %d", agent, len(seatOf)-1)
		}
		if view, steerable := game.Opening(agent).(engine.Steerable); !steerable || !hasKeys(view, agent) {
			return nil, refuseAgents("agent %d of %s cannot be played from the keyboard: the game gives it no keys", agent, match.Ruleset)
		}
	}
	return seatOf, nil
}

func refuseAgents(format string, args ...any) error {
	return &host.SettingError{Setting: "agents", Problem: fmt.Sprintf(format, args...)}
}

func hasKeys(view engine.Steerable, agent int) bool {
	arrows := []engine.Key{engine.UpKey, engine.DownKey, engine.LeftKey, engine.RightKey}
	return slices.ContainsFunc(arrows, func(key engine.Key) bool {
		action, _ := view.Steer(agent, key)
		return action != ""
	})
}
