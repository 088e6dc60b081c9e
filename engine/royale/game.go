package royale

import (
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/pachost/pachost/engine"
)

const (
	endCaught = "caught"
	endFood   = "food"
	endTurns  = "turns"
)

// Each seat has one agent, of its own number.
type game struct {
	board
	rules  Rules
	random *rand.Rand
	scores []int
	played int  // whole turns
	moving role // whose phase it is
	due    []int
	end    string
	events []engine.Event
}

func newGame(setup engine.Setup) *game {
	g := &game{rules: *setup.Rules.(*Rules), random: setup.Seed.Rand(), scores: make([]int, setup.Seats)}
	g.maze = generateMaze(sideFor(g.rules.CellsPerSeat*setup.Seats), g.random)
	for placed := false; !placed; {
		placed = g.populate(setup.Seats)
	}
	g.begin(ghost)
	return g
}

// turn counts from 1.
func (g *game) turn() int { return g.played + 1 }

// begin starts a phase, and plays it at once if no seat has a part in it.
func (g *game) begin(phase role) {
	g.moving, g.due = phase, g.due[:0]
	for seat, p := range g.pieces[:g.seats()] {
		if p.role == phase && !p.waiting {
			g.due = append(g.due, seat)
		}
	}
	if len(g.due) == 0 {
		g.playPhase(nil)
	}
}

func (g *game) playPhase(answers []engine.Answer) {
	if g.moving == ghost {
		g.moveHouseGhosts()
	}
	for _, answer := range answers {
		p := &g.pieces[answer.Agent]
		if answer.Status == engine.Late || answer.Status == engine.Crashed {
			g.put(p, removed, p.at)
			continue
		}
		d, _ := ParseDirection(answer.Action) // an illegal answer is a stay
		g.move(p, d)
	}
	g.resolveContacts()
	if g.moving == ghost {
		g.begin(pacman)
		return
	}
	g.played++
	switch {
	case !g.hasPacman():
		g.end = endCaught
	case g.pellets == 0:
		g.end = endFood
	case g.played == g.rules.Turns:
		g.end = endTurns
	default:
		g.begin(ghost)
	}
}

func (g *game) Seats() []int {
	seats := make([]int, g.seats())
	for seat := range seats {
		seats[seat] = seat
	}
	return seats
}

func (g *game) Due() []int {
	if g.end != "" {
		return nil
	}
	return g.due
}

// Check lets a move into a wall pass, as a stay.
func (g *game) Check(_ int, action engine.Action) error {
	if _, known := ParseDirection(action); !known {
		return errors.New("the actions are N, E, S, W and X, or in a script also North, East, South, West and Stop")
	}
	return nil
}

func (g *game) Apply(answers []engine.Answer) {
	g.events = g.events[:0]
	g.playPhase(answers)
}

func (g *game) Fail(agent int, _ engine.Status) {
	if g.end != "" {
		return
	}
	g.put(&g.pieces[agent], removed, g.pieces[agent].at)
	g.due = slices.DeleteFunc(g.due, func(seat int) bool { return seat == agent })
	if len(g.due) == 0 {
		g.end = engine.Forfeit
	}
}

func (g *game) Out(seat int) bool { return g.pieces[seat].role == removed }

// Outcome has the highest score as its headline.
func (g *game) Outcome() engine.Outcome {
	best := slices.Max(g.scores)
	winner := slices.Index(g.scores, best)
	if g.end == engine.Forfeit || slices.Contains(g.scores[winner+1:], best) {
		winner = engine.NoWinner
	}
	return engine.Outcome{End: g.end, Moves: g.played, Score: best, Scores: slices.Clone(g.scores), Winner: winner}
}
