package zombies

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/internal/drawn"
)

// In a picture P is Pac-Man, or H with a vaccine in hand. Z is a zombie, V the vaccine, E the exit and O the pit.
var drawnRules = []struct {
	name, boards string
	answers      string // Pac-Man's and the zombies' in turn, split by commas; a * leaves the zombies to the standard ones
	facts        string // the result, the shots left and the score
}{
	{"steps", "..E | .PE\nP.O | ..O", "UP,RIGHT", "playing 3 0"},
	{"edges and obstacles block", `P#EO | P#EO`, "LEFT,UP,RIGHT", "playing 3 0"},
	{"the exit is shut while a zombie remains", `PE..ZO | PE.Z.O`, "RIGHT,LEFT", "playing 3 0"},
	{"the exit wins, after shots too", `EP.ZO | P...O`, "SHOOT,LEFT", "won 2 0"},
	{"the pit is fatal, and the zombies do not move", `PO...ZE | .P...ZE`, "RIGHT*", "pit 3 0"},
	{"capture comes before the pit", `POZE | .PZE`, "RIGHT", "captured 3 0"},
	{"touching goes round corners", "P.#E | .P#E\n.#ZO | .#ZO", "RIGHT", "captured 3 0"},
	{"a zombie's step captures", `P.ZEO | PZ.EO`, "UP,LEFT", "captured 3 0"},
	{"a shot reaches exactly two cells", `P..ZEO | P..ZEO`, "SHOOT", "playing 3 0"},
	{"an obstacle stops a shot", `P#ZEO | P#ZEO`, "SHOOT", "playing 3 0"},
	{"the pit, exit and vaccine do not", "ZOPEZ | .OPE.\n..V.. | ..V..\n..Z.. | .....", "SHOOT,,SHOOT,,SHOOT", "playing 0 0"},
	{"three shots, taken up, down and left", `
		E.Z.O | E...O
		..... | .....
		Z.P.Z | ..P.Z
		..... | .....
		..Z.. | .....`, "SHOOT,,SHOOT,,SHOOT,,SHOOT", "playing 0 0"},
	{"a vaccine is picked up", `PV..ZEO | .H..ZEO`, "RIGHT", "playing 3 0"},
	{"and cures at once", `PVZEO# | .P.EO#`, "RIGHT", "playing 3 10"},
	{"a zombie that steps up is cured", `H.ZEO | P..EO`, "UP,LEFT", "playing 3 10"},
	{"one vaccine cures one", "H.ZE | .P.E\n..ZO | ..ZO", "RIGHT", "captured 3 10"},
	{"fixed things stop zombies", `P..#ZZVZEO | P..#ZZVZEO`, "UP,LEFT RIGHT RIGHT", "playing 3 0"},
	{"zombies move by row and then column", "P..ZZ.E | P..Z.ZE\n...ZZ.O | ..ZZ..O", "UP,RIGHT RIGHT LEFT LEFT", "playing 3 0"},
	{"in the order in which they stand now", "P...Z.E | P.Z...E\n..Z...O | ....Z.O", "UP,DOWN STAY,UP,UP STAY", "playing 3 0"},
	{"an unknown or missing move is a stay", `P..Z.Z.Z.EO | P..Z..ZZ.EO`, "UP,JUMP RIGHT", "playing 3 0"},
	{"the pit returns a zombie to an empty cell away from Pac-Man", `P.#EVOZ | P.#EVOZ`, "UP,LEFT", "playing 3 0"},
	{"standard zombies chase", `P...Z.EO | P..Z..EO`, "UP*", "playing 3 0"},
	{"and flee from a vaccine", `H...Z.EO | H....ZEO`, "UP*", "playing 3 0"},
	{"and keep from the pit", "P...E | P...E\n..... | .....\n..... | ...Z.\nO..Z. | O....", "UP*", "playing 3 0"},
	{"and from obstacles", "P..#E | P..#E\n.O... | .O...\n..... | .....\n...Z. | ..Z..", "UP*", "playing 3 0"},
	{"and stay with no way to go", `P.#ZEO | P.#ZEO`, "UP*", "playing 3 0"},
}

