package royale

import (
	"slices"
	"strings"
	"testing"

	"github.com/pachost/pachost/engine"
)

// testMaze is small enough to work through on paper.
const testMaze = "9503" + "0140" + "ac3a" + "c506"

func at(x, y int) engine.Pos { return engine.Pos{X: x, Y: y} }

func parseMaze(line string) *Maze {
	walls := make([]engine.Edge, len(line))
	for cell := range walls {
		walls[cell] = engine.Edge(strings.IndexByte(hexDigits, line[cell]))
	}
	return newMaze(sideFor(len(walls)), walls)
}

// staged is a game with nothing on the board but Pac-Men, who are due. It does not end for want of pellets.
func staged(maze string, pacmen ...engine.Pos) *game {
	g := &game{rules: *defaultRules(), random: engine.NewSeed(1).Rand(), scores: make([]int, len(pacmen))}
	g.maze = parseMaze(maze)
	g.clear(len(pacmen))
	g.pellets = 1000
	for seat, p := range pacmen {
		g.enter(seat, piece{role: pacman, at: p, facing: North})
	}
	g.begin(pacman)
	return g
}

// open stages a game on 20 by 20 cells with no walls.
func open(pacmen ...engine.Pos) *game { return staged(strings.Repeat("0", 400), pacmen...) }

// small stages a game on testMaze, which is full of food.
func small(p engine.Pos, facing Direction) *game {
	g := staged(testMaze, p)
	for cell := range g.items {
		g.items[cell] = Pellet
	}
	g.lay(at(0, 0), Capsule)
	g.lay(at(3, 1), Fruit)
	g.lay(p, Empty)
	g.pieces[0].facing = facing
	return g
}

func (g *game) lay(p engine.Pos, item Content) { g.items[g.maze.index(p)] = item }

// addGhost adds a house ghost that has just made a move, with a period of 5.
func (g *game) addGhost(kind personality, p engine.Pos, facing Direction) (*piece, *strategy) {
	if len(g.strategies) == 0 {
		g.pieces, g.strategies = slices.Grow(g.pieces, 16), slices.Grow(g.strategies, 16) // so that the pointers stay good
	}
	g.addHouseGhost(p, kind, 5)
	g.pieces[len(g.pieces)-1].facing = facing
	return &g.pieces[len(g.pieces)-1], &g.strategies[len(g.strategies)-1]
}

// answer gives each due seat's line, as a program would.
func (g *game) answer(lines ...string) {
	answers := make([]engine.Answer, len(g.Due()))
	for i, seat := range g.Due() {
		answers[i] = engine.Answer{Agent: seat, Action: readAction(lines[i])}
		if g.Check(seat, answers[i].Action) != nil {
			answers[i] = engine.Answer{Agent: seat, Status: engine.Illegal}
		}
	}
	g.Apply(answers)
}

func (g *game) sightLine(seat int) string {
	return strings.TrimSuffix(string(appendSight(nil, g.Observe(seat))), "\n")
}

