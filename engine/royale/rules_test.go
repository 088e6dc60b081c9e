package royale

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/internal/drawn"
)

// In a picture digits are Pac-Men, and b, p, i and c are house ghosts that chase 1. Items have the protocol's letters.
// Afterwards every ghost is G, and one that has been sent away is not drawn.
var drawnRules = []struct {
	name, boards string
	invincible   string // the digits of those who are
	answers      string // for each phase in which a seat is due, a letter a seat
	scores       string
}{
	{"an unknown answer is a stay", `1o | .1`, "", "? E", "[10]"},
	{"each item scores once", `1oOF | 1...`, "", "E E E W W W", "[160]"},
	{"Pac-Men pass through each other", `12 | 21`, "", "EW", "[0 0]"},
	{"a shared item is destroyed", `1F2 | 1.2`, "", "EW WE", "[0 0]"},
	{"unless one is invincible", `1F2 | 1.2`, "2", "EW WE", "[0 100]"},
	{"but not two", `1F2 | 1.2`, "12", "EW WE", "[0 0]"},
	{"a ghost catches, and the score stands", `1ob | .G.`, "", "E", "[10]"},
	{"all on the cell", `1b2 | .G.`, "", "EW", "[0 0]"},
	{"a ghost and a Pac-Man cannot swap", `1b | .G`, "", "E", "[0]"},
	{"the invincible eat ghosts, and shield others", `1b2 | 1.2`, "2", "EW WE", "[0 200]"},
	{"each scores", `1b2 | 1.2`, "12", "EW WE", "[200 200]"},
	{"a capsule makes its eater invincible", `1Ob | .1.`, "", "E", "[250]"},
	{"to the end of the tenth turn after", `1O.........b | .1..........`, "", "E X X X X X X X X X", "[250]"},
	{"and no longer", `1O.........b | G...........`, "", "E W X X X X X X X X X", "[50]"},
	{"another restarts the count", `1OO........b | 1...........`, "", "E E W W X X X X X X X", "[300]"},
	{"and does not add to it", `.1OO........b | G............`, "", "E E W W W X X X X X X X", "[100]"},
	{"each ghost on a cell scores", `b1b | .1.`, "1", "X", "[400]"},
	{"the item under an eaten ghost is taken", `1Fb | .1.`, "1", "X E", "[300]"},
	{"the item under a caught Pac-Man stays", `1Fb...2 | .FG...2`, "", "XX EX E", "[0 0]"},
	{"a chaser prefers north to west", "1. | 1G\n.b | ..", "", "X", "[0]"},
	{"west to south", ".b | G.\n1. | 1.", "", "X", "[0]"},
	{"and south to east", "b. | ..\n.1 | G1", "", "X", "[0]"},
	{"a capsule gives others no power", `1.b...2O | G......2`, "", "XE XX", "[0 50]"},
	{"house ghosts eat nothing", `1..Fb | 1.GF.`, "", "X X", "[0]"},
	{"a caught Pac-Man moves as a ghost, eats nothing and catches", `.b1o2 | ...oG`, "", "XX X E X E", "[0 0]"},
}

func stage(picture drawn.Picture) *game {
	var pacmen []engine.Pos
	for _, digit := range []byte("123") {
		for p, letter := range picture.Cells() {
			if letter == digit {
				pacmen = append(pacmen, p)
			}
		}
	}
	g := open(pacmen...)
	for p, letter := range picture.Cells() {
		if kind := strings.IndexByte("bpic", letter); kind >= 0 {
			_, m := g.addGhost(personality(kind), p, Stop)
			m.chasing, m.period = true, 100
		} else if strings.IndexByte("oOF", letter) >= 0 {
			g.lay(p, Content(letter))
		}
	}
	return g
}

func (g *game) letterAt(at engine.Pos, skipped func(piece int) bool) byte {
	for i, p := range g.pieces {
		if p.at == at && p.role == pacman {
			return byte('1' + i)
		} else if p.at == at && !skipped(i) {
			return 'G'
		}
	}
	if item := g.items[g.maze.index(at)]; item != Empty {
		return byte(item)
	}
	return '.'
}

func TestDrawnRules(t *testing.T) {
	for _, rule := range drawnRules {
		t.Run(rule.name, func(t *testing.T) {
			boards := drawn.Parse(rule.boards)
			g := stage(boards[0])
			for _, digit := range rule.invincible {
				g.pieces[digit-'1'].powerUntil = 10
			}
			for answers := range strings.FieldsSeq(rule.answers) {
				g.answer(strings.Split(answers, "")...)
			}
			eaten := slices.Max(g.scores) >= 200
			boards[1].Expect(t, func(p engine.Pos) byte { return g.letterAt(p, func(int) bool { return eaten }) })
			expect(t, "scores", fmt.Sprint(g.scores), rule.scores)
		})
	}
}

