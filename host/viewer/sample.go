package viewer

import (
	"context"
	"encoding/json"
	"errors"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/frames"
)

// sampleGame sets up a resolved match's game, to learn what it can do before any page is served. It refuses one that cannot
// be drawn.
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
	if err != nil {
		return nil, err
	}
	recorder, err := frames.NewRecorder(game, frames.Heading{Ruleset: ruleset, Names: make([]string, len(match.Bots))}, nil)
	if err == nil {
		_, err = recorder.Next(nil)
	}
	if err != nil {
		return nil, &host.SettingError{Setting: "ruleset", Problem: err.Error()}
	}
	return game, nil
}

// missingBots is the host's refusal of a match with no bots, in a game with no baseline.
func missingBots(match host.Match) error {
	_, err := host.Play(context.Background(), match)
	return err
}
