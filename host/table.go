package host

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host/internal/child"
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
			return Result{}, err
		}
	}
	return t.result(), nil
}

func (t *table) seatPlayers() (err error) {
	for number := range t.chairs {
		if t.chairs[number].player, err = t.newPlayer(number); err != nil {
			return err
		}
	}
	return nil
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
	var answers []engine.Answer
	for due := t.game.Due(); len(due) > 0; due = t.game.Due() {
		answers = answers[:0]
		for _, agent := range due {
			step, err := t.askMove(agent)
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

func (t *table) request(phase seat.Phase, agent int, observation engine.Observation, allowance time.Duration) seat.Request {
	limit := t.Limits.Instructions(allowance)
	return seat.Request{Phase: phase, Agent: agent, Observation: observation, Limit: limit, Penalty: limit, Time: allowance}
}

// askMove counts warnings. A move that would earn the last one is cut off as soon as it does.
func (t *table) askMove(agent int) (*Step, error) {
	c := &t.chairs[t.seatOf[agent]]
	if c.player == nil {
		t.steps = append(t.steps, Step{Agent: agent, Status: engine.Crashed})
		return &t.steps[len(t.steps)-1], t.ctx.Err()
	}
	request := t.request(seat.Move, agent, t.game.Observe(agent), t.Limits.Move)
	request.Penalty = t.Limits.Instructions(t.Limits.Warn)
	warned := request.Penalty < request.Limit
	lastWarning := warned && t.warnings[agent]+1 >= t.Limits.Warnings
	if lastWarning {
		request.Limit = request.Penalty
	}
	step, err := t.ask(MovePhase, request)
	if err != nil {
		return nil, err
	}
	c.result.WorstMove = max(c.result.WorstMove, step.Instructions)
	if warned && step.Instructions > request.Penalty && (lastWarning || step.Status != engine.Late) {
		t.warnings[agent]++
		c.result.Warnings++
		if lastWarning && step.Fault != nil {
			step.Fault.Message += fmt.Sprintf("\nThat was warning %d for agent %d. A move above %d instructions earns one.",
				t.warnings[agent], agent, request.Penalty)
		}
	}
	return step, nil
}

// ask records a step, which is valid until the next is.
func (t *table) ask(phase Phase, request seat.Request) (*Step, error) {
	number := t.seatOf[request.Agent]
	c := &t.chairs[number]
	reply, err := c.player.Ask(request)
	if t.ctx.Err() != nil {
		return nil, t.ctx.Err()
	}
	if errors.Is(err, child.ErrLost) {
		if t.losses[number]++; t.losses[number] > triesAfterLoss {
			reply.Fault, err = &scripting.Fault{Kind: scripting.MemoryFault, Message: fmt.Sprintf(
				"%s: in %d tries at this game, %v; it may be taking too much memory", t.Bots[number].File, t.losses[number], err)}, nil
		}
	}
	if err != nil {
		return nil, err
	}
	if phase == LoadPhase {
		c.origin = cmp.Or(reply.Origin, t.Bots[number].Name)
	}
	step := Step{Phase: phase, Agent: request.Agent, Instructions: reply.Instructions, Log: reply.Log, Marks: reply.Marks}
	switch {
	case reply.Fault != nil && reply.Late && phase != LoadPhase:
		step.Status = engine.Late
	case reply.Fault != nil:
		step.Status = engine.Crashed
	case phase == MovePhase:
		if reply.Fault = t.checkAction(request.Agent, &reply); reply.Fault != nil {
			step.Status = engine.Illegal
		} else {
			step.Action = reply.Action
		}
	}
	if reply.Fault != nil {
		step.Fault = &Fault{reply.Fault.Kind, reply.Fault.Message, t.game.Outcome().Moves}
		c.result.Fault = cmp.Or(c.result.Fault, step.Fault)
		c.result.Faults++
	}
	c.result.Instructions += reply.Instructions
	t.log(number, reply.Log)
	t.steps = append(t.steps, step)
	return &t.steps[len(t.steps)-1], nil
}

func (t *table) log(number int, text string) {
	t.chairs[number].log.WriteString(text)
	if text != "" && t.Log != nil {
		t.Log(number, text)
	}
}

func (t *table) checkAction(agent int, reply *seat.Reply) *scripting.Fault {
	err := t.game.Check(agent, cmp.Or(engine.Action(reply.Returned), reply.Action))
	if err == nil && reply.Returned == "" {
		return nil
	}
	if err == nil {
		err = errors.New("that is no action")
	}
	return &scripting.Fault{Kind: scripting.IllegalFault, Message: fmt.Sprintf("%s returned %s, but %v",
		t.chairs[t.seatOf[agent]].origin, cmp.Or(reply.Returned, scripting.String(string(reply.Action)).String()), err)}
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
	if t.Profile && t.ctx.Err() == nil {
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
