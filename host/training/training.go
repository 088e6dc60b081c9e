// Package training keeps a bot alive through many games, follows how it does, and stores what it learns.
package training

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/series"
	"github.com/pachost/pachost/scripting"
)

const (
	curvePoints = 10
	// timeToFinish is how long the game in hand may go on after an interruption.
	timeToFinish = time.Second
)

// Options describe one run of training.
type Options struct {
	Match    host.Match // the first game; each next one takes the next seed
	Seat     int        // of the bot that learns
	Episodes int
	Out      string // the file for what is learned
	// Played, if set, is called after each game, and Saved after each tenth of them has been saved.
	Played func()
	Saved  func(Point)
}

// A Point of the learning curve sums some episodes.
type Point struct {
	First  int `json:"first"` // episode, from 1
	Last   int `json:"last"`
	Wins   int `json:"wins"`
	Score  int `json:"score"` // the total
	Moves  int `json:"moves"` // the total
	Faults int `json:"faults"`
}

// LearnerSeat is the seat of the first bot that seems to have a saveLearned hook, or else 0.
func LearnerSeat(bots []host.Bot) int {
	return max(0, slices.IndexFunc(bots, func(bot host.Bot) bool { return strings.Contains(bot.Source, "saveLearned") }))
}

// Run trains, and returns how many episodes have been saved. It saves after the first, which shows at once whether that
// works, and after each tenth of them. Once ctx is done it saves what the bot then knows. The game in hand has a second to
// finish; if it does not, and is being recorded, the error is a [*series.InterruptedError].
func Run(ctx context.Context, o Options) (saved int, err error) {
	trainer, err := host.NewTrainer(context.WithoutCancel(ctx), o.Match, o.Seat)
	if err != nil {
		return 0, err
	}
	defer trainer.Close()
	playing, stopPlaying := context.WithCancel(context.WithoutCancel(ctx))
	defer stopPlaying()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(timeToFinish, stopPlaying) })()
	point := Point{First: 1}
	for episode := 1; episode <= o.Episodes && err == nil; episode++ {
		var result host.Result
		switch result, err = trainer.PlayContext(playing, o.Match.Seed+int64(episode-1)); {
		case result.Cut:
			err = &series.InterruptedError{Err: ctx.Err(), Replay: result.Replay}
		case err != nil && playing.Err() == nil:
			return saved, err
		case err == nil:
			if err := o.add(&point, episode, result); err != nil {
				return saved, err
			}
			err = ctx.Err()
		}
		ends := err != nil || episode*curvePoints/o.Episodes > (episode-1)*curvePoints/o.Episodes
		if point.Last == 0 || !ends && episode > 1 {
			continue
		}
		if err := o.save(trainer, point.Last); err != nil {
			return saved, err
		}
		if saved = point.Last; ends {
			if o.Saved != nil {
				o.Saved(point)
			}
			point = Point{First: episode + 1}
		}
	}
	return saved, err
}

// add counts an episode, unless the bot had an error in it.
func (o Options) add(point *Point, episode int, result host.Result) error {
	seat := result.Seats[o.Seat]
	if fault := seat.Fault; fault != nil && fault.Kind != scripting.IllegalFault && fault.Kind != scripting.BudgetFault {
		return fmt.Errorf("in episode %d, with seed %d, the bot had a fault (%s):\n%s", episode, result.Seed, fault.Kind, fault.Message)
	}
	point.Last, point.Moves = episode, point.Moves+result.Moves
	point.Score, point.Faults = point.Score+seat.Score, point.Faults+seat.Faults
	if result.Winner != nil && *result.Winner == o.Seat {
		point.Wins++
	}
	if o.Played != nil {
		o.Played()
	}
	return nil
}

func (o Options) save(trainer *host.Trainer, episodes int) error {
	learned, err := trainer.Learned()
	if _, isBots := errors.AsType[*scripting.Fault](err); isBots {
		return err
	}
	var data []byte
	if err == nil {
		data, err = file{Ruleset: o.Match.Ruleset, Episodes: episodes, Learned: learned}.encode()
	}
	if err == nil {
		err = host.WriteFile(o.Out, data, 0o666)
	}
	if err != nil {
		return fmt.Errorf("cannot save what the bot has learned to %s: %w", o.Out, err)
	}
	return nil
}
