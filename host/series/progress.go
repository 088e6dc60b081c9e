package series

import (
	"cmp"
	"encoding/json"
	"maps"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
)

// Length finds the rule that limits a game's length, which is the one named "moves" or "turns", and its value in a match.
// It gives "" and 0 for a game that has neither.
func Length(match host.Match) (rule string, moves int) {
	ruleset, err := host.FindRuleset(cmp.Or(match.Ruleset, host.DefaultRuleset))
	if err != nil || ruleset.Rules == nil {
		return "", 0
	}
	var rules struct{ Moves, Turns *int }
	for _, layer := range []any{ruleset.Rules(), match.Rules} {
		data, _ := json.Marshal(layer)   // playing the match refuses what is not JSON
		_ = json.Unmarshal(data, &rules) // and a value of another type is no length
	}
	switch {
	case rules.Moves != nil && *rules.Moves > 0:
		return "moves", *rules.Moves
	case rules.Turns != nil && *rules.Turns > 0:
		return "turns", *rules.Turns
	}
	return "", 0
}

// WithLength is the match with another [Length], and leaves the rules of the original alone. The game must have such a rule.
func WithLength(match host.Match, moves int) host.Match {
	rule, _ := Length(match)
	rules := map[string]any{}
	maps.Copy(rules, match.Rules)
	rules[rule], match.Rules = moves, rules
	return match
}

// Follow makes a match report, after each turn, the moves just played and the part of the game that they make up by its
// [Length]. The parts of a finished game add up to 1. A nil advance leaves the match as it is.
func Follow(match host.Match, advance func(moves int, games float64)) host.Match {
	if advance == nil {
		return match
	}
	_, length := Length(match)
	watch, moves, counted := match.Watch, 0, 0.0
	match.Watch = func(steps []host.Step, game engine.Game) {
		if watch != nil {
			watch(steps, game)
		}
		if len(steps) == 0 || steps[0].Phase == host.FinalPhase {
			return
		}
		if steps[0].Phase == host.LoadPhase { // the game begins, or begins again
			moves = 0
		}
		outcome := game.Outcome()
		if outcome.End != "" && !outcome.Rematch {
			advance(outcome.Moves-moves, 1-counted)
			counted = 0
			return
		}
		part := counted
		if outcome.Moves < length {
			part = max(part, float64(outcome.Moves)/float64(length))
		}
		advance(outcome.Moves-moves, part-counted)
		moves, counted = outcome.Moves, part
	}
	return match
}
