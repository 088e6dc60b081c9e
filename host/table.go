package host

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"
	"strings"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host/internal/seat"
	"github.com/pachost/pachost/scripting"
)

// A table is one game with its players. It holds the one match loop, which knows no game's rules.
type table struct {
	plan
	ctx     context.Context
	game    engine.Game
	round   int
	losses  []int    // by seat: child processes lost so far
	trainer *Trainer // nil outside training

	seatOf   []int // by agent
	warnings []int // by agent
	chairs   []chair
	steps    []Step
	shown    int   // how many steps the watcher has had
	scores   []int // as last recorded

	abandoned bool // by an error, after which no bot is asked anything
}

// A chair is one seat at a table.
type chair struct {
	player seat.Player // nil once the bot is out
	origin string
	log    strings.Builder
	result SeatResult
}

func (t *table) play() (Result, error) {
	t.seatOf = t.game.Seats()
	t.warnings, t.chairs = make([]int, len(t.seatOf)), make([]chair, len(t.Bots))
	t.scores = make([]int, len(t.Bots))
	defer func() {
		for number := range t.chairs {
			t.dismiss(number)
		}
	}()
	for _, stage := range []func() error{t.seatPlayers, t.setUp, t.playTurns, t.finish} {
		if err := stage(); err != nil {
			t.abandoned = true
			return Result{}, err
		}
	}
	return t.result(), nil
}

// setUp loads every seat before judging any, so that two bots that do not load both lose.
func (t *table) setUp() error {
	allowance := t.Limits.Instructions(t.Limits.Init)
	left := slices.Repeat([]int64{allowance}, len(t.seatOf))
	for number := range t.chairs {
		agent := slices.Index(t.seatOf, number)
		step, err := t.ask(LoadPhase, t.request(seat.Load, agent, nil, t.Limits.Init))
		if err != nil {
			return err
		}
		left[agent] -= step.Instructions
	}
	for i := range t.steps {
		t.judge(&t.steps[i])
	}
	for agent := range t.seatOf {
		if t.chairs[t.seatOf[agent]].player == nil {
			continue
		}
		request := t.request(seat.Setup, agent, t.game.Opening(agent), t.Limits.Init)
		request.Limit, request.Penalty = left[agent], left[agent]
		step, err := t.ask(SetupPhase, request)
		if err != nil {
			return err
		}
		t.judge(step)
	}
	t.show()
	return nil
}

func (t *table) playTurns() error {
	var requests []seat.Request
	var answers []engine.Answer
	for due := t.game.Due(); len(due) > 0; due = t.game.Due() {
		requests, answers = requests[:0], answers[:0]
		for _, agent := range due {
			requests = append(requests, t.moveRequest(agent))
		}
		t.prestart(requests)
		for _, request := range requests {
			step, err := t.askMove(request)
			if err != nil {
				return err
			}
			answers = append(answers, step.answer())
		}
		t.game.Apply(answers)
		t.settle(t.steps[len(t.steps)-len(answers):])
		t.show()
	}
	return nil
}

func (t *table) finish() error {
	for agent, number := range t.seatOf {
		if t.chairs[number].player == nil {
			continue
		}
		step, err := t.ask(FinalPhase, t.request(seat.Final, agent, t.game.Observe(agent), t.Limits.Move))
		if err != nil {
			return err
		}
		t.judge(step)
	}
	t.show()
	return nil
}

func (s *Step) answer() engine.Answer {
	return engine.Answer{Agent: s.Agent, Action: s.Action, Status: s.Status}
}

// judge tells the game of a failure before the first turn or after the last.
func (t *table) judge(step *Step) {
	if step.Status != engine.Answered {
		t.game.Fail(step.Agent, step.Status)
		t.settle([]Step{*step})
	}
}

// settle dismisses the bots that are out after some steps, and notes a change of score on the last.
func (t *table) settle(steps []Step) {
	for _, step := range steps {
		if number := t.seatOf[step.Agent]; step.Fault != nil && (step.Status == engine.Crashed || t.game.Out(number)) {
			t.chairs[number].result.Fault = step.Fault
			t.dismiss(number)
		}
	}
	for number := range t.chairs {
		if t.game.Out(number) {
			t.dismiss(number)
		}
	}
	if last := &steps[len(steps)-1]; last.Phase == MovePhase && (t.Record || t.Watch != nil) {
		if scores := t.game.Outcome().Scores; !slices.Equal(scores, t.scores) {
			t.scores = slices.Clone(scores)
			last.Scores = t.scores
		}
	}
}

func (t *table) dismiss(number int) {
	c := &t.chairs[number]
	if c.player == nil {
		return
	}
	if t.Profile && !t.abandoned {
		c.result.Profile = profileOf(c.player)
	}
	c.player.Close()
	if lingerer, ok := c.player.(seat.Lingerer); ok {
		t.log(number, lingerer.TakeLog())
	}
	c.player = nil
}

// profileOf is nil for a player that has no profile to give.
func profileOf(player seat.Player) (costs []scripting.LineCost) {
	reply, err := player.Ask(seat.Request{Phase: seat.Profile})
	if err != nil || json.Unmarshal(reply.Data, &costs) != nil {
		return nil
	}
	slices.SortFunc(costs, func(a, b scripting.LineCost) int {
		return cmp.Or(cmp.Compare(b.Instructions, a.Instructions), a.Line-b.Line, strings.Compare(a.Function, b.Function))
	})
	return costs
}

// show passes new steps to the watcher, and forgets them unless they are being recorded.
func (t *table) show() {
	if t.Watch != nil && len(t.steps) > t.shown {
		t.Watch(t.steps[t.shown:], t.game)
	}
	if !t.Record {
		t.steps = t.steps[:0]
	}
	t.shown = len(t.steps)
}

func (t *table) result() Result {
	outcome := t.game.Outcome()
	result := Result{
		Seed: t.Seed, Layout: t.Layout, Moves: outcome.Moves, End: outcome.End, Score: outcome.Score, Rematches: t.round,
	}
	if outcome.Winner != engine.NoWinner {
		result.Winner = &outcome.Winner
	}
	for number := range t.chairs {
		t.dismiss(number)
		c := &t.chairs[number]
		c.result.Name, c.result.Score, c.result.Log = t.Bots[number].Name, outcome.Scores[number], c.log.String()
		result.Seats = append(result.Seats, c.result)
	}
	if t.Record {
		result.Replay = t.newReplay(t.steps, result)
	}
	return result
}
