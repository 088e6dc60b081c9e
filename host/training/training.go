// Package training keeps a bot alive through many games, follows how it does, and stores what it learns.
package training

import (
	"context"
	"errors"
	"fmt"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/scripting"
)

// stretches is how many points a learning curve has.
const stretches = 10

// A Course is one run of training.
type Course struct {
	Match    host.Match // the first game; each next one takes the next seed
	Seat     int
	Episodes int
	Out      string
	// Played is called after each game, and Finished after each stretch of them has been saved.
	Played   func()
	Finished func(Stretch)
}

// A Stretch is one point of the learning curve.
type Stretch struct {
	First  int `json:"first"` // episode, from 1
	Last   int `json:"last"`
	Wins   int `json:"wins"`
	Score  int `json:"score"` // the total
	Moves  int `json:"moves"` // the total
	Faults int `json:"faults"`
}

// Games counts the stretch's episodes.
func (s Stretch) Games() int { return s.Last - s.First + 1 }

// Run trains, and returns how many episodes have been saved. It saves after the first, which shows at once whether that
// works, and after each stretch. Once ctx is done, it finishes the game in hand and saves that too.
func (c Course) Run(ctx context.Context) (saved int, err error) {
	trainer, err := host.NewTrainer(context.WithoutCancel(ctx), c.Match, c.Seat)
	if err != nil {
		return 0, err
	}
	defer trainer.Close()
	stretch := Stretch{First: 1}
	for episode := 1; episode <= c.Episodes; episode++ {
		result, err := trainer.Play(c.Match.Seed + int64(episode-1))
		if err != nil {
			return saved, err
		}
		if fault := result.Seats[c.Seat].Fault; fault != nil && fault.Kind != scripting.IllegalFault && fault.Kind != scripting.BudgetFault {
			return saved, fmt.Errorf("in episode %d, with seed %d, the bot had a fault (%s):\n%s", episode, result.Seed, fault.Kind, fault.Message)
		}
		c.Played()
		stretch.add(episode, result, c.Seat)
		stopping := ctx.Err() != nil
		ends := stopping || episode*stretches/c.Episodes > (episode-1)*stretches/c.Episodes
		if ends || episode == 1 {
			if err := c.save(trainer, episode); err != nil {
				return saved, err
			}
			saved = episode
		}
		if ends {
			c.Finished(stretch)
			stretch = Stretch{First: episode + 1}
		}
		if stopping {
			return saved, ctx.Err()
		}
	}
	return saved, nil
}

func (s *Stretch) add(episode int, result host.Result, seat int) {
	s.Last, s.Moves = episode, s.Moves+result.Moves
	s.Score, s.Faults = s.Score+result.Seats[seat].Score, s.Faults+result.Seats[seat].Faults
	if result.Winner != nil && *result.Winner == seat {
		s.Wins++
	}
}

func (c Course) save(trainer *host.Trainer, episodes int) error {
	learned, err := trainer.Learned()
	if _, isBots := errors.AsType[*scripting.Fault](err); isBots {
		return err
	}
	var data []byte
	if err == nil {
		data, err = File{Ruleset: c.Match.Ruleset, Episodes: episodes, Learned: learned}.encode()
	}
	if err == nil {
		err = host.WriteFile(c.Out, data, 0o644)
	}
	if err != nil {
		return fmt.Errorf("cannot save what the bot has learned to %s: %w", c.Out, err)
	}
	return nil
}
