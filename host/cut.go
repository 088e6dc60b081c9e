package host

import (
	"cmp"

	"github.com/pachost/pachost/engine"
)

// cutEnd is the End of a game that was interrupted.
const cutEnd = "cut"

// newResult has all that is known before a round is played.
func (p plan) newResult(round int) Result {
	result := Result{Seed: p.Seed, Layout: p.Layout, Rematches: round}
	if p.Budget < 1 {
		result.Budget = p.Budget
	}
	return result
}

// cut makes the result and the replay of an interrupted game from the steps of its whole turns, since the game itself may
// be in the middle of one. It gives the zero Result if the game does not go the same way again.
func (p plan) cut(round int, steps []Step) Result {
	result := p.newResult(round)
	result.Cut, result.End, result.Seats = true, cutEnd, make([]SeatResult, len(p.Bots))
	var seatOf []int
	outcome, err := p.newReplay(steps, result).walk(func(_ []Step, game engine.Game) { seatOf = game.Seats() })
	if err != nil || len(outcome.Scores) != len(p.Bots) {
		return Result{}
	}
	result.Moves, result.Score = outcome.Moves, outcome.Score
	logs := make([][]byte, len(p.Bots))
	for _, step := range steps {
		number := seatOf[step.Agent]
		result.Seats[number].add(step, p.Limits)
		logs[number] = append(logs[number], step.Log...)
	}
	for number, bot := range p.Bots {
		seat := &result.Seats[number]
		seat.Name, seat.Score, seat.Log = bot.Name, outcome.Scores[number], string(logs[number])
	}
	result.Replay = p.newReplay(append([]Step{}, steps...), result)
	return result
}

func (s *SeatResult) add(step Step, limits Limits) {
	if s.Instructions += step.Instructions; step.Fault != nil {
		s.Fault, s.Faults = cmp.Or(s.Fault, step.Fault), s.Faults+1
	}
	if step.Phase != MovePhase {
		return
	}
	s.WorstMove = max(s.WorstMove, step.Instructions)
	if step.Status != engine.Late && step.Instructions > limits.Instructions(limits.Warn) {
		s.Warnings++
	}
}
