package pacghost

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/internal/drawn"
)

// In a picture, P and Q are the Pacs and A to C the Ghosts of the side that acts first, and small letters are the other's.
const (
	pieceLetters = "PQABCpqabc"
	foodLetters  = ".+-*"
)

// turns has both sides give the same answers n times.
func turns(n int, answers string) string { return strings.Repeat(answers+" ", n) }

var drawnRules = []struct {
	name    string
	corner  engine.Pos // of the pictures, which may lie across the edges
	fields  string     // before and after
	answers string     // of the sides in turn, with no spaces; what is left out is F or N
	score   int        // of the side that acts first
}{
	{"each letter's step", at(5, 5), `
		.P.Q... | P...Q..
		....... | .A.....
		.A.B.C. | .....C.
		....... | ...B...`, "LRUDF", 0},
	{"Pacs wrap sideways", at(38, 5), `.P.. | ..P.`, "R", 0},
	{"and upwards", at(5, 39), ". | P\nP | .", "U", 0},
	{"a Ghost does not wrap", at(38, 5), ".#. | .#.\n.A. | A..\n.#. | .#.", "FFR", 0},
	{"obstacles and both sides' pieces block", at(5, 5), ".#. | .#.\nAPp | A.p\n... | .P.", "R", 0},
	{"with no way out a piece stays", at(5, 5), ".#. | .#.\nAPp | APp\n.#. | .#.", "L", 0},
	{"an unknown letter is a legal move", at(5, 5), ".#. | .#.\n#P. | #.P\n.#. | .#.", "?", 0},
	{"pieces move in order", at(5, 5), `QP. | .QP`, "RR", 0},
	{"each food scores once", at(5, 5), `P+-*. | P....`, "R F R F R F L F L F L", 13},
	{"the second Pac eats, and Ghosts do not", at(5, 5), `Q+.A+. | .Q..+A`, "FRR F FFR", 5},
	{"a bomb follows the move, and clears obstacles only", at(5, 5), `
		..#..... | ........
		##....## | #.....##
		..A..+p. | ...A.+p.
		...#.... | ........
		...#.... | ........
		...#.... | ...#....`, "FFRFFY", 0},
	{"only Y bombs", at(5, 5), `A#B#C | A#B#C`, "FFFFFy?N", 0},
	{"the third Ghost's bomb is cut off at the edge", at(38, 5), `#C#.# | .C#.#`, "FFFFFNNY", 0},
	{"and freezes nobody beyond it", at(38, 5), `.Cp. | .C.p`, "FFFFFNNY R", 0},
	{"a bomb freezes both sides' Pacs and no Ghost", at(5, 5), `.PA.p. | .PA.p.`, "FFFFFY R L", 0},
	{"but no Ghost, and no Pac outside", at(5, 5), `.aA..p. | a.A...p`, "FFFFFY RFL", 0},
	{"the opponent's Pac misses 8 moves", at(5, 5), `A.p.. | A..p.`, "FFFFFY " + turns(9, "R F"), 0},
	{"the owner's misses 7", at(5, 5), `A.P.. | A..P.`, "FFFFFY " + turns(8, "F R"), 0},
	{"power freezes both sides' Ghosts, and no Pac", at(5, 5), `.AP*.a. | .A.P.a.`, "R FFR FFL", 10},
	{"the opponent's Ghost misses 8 moves", at(5, 5), `P*.a.. | .P..a.`, "R " + turns(9, "FFR F"), 10},
	{"the owner's misses 7", at(5, 5), `P*.A.. | .P..A.`, "R " + turns(8, "F FFR"), 10},
	{"more power does not add", at(5, 5), `P**.a.. | ..P..a.`, "R F R " + turns(9, "FFR F"), 20},
	{"power follows its Pac", at(5, 5), `.aP*..b. | a...P.b.`, "R F R FFLR", 10},
	{"but not within a half-turn", at(5, 5), `P*..A. | ..P..A`, "R F RFR", 10},
	{"power is no shield", at(5, 5), `P*.A | .P.A`, "RFFFFY F L", 10},
	{"power wraps", at(37, 5), `P*.a. | .P.a.`, "R FFR", 10},
	{"no bomb under power", at(5, 5), `P*.a.# | .P.a.#`, "R FFFFFY", 10},
	{"a refused bomb costs no reload", at(5, 5), `.P*.a.# | .P..a..`, "R FFFFFY L FFFFFY", 10},
	{"no second bomb in turn 19", at(5, 5), `A..# | .A.#`, "FFFFFY F " + turns(18, "F F") + "FFRFFY", 0},
	{"but one in turn 20", at(5, 5), `A..# | .A..`, "FFFFFY F " + turns(19, "F F") + "FFRFFY", 0},
	{"each Ghost reloads by itself", at(5, 5), `A....B.# | A....B..`, "FFFFFY F FFFFFNY", 0},
}

// stage lays a picture on a bare field, with the capital letters' seat due.
func stage(picture drawn.Picture, corner engine.Pos, seat, first int) *game {
	g := bare()
	g.due[0], g.first = seat, first
	for p, letter := range picture.Cells() {
		p = wrap(corner.Add(p))
		if piece := strings.IndexByte(pieceLetters, letter); piece >= 0 {
			g.sides[seat^piece/Pieces].at[piece%Pieces] = p
		}
		g.field[index(p)] = Cell{Food: Food(max(0, strings.IndexByte(foodLetters, letter))), Obstacle: letter == '#'}
	}
	return g
}

