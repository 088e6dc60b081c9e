package viewer

import (
	"context"
	"time"

	"github.com/pachost/pachost/engine"
)

// An input is what one person has asked for.
type input struct {
	wanted  engine.Key // the last direction pressed, until it can be taken
	heading engine.Key // the last direction taken
	fire    bool
}

func (i *input) press(key engine.Key) {
	if key == engine.FireKey {
		*i = input{fire: true}
	} else {
		i.wanted = key
	}
}

// steer chooses as an arcade machine does: a piece runs on until it is blocked, and takes a turn that was pressed early
// once it can. Fire stops a piece that has nothing to fire. In a game with no action for staying put, each press is
// one move, and there is no action until one is useful.
func (i *input) steer(view engine.Steerable, agent int) engine.Action {
	stay, _ := view.Steer(agent, engine.NoKey)
	if i.fire {
		i.fire = false
		if action, useful := view.Steer(agent, engine.FireKey); useful {
			return action
		}
	}
	for _, key := range []engine.Key{i.wanted, i.heading} {
		action, useful := view.Steer(agent, key)
		if key == engine.NoKey || !useful {
			continue
		}
		if key == i.wanted {
			i.wanted = engine.NoKey
		}
		if stay != "" {
			i.heading = key
		}
		return action
	}
	if stay == "" {
		i.wanted = engine.NoKey
	}
	return stay
}

// A person is the player of one agent in a [session].
type person struct {
	session *session
	number  int
	due     time.Time // of the next move
}

func (p *person) ChooseAction(ctx context.Context, agent int, observation engine.Observation) (action engine.Action, err error) {
	select {
	case <-time.After(time.Until(p.due)):
	case <-ctx.Done():
	}
	err = p.session.feed.Await(ctx, func() bool {
		if p.session.state == playing {
			action = p.session.inputs[p.number].steer(observation.(engine.Steerable), agent)
		}
		return action != ""
	})
	p.due = time.Now().Add(p.session.stepTime)
	return action, err
}
