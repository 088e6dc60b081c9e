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

func (l *loop) request(phase seat.Phase, agent int, observation engine.Observation, allowance time.Duration) seat.Request {
	limit := l.Limits.Instructions(allowance)
	return seat.Request{
		Phase: phase, Agent: agent, Observation: observation, Limit: limit, Penalty: limit, Time: allowance, Weight: l.weight(phase),
	}
}

// weight is how many times an instruction now counts in what a script is told, or 0 for once.
func (l *loop) weight(phase seat.Phase) float64 {
	move := SetupMove
	if len(l.FullBudget) > 0 && phase != seat.Load && phase != seat.Setup {
		move = l.game.Outcome().Moves
	}
	if l.Budget == 0 || slices.Contains(l.FullBudget, move) {
		return 0
	}
	return 1 / l.Budget
}

// moveRequest cuts off a move that would earn the last warning, as soon as it does.
func (l *loop) moveRequest(agent int) seat.Request {
	if l.seats[l.seatOf[agent]].player == nil {
		return seat.Request{Agent: agent}
	}
	request := l.request(seat.Move, agent, l.game.Observe(agent), l.Limits.Move)
	if request.Penalty = l.Limits.Instructions(l.Limits.Warn); l.isOnLastWarning(agent) {
		request.Limit = request.Penalty
	}
	return request
}

func (l *loop) warns() bool {
	return l.Limits.Instructions(l.Limits.Warn) < l.Limits.Instructions(l.Limits.Move)
}

func (l *loop) isOnLastWarning(agent int) bool {
	return l.warns() && l.warnings[agent]+1 >= l.Limits.Warnings
}

// prestart lets the bots of a simultaneous turn think side by side, unless one of them is on the real clock.
func (l *loop) prestart(requests []seat.Request) {
	if len(requests) < 2 || slices.ContainsFunc(l.Bots, func(bot Bot) bool { return bot.Program != "" }) {
		return
	}
	for _, request := range requests {
		if player, ok := l.seats[l.seatOf[request.Agent]].player.(seat.Prestarter); ok {
			player.Prestart(request)
		}
	}
}

// askMove counts warnings.
func (l *loop) askMove(request seat.Request) (*Step, error) {
	agent := request.Agent
	s := &l.seats[l.seatOf[agent]]
	if s.player == nil {
		l.steps = append(l.steps, Step{Agent: agent, Status: engine.Crashed})
		return &l.steps[len(l.steps)-1], l.ctx.Err()
	}
	lastWarning := l.isOnLastWarning(agent)
	step, err := l.ask(MovePhase, request)
	if err != nil {
		return nil, err
	}
	s.result.WorstMove = max(s.result.WorstMove, step.Instructions)
	if l.warns() && step.Instructions > request.Penalty && (lastWarning || step.Status != engine.Late) {
		l.warnings[agent]++
		s.result.Warnings++
		if lastWarning && step.Fault != nil {
			step.Fault.Message += fmt.Sprintf("\nThat was warning %d for agent %d. A move above %d instructions earns one.",
				l.warnings[agent], agent, request.Penalty)
		}
	}
	return step, nil
}

// ask records a step, which is valid until the next is.
func (l *loop) ask(phase Phase, request seat.Request) (*Step, error) {
	number := l.seatOf[request.Agent]
	s := &l.seats[number]
	reply, err := s.player.Ask(request)
	if l.ctx.Err() != nil {
		return nil, l.ctx.Err()
	}
	if errors.Is(err, child.ErrLost) {
		if l.losses[number]++; l.losses[number] > triesAfterLoss {
			reply.Fault, err = &scripting.Fault{Kind: scripting.MemoryFault, Message: fmt.Sprintf(
				"%s: in %d tries at this game, %v; it may be taking too much memory", l.Bots[number].File, l.losses[number], err)}, nil
		}
	}
	if err != nil {
		return nil, err
	}
	if phase == LoadPhase {
		s.origin = cmp.Or(reply.Origin, l.Bots[number].Name)
	}
	step := Step{Phase: phase, Agent: request.Agent, Instructions: reply.Instructions, Log: reply.Log, Marks: reply.Marks}
	switch {
	case reply.Fault != nil && reply.Late && phase != LoadPhase:
		step.Status = engine.Late
	case reply.Fault != nil:
		step.Status = engine.Crashed
	case phase == MovePhase:
		if reply.Fault = l.checkAction(request.Agent, &reply); reply.Fault != nil {
			step.Status = engine.Illegal
		} else {
			step.Action = reply.Action
		}
	}
	if reply.Fault != nil {
		step.Fault = &Fault{reply.Fault.Kind, reply.Fault.Message, l.game.Outcome().Moves}
		s.result.Fault = cmp.Or(s.result.Fault, step.Fault)
		s.result.Faults++
	}
	s.result.Instructions += reply.Instructions
	l.log(phase, request.Agent, reply.Log)
	l.steps = append(l.steps, step)
	return &l.steps[len(l.steps)-1], nil
}

func (l *loop) log(phase Phase, agent int, text string) {
	if number := l.seatOf[agent]; text != "" {
		l.seats[number].log.WriteString(text)
		l.print(Print{Seat: number, Agent: agent, Phase: phase, Move: l.game.Outcome().Moves, Text: text})
	}
}

func (m *Match) print(printed Print) {
	if m.Log != nil {
		m.Log(printed.Seat, printed.Text)
	}
	if m.OnPrint != nil {
		m.OnPrint(printed)
	}
}

func (l *loop) checkAction(agent int, reply *seat.Reply) *scripting.Fault {
	err := l.game.Check(agent, cmp.Or(engine.Action(reply.Returned), reply.Action))
	if err == nil && reply.Returned == "" {
		return nil
	}
	if err == nil {
		err = errors.New("that is no action")
	}
	return &scripting.Fault{Kind: scripting.IllegalFault, Message: fmt.Sprintf("%s returned %s, but %v",
		l.seats[l.seatOf[agent]].origin, cmp.Or(reply.Returned, scripting.String(string(reply.Action)).String()), err)}
}
