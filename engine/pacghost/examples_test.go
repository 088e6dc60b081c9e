package pacghost

import (
	"fmt"
	"strings"
	"testing"

	"github.com/pachost/pachost/engine"
)

const (
	ghost = Pacs
	idle  = "F F F F F N N N"
)

func at(x, y int) engine.Pos { return engine.Pos{X: x, Y: y} }

// bare is an empty field on which seat 0 is first, and all pieces are out of the way.
func bare() *game {
	g := &game{rules: defaultRules(), random: engine.NewSeed(1).Rand()}
	for piece := range Pieces {
		g.sides[0].at[piece], g.sides[1].at[piece] = at(20+piece, 25), at(20+piece, 32)
	}
	return g
}

func (g *game) cell(x, y int) *Cell { return &g.field[index(at(x, y))] }

func (g *game) answer(lines ...string) {
	for _, line := range lines {
		g.Apply([]engine.Answer{{Agent: g.due[0], Action: engine.Action(line)}})
	}
}

func (g *game) count(matches func(Cell) bool) (n int) {
	for _, c := range &g.field {
		if matches(c) {
			n++
		}
	}
	return n
}

// expect compares things as they print.
func expect(t *testing.T, what string, got any, want any) {
	t.Helper()
	if fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

// bombFreezes has one seat bomb in turn 0, and lists what the other's Pac sees under it until it has moved.
func bombFreezes(t *testing.T, bomber int, want string) {
	g := bare()
	g.sides[bomber].at[ghost], g.sides[1-bomber].at[0] = at(10, 10), at(12, 10)
	if bomber == 1 {
		g.answer(idle)
	}
	var seen []string
	for g.answer("F F F F F Y N N"); g.sides[1-bomber].at[0] == at(12, 10); g.answer("R F F F F N N N", idle) {
		under, _ := g.Observe(1 - bomber).(*View).Cell(at(12, 10))
		seen = append(seen, fmt.Sprint(g.turn, ":", under.Bomb))
	}
	expect(t, "turns and timers", seen, want)
}

func bombsIn(t *testing.T, line string) {
	var turns []int
	for g := bare(); g.turn < 50; g.answer(idle) {
		if g.answer(line); len(g.events) > 0 {
			turns = append(turns, g.turn)
		}
	}
	expect(t, "turns", turns, []int{0, 20, 40})
}

var workedExamples = map[string]func(*testing.T, *game){
	"1 eating over the edge": func(t *testing.T, g *game) {
		g.sides[0].at[0], g.cell(39, 5).Food, g.cell(21, 24).Food = at(0, 5), Positive, Negative
		g.answer("L U F F F N N N")
		expect(t, "cell and score", []any{g.sides[0].at[0], g.sides[0].score}, []any{at(39, 5), 3})
	},
	"2 forced move": func(t *testing.T, g *game) {
		g.sides[0].at[ghost], g.cell(1, 0).Obstacle = at(0, 0), true
		g.answer("F F L F F N N N")
		expect(t, "cell", g.sides[0].at[ghost], at(0, 1))
	},
	"3 bombing out": func(t *testing.T, g *game) {
		g.sides[0].at[ghost], g.cell(1, 0).Obstacle, g.cell(0, 1).Obstacle = at(0, 0), true, true
		g.answer("F F R F F Y N N")
		expect(t, "cell, bombed cells and obstacles",
			[]any{g.sides[0].at[ghost], g.count(func(c Cell) bool { return c.Bomb > 0 }), g.count(func(c Cell) bool { return c.Obstacle })},
			[]any{at(0, 0), 9, 0})
	},
	"4 one cell for two": func(t *testing.T, g *game) {
		g.sides[0].at[0], g.sides[0].at[1], g.cell(7, 4).Obstacle, g.cell(7, 6).Obstacle = at(5, 5), at(7, 5), true, true
		g.answer("R L F F F N N N")
		expect(t, "cells", g.sides[0].at[:2], []engine.Pos{at(6, 5), at(8, 5)})
	},
	"5 following": func(t *testing.T, g *game) {
		g.sides[0].at[0], g.sides[0].at[1] = at(5, 5), at(4, 5)
		g.answer("R R F F F N N N")
		expect(t, "cells", g.sides[0].at[:2], []engine.Pos{at(6, 5), at(5, 5)})
	},
	"6 the first side's bomb":  func(t *testing.T, _ *game) { bombFreezes(t, 0, "[0:8 1:7 2:6 3:5 4:4 5:3 6:2 7:1 8:0]") },
	"7 the second side's bomb": func(t *testing.T, _ *game) { bombFreezes(t, 1, "[1:8 2:7 3:6 4:5 5:4 6:3 7:2 8:1 9:0]") },
	"8 reloading":              func(t *testing.T, _ *game) { bombsIn(t, "F F F F F Y N N") },
	"9 reloading alone":        func(t *testing.T, _ *game) { bombsIn(t, "F F F F F N Y N") },
	"10 power": func(t *testing.T, g *game) {
		g.sides[0].at[0], g.sides[1].at[ghost], g.cell(10, 10).Food = at(9, 10), at(12, 10), Power
		for g.answer("R F F F F N N N", idle); g.sides[1].at[ghost] == at(12, 10) && len(g.sides[1].bombs) == 0; {
			g.answer(idle, "F F R F F Y N N")
		}
		expect(t, "score, turn and bombs", []any{g.sides[0].score, g.turn - 1, g.sides[1].bombs}, []any{10, 8, []bomb{{at(13, 10), 8}}})
	},
	"11 into a bomb": func(t *testing.T, g *game) {
		g.sides[0].at[0], g.cell(10, 10).Food, g.sides[1].bombs = at(9, 10), Positive, []bomb{{at(12, 10), 5}}
		g.layFields()
		g.answer("R F F F F N N N", idle, "R F F F F N N N")
		expect(t, "cell and score", []any{g.sides[0].at[0], g.sides[0].score}, []any{at(10, 10), 5})
	},
	"12 power is no shield": func(t *testing.T, g *game) {
		g.sides[0].at[0], g.sides[0].power[0], g.sides[1].bombs = at(10, 10), 5, []bomb{{at(12, 10), 5}}
		g.layFields()
		g.answer("R F F F F N N N")
		expect(t, "cell", g.sides[0].at[0], at(10, 10))
	},
	"13 power wraps": func(t *testing.T, g *game) {
		g.sides[0].at[0], g.sides[0].power[0] = at(0, 0), 5
		g.layFields()
		expect(t, "values", []uint8{g.cell(38, 38).Power, g.cell(37, 0).Power}, "[5 0]")
	},
	"14 sight wraps": func(t *testing.T, g *game) {
		g.sides[0].at[0], g.cell(39, 1).Food = at(0, 0), Power
		expect(t, "row 4", strings.Split(string(appendState(nil, g.Observe(0))), "\n")[12+4], "0 0 3 0 0 0 0")
	},
	"15 late": func(t *testing.T, g *game) {
		before := g.sides[0]
		g.Apply([]engine.Answer{{Status: engine.Late}})
		expect(t, "side", g.sides[0], before)
		expect(t, "due", g.Due(), []int{1})
	},
}

func TestWorkedExamples(t *testing.T) {
	for name, example := range workedExamples {
		t.Run(name, func(t *testing.T) { example(t, bare()) })
	}
}
