package viewer

import (
	"context"
	"slices"
	"time"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/frames"
	"github.com/pachost/pachost/host/viewer/internal/live"
)

// PlayOptions adjust [Play]. All are optional.
type PlayOptions struct {
	// Agents are the agent that the arrow keys steer, by default 0, and then the one for W, A, S and D. A seat's bot plays
	// its other agents.
	Agents []int
	// Speed is how many moves a person makes in a second; the default is 5.
	Speed float64
	// Port is the page's port on 127.0.0.1; the default is any that is free.
	Port uint16
	// Listening is told the page's address, which holds a secret. The default is to [Open] it.
	Listening func(address string)
	// Finished is told of each game, with its replay. An error from it ends Play.
	Finished func(host.Result) error
}

// Play serves a page on which people play some agents of a match, seeing only what their seats know. It plays another
// game, with the next seed, whenever the page asks, and returns only with an error, which is ctx's once that is done.
// Agents that nobody can steer are refused with a [*host.SettingError] for "agents".
func Play(ctx context.Context, match host.Match, options PlayOptions) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	if len(options.Agents) == 0 {
		options.Agents = []int{0}
	}
	if !(options.Speed > 0) {
		options.Speed = 5
	}
	s, err := newSession(match, options.Agents, time.Duration(float64(time.Second)/options.Speed))
	if err != nil {
		return err
	}
	address, err := live.Listen(ctx, options.Port, s.routes())
	if err != nil {
		return err
	}
	announce(address+"?play", options.Listening)
	return s.play(ctx, options.Finished)
}

// A session is the games of one [Play].
type session struct {
	match    host.Match
	ruleset  engine.Ruleset
	agents   []int // the people's
	seats    []int // the people's
	stepTime time.Duration

	feed   live.Feed // whose lock guards what follows
	state  state
	inputs []input
	pages  int          // how many are open
	replay *host.Replay // of the last game to end
}

func newSession(match host.Match, agents []int, stepTime time.Duration) (*session, error) {
	resolved, err := match.Resolve()
	if err != nil {
		return nil, err
	}
	s := &session{match: match, agents: agents, stepTime: stepTime, inputs: make([]input, len(agents))}
	if s.ruleset, err = host.FindRuleset(resolved.Ruleset); err != nil {
		return nil, err
	}
	botless := len(resolved.Bots) == 0 // as a game with no baseline may be, if people take every seat
	if botless {
		resolved.Bots = make([]host.Bot, s.ruleset.MinSeats)
	}
	seatOf, err := steerableSeats(resolved, agents)
	if err != nil {
		return nil, err
	}
	if botless && len(agents) < len(seatOf) {
		return nil, missingBots(match)
	}
	s.match.Bots, s.match.Record = resolved.Bots, true
	for number, agent := range agents {
		bot := &s.match.Bots[seatOf[agent]]
		if bot.Agents == nil {
			bot.Agents, s.seats = map[int]host.Player{}, append(s.seats, seatOf[agent])
		}
		bot.Agents[agent] = &person{session: s, number: number}
	}
	for number, seat := range s.seats {
		name := "You"
		if len(s.seats) > 1 {
			name = []string{"Arrows", "WASD"}[number]
		}
		own := slices.DeleteFunc(slices.Clone(seatOf), func(other int) bool { return other != seat })
		seatPeople(&s.match.Bots[seat], name, len(own))
	}
	return s, nil
}

func (s *session) play(ctx context.Context, finished func(host.Result) error) error {
	for match := s.match; ; match.Seed++ {
		resolved, err := match.Resolve()
		if err != nil {
			return err
		}
		result, err := playShown(ctx, resolved, s.seats, func(u update, _ []host.Step, _ engine.Game) { s.show(ctx, u) })
		if err == nil && finished != nil {
			err = finished(result)
		}
		if err != nil {
			return err
		}
		s.feed.Change(func() {
			s.state, s.replay = over, result.Replay
			s.feed.Publish(update{State: over, Ending: frames.EndingOf(s.ruleset, result)})
		})
		if err := s.feed.Await(ctx, func() bool { return s.state != over }); err != nil {
			return err
		}
	}
}

// show holds a game that has just begun until the first key.
func (s *session) show(ctx context.Context, u update) {
	if u.Recording == nil {
		s.feed.Change(func() { u.publish(&s.feed) })
		return
	}
	u.Viewers, u.People, u.StepTime, u.State = s.seats, s.agents, s.stepTime.Milliseconds(), ready
	s.feed.Change(func() {
		s.state = ready
		clear(s.inputs)
		u.publish(&s.feed)
	})
	_ = s.feed.Await(ctx, func() bool { return s.state != ready }) // the host notices a cancelled context
}

// shift moves to a state from any of some others. It needs the lock.
func (s *session) shift(to state, from ...state) {
	if slices.Contains(from, s.state) {
		s.state = to
		s.feed.Publish(update{State: to})
	}
}