func stage(picture drawn.Picture) *game {
	rules := defaultRules()
	rules.Rows, rules.Columns = len(picture), len(picture[0])
	s, obstacles := State{vaccine: nowhere, shots: uint8(rules.Shots)}, engine.NewGrid(rules.Columns, rules.Rows)
	var exit, pit engine.Pos
	for p, letter := range picture.Cells() {
		switch obstacles.Set(p, letter == '#'); letter {
		case 'P', 'H':
			s.pacman, s.holding = pack(p), letter == 'H'
		case 'Z':
			s.zombies[s.count], s.count = pack(p), s.count+1
		case 'V':
			s.vaccine = pack(p)
		case 'E':
			exit = p
		case 'O':
			pit = p
		}
	}
	s.board = newBoard(*rules, obstacles, exit, pit)
	return &game{effects: effects{random: engine.NewSeed(1).Rand()}, state: s, seats: 2}
}

// letterAt leaves out a vaccine that has appeared at random.
func (s *State) letterAt(p engine.Pos) byte {
	for i, here := range []bool{
		p == s.Pacman() && s.holding, p == s.Pacman(), s.zombieAt(p) >= 0, pack(p) == s.vaccine && s.cures == 0,
		p == s.board.Exit, p == s.board.Pit, s.board.Obstacles.Has(p),
	} {
		if here {
			return "HPZVEO#"[i]
		}
	}
	return '.'
}

func (g *game) answer(answers string) {
	answers, standard := strings.CutSuffix(answers, "*")
	if standard {
		g.seats = 1
	}
	for answer := range strings.SplitSeq(answers, ",") {
		g.Apply([]engine.Answer{{Agent: g.due[0], Action: engine.Action(answer)}})
	}
}

func TestDrawnRules(t *testing.T) {
	for _, rule := range drawnRules {
		t.Run(rule.name, func(t *testing.T) {
			boards := drawn.Parse(rule.boards)
			for seed := range int64(20) {
				g := stage(boards[0])
				g.random = engine.NewSeed(seed).Rand()
				g.answer(rule.answers)
				boards[1].Expect(t, g.state.letterAt)
				expect(t, "facts", fmt.Sprintf("%s %d %d", g.state.Result(), g.state.Shots(), g.state.Score()), rule.facts)
			}
		})
	}
}

func TestDrawnOrderOfCuresAndShots(t *testing.T) {
	for action, text := range map[Move]string{Stay: "516E\n3H4O\n728.", Shoot: "E.1.O\n.....\n3.P.4\n.....\n..2.."} {
		order := drawn.Parse(text)[0]
		for first := byte('1'); strings.IndexByte(text, first) >= 0; first++ {
			g := stage(drawn.Parse(strings.Map(func(letter rune) rune {
				if letter >= rune(first) && letter <= '8' {
					return 'Z'
				}
				return letter
			}, text))[0])
			after := g.state.AfterPacman(action)
			for p, letter := range order.Cells() {
				expect(t, "a zombie on "+string(letter), after.zombieAt(p) >= 0, letter > first && letter <= '8')
			}
		}
	}
}

func TestDrawnFourVaccinesInAll(t *testing.T) {
	for cures := range uint8(4) {
		g := stage(drawn.Picture{"H.ZEO"})
		g.state.cures = cures
		g.answer("RIGHT")
		vaccine, lying := g.state.Vaccine()
		expect(t, "a new vaccine on an empty cell", []bool{lying, vaccine.X == 0 || vaccine.X == 2}, []bool{cures < 3, cures < 3})
	}
}

func TestDrawnStandardZombiesBreakTiesAtRandom(t *testing.T) {
	ends := map[engine.Pos]bool{}
	for seed := range int64(20) {
		g := stage(drawn.Picture{"P..E", ".O..", "....", "...Z"})
		g.random = engine.NewSeed(seed).Rand()
		g.answer("UP*")
		ends[g.state.Zombies()[0]] = true
	}
	expect(t, "cells", ends, "map[(2, 3):true (3, 2):true]")
}

