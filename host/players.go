package host

import (
	"context"
	"encoding/json"
	"maps"
	"runtime"
	"slices"

	"golang.org/x/sync/semaphore"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host/internal/child"
	"github.com/pachost/pachost/host/internal/registry"
	"github.com/pachost/pachost/host/internal/seat"
	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib"
)

func (l *loop) seatPlayers() (err error) {
	if l.trainer == nil {
		child.Prepare(l.children())
	}
	for number := range l.seats {
		if l.seats[number].player, err = l.newPlayer(number); err != nil {
			return err
		}
	}
	return nil
}

// children counts the seats that get a child process of their own, if the game is not played in one.
func (p plan) children() int {
	if p.Isolation == NoIsolation {
		return 0
	}
	return len(slices.DeleteFunc(slices.Clone(p.Bots), func(bot Bot) bool { return bot.File == "" }))
}

// mostChildren bounds the children of all the games with many seats that are being played.
var (
	mostChildren = int64(max(64, 4*runtime.NumCPU()))
	childSlots   = semaphore.NewWeighted(mostChildren)
)

// reserveChildren makes a game of many seats wait for room. One with a Go player does not, since it may wait for a person.
func (p plan) reserveChildren(ctx context.Context) (release func(), err error) {
	count := min(int64(p.children()), mostChildren)
	if count <= 2 || slices.ContainsFunc(p.Bots, func(bot Bot) bool { return bot.NewPlayer != nil || len(bot.Agents) > 0 }) {
		return func() {}, nil
	}
	return func() { childSlots.Release(count) }, childSlots.Acquire(ctx, count)
}

// newPlayer starts the bot of one seat.
func (l *loop) newPlayer(number int) (player seat.Player, err error) {
	bot := l.Bots[number]
	switch {
	case l.trainer != nil && l.trainer.seat == number:
		player = keptPlayer{l.trainer.player}
	case bot.NewPlayer != nil:
		player, err = l.newGoPlayer(number)
	case bot.Program != "":
		player, err = l.newProgram(bot)
	default:
		player, err = l.start(l.scriptSpec(number, l.round))
	}
	if err != nil {
		return nil, err
	}
	if len(bot.Agents) > 0 {
		player = sharedSeat{l.ctx, player, bot}
	}
	return player, nil
}

func (m Match) seatSeed(number, round int) engine.Seed {
	return engine.NewSeed(m.Seed).Derive("seat", int64(number)).Derive("round", int64(round))
}

// scriptSpec needs the match's bots and limits to be resolved.
func (m Match) scriptSpec(number, round int) seat.Spec {
	bot, random := m.Bots[number], m.seatSeed(number, round).Rand()
	config := stdlib.SeatConfig{Learned: bot.Learned}
	if len(bot.Options) > 0 {
		config.Options, _ = json.Marshal(bot.Options) // resolving has tried it
	}
	if game, _ := registry.Find(m.Ruleset); len(m.Disable) > 0 {
		if source, builtin := textIn(game.Bots, bot.File); builtin && source == bot.Source {
			m.Disable = nil // or they would be no opponents
		}
	}
	return seat.Spec{
		Ruleset: m.Ruleset, File: bot.File, Source: bot.Source, Config: config,
		Seed: [2]uint64{random.Uint64(), random.Uint64()}, Disabled: m.Disable, Profile: m.Profile,
		LogBytes: seat.LogBytes, MemoryBytes: m.Limits.Memory, InstructionsPerSecond: m.Limits.InstructionsPerSecond,
	}
}

// startScript makes a player that gives up soon after ctx is done.
func startScript(ctx context.Context, isolation Isolation, spec seat.Spec) (seat.Player, error) {
	if isolation != NoIsolation {
		return child.Start(ctx, spec)
	}
	script, err := seat.NewScript(spec)
	if err != nil {
		return nil, err
	}
	return localScript{script, context.AfterFunc(ctx, func() { script.Meter().Stop(scripting.ClockFault) })}, nil
}

type localScript struct {
	*seat.Script
	stopWatching func() bool
}

func (s localScript) Close() {
	s.stopWatching()
	s.Script.Close()
}

// A keptPlayer outlives its game.
type keptPlayer struct{ seat.Player }

func (keptPlayer) Close() {}

// A sharedSeat sends the requests of some agents to the players of Bot.Agents.
type sharedSeat struct {
	ctx context.Context
	seat.Player
	bot Bot
}

func (s sharedSeat) Close() {
	s.Player.Close()
	for _, agent := range slices.Sorted(maps.Keys(s.bot.Agents)) {
		endGame(s.bot.Agents[agent])
	}
}

func (s sharedSeat) Ask(request seat.Request) (seat.Reply, error) {
	if other := s.bot.Agents[request.Agent]; other != nil && request.Observation != nil {
		return askGo(s.ctx, other, s.bot.Name, request), nil
	}
	return s.Player.Ask(request)
}
