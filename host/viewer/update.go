package viewer

import (
	"cmp"
	"context"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/frames"
	"github.com/pachost/pachost/host/viewer/internal/live"
)

// A state is how a live game stands.
type state string

const (
	loading state = "loading"
	ready   state = "ready" // for the first key
	playing state = "playing"
	paused  state = "paused"
	over    state = "over"
	failed  state = "failed" // to start
)

// An update is one message to the page; play.js has the same type.
type update struct {
	Recording *frames.Recording `json:"recording,omitempty"`
	Viewers   []int             `json:"viewers,omitempty"`
	People    []int             `json:"people,omitempty"`   // each one's agent
	StepTime  int64             `json:"stepTime,omitempty"` // in milliseconds
	Frame     *frames.Frame     `json:"frame,omitempty"`
	State     state             `json:"state,omitempty"`
	Ending    *frames.Ending    `json:"ending,omitempty"`
	Problem   string            `json:"problem,omitempty"` // why a bot or the whole game does not start
}

// publish needs the feed's lock.
func (u update) publish(feed *live.Feed) {
	if u.Recording != nil {
		feed.Restart()
	}
	feed.Publish(u)
}

func announce(address string, listening func(string)) {
	if listening == nil {
		Open(address)
	} else {
		listening(address)
	}
}

// An updater is given a recording of one frame whenever a game begins, and then each further frame.
type updater func(u update, steps []host.Step, game engine.Game)

// playShown plays a resolved match, and records what some seats know of it, or with none, all of it.
func playShown(ctx context.Context, match host.Match, viewers []int, show updater) (host.Result, error) {
	ruleset, err := host.FindRuleset(match.Ruleset)
	if err != nil {
		return host.Result{}, err
	}
	heading := frames.Heading{Ruleset: ruleset, Layout: match.Layout, Seed: match.Seed, Limits: match.Limits, Budget: match.Budget}
	for _, bot := range match.Bots {
		heading.Names = append(heading.Names, bot.Name)
	}
	var recorder *frames.Recorder
	next := func(steps []host.Step, game engine.Game) (u update, err error) {
		if recorder == nil || !recorder.Follows(game) {
			if recorder, err = frames.NewRecorder(game, heading, viewers); err != nil {
				return u, err
			}
			u.Recording = &recorder.Recording
		}
		frame, err := recorder.Next(steps)
		if u.Recording != nil {
			u.Recording.Frames = []frames.Frame{frame}
		} else {
			u.Frame = &frame
		}
		return u, err
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var undrawn error
	watcher := match.Watch
	match.Watch = func(steps []host.Step, game engine.Game) {
		if watcher != nil {
			watcher(steps, game)
		}
		if u, err := next(steps, game); err != nil {
			undrawn = cmp.Or(undrawn, err)
			stop()
		} else {
			show(u, steps, game)
		}
	}
	result, err := host.Play(ctx, match)
	return result, cmp.Or(undrawn, err)
}