func TestDrawnFeatures(t *testing.T) {
	for board, want := range map[string][]float64{
		"P.#V.Z.ZOE": {0, -2e6, 4, 0.1, 0.2, 0, 0.05, 0.35},
		"H.#..Z.ZOE": {0, 0, 4, 0, -0.2, 1, 0.05, 0.35},
		"P.#V...#OE": {40, 0, 4, 0, 0, 0, 0.05, 3.5},
	} {
		expectFeatures(t, stage(drawn.Picture{board}).state.Features(Right), want...)
	}
	expectFeatures(t, stage(drawn.Picture{"P.Z#ZOE"}).state.Features(Shoot), 0, -1e6, 4, 0, 0.2, 0, 0.15, 0.25)
	expect(t, "a zombie's", stage(drawn.Picture{"P.Z...#OE"}).state.ZombieFeatures(engine.Pos{X: 2}), "[-1 0.25 0.1]")
}

func TestDrawnFaults(t *testing.T) {
	g := stage(drawn.Picture{"H.Z..Z.EO"})
	g.answer("RIGHT")
	g.Apply([]engine.Answer{{Agent: ZombieSeat, Status: engine.Crashed}})
	g.Apply([]engine.Answer{{Agent: PacmanSeat, Status: engine.Late}})
	drawn.Picture{".P...Z.EO"}.Expect(t, g.state.letterAt)
	expect(t, "out", []any{g.Out(PacmanSeat), g.Out(ZombieSeat), g.state.Result()}, "[false true playing]")

	g = stage(drawn.Picture{"H.Z..Z.EO"})
	g.answer("RIGHT,STAY")
	g.Apply([]engine.Answer{{Agent: PacmanSeat, Status: engine.Crashed}})
	expect(t, "outcome", []any{g.Outcome().End, g.Outcome().Score, g.Outcome().Winner}, []any{engine.Forfeit, 10, ZombieSeat})
}

func TestLimitsAndSeries(t *testing.T) {
	ruleset := Ruleset()
	expect(t, "limits", ruleset.Timing, engine.Timing{Init: 2 * time.Second, Move: time.Second})
	expect(t, "boards", ruleset.Series.Games, 100)
	expect(t, "a win", ruleset.Series.Merit(engine.Outcome{Moves: 30, Scores: []int{20}}, 0), "[1 20 -30]")
	expect(t, "a loss", ruleset.Series.Merit(engine.Outcome{Moves: 30, Scores: []int{20}, Winner: engine.NoWinner}, 0), "[0 20 0]")
	s := newGame(engine.Setup{Seats: 1, Rules: ruleset.Rules(), Seed: engine.NewSeed(1)}).state
	expect(t, "a board", []int{s.board.Obstacles.Height(), s.board.Obstacles.Width(), s.board.Obstacles.Count(), s.ZombiesLeft(), s.Shots()},
		"[15 10 10 4 3]")
}

func TestDrawnNewVaccineAvoidsThePitAndZombies(t *testing.T) {
	for seed := range int64(40) {
		g := stage(drawn.Picture{"HZ#ZOE"})
		g.random = engine.NewSeed(seed).Rand()
		g.answer("UP")
		expect(t, "the vaccine", g.state.vaccine.pos(), "(1, 0)")
		expect(t, "vaccines left, as a feature", g.state.Features(Stay)[2], 3)
	}
}

func TestDrawnCaptureInTheLastTurnIsNoTimeout(t *testing.T) {
	for answers, want := range map[string]Result{"UP,LEFT": Captured, "UP,STAY": TimedOut} {
		g := stage(drawn.Picture{"P.ZEO"})
		g.state.turns = 999
		g.answer(answers)
		expect(t, answers, g.state.Result(), want)
	}
}

func TestDrawnRewardOfACureReplacesThatOfACapture(t *testing.T) {
	g := stage(drawn.Picture{"H.ZE", "..ZO"})
	g.answer("RIGHT")
	expect(t, "the zombies' reward", g.state.Reward(ZombieSeat), -1000)
}
