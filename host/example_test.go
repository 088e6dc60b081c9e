package host_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/capture"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/scripting"
)

func ExamplePlay() {
	result, err := host.Play(context.Background(), host.Match{
		Ruleset: "capture-classic",
		Bots:    []host.Bot{{File: "builtin:baseline.lua"}, {File: "builtin:random.js"}},
		Seed:    7,
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Seats[*result.Winner].Name, "won by", result.End)
	// Output: baseline won by food
}

// A context stops a game, even in the middle of a move.
func ExamplePlay_cancel() {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	_, err := host.Play(ctx, host.Match{
		Bots: []host.Bot{{File: "slow.lua", Source: `print("loaded") function chooseAction() while true do end end`}},
		Log:  func(int, string) { cancel() },
	})
	fmt.Println(errors.Is(err, context.Canceled))
	// Output: true
}

// This bot, written in Go, heads for the nearest dot.
func ExamplePlayer() {
	eater := host.PlayerFunc(func(_ context.Context, agent int, observation engine.Observation) (engine.Action, error) {
		state := observation.(*capture.State)
		best, shortest := capture.Stop, engine.Unreachable
		for _, direction := range state.Legal(agent).List() {
			next := state.Agent(agent).Pos().Add(direction.Step())
			for dot := range state.Food(capture.TeamOf(agent).Opponent()).All() {
				if distance := state.Layout().Oracle().From(next).To(dot); distance < shortest {
					best, shortest = direction, distance
				}
			}
		}
		return best.Action(), nil
	})
	result, err := host.Play(context.Background(), host.Match{
		Ruleset: "capture-classic",
		Bots: []host.Bot{
			{Name: "eater", NewPlayer: func(host.Seat) host.Player { return eater }},
			{File: "builtin:random.lua"},
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Seats[*result.Winner].Name, "won")
	// Output: eater won
}

// One declaration gives a function to both languages.
func ExampleRegisterFunc() {
	err := host.RegisterFunc(scripting.Func{
		Name: "chebyshev", Price: 2,
		Body: func(call *scripting.Call) scripting.Value {
			x1, y1 := call.Point(0)
			x2, y2 := call.Point(1)
			return scripting.Number(max(x1-x2, x2-x1, y1-y2, y2-y1))
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, script := range []host.Bot{
		{File: "try.lua", Source: `print(chebyshev(pos(1, 1), pos(4, 2)))`},
		{File: "try.js", Source: `console.log(chebyshev(pos(1, 1), [2, 8]))`},
	} {
		result, err := host.Exec(context.Background(), script, host.ExecOptions{})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Print(result.Output)
	}
	// Output:
	// 3
	// 7
}

func ExampleReadReplay() {
	result, err := host.Play(context.Background(), host.Match{Rules: map[string]any{"moves": 40}, Record: true})
	if err != nil {
		log.Fatal(err)
	}
	var file bytes.Buffer
	if err := result.Replay.Write(&file); err != nil {
		log.Fatal(err)
	}

	replay, err := host.ReadReplay(&file)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(replay.Ruleset, replay.Result.Moves, replay.Verify())
	// Output: capture 40 <nil>
}