func expect[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func expectList[T comparable](t *testing.T, what string, got []T, want ...T) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func TestCaughtPlayerGoesOnAsAGhost(t *testing.T) {
	g := open(at(4, 5), at(15, 15))
	g.addGhost(blinky, at(5, 5), Stop)
	g.scores[0] = 70
	g.answer("E", "X")
	expectList(t, "due in the next ghost phase", g.Due(), 0)
	view := g.Observe(0).(*View)
	expect(t, "cells in sight", len(view.Cells), 121)
	expectList(t, "first cells", view.Cells[:3], Cell{5, 5, Ghost}, Cell{0, 0, Empty}, Cell{1, 0, Empty})
	expect(t, "last cell", view.Cells[120].Pos(), at(10, 10))

	g.lay(at(6, 5), Fruit)
	g.answer("E")
	expectList(t, "due in the Pac-Man phase", g.Due(), 1)
	expect(t, "the fruit", g.items[g.maze.index(at(6, 5))], Fruit)
	expectList(t, "scores", g.scores, 70, 0)
}

func TestPlayerGhostCatchesAndIsEaten(t *testing.T) {
	for _, invincible := range []bool{false, true} {
		g := open(at(4, 5), at(5, 5), at(15, 15))
		g.put(&g.pieces[0], ghost, at(4, 5))
		if invincible {
			g.pieces[1].powerUntil = 10
		}
		g.begin(ghost)
		g.answer("E")
		if !invincible {
			expectList(t, "due after the catch", g.Due(), 2)
			g.answer("X")
			expectList(t, "due as ghosts", g.Due(), 0, 1)
			continue
		}
		expectList(t, "scores", g.scores, 0, 200, 0)
		g.answer("X", "X")
		expectList(t, "due while the ghost waits", g.Due(), 1, 2)
		g.answer("X", "X")
		expectList(t, "due after its wait", g.Due(), 0)
	}
}

func TestItemSharedByTwoInvinciblesIsDestroyed(t *testing.T) {
	g := open(at(4, 5), at(6, 5))
	g.pieces[0].powerUntil, g.pieces[1].powerUntil = 5, 5
	g.lay(at(5, 5), Capsule)
	g.addGhost(blinky, at(5, 5), Stop)
	g.answer("E", "W")
	expectList(t, "scores", g.scores, 200, 200)
	expect(t, "the capsule", g.items[g.maze.index(at(5, 5))], Empty)
	expect(t, "the end of power", g.pieces[0].powerUntil, 5)
	expect(t, "the own cell", g.Observe(0).(*View).Cells[0].Content, Pacman)
}

func TestSecondCapsuleRestartsTheCount(t *testing.T) {
	g := open(at(4, 5))
	g.lay(at(5, 5), Capsule)
	g.lay(at(6, 5), Capsule)
	g.answer("E")
	g.answer("E")
	expect(t, "the end of power", g.pieces[0].powerUntil, 12)
}

func TestEnds(t *testing.T) {
	food := open(at(4, 5))
	food.pellets = 1
	food.lay(at(5, 5), Pellet)
	food.lay(at(9, 9), Fruit)
	food.answer("E")
	expect(t, "with only fruit left", food.Outcome().End, endFood)
	expect(t, "winner", food.Outcome().Winner, 0)

	long := open(at(4, 5), at(9, 9))
	for len(long.Due()) > 0 {
		long.answer("N", "N")
	}
	expect(t, "with nothing happening", long.Outcome().End, endTurns)
	expect(t, "turns", long.Outcome().Moves, 500)
	expect(t, "winner of a tie", long.Outcome().Winner, engine.NoWinner)
}

func TestFailedBotIsRemovedAndKeepsItsScore(t *testing.T) {
	for _, status := range []engine.Status{engine.Late, engine.Crashed} {
		g := open(at(4, 5), at(4, 7))
		g.scores[0] = 30
		g.Apply([]engine.Answer{{Agent: 0, Status: status}, {Agent: 1, Action: "North"}})
		expectList(t, "out", []bool{g.Out(0), g.Out(1)}, true, false)
		expectList(t, "due", g.Due(), 1)
		expect(t, "its cell", g.contentAt(at(4, 5)), Empty)
		g.Apply([]engine.Answer{{Agent: 1, Status: status}})
		expect(t, "end", g.Outcome().End, endCaught)
		expect(t, "winner", g.Outcome().Winner, 0)
	}
}

func TestFailuresBeforeTheFirstTurn(t *testing.T) {
	g := generated(2, 1)
	g.Fail(0, engine.Crashed)
	expectList(t, "due", g.Due(), 1)
	g.Fail(1, engine.Late)
	expect(t, "end", g.Outcome().End, engine.Forfeit)
	expectList(t, "due", g.Due())
}

func TestSteering(t *testing.T) {
	view := small(at(0, 2), North).Observe(0).(engine.Steerable)
	for key, want := range map[engine.Key]Direction{
		engine.UpKey: North, engine.DownKey: South, engine.LeftKey: West, engine.RightKey: East, engine.NoKey: Stop,
	} {
		action, useful := view.Steer(0, key)
		expect(t, "action", action, want.Action())
		expect(t, "whether "+want.String()+" is useful", useful, want == North || want == South)
	}
}

func TestPictures(t *testing.T) {
	g := small(at(0, 2), North)
	g.addGhost(inky, at(1, 1), East)
	g.addGhost(clyde, at(2, 3), East)
	expect(t, "the scene", g.Scene().String(), `+---+---+   +---+
| o   .   .   . |
+   +---+   +   +
  .   G   .   F  
+   +   +---+   +
| P | .   . | . |
+   +---+   +   +
| .   .   G   . |
+---+---+   +---+
`)
	expect(t, "the view", strings.Split(g.Observe(0).(*View).String(), "\n")[5], "| p |       |   |")
	expectList(t, "pieces in sight", g.Sight(0).Pieces, true, true, false)
}

func TestRulesAreChecked(t *testing.T) {
	for want, change := range map[string]func(*Rules){
		"turns must be from 1":               func(r *Rules) { r.Turns = 0 },
		"longest_period must be from 12":     func(r *Rules) { r.ShortestPeriod = 12 },
		"cells_per_seat must be at least 13": func(r *Rules) { r.GhostsPerSeat = 40 },
	} {
		rules := defaultRules()
		change(rules)
		if err := rules.Validate(); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
