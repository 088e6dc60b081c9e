package pacghost

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/pachost/pachost/engine"
)

const (
	endTurns    = "turns"
	answerWords = Pieces + Pieces - Pacs
)

// Each seat has one agent, of its own number, which moves all five of its pieces.
type game struct {
	rules  *Rules
	random *rand.Rand
	round  int
	field  field
	sides  [2]side // by seat
	first  int     // the seat that opens each turn
	turn   int
	due    [1]int
	events []engine.Event
}

type side struct {
	at       [Pieces]engine.Pos
	facing   [Pieces]engine.Pos
	power    [Pacs]int
	reloaded [Pieces - Pacs]int // the turn from which each Ghost may bomb
	bombs    []bomb
	score    int
	crashed  bool
}

type bomb struct {
	at    engine.Pos
	timer int
}

func newGame(setup engine.Setup) *game {
	g := &game{rules: setup.Rules.(*Rules), round: setup.Round, random: setup.Seed.Derive("round", int64(setup.Round)).Rand()}
	g.first = (setup.Seed.Rand().IntN(2) + setup.Round) % 2
	g.field, g.due[0] = generate(g.rules, g.random), g.first
	for piece, start := range firstStarts {
		g.sides[g.first].at[piece], g.sides[1-g.first].at[piece] = start, twin(start)
	}
	return g
}

func (g *game) isOver() bool { return g.turn == g.rules.Turns }

// beginHalfTurn runs the due side's timers down, and lays the fields out afresh.
func (g *game) beginHalfTurn() {
	own := &g.sides[g.due[0]]
	for i := range own.bombs {
		own.bombs[i].timer--
	}
	own.bombs = slices.DeleteFunc(own.bombs, func(b bomb) bool { return b.timer <= 0 })
	for pac := range own.power {
		own.power[pac] = max(0, own.power[pac]-1)
	}
	g.layFields()
}

func (g *game) layFields() {
	for i := range g.field {
		g.field[i].Bomb, g.field[i].Power = 0, 0
	}
	for _, s := range &g.sides {
		for _, b := range s.bombs {
			g.field.cover(b.at, g.rules.FieldRadius, false, func(c *Cell) { c.Bomb = max(c.Bomb, uint8(b.timer)) })
		}
		for pac, timer := range s.power {
			if timer > 0 {
				g.field.cover(s.at[pac], g.rules.FieldRadius, true, func(c *Cell) { c.Power = max(c.Power, uint8(timer)) })
			}
		}
	}
}

// Freezes reports whether a piece on the cell cannot move.
func (c Cell) Freezes(piece int) bool {
	return piece < Pacs && c.Bomb > 0 || piece >= Pacs && c.Power > 0
}

func (g *game) move(own *side, piece int, word string) {
	from := own.at[piece]
	wanted, known := ParseMove(word)
	if g.field[index(from)].Freezes(piece) || known && wanted == Stay {
		return
	}
	legal := make([]Move, 0, Stay)
	for m := range Stay {
		if next, onField := m.From(from, piece); onField && !g.field[index(next)].Obstacle &&
			!slices.Contains(g.sides[0].at[:], next) && !slices.Contains(g.sides[1].at[:], next) {
			legal = append(legal, m)
		}
	}
	if len(legal) == 0 {
		return
	}
	if !slices.Contains(legal, wanted) {
		wanted = legal[g.random.IntN(len(legal))]
	}
	own.at[piece], _ = wanted.From(from, piece)
	own.facing[piece] = moveSteps[wanted]
}

func (g *game) bomb(seat, ghost int) {
	own := &g.sides[seat]
	at := own.at[Pacs+ghost]
	if g.turn < own.reloaded[ghost] || g.field[index(at)].Power > 0 {
		return
	}
	own.bombs, own.reloaded[ghost] = append(own.bombs, bomb{at, g.rules.BombTurns}), g.turn+g.rules.ReloadTurns
	g.field.cover(at, g.rules.FieldRadius, false, func(c *Cell) { c.Obstacle = false })
	g.events = append(g.events, engine.Event{Kind: engine.BombEvent, Seat: seat, At: at})
}

func (g *game) eat(seat, pac int) {
	own := &g.sides[seat]
	cell := &g.field[index(own.at[pac])]
	own.score += [...]int{0, g.rules.PositivePoints, g.rules.NegativePoints, g.rules.PowerPoints}[cell.Food]
	if cell.Food == Power {
		own.power[pac] = g.rules.PowerTurns
		g.events = append(g.events, engine.Event{Kind: engine.CapsuleEvent, Seat: seat, At: own.at[pac]})
	}
	cell.Food = NoFood
}

func (g *game) Apply(answers []engine.Answer) {
	seat := answers[0].Agent
	g.events = g.events[:0]
	g.Fail(seat, answers[0].Status)
	if words := strings.Fields(string(answers[0].Action)); len(words) == answerWords {
		for piece, word := range words[:Pieces] {
			g.move(&g.sides[seat], piece, word)
		}
		for ghost, word := range words[Pieces:] {
			if word == "Y" {
				g.bomb(seat, ghost)
			}
		}
	}
	for pac := range Pacs {
		g.eat(seat, pac)
	}
	if g.due[0] = 1 - seat; g.due[0] == g.first {
		g.turn++
	}
	g.beginHalfTurn()
}

func (g *game) Seats() []int { return []int{0, 1} }

func (g *game) Opening(agent int) engine.Observation { return g.Observe(agent) }

func (g *game) Due() []int {
	if g.isOver() {
		return nil
	}
	return g.due[:]
}

// Check lets any eight words pass, since an illegal move is replaced and costs nothing.
func (g *game) Check(_ int, action engine.Action) error {
	if len(strings.Fields(string(action))) != answerWords {
		return errors.New("the answer is 8 letters: L, R, U, D or F for each of the five pieces, then Y or N for each Ghost's bomb")
	}
	return nil
}

func (g *game) Fail(agent int, status engine.Status) {
	if status == engine.Crashed {
		g.sides[agent].crashed = true
	}
}

func (g *game) Out(seat int) bool { return g.sides[seat].crashed }

// Outcome has seat 0's lead as its headline.
func (g *game) Outcome() engine.Outcome {
	scores := []int{g.sides[0].score, g.sides[1].score}
	outcome := engine.Outcome{Moves: g.turn, Score: scores[0] - scores[1], Scores: scores, Winner: engine.NoWinner}
	if outcome.Score != 0 {
		outcome.Winner = slices.Index(scores, slices.Max(scores))
	}
	if g.isOver() {
		outcome.End, outcome.Rematch = endTurns, outcome.Score == 0 && g.round < g.rules.Rematches
	}
	return outcome
}
