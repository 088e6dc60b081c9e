package host

import (
	"fmt"
	"slices"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/scripting"
)

// A Replay is the record of one game. It holds the bots' hashes, never their source.
type Replay struct {
	Ruleset        string         `json:"ruleset"`
	RulesetVersion int            `json:"ruleset_version"`
	PricesVersion  int            `json:"prices_version"`
	LayoutText     string         `json:"layout_text,omitempty"`
	Rules          map[string]any `json:"rules,omitempty"`
	Limits         Limits         `json:"limits"`
	// Hashes holds each seat's Bot.Hash.
	Hashes []string `json:"hashes"`
	Steps  []Step   `json:"steps"`
	// Result also gives the seed and the layout's name. Its seats have no Log or Profile; the steps hold the logs.
	Result Result `json:"result"`
}

func (p plan) newReplay(steps []Step, result Result) *Replay {
	replay := &Replay{
		Ruleset: p.Ruleset, RulesetVersion: p.ruleset.Version, PricesVersion: scripting.PricesVersion,
		LayoutText: p.LayoutText, Rules: p.Rules, Limits: p.Limits, Steps: steps, Result: result,
	}
	replay.Result.Seats = slices.Clone(result.Seats)
	for number, bot := range p.Bots {
		replay.Hashes = append(replay.Hashes, bot.Hash())
		replay.Result.Seats[number].Log, replay.Result.Seats[number].Profile = "", nil
	}
	return replay
}

// Verify plays the recorded actions again. Its error names the first thing that differs from the record.
func (r *Replay) Verify() error { return r.Walk(func([]Step, engine.Game) {}) }

// Walk plays the recorded actions again, calling watch as [Play] did. It stops as Verify does. For a game that was cut
// before its first move, watch is called once, perhaps with no steps.
func (r *Replay) Walk(watch Watcher) error {
	played, err := r.walk(watch)
	if err != nil {
		return err
	}
	return compareOutcomes(played, r.Result.Outcome())
}

func (r *Replay) walk(watch Watcher) (outcome engine.Outcome, err error) {
	game, err := r.newGame()
	if err != nil {
		return outcome, err
	}
	w := &walk{game: game, steps: r.Steps, scores: make([]int, len(r.Result.Seats))}
	for first := true; first || len(game.Due()) > 0 && (len(w.steps) > 0 || !r.Result.Cut); first = false {
		var steps []Step
		if first {
			steps, err = w.hooks(LoadPhase, SetupPhase)
		} else {
			steps, err = w.turn()
		}
		if err != nil {
			return outcome, err
		}
		watch(steps, game)
	}
	steps, err := w.hooks(FinalPhase)
	if err != nil {
		return outcome, err
	}
	if len(w.steps) > 0 {
		return outcome, w.differ("the game is over, but the replay has %d more steps", len(w.steps))
	}
	if len(steps) > 0 {
		watch(steps, game)
	}
	if outcome = game.Outcome(); r.Result.Cut {
		outcome.End, outcome.Winner = cutEnd, engine.NoWinner
		if outcome.Scores == nil {
			outcome.Scores = w.scores
		}
	}
	return outcome, nil
}

func (r *Replay) newGame() (engine.Game, error) {
	ruleset, err := FindRuleset(r.Ruleset)
	if err != nil {
		return nil, err
	}
	if r.RulesetVersion > ruleset.Version {
		return nil, fmt.Errorf("the replay needs version %d of %s; use a newer pachost", r.RulesetVersion, r.Ruleset)
	}
	seats := len(r.Result.Seats)
	if seats < ruleset.MinSeats || seats > ruleset.MaxSeats {
		return nil, fmt.Errorf("the replay has %d seats, which %s cannot have", seats, r.Ruleset)
	}
	if limits, err := r.Limits.resolve(ruleset.Timing); err != nil || limits != r.Limits {
		return nil, fmt.Errorf("the replay has limits that no game can have: %+v", r.Limits)
	}
	p := plan{Match: Match{Seed: r.Result.Seed, LayoutText: r.LayoutText, Bots: make([]Bot, seats)}, ruleset: ruleset}
	if p.rules, _, err = resolveRules(ruleset, r.Rules); err != nil {
		return nil, err
	}
	if ruleset.CheckLayout != nil {
		if err := ruleset.CheckLayout(r.LayoutText); err != nil {
			return nil, fmt.Errorf("the replay's maze is refused: %w", err)
		}
	}
	return p.newGame(r.Result.Rematches)
}

// A walk feeds recorded steps to a game, trusting none of them.
type walk struct {
	game    engine.Game
	steps   []Step // those not yet played
	scores  []int
	answers []engine.Answer
}

func (w *walk) differ(format string, args ...any) error {
	return fmt.Errorf("after %d moves, %s", w.game.Outcome().Moves, fmt.Sprintf(format, args...))
}

func (w *walk) take(count int) []Step {
	taken := w.steps[:count]
	w.steps = w.steps[count:]
	return taken
}

func (w *walk) hooks(phases ...Phase) ([]Step, error) {
	count := 0
	for ; count < len(w.steps) && slices.Contains(phases, w.steps[count].Phase); count++ {
		step := w.steps[count]
		if step.Agent < 0 || step.Agent >= len(w.game.Seats()) || step.Status > engine.Crashed || step.Status == engine.Illegal {
			return nil, w.differ("the replay has an impossible step of agent %d", step.Agent)
		}
		if step.Status != engine.Answered {
			w.game.Fail(step.Agent, step.Status)
		}
	}
	return w.take(count), nil
}

func (w *walk) turn() ([]Step, error) {
	w.answers = w.answers[:0]
	for i, agent := range w.game.Due() {
		if i >= len(w.steps) || w.steps[i].Phase != MovePhase {
			return nil, w.differ("the replay's moves end, but the game goes on")
		}
		step := w.steps[i]
		if step.Agent != agent || step.Status > engine.Crashed {
			return nil, w.differ("agent %d is to move, but the replay has agent %d with status %d", agent, step.Agent, step.Status)
		}
		if step.Status != engine.Answered {
			step.Action = ""
		} else if err := w.game.Check(agent, step.Action); err != nil {
			return nil, w.differ("the replay plays %.40q, but %v", step.Action, err)
		}
		w.answers = append(w.answers, step.answer())
	}
	w.game.Apply(w.answers)
	steps := w.take(len(w.answers))
	if recorded := steps[len(steps)-1].Scores; recorded != nil {
		w.scores = recorded
	}
	if scores := w.game.Outcome().Scores; scores != nil && !slices.Equal(scores, w.scores) {
		return nil, w.differ("the scores are %v, but the replay says %v", scores, w.scores)
	}
	return steps, nil
}

func compareOutcomes(played, recorded engine.Outcome) error {
	for _, part := range []struct {
		name             string
		played, recorded any
	}{
		{"end", played.End, recorded.End}, {"number of moves", played.Moves, recorded.Moves},
		{"score", played.Score, recorded.Score}, {"winner", played.Winner, recorded.Winner},
		{"list of scores", fmt.Sprint(played.Scores), fmt.Sprint(recorded.Scores)},
	} {
		if part.played != part.recorded {
			return fmt.Errorf("the game's %s is %v, but the replay says %v", part.name, part.played, part.recorded)
		}
	}
	return nil
}
