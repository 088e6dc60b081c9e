package host

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host/internal/seat"
	"github.com/pachost/pachost/scripting"
)

// A Player is a bot written in Go. The observation's type is the game's, such as *capture.State, and must not be
// changed. An error is the bot's fault, and puts it out of the game.
type Player interface {
	ChooseAction(ctx context.Context, agent int, observation engine.Observation) (engine.Action, error)
}

// An Opener is a [Player] that wants each agent's opening observation.
type Opener interface {
	RegisterInitialState(ctx context.Context, agent int, observation engine.Observation) error
}

// A Finisher is a [Player] that wants each agent's last look.
type Finisher interface {
	Final(ctx context.Context, agent int, observation engine.Observation) error
}

// An Ender is a [Player] that has something to clean up. EndGame is called once, when the player will be asked nothing
// more, even if it forfeited or the game was cancelled. A player in Bot.Agents is told once for each of its agents.
type Ender interface {
	EndGame()
}

// PlayerFunc makes a function a [Player].
type PlayerFunc func(ctx context.Context, agent int, observation engine.Observation) (engine.Action, error)

// ChooseAction calls f.
func (f PlayerFunc) ChooseAction(ctx context.Context, agent int, observation engine.Observation) (engine.Action, error) {
	return f(ctx, agent, observation)
}

// A Seat is what a [Player] is given for one game.
type Seat struct {
	Number  int
	Options map[string]any
	// LayoutText is the maze as a .lay file holds it. It is empty in a game that takes no layout.
	LayoutText string
	// Random is the seat's own stream. A player that draws only from it keeps the game repeatable.
	Random *rand.Rand
	// Log writes to SeatResult.Log.
	Log io.Writer
}

type goPlayer struct {
	ctx    context.Context
	name   string
	player Player
	log    seat.Log
}

func (l *loop) newGoPlayer(number int) (seat.Player, error) {
	bot := l.Bots[number]
	p := &goPlayer{ctx: l.ctx, name: bot.Name}
	p.log.Restart(seat.LogBytes)
	p.player = bot.NewPlayer(Seat{
		Number: number, Options: bot.Options, LayoutText: l.LayoutText, Random: l.seatSeed(number, l.round).Rand(), Log: &p.log,
	})
	if p.player == nil {
		return nil, refuse(fmt.Sprint("bots.", number), "NewPlayer returned nil")
	}
	return p, nil
}

func (p *goPlayer) Ask(request seat.Request) (seat.Reply, error) {
	reply := askGo(p.ctx, p.player, p.name, request)
	reply.Log = p.log.Take()
	return reply, nil
}

func (p *goPlayer) Close() { endGame(p.player) }

// TakeLog implements [seat.LateLogger].
func (p *goPlayer) TakeLog() string { return p.log.Take() }

func endGame(player Player) {
	if ender, ok := player.(Ender); ok {
		ender.EndGame()
	}
}

func askGo(ctx context.Context, player Player, name string, request seat.Request) (reply seat.Reply) {
	var err error
	if opener, ok := player.(Opener); ok && request.Phase == seat.Setup {
		err = opener.RegisterInitialState(ctx, request.Agent, request.Observation)
	} else if finisher, ok := player.(Finisher); ok && request.Phase == seat.Final {
		err = finisher.Final(ctx, request.Agent, request.Observation)
	} else if request.Phase == seat.Move {
		reply.Action, err = player.ChooseAction(ctx, request.Agent, request.Observation)
	}
	if err != nil {
		reply.Fault = &scripting.Fault{Kind: scripting.ErrorFault, Message: name + ": " + err.Error()}
	}
	return reply
}
