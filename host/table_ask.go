package host

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host/internal/child"
	"github.com/pachost/pachost/host/internal/seat"
	"github.com/pachost/pachost/scripting"
)

func (t *table) request(phase seat.Phase, agent int, observation engine.Observation, allowance time.Duration) seat.Request {
	limit := t.Limits.Instructions(allowance)
	return seat.Request{Phase: phase, Agent: agent, Observation: observation, Limit: limit, Penalty: limit, Time: allowance}
}

// moveRequest cuts off a move that would earn the last warning, as soon as it does.
func (t *table) moveRequest(agent int) seat.Request {
	if t.chairs[t.seatOf[agent]].player == nil {
		return seat.Request{Agent: agent}
	}
	request := t.request(seat.Move, agent, t.game.Observe(agent), t.Limits.Move)
	if request.Penalty = t.Limits.Instructions(t.Limits.Warn); t.isOnLastWarning(agent) {
		request.Limit = request.Penalty
	}
	return request
}

func (t *table) warns() bool {
	return t.Limits.Instructions(t.Limits.Warn) < t.Limits.Instructions(t.Limits.Move)
}

func (t *table) isOnLastWarning(agent int) bool {
	return t.warns() && t.warnings[agent]+1 >= t.Limits.Warnings
}

// prestart lets the bots of a simultaneous turn think side by side, unless one of them is on the real clock.
func (t *table) prestart(requests []seat.Request) {
	if len(requests) < 2 || slices.ContainsFunc(t.Bots, func(bot Bot) bool { return bot.Program != "" }) {
		return
	}
	for _, request := range requests {
		if player, ok := t.chairs[t.seatOf[request.Agent]].player.(seat.Prestarter); ok {
			player.Prestart(request)
		}
	}
}

// askMove counts warnings.
func (t *table) askMove(request seat.Request) (*Step, error) {
	agent := request.Agent
	c := &t.chairs[t.seatOf[agent]]
	if c.player == nil {
		t.steps = append(t.steps, Step{Agent: agent, Status: engine.Crashed})
		return &t.steps[len(t.steps)-1], t.ctx.Err()
	}
	lastWarning := t.isOnLastWarning(agent)
	step, err := t.ask(MovePhase, request)
	if err != nil {
		return nil, err
	}
	c.result.WorstMove = max(c.result.WorstMove, step.Instructions)
	if t.warns() && step.Instructions > request.Penalty && (lastWarning || step.Status != engine.Late) {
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
