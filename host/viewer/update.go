package viewer

import (
	"encoding/json"
	"errors"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/frames"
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

func announce(address string, listening func(string)) {
	if listening == nil {
		Open(address)
	} else {
		listening(address)
	}
}

// begin makes the recorder of a resolved match's game, whose recording has its first frame.
func begin(match host.Match, ruleset engine.Ruleset, viewers []int, steps []host.Step, game engine.Game) *frames.Recorder {
	var names []string
	for _, bot := range match.Bots {
		names = append(names, bot.Name)
	}
	recorder := frames.NewRecorder(game, viewers)
	recorder.Recording.Describe(ruleset, match.Layout, names, match.Limits)
	recorder.Recording.Seed, recorder.Recording.Frames = match.Seed, []frames.Frame{recorder.Next(steps)}
	return recorder
}

// sampleGame sets up a resolved match's game, to learn what it can do. It refuses one that cannot be drawn.
func sampleGame(match host.Match) (engine.Game, error) {
	ruleset, err := host.FindRuleset(match.Ruleset)
	if err != nil {
		return nil, err
	}
	setup := engine.Setup{Seats: len(match.Bots), Layout: match.LayoutText, Seed: engine.NewSeed(0)}
	if ruleset.Rules != nil {
		setup.Rules = ruleset.Rules()
		rules, err := json.Marshal(match.Rules)
		if err := errors.Join(err, json.Unmarshal(rules, setup.Rules)); err != nil {
			return nil, err
		}
	}
	game, err := ruleset.New(setup)
	if _, drawable := game.(engine.Drawable); err == nil && !drawable {
		err = &host.SettingError{Setting: "ruleset", Problem: "games of " + ruleset.Name + " cannot be drawn"}
	}
	return game, err
}