func (g *game) letterAt(p engine.Pos, seat int) byte {
	for piece := range len(pieceLetters) {
		if g.sides[seat^piece/Pieces].at[piece%Pieces] == p {
			return pieceLetters[piece]
		}
	}
	if g.field[index(p)].Obstacle {
		return '#'
	}
	return foodLetters[g.field[index(p)].Food]
}

func TestDrawnRules(t *testing.T) {
	for _, rule := range drawnRules {
		for i := range 4 {
			seat, first := i/2, i%2
			t.Run(fmt.Sprintf("%s/seat %d, first %d", rule.name, seat, first), func(t *testing.T) {
				fields := drawn.Parse(rule.fields)
				g := stage(fields[0], rule.corner, seat, first)
				for answer := range strings.FieldsSeq(rule.answers) {
					g.answer(strings.Join(strings.Split(answer+"FFFFFNNN"[len(answer):], ""), " "))
				}
				fields[1].Expect(t, func(p engine.Pos) byte { return g.letterAt(wrap(rule.corner.Add(p)), seat) })
				expect(t, "scores", []int{g.Outcome().Scores[seat], g.Outcome().Scores[1-seat]}, []int{rule.score, 0})
				expect(t, "winning", g.Outcome().Winner == seat, rule.score > 0)
			})
		}
	}
}

func TestDrawnFieldsShowTheHighestTimer(t *testing.T) {
	pictures := drawn.Parse(`.A..B...... | 7788888....`)
	g := stage(pictures[0], at(5, 5), 0, 0)
	g.answer("F F F F F Y N N", idle, "F F F F F N Y N")
	slices.Reverse(g.sides[0].bombs)
	g.layFields()
	pictures[1].Expect(t, func(p engine.Pos) byte { return ".12345678"[g.cell(5+p.X, 5).Bomb] })

	pictures = drawn.Parse(`P*.Q*... | 8888777.`)
	g = stage(pictures[0], at(5, 5), 0, 0)
	g.answer("F R F F F N N N", idle, "R F F F F N N N")
	pictures[1].Expect(t, func(p engine.Pos) byte { return ".12345678"[g.cell(5+p.X, 5).Power] })
}

func TestDrawnSight(t *testing.T) {
	pictures := drawn.Parse(`++#+A#+++ | ?+#+.#++?`)
	for seat := range 2 {
		view := stage(pictures[0], at(36, 5), seat, 0).Observe(seat).(*View)
		pictures[1].Expect(t, func(p engine.Pos) byte {
			switch cell, inSight := view.Cell(at(36+p.X, 5)); {
			case !inSight:
				return '?'
			case cell.Obstacle:
				return '#'
			default:
				return foodLetters[cell.Food]
			}
		})
	}
}

func TestDrawnFaults(t *testing.T) {
	for seat := range 2 {
		for _, answer := range []engine.Answer{
			{Status: engine.Late}, {Status: engine.Crashed}, {Action: "R F F F F Y N"}, {Action: "R F F F F Y N N N"},
		} {
			pictures := drawn.Parse(`P.A# | P.A#`)
			g := stage(pictures[0], at(5, 5), seat, 0)
			g.cell(5, 5).Food, answer.Agent = Positive, seat
			g.Apply([]engine.Answer{answer})
			pictures[1].Expect(t, func(p engine.Pos) byte { return g.letterAt(p.Add(at(5, 5)), seat) })
			expect(t, "refused, out and winner", []any{g.Check(seat, answer.Action) != nil, g.Out(seat), g.Outcome().Winner},
				[]any{true, answer.Status == engine.Crashed, seat})
			g.turn = 500
			expect(t, "a rematch", g.Outcome().Rematch, false)
		}
	}
	expect(t, "limits", Ruleset().Timing, engine.Timing{Init: 2 * time.Second, Move: 500 * time.Millisecond})
}

func TestDrawnTurnEndsAfterTheSecondSide(t *testing.T) {
	for first := range 2 {
		g := stage(drawn.Picture{"P+.....p*"}, at(5, 5), first, first)
		g.answer("R F F F F N N N")
		second := g.Observe(1 - first).(*View)
		expect(t, "the second side's view", []any{second.Turn, second.Score, second.OpponentScore, second.Opponents[0]}, "[0 0 5 (6, 5)]")
		g.answer("R F F F F N N N")
		expect(t, "the first side's lines", strings.Split(string(appendState(nil, g.Observe(first))), "\n")[:2], "[1 5 10]")
	}
}

func TestDrawnMatrices(t *testing.T) {
	g := stage(drawn.Picture{"+..P-*.A..", "#........."}, at(5, 5), 0, 0)
	g.sides[0].power[0] = 3
	g.answer("F F F F F Y N N")
	lines := strings.Split(string(appendState(nil, g.Observe(0))), "\n")[12:]
	expect(t, "food", lines[3], "1 0 0 0 2 3 0")
	expect(t, "bomb", lines[8+3], "0 0 0 0 0 8 8")
	expect(t, "power", lines[16+3], "0 3 3 3 3 3 0")
	expect(t, "obstacles", lines[24+4], "1 0 0 0 0 0 0")
}
