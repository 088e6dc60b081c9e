package pacghost

import (
	"iter"

	"github.com/pachost/pachost/engine"
)

const windowSide = 2*Reach + 1

// A window is the cells round one piece, by row and then column.
type window [windowSide * windowSide]Cell

func windowOffset(i int) engine.Pos {
	return engine.Pos{X: i%windowSide - Reach, Y: i/windowSide - Reach}
}

// A View is the game as one seat sees it: what the contest sent to a bot, and what follows from the bot's own moves.
type View struct {
	Rules                *Rules
	Turn                 int // from 0; in the last look it is Rules.Turns
	Score, OpponentScore int
	Own, Opponents       [Pieces]engine.Pos
	// Power counts the turns, this one included, for which each of the seat's Pacs still has its field.
	Power [Pacs]int
	// Reload counts the turns until each of its Ghosts may bomb, which at 0 it may now.
	Reload [Pieces - Pacs]int

	windows [Pieces]window
}

func (g *game) Observe(seat int) engine.Observation {
	own, other := &g.sides[seat], &g.sides[1-seat]
	v := &View{
		Rules: g.rules, Turn: g.turn, Score: own.score, OpponentScore: other.score, Own: own.at, Opponents: other.at, Power: own.power,
	}
	for ghost, turn := range own.reloaded {
		v.Reload[ghost] = max(0, turn-g.turn)
	}
	for piece, at := range own.at {
		for i := range v.windows[piece] {
			v.windows[piece][i] = g.field[index(wrap(at.Add(windowOffset(i))))]
		}
	}
	return v
}

// Cell is what is seen of one cell, which wraps if it is off the field.
func (v *View) Cell(p engine.Pos) (cell Cell, inSight bool) {
	for piece, at := range v.Own {
		if offset := Offset(at, p); boxSize(offset) <= Reach {
			return v.windows[piece][(offset.Y+Reach)*windowSide+offset.X+Reach], true
		}
	}
	return Cell{}, false
}

// Cells gives all that is in sight. A cell that several pieces see comes once for each.
func (v *View) Cells() iter.Seq2[engine.Pos, Cell] {
	return func(yield func(engine.Pos, Cell) bool) {
		for piece, at := range v.Own {
			for i, cell := range &v.windows[piece] {
				if !yield(wrap(at.Add(windowOffset(i))), cell) {
					return
				}
			}
		}
	}
}