// walled reads a square maze in which every other row and column holds the walls.
func walled(picture drawn.Picture) string {
	var masks []byte
	for p := range picture.Cells() {
		if p.X%2 == 1 && p.Y%2 == 1 {
			mask := 0
			for d := range Stop {
				if beside := p.Add(directionSteps[d]); picture[beside.Y][beside.X] == '#' {
					mask |= 1 << d
				}
			}
			masks = append(masks, hexDigits[mask])
		}
	}
	return string(masks)
}

// The Pac-Man is at a, and sees the letters in their order.
func TestDrawnSight(t *testing.T) {
	for facing, text := range map[Direction]string{
		North: `
			+#+#+#+#+#+
			#. . f . .#
			+ + + + + +
			#. h e#. .#
			+ +#+ +#+ +
			:c b a g#d:
			+ + + + + +
			#. . . . .#
			+ + + + + +
			#. . . . .#
			+#+#+#+#+#+`,
		Stop: `
			+#+#+#+#+#+
			#. . . . .#
			+ + + + + +
			#. f . . .#
			+ + +#+#+ +
			:d e a b c:
			+ + +#+ + +
			#. h . g .#
			+ + + + + +
			#. . . . .#
			+#+#+#+#+#+`,
	} {
		picture := drawn.Parse(text)[0]
		g := staged(walled(picture), at(2, 2))
		g.pieces[0].facing = facing
		var seen []byte
		for _, cell := range g.Observe(0).(*View).Cells {
			seen = append(seen, picture[2*cell.y+1][2*cell.x+1])
		}
		expect(t, "facing "+facing.String(), string(seen), "abcdefgh")
	}
}

func TestDrawnLettersInSight(t *testing.T) {
	g := stage(drawn.Picture{"12boOF3"})
	g.lay(at(1, 0), Fruit)
	g.lay(at(2, 0), Fruit)
	g.put(&g.pieces[2], pacman, at(2, 0))
	drawn.Picture{"PPGoOFX"}.Expect(t, func(p engine.Pos) byte { return byte(g.contentAt(p)) })
}

func TestEatenGhostsLandAnywhereButOnAPacman(t *testing.T) {
	landings := map[engine.Pos]bool{}
	for seed := range int64(300) {
		g := staged(testMaze, at(0, 0), at(1, 0))
		g.random = engine.NewSeed(seed).Rand()
		p, _ := g.addGhost(blinky, at(0, 0), East)
		g.sendGhostsAway(at(0, 0))
		landings[p.at] = true
		expect(t, "facing", p.facing, Stop)
	}
	expect(t, "cells landed on", len(landings), 14)
}

func TestLimitsAndSeries(t *testing.T) {
	ruleset := Ruleset()
	expect(t, "limits", ruleset.Timing, engine.Timing{Init: 2 * time.Second, Move: time.Second})
	expect(t, "series", fmt.Sprint(ruleset.Series.Format, ruleset.Series.Games), fmt.Sprint(engine.Together, 10))
	expect(t, "last line", fmt.Sprint(ruleset.Protocol.Farewell, ruleset.Protocol.Linger), "Q\n2s")
}

func TestDrawnEnds(t *testing.T) {
	for board, want := range map[string]string{"1bo": "caught 1", "1oOF": "food 1", "1.o": "turns 500"} {
		g := stage(drawn.Picture{board})
		g.pellets = 1
		for g.answer("E"); g.Due() != nil; {
			g.answer("X")
		}
		expect(t, board, fmt.Sprint(g.Outcome().End, " ", g.Outcome().Moves), want)
	}
}

func TestDrawnDeadEndsAreJoinedAndNoTunnelIsAddedToOne(t *testing.T) {
	mazes := drawn.Parse(`
		+#+#+#+ | +#+#+#+
		:. . .: | :. . .:
		+ + + + | + + + +
		#. . .# | #. . .#
		+ + +#+ | + + +#+
		#.#.#.# | #. .#.#
		+#+#+#+ | +#+#+#+`)
	for seed := range int64(20) {
		m, random := parseMaze(walled(mazes[0])), engine.NewSeed(seed).Rand()
		m.braid(random)
		m.tunnel(random, West, func(y int) engine.Pos { return at(0, y) })
		expectList(t, "walls", m.walls, parseMaze(walled(mazes[1])).walls...)
	}
}
