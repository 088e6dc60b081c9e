package host

import (
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host/internal/child"
)

// Under GameIsolation a child plays one round with the usual loop, and sends an event for each print, for each call of
// the watcher, and for the result. An event's first byte says which.
const (
	printEvent  = 'p' // a Print as JSON
	stepsEvent  = 's' // see appendSteps
	resultEvent = 'r' // a roundResult as JSON
)

type roundRequest struct {
	Match         Match
	Round         int
	Prints, Steps bool // whether to send them
}

type roundResult struct {
	Result  Result
	Rematch bool
}

// serveRound runs in the child. Whatever goes wrong here goes wrong again under ProcessIsolation, which reports it.
func serveRound(game *child.Game, encoded []byte) error {
	var request roundRequest
	if err := json.Unmarshal(encoded, &request); err != nil {
		return err
	}
	p, err := request.Match.plan()
	if err != nil {
		return err
	}
	send := func(kind byte, value any) {
		data, _ := json.Marshal(value) // it is plain data
		game.Send(append([]byte{kind}, data...))
	}
	if request.Prints {
		p.OnPrint = func(printed Print) { send(printEvent, printed) }
	}
	if event := []byte{stepsEvent}; request.Steps {
		p.Watch = func(steps []Step, _ engine.Game) {
			event = appendSteps(event[:1], steps)
			game.Send(event)
		}
	}
	played, err := p.playRound(&loop{ctx: context.Background(), round: request.Round, start: game.Start})
	if err == nil {
		send(resultEvent, played)
	}
	return err
}

// playRoundInChild is the host's side. It gives [child.ErrLost] unless the child plays the round to its end.
func (p plan) playRoundInChild(ctx context.Context, round int) (roundResult, error) {
	request := roundRequest{p.Match, round, p.Log != nil || p.OnPrint != nil, p.Record || p.Watch != nil}
	request.Match.Isolation, request.Match.Record = NoIsolation, false
	encoded, err := json.Marshal(request)
	if err != nil {
		return roundResult{}, err
	}
	f := &follower{plan: p, ctx: ctx}
	if p.Watch != nil {
		game, err := p.newGame(round)
		if err != nil {
			return roundResult{}, err
		}
		f.walk = &walk{game: game, scores: make([]int, len(p.Bots))}
	}
	err = child.PlayGame(ctx, p.Limits.Memory, encoded, f.handle)
	switch result := &f.played.Result; {
	case ctx.Err() != nil && p.Record:
		return roundResult{Result: p.cut(round, f.steps)}, ctx.Err()
	case ctx.Err() != nil:
		return roundResult{}, ctx.Err()
	case err != nil:
		return roundResult{}, err
	case len(result.Seats) != len(p.Bots) || p.checkOutcome(result.Outcome()) != nil:
		return roundResult{}, child.ErrLost
	}
	f.played.Result.Layout = p.Layout // names that are not UTF-8 do not survive JSON
	for number, bot := range p.Bots {
		f.played.Result.Seats[number].Name = bot.Name
	}
	if p.Record {
		f.played.Result.Replay = p.newReplay(f.steps, f.played.Result)
	}
	return f.played, nil
}

// A follower takes in a child's events, and keeps a game of its own in step for the watcher.
type follower struct {
	plan
	ctx    context.Context
	walk   *walk // nil if nobody watches
	steps  []Step
	played roundResult
}

func (f *follower) handle(event []byte) (err error) {
	switch {
	case f.ctx.Err() != nil: // the child may be well ahead of a watcher that stopped the game
		return f.ctx.Err()
	case len(event) == 0:
		err = errBadEvent
	case event[0] == printEvent:
		var printed Print
		if err = json.Unmarshal(event[1:], &printed); err == nil && uint(printed.Seat) < uint(len(f.Bots)) {
			f.print(printed)
		}
	case event[0] == stepsEvent:
		err = f.takeSteps(event[1:])
	default:
		err = json.Unmarshal(event[1:], &f.played)
	}
	if err != nil {
		return fmt.Errorf("%w (%w)", child.ErrLost, err)
	}
	return nil
}

func (f *follower) takeSteps(data []byte) (err error) {
	if !f.Record {
		f.steps = f.steps[:0]
	}
	first := len(f.steps)
	if err := f.readSteps(data); err != nil || f.walk == nil {
		return err
	}
	steps := f.steps[first:]
	if f.walk.steps = steps; len(steps) > 0 && steps[0].Phase == MovePhase && len(f.walk.game.Due()) > 0 {
		_, err = f.walk.turn()
	} else {
		_, err = f.walk.hooks(LoadPhase, SetupPhase, FinalPhase)
	}
	if err != nil || len(steps) == 0 || len(f.walk.steps) > 0 {
		return errors.Join(errBadEvent, err)
	}
	f.Watch(steps, f.walk.game)
	return nil
}

var errBadEvent = errors.New("a damaged event")

// appendSteps writes a plain move as its agent plus one, its instructions and its action. It writes any other step as a
// zero and its JSON, which takes twenty times as long.
func appendSteps(data []byte, steps []Step) []byte {
	for i := range steps {
		s := &steps[i]
		if s.Phase == MovePhase && s.Status == engine.Answered && s.Log == "" && s.Marks == nil && s.Fault == nil && s.Scores == nil {
			data = binary.AppendUvarint(binary.AppendUvarint(data, uint64(s.Agent+1)), uint64(s.Instructions))
			data = append(binary.AppendUvarint(data, uint64(len(s.Action))), s.Action...)
			continue
		}
		whole, _ := json.Marshal(s) // it is plain data
		data = append(binary.AppendUvarint(append(data, 0, 0), uint64(len(whole))), whole...)
	}
	return data
}

func (f *follower) readSteps(data []byte) error {
	for len(data) > 0 {
		var numbers [3]uint64
		for i := range numbers {
			number, size := binary.Uvarint(data)
			if size <= 0 {
				return errBadEvent
			}
			numbers[i], data = number, data[size:]
		}
		if numbers[2] > uint64(len(data)) || len(f.steps) == replaySteps {
			return errBadEvent
		}
		text := data[:numbers[2]]
		data, f.steps = data[len(text):], append(f.steps, Step{})
		if step := &f.steps[len(f.steps)-1]; numbers[0] > 0 {
			step.Agent, step.Instructions, step.Action = int(numbers[0]-1), int64(numbers[1]), engine.Action(text)
		} else if err := json.Unmarshal(text, step); err != nil {
			return err
		}
	}
	return nil
}
