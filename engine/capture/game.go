package capture

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/pachost/pachost/engine"
)

const (
	endFood  = "food"
	endMoves = "moves"
)

type game struct {
	state     State // the truth, with the sonar of the agent who is due
	random    *rand.Rand
	due       [1]int
	end       string
	forfeited [2]bool
	events    []engine.Event
}

func newGame(setup engine.Setup, classic bool) (engine.Game, error) {
	layout, err := parseLayout(setup.Layout)
	if err != nil {
		return nil, err
	}
	rules := *setup.Rules.(*Rules)
	g := &game{state: newState(&board{Layout: layout, rules: rules, classic: classic}), random: setup.Seed.Rand()}
	g.due[0] = g.random.IntN(2)
	for _, team := range []Team{Red, Blue} {
		if rules.Starter == team.String() {
			g.due[0] = int(team)
		}
	}
	g.ping()
	return g, nil
}

// ping takes the sonar readings of the agent who is due.
func (g *game) ping() {
	s := &g.state
	noise, from := s.board.rules.SonarNoise, s.agents[g.due[0]].Pos()
	for i, agent := range s.agents {
		s.sonar[i] = int16(from.Manhattan(agent.Pos()) + g.random.IntN(2*noise+1) - noise)
	}
	s.hasSonar = true
}

func (g *game) Seats() []int { return []int{0, 1, 0, 1} }

func (g *game) Opening(int) engine.Observation {
	opening := newState(g.state.board)
	return &opening
}

func (g *game) Due() []int {
	if g.end != "" {
		return nil
	}
	return g.due[:]
}

func (g *game) Observe(agent int) engine.Observation {
	if g.end == "" {
		return g.state.seenBy(TeamOf(agent))
	}
	last := g.state
	last.over, last.hasSonar, last.sonar = true, false, [Agents]int16{}
	return &last
}

func (g *game) Check(agent int, action engine.Action) error {
	legal := g.state.Legal(agent)
	if d, known := ParseDirection(action); known && legal.Has(d) {
		return nil
	}
	var names []string
	for _, d := range legal.List() {
		names = append(names, d.String())
	}
	return fmt.Errorf("the legal actions of agent %d at %v are %s", agent, g.state.agents[agent].Pos(),
		strings.Join(names, ", "))
}

func (g *game) Apply(answers []engine.Answer) {
	answer := answers[0]
	g.events = g.events[:0]
	if answer.Status != engine.Answered {
		g.Fail(answer.Agent, answer.Status)
		return
	}
	d, _ := ParseDirection(answer.Action)
	g.state.move(answer.Agent, d, &g.events)
	switch {
	case g.state.over:
		g.end = endFood
	case g.state.movesLeft == 0:
		g.end = endMoves
	default:
		g.due[0] = (g.due[0] + 1) % Agents
		g.ping()
	}
}

func (g *game) Fail(agent int, _ engine.Status) {
	g.end, g.forfeited[TeamOf(agent)] = engine.Forfeit, true
}

func (g *game) Out(int) bool { return g.end == engine.Forfeit }

func (g *game) Outcome() engine.Outcome {
	s := &g.state
	outcome := engine.Outcome{
		End:    g.end,
		Moves:  s.board.rules.Moves - s.MovesLeft(),
		Score:  s.Score(),
		Scores: []int{s.points(Red), s.points(Blue)},
		Winner: engine.NoWinner,
	}
	if g.end == engine.Forfeit {
		outcome.Score = 0
		for team, forfeited := range g.forfeited {
			if forfeited {
				outcome.Score -= int(Team(team).sign())
			}
		}
	}
	if outcome.Score > 0 {
		outcome.Winner = int(Red)
	} else if outcome.Score < 0 {
		outcome.Winner = int(Blue)
	}
	return outcome
}
