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

// A loop plays one game with its players. It is the one match loop, and knows no game's rules.
type loop struct {
	plan
	ctx     context.Context
	game    engine.Game
	round   int
	losses  []int                                // by seat: child processes lost so far
	trainer *Trainer                             // nil outside training
	start   func(seat.Spec) (seat.Player, error) // starts a script

	seatOf   []int // by agent
	warnings []int // by agent
	seats    []seatState
	steps    []Step
	shown    int   // how many steps the watcher has had
	scores   []int // as last recorded

	abandoned bool // by an error or a panic, after which no bot is asked anything
}

// A seatState is one seat during a game.
type seatState struct {
	player seat.Player // nil once the bot is out
	origin string
	log    strings.Builder
	result SeatResult
}

func (l *loop) play() (Result, error) {
	l.seatOf = l.game.Seats()
	l.warnings, l.seats = make([]int, len(l.seatOf)), make([]seatState, len(l.Bots))
	l.scores = make([]int, len(l.Bots))
	defer func() {
		l.abandoned = true // a game that reaches its result has closed its seats already
		for number := range l.seats {
			l.closeSeat(number)
		}
	}()
	for _, stage := range []func() error{l.seatPlayers, l.setUp, l.playTurns, l.finish} {
		if err := stage(); err != nil && l.Record && l.ctx.Err() != nil {
			return l.cut(l.round, l.steps[:l.shown]), l.ctx.Err()
		} else if err != nil {
			return Result{}, err
		}
	}
	return l.result(), nil
}

// setUp loads every seat before judging any, so that two bots that do not load both lose.
func (l *loop) setUp() error {
	allowance := l.Limits.Instructions(l.Limits.Init)
	left := slices.Repeat([]int64{allowance}, len(l.seatOf))
	for number := range l.seats {
		agent := slices.Index(l.seatOf, number)
		step, err := l.ask(LoadPhase, l.request(seat.Load, agent, nil, l.Limits.Init))
		if err != nil {
			return err
		}
		left[agent] -= step.Instructions
	}
	for i := range l.steps {
		l.reportFailure(&l.steps[i])
	}
	return l.askAll(SetupPhase, func(agent int) seat.Request {
		request := l.request(seat.Setup, agent, l.game.Opening(agent), l.Limits.Init)
		request.Limit, request.Penalty = left[agent], left[agent]
		return request
	})
}

// askAll calls a hook of every agent that is still in the game. The game hears of no failure until every seat has had
// its turn, so that where two fail, neither wins by being asked later. A seat that has failed waits for that verdict.
func (l *loop) askAll(phase Phase, request func(agent int) seat.Request) error {
	for asked := make([]bool, len(l.seatOf)); slices.Contains(asked, false); {
		first, failed := len(l.steps), make([]bool, len(l.seats))
		for agent, number := range l.seatOf {
			if asked[agent] || failed[number] {
				continue
			}
			if asked[agent] = true; l.seats[number].player != nil {
				step, err := l.ask(phase, request(agent))
				if err != nil {
					return err
				}
				failed[number] = step.Status != engine.Answered
			}
		}
		for i := first; i < len(l.steps); i++ {
			l.reportFailure(&l.steps[i])
		}
	}
	l.show()
	return nil
}

func (l *loop) playTurns() error {
	var requests []seat.Request
	var answers []engine.Answer
	for turn, due := 1, l.game.Due(); len(due) > 0; turn, due = turn+1, l.game.Due() {
		if err := l.checkDue(due, len(l.seatOf)); err != nil {
			return err
		}
		if turn%turnsPerLook == 0 && l.game.Outcome().End != "" {
			return l.brokenGame("Due gives %v after Outcome has the End %q, but must then be empty", due, l.game.Outcome().End)
		}
		requests, answers = requests[:0], answers[:0]
		for _, agent := range due {
			requests = append(requests, l.moveRequest(agent))
		}
		l.prestart(requests)
		for _, request := range requests {
			step, err := l.askMove(request)
			if err != nil {
				return err
			}
			answers = append(answers, step.answer())
		}
		l.game.Apply(answers)
		l.afterSteps(l.steps[len(l.steps)-len(answers):])
		l.show()
	}
	return nil
}

func (l *loop) finish() error {
	if err := l.checkOutcome(l.game.Outcome()); err != nil {
		return err
	}
	return l.askAll(FinalPhase, func(agent int) seat.Request {
		return l.request(seat.Final, agent, l.game.Observe(agent), l.Limits.Move)
	})
}

func (s *Step) answer() engine.Answer {
	return engine.Answer{Agent: s.Agent, Action: s.Action, Status: s.Status}
}

// reportFailure tells the game of a failure before the first turn or after the last.
func (l *loop) reportFailure(step *Step) {
	if step.Status != engine.Answered {
		l.game.Fail(step.Agent, step.Status)
		l.afterSteps([]Step{*step})
	}
}

// afterSteps closes the seats that are out after some steps, and notes a change of score on the last.
func (l *loop) afterSteps(steps []Step) {
	for _, step := range steps {
		if number := l.seatOf[step.Agent]; step.Fault != nil && (step.Status == engine.Crashed || l.game.Out(number)) {
			l.seats[number].result.Fault = step.Fault
			l.closeSeat(number)
		}
	}
	for number := range l.seats {
		if l.game.Out(number) {
			l.closeSeat(number)
		}
	}
	if last := &steps[len(steps)-1]; last.Phase == MovePhase && (l.Record || l.Watch != nil) {
		if scores := l.game.Outcome().Scores; scores != nil && !slices.Equal(scores, l.scores) {
			l.scores = slices.Clone(scores)
			last.Scores = l.scores
		}
	}
}

func (l *loop) closeSeat(number int) {
	s := &l.seats[number]
	if s.player == nil {
		return
	}
	if l.Profile && !l.abandoned {
		s.result.Profile = profileOf(s.player)
	}
	s.player.Close()
	if logger, ok := s.player.(seat.LateLogger); ok {
		l.log(FinalPhase, slices.Index(l.seatOf, number), logger.TakeLog())
	}
	s.player = nil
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
func (l *loop) show() {
	if l.Watch != nil && len(l.steps) > l.shown {
		l.Watch(l.steps[l.shown:], l.game)
	}
	if !l.Record {
		l.steps = l.steps[:0]
	}
	l.shown = len(l.steps)
}

func (l *loop) result() Result {
	outcome := l.game.Outcome()
	result := l.newResult(l.round)
	result.Moves, result.End, result.Score = outcome.Moves, outcome.End, outcome.Score
	if outcome.Winner != engine.NoWinner {
		result.Winner = &outcome.Winner
	}
	for number := range l.seats {
		l.closeSeat(number)
		s := &l.seats[number]
		s.result.Name, s.result.Score, s.result.Log = l.Bots[number].Name, outcome.Scores[number], s.log.String()
		result.Seats = append(result.Seats, s.result)
	}
	if l.Record {
		result.Replay = l.newReplay(l.steps, result)
	}
	return result
}
