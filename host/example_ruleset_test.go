package host_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
)

// In this game two seats take turns to eat one dot or two, and whoever eats the last one wins.
type lastDot struct {
	dots    int
	outcome engine.Outcome
}

// A plate is what a bot sees.
type plate struct {
	Dots int `json:"dots"`
}

func (g *lastDot) Seats() []int                         { return []int{0, 1} }
func (g *lastDot) Opening(agent int) engine.Observation { return g.Observe(agent) }
func (g *lastDot) Observe(int) engine.Observation       { return plate{g.dots} }
func (g *lastDot) Out(int) bool                         { return g.outcome.End == engine.Forfeit }
func (g *lastDot) Outcome() engine.Outcome              { return g.outcome }

func (g *lastDot) Due() []int {
	if g.outcome.End != "" {
		return nil
	}
	return []int{g.outcome.Moves % 2}
}

func (g *lastDot) Check(_ int, action engine.Action) error {
	if action != "one" && action != "two" {
		return errors.New("the actions are one and two")
	}
	return nil
}

func (g *lastDot) Fail(agent int, _ engine.Status) {
	g.outcome.End, g.outcome.Winner = engine.Forfeit, 1-agent
}

func (g *lastDot) Apply(answers []engine.Answer) {
	answer := answers[0]
	if answer.Status != engine.Answered {
		g.Fail(answer.Agent, answer.Status)
		return
	}
	g.outcome.Moves++
	if g.dots -= map[engine.Action]int{"one": 1, "two": 2}[answer.Action]; g.dots <= 0 {
		g.outcome.End, g.outcome.Winner = "eaten", answer.Agent
	}
}

// A ruleset of your own gets both languages, budgets, isolation and replays from the host.
func ExampleRegisterRuleset() {
	err := host.RegisterRuleset(engine.Ruleset{
		Name: "lastdot", MinSeats: 2, MaxSeats: 2, Codec: engine.JSONCodec[plate]{},
		New: func(engine.Setup) (engine.Game, error) {
			return &lastDot{dots: 10, outcome: engine.Outcome{Scores: []int{0, 0}, Winner: engine.NoWinner}}, nil
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	result, err := host.Play(context.Background(), host.Match{Ruleset: "lastdot", Bots: []host.Bot{
		{File: "wise.lua", Source: `function chooseAction(me, state) return state.dots % 3 == 2 and "two" or "one" end`},
		{File: "greedy.js", Source: `function chooseAction() { return "two"; }`},
	}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Seats[*result.Winner].Name, "won after", result.Moves, "moves")
	// Output: wise won after 7 moves
}
