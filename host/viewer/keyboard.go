package viewer

import (
	"context"
	"time"

	"github.com/pachost/pachost/engine"
)

// A hand is what one person has asked for.
type hand struct {
	wanted  engine.Key // the last direction pressed, until it can be taken
	heading engine.Key // the last direction taken
	fire    bool
}

func (h *hand) press(key engine.Key) {
	if key == engine.FireKey {
		*h = hand{fire: true}
	} else {
		h.wanted = key
	}
}

// steer chooses as an arcade machine does: a piece runs on until it is blocked, and takes a turn that was pressed early
// once it can. Fire stops a piece that has nothing to fire. In a game with no action for staying put, each press is
// one move, and there is no action until one is useful.
func (h *hand) steer(view engine.Steerable, agent int) engine.Action {
	stay, _ := view.Steer(agent, engine.NoKey)
	if h.fire {
		h.fire = false
		if action, useful := view.Steer(agent, engine.FireKey); useful {
			return action
		}
	}
	for _, key := range []engine.Key{h.wanted, h.heading} {
		action, useful := view.Steer(agent, key)
		if key == engine.NoKey || !useful {
			continue
		}
		if key == h.wanted {
			h.wanted = engine.NoKey
		}
		if stay != "" {
			h.heading = key
		}
		return action
	}
	if stay == "" {
		h.wanted = engine.NoKey
	}
	return stay
}

// A person is the player of one agent in a [Live] game.
type person struct {
	live   *Live
	number int
	due    time.Time // of the next move
}

func (p *person) ChooseAction(ctx context.Context, agent int, observation engine.Observation) (action engine.Action, err error) {
	select {
	case <-time.After(time.Until(p.due)):
	case <-ctx.Done():
	}
	err = p.live.await(ctx, func() bool {
		if p.live.state == playing {
			action = p.live.hands[p.number].steer(observation.(engine.Steerable), agent)
		}
		return action != ""
	})
	p.due = time.Now().Add(p.live.stepTime)
	return action, err
}
