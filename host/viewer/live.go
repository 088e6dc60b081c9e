package viewer

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
)

// A state is how a live game stands.
type state string

const (
	loading state = "loading"
	ready   state = "ready" // for the first key
	playing state = "playing"
	paused  state = "paused"
	over    state = "over"
)

// An update is one message to the page; page/live.js has the same type.
type update struct {
	Film     *film   `json:"film,omitempty"`
	Audience []int   `json:"audience,omitempty"`
	People   []int   `json:"people,omitempty"`   // each one's agent
	StepTime int64   `json:"stepTime,omitempty"` // in milliseconds
	Frame    *frame  `json:"frame,omitempty"`
	State    state   `json:"state,omitempty"`
	Ending   *ending `json:"ending,omitempty"`
}

// Live is a run of games in which people play some agents from the page. The page is told only what their seats know.
type Live struct {
	match    host.Match
	ruleset  engine.Ruleset
	agents   []int // the people's
	audience []int // the people's seats
	stepTime time.Duration

	mutex   sync.Mutex
	changed chan struct{} // closed and replaced whenever what follows changes
	state   state
	hands   []hand
	updates [][]byte     // of the present game, for a page that comes late
	dropped int          // how many updates earlier games had
	pages   int          // how many are open
	replay  *host.Replay // of the last game to end
}

// NewLive hands one or two agents of a match to people, who move once each stepTime. A seat's bot plays its other agents.
func NewLive(match host.Match, agents []int, stepTime time.Duration) (*Live, error) {
	resolved, err := match.Resolve()
	if err != nil {
		return nil, err
	}
	l := &Live{
		match: match, agents: agents, stepTime: stepTime, changed: make(chan struct{}), hands: make([]hand, len(agents)),
	}
	if l.ruleset, err = host.FindRuleset(resolved.Ruleset); err != nil {
		return nil, err
	}
	seatOf, err := steerableSeats(l.ruleset, resolved, agents)
	if err != nil {
		return nil, err
	}
	l.match.Bots, l.match.Record = resolved.Bots, true
	for number, agent := range agents {
		bot := &l.match.Bots[seatOf[agent]]
		if bot.Agents == nil {
			bot.Agents, l.audience = map[int]host.Player{}, append(l.audience, seatOf[agent])
		}
		bot.Agents[agent] = &person{live: l, number: number}
	}
	for number, seat := range l.audience {
		name := "You"
		if len(l.audience) > 1 {
			name = []string{"Arrows", "WASD"}[number]
		}
		own := slices.DeleteFunc(slices.Clone(seatOf), func(other int) bool { return other != seat })
		seatPeople(&l.match.Bots[seat], name, len(own))
	}
	return l, nil
}

// seatPeople names a seat after its people, and sends its bot away if they leave it nothing to play.
func seatPeople(bot *host.Bot, name string, agents int) {
	if len(bot.Agents) < agents {
		bot.Name = name + " and " + bot.Name
		return
	}
	first := bot.Agents[slices.Min(slices.Collect(maps.Keys(bot.Agents)))]
	*bot = host.Bot{Name: name, Agents: bot.Agents, NewPlayer: func(host.Seat) host.Player { return first }}
}

// steerableSeats gives each agent's seat, once it has checked that people can play those that they ask for.
func steerableSeats(ruleset engine.Ruleset, match host.Match, agents []int) ([]int, error) {
	if len(agents) < 1 || len(agents) > 2 || len(agents) == 2 && agents[0] == agents[1] {
		return nil, errors.New("a keyboard has room for one agent, or two different ones")
	}
	setup := engine.Setup{Seats: len(match.Bots), Layout: match.LayoutText, Seed: engine.NewSeed(0)}
	if ruleset.Rules != nil {
		setup.Rules = ruleset.Rules()
	}
	game, err := ruleset.New(setup)
	if err != nil {
		return nil, err
	}
	_, drawable := game.(engine.Drawable)
	seatOf := game.Seats()
	for _, agent := range agents {
		if agent < 0 || agent >= len(seatOf) {
			return nil, fmt.Errorf("there is no agent %d: this game's are numbered from 0 to %d", agent, len(seatOf)-1)
		}
		if view, steerable := game.Opening(agent).(engine.Steerable); !drawable || !steerable || !hasKeys(view, agent) {
			return nil, fmt.Errorf("agent %d of %s cannot be played from the keyboard", agent, ruleset.Name)
		}
	}
	return seatOf, nil
}

func hasKeys(view engine.Steerable, agent int) bool {
	arrows := []engine.Key{engine.UpKey, engine.DownKey, engine.LeftKey, engine.RightKey}
	return slices.ContainsFunc(arrows, func(key engine.Key) bool {
		action, _ := view.Steer(agent, key)
		return action != ""
	})
}

// Play plays a game, tells finished of it, and plays another with the next seed whenever the page asks. It returns only
// with an error, or when ctx is done.
func (l *Live) Play(ctx context.Context, finished func(host.Result) error) error {
	for match := l.match; ; match.Seed++ {
		resolved, err := match.Resolve()
		if err != nil {
			return err
		}
		resolved.Watch = l.watcher(ctx, resolved)
		result, err := host.Play(ctx, resolved)
		if err == nil {
			err = finished(result)
		}
		if err != nil {
			return err
		}
		l.change(func() {
			l.state, l.replay = over, result.Replay
			l.publish(update{State: over, Ending: endingOf(l.ruleset, result)})
		})
		if err := l.await(ctx, func() bool { return l.state != over }); err != nil {
			return err
		}
	}
}

func (l *Live) watcher(ctx context.Context, match host.Match) host.Watcher {
	var c *camera
	return func(steps []host.Step, game engine.Game) {
		if c != nil && c.game == game {
			frame := c.shoot(steps)
			l.change(func() { l.publish(update{Frame: &frame}) })
			return
		}
		var names []string
		for _, bot := range match.Bots {
			names = append(names, bot.Name)
		}
		c = newCamera(game, l.audience)
		c.film.describe(l.ruleset, match.Layout, names, match.Limits)
		c.film.Seed, c.film.Frames = match.Seed, []frame{c.shoot(steps)}
		l.change(func() {
			l.state, l.dropped, l.updates = ready, l.dropped+len(l.updates), nil
			clear(l.hands)
			l.publish(update{
				Film: &c.film, Audience: l.audience, People: l.agents, StepTime: l.stepTime.Milliseconds(), State: ready,
			})
		})
		_ = l.await(ctx, func() bool { return l.state != ready }) // the host notices a cancelled context
	}
}

// change runs a function under the lock, and wakes all who await.
func (l *Live) change(apply func()) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	apply()
	close(l.changed)
	l.changed = make(chan struct{})
}

// await returns once a condition holds. It calls that under the lock.
func (l *Live) await(ctx context.Context, condition func() bool) error {
	for ctx.Err() == nil {
		l.mutex.Lock()
		met, changed := condition(), l.changed
		l.mutex.Unlock()
		if met {
			return nil
		}
		select {
		case <-changed:
		case <-ctx.Done():
		}
	}
	return ctx.Err()
}

// publish needs the lock.
func (l *Live) publish(u update) {
	data, _ := json.Marshal(u) // an update is plain data
	l.updates = append(l.updates, data)
}

// shift moves to a state from any of some others. It needs the lock.
func (l *Live) shift(to state, from ...state) {
	if slices.Contains(from, l.state) {
		l.state = to
		l.publish(update{State: to})
	}
}
