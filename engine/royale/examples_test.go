package royale

import (
	"fmt"
	"strings"
	"testing"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/internal/conformance"
)

func TestSightMatchesTheOriginal(t *testing.T) {
	cases := conformance.Read[struct {
		ID      int
		Maze    string
		Pos     [2]int
		Last    engine.Action
		Visible [][2]int
	}](t, "royale-sight.jsonl")
	expect(t, "cases", len(cases), 565)
	for _, c := range cases {
		g := staged(c.Maze, at(c.Pos[0], c.Pos[1]))
		g.pieces[0].facing, _ = ParseDirection(c.Last)
		var visible [][2]int
		for _, cell := range g.Observe(0).(*View).Cells {
			visible = append(visible, [2]int{cell.Pos().X, cell.Pos().Y})
		}
		expectList(t, fmt.Sprint("case ", c.ID), visible, c.Visible...)
	}
}

var workedExamples = map[string]func(*testing.T){
	"1 seven seats": func(t *testing.T) {
		g := generated(7, 1)
		items := string(g.items)
		expectList(t, "side, ghosts, capsules, fruit and pellets",
			[]int{g.maze.side, len(g.strategies), strings.Count(items, "O"), strings.Count(items, "F"), strings.Count(items, "o")},
			27, 14, 28, 14, 666)
	},
	"2 sight facing east": func(t *testing.T) {
		expect(t, "sight", small(at(1, 2), East).sightLine(0), "1,2X 1,1o 2,2o 2,1o 2,3o")
	},
	"3 sight with no facing": func(t *testing.T) {
		expect(t, "sight", small(at(2, 2), Stop).sightLine(0), "2,2X 2,3o 2,0o 2,1o 1,2o 1,1o 3,3o 1,3o")
	},
	"4 into a wall": func(t *testing.T) {
		g := small(at(0, 2), North)
		g.answer("E")
		expect(t, "piece", g.pieces[0], piece{role: pacman, at: at(0, 2), facing: Stop})
	},
	"5 over the edge": func(t *testing.T) {
		g := small(at(2, 0), East)
		g.answer(" n ")
		expect(t, "cell", g.pieces[0].at, at(2, 3))
	},
	"6 shared fruit": func(t *testing.T) {
		g := open(at(4, 5), at(6, 5))
		g.lay(at(5, 5), Fruit)
		g.answer("E", "W")
		expect(t, "item", g.items[g.maze.index(at(5, 5))], Empty)
		expectList(t, "scores", g.scores, 0, 0)
	},
	"7 shared fruit with one invincible": func(t *testing.T) {
		g := open(at(4, 5), at(6, 5))
		g.lay(at(5, 5), Fruit)
		g.pieces[0].powerUntil = 5
		g.answer("E", "W")
		expectList(t, "scores", g.scores, 100, 0)
	},
	"8 swap": func(t *testing.T) {
		g := open(at(4, 5), at(5, 5))
		g.answer("E", "W")
		expectList(t, "cells", []engine.Pos{g.pieces[0].at, g.pieces[1].at}, at(5, 5), at(4, 5))
	},
	"9 caught on a capsule": func(t *testing.T) {
		g := open(at(4, 5))
		g.lay(at(5, 5), Capsule)
		g.addGhost(blinky, at(5, 5), Stop)
		g.answer("E")
		expect(t, "piece", g.pieces[0], piece{role: ghost, at: at(5, 5), facing: East})
		expect(t, "item", g.items[g.maze.index(at(5, 5))], Capsule)
		expectList(t, "scores", g.scores, 0)
	},
	"10 shielded by another": func(t *testing.T) {
		g := open(at(5, 5), at(5, 5))
		g.pieces[0].powerUntil = 5
		p, m := g.addGhost(blinky, at(4, 5), East)
		m.chasing = true
		g.begin(ghost)
		landing := p.at
		expectList(t, "alive", g.Due(), 0, 1)
		expectList(t, "scores", g.scores, 200, 0)
		expect(t, "ghosts left", g.count(ghost, at(5, 5)), 0)
		g.answer("X", "X")
		expect(t, "ghost a turn later", p.at, landing)
		g.answer("X", "X")
		expect(t, "ghost's distance after two", p.at.Manhattan(landing) > 0, true)
	},
	"11 two ghosts at once": func(t *testing.T) {
		g := open(at(4, 5))
		g.pieces[0].powerUntil = 5
		g.addGhost(blinky, at(5, 5), Stop)
		g.addGhost(pinky, at(5, 5), Stop)
		g.answer("E")
		expectList(t, "scores", g.scores, 400)
		expect(t, "ghosts left", g.count(ghost, at(5, 5)), 0)
	},
	"12 ten whole turns": func(t *testing.T) {
		for arrival, want := range map[int]role{13: pacman, 14: ghost} {
			g := open(at(4, 5))
			g.lay(at(5, 5), Capsule)
			for g.turn() < arrival {
				if g.turn() == arrival-1 {
					_, m := g.addGhost(blinky, at(4, 5), East)
					m.chasing = true
				}
				g.answer(map[bool]string{true: "E", false: "X"}[g.turn() == 3])
				if g.end != "" {
					break
				}
			}
			expect(t, fmt.Sprint("role in turn ", arrival), g.pieces[0].role, want)
			expect(t, "a ghost was eaten", g.scores[0] == 250, want == pacman)
		}
	},
	"13 a chase starts": func(t *testing.T) {
		for x, chases := range map[int]bool{14: true, 16: false} {
			g := open(at(x, 10))
			p, m := g.addGhost(blinky, at(10, 10), East)
			m.counter = 4
			g.moveHouseGhosts()
			expect(t, "chasing", m.chasing, chases)
			expect(t, "stepped back", p.at == at(9, 10), chases)
			expect(t, "counter", m.counter, 0)
		}
	},
	"14 Clyde's prey": func(t *testing.T) {
		g := open(at(12, 10), at(17, 13))
		_, m := g.addGhost(clyde, at(10, 10), East)
		m.counter = 4
		g.moveHouseGhosts()
		expect(t, "prey", m.prey, 1)
	},
	"15 Pinky's aim": func(t *testing.T) {
		g := open(at(12, 10))
		g.pieces[0].facing = South
		p, m := g.addGhost(pinky, at(10, 10), East)
		m.chasing = true
		expect(t, "target", g.target(m), at(12, 14))
		g.moveHouseGhosts()
		expect(t, "cell", p.at, at(10, 11))
	},
}

func TestWorkedExamples(t *testing.T) {
	for name, example := range workedExamples {
		t.Run(name, example)
	}
}

func TestProtocolDialogue(t *testing.T) {
	g := small(at(0, 2), North)
	expect(t, "greeting", string(appendMaze(nil, g.Opening(0))), testMaze+"\n")
	expect(t, "first sight", g.sightLine(0), "0,2X 0,1o 0,0O 3,1F 1,1o")
	for line, want := range map[string]string{
		"1,2": "c\n", " 5,06\r": "c\n", "100000000000000000000001,2": "c\n",
		"-1,2": "", "1,": "", "1": "", "1,2,3": "", "1, 2": "", "N": "", "": "",
	} {
		reply, isQuery := answerWallQuery(nil, line, g.Observe(0))
		expect(t, "reply to "+line, string(reply), want)
		expect(t, line+" is a query", isQuery, want != "")
	}
	g.answer("N")
	expect(t, "second sight", g.sightLine(0), "0,1X 3,1F 2,1o 1,1o 0,0O 3,0o 1,0o")
	for _, unknown := range []string{"North", "", "NN", "ſ"} {
		expect(t, unknown+" is refused", g.Check(0, readAction(unknown)) != nil, true)
	}
}
