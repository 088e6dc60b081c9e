package zombies

import (
	"reflect"
	"slices"
	"testing"

	"github.com/pachost/pachost/engine"
)

// usual is the position of the worked examples.
func usual(zombies ...cell) position {
	return position{
		Pac: cell{7, 5}, Shots: 3, Vaccine: []byte("[14, 0]"), Exit: cell{0, 9}, Pit: cell{14, 9}, Obstacles: []cell{{0, 0}}, Zombies: zombies,
	}
}

func (p position) with(change func(*position)) position {
	change(&p)
	return p
}

// after plays Pac-Man's action, and then the zombies' answer if one is given, or else the standard zombies'.
func (p position) after(actions ...engine.Action) *State {
	g := p.game()
	g.seats = len(actions)
	for agent, action := range actions {
		g.Apply([]engine.Answer{{Agent: agent, Action: action}})
	}
	return &g.state
}

func holding(p *position) { p.HasVaccine, p.Vaccine = true, nil }

func TestWorkedExamples(t *testing.T) {
	exitAhead := func(p *position) { p.Exit = cell{6, 5} }
	for name, c := range map[string]struct {
		got *State
		// Pac-Man, the zombies, the shots, the score and the result
		want string
	}{
		"1 chase":            {usual(cell{2, 5}).after("UP"), "[[6 5] [[3 5]] 3 0 playing]"},
		"2 diagonal":         {usual(cell{5, 6}).after("UP"), "[[6 5] [[5 6]] 3 0 captured]"},
		"3 caught by a step": {usual(cell{4, 5}).after("UP"), "[[6 5] [[5 5]] 3 0 captured]"},
		"4 shot":             {usual(cell{7, 7}).after("SHOOT"), "[[7 5] [] 2 0 playing]"},
		"5 blocked shot": {usual(cell{7, 7}).with(func(p *position) { p.Obstacles = []cell{{7, 6}} }).after("SHOOT", "STAY"),
			"[[7 5] [[7 7]] 3 0 playing]"},
		"6 last shot": {usual(cell{5, 5}, cell{7, 7}).with(func(p *position) { p.Shots = 1 }).after("SHOOT"),
			"[[7 5] [[7 6]] 0 0 captured]"},
		"7 one target": {usual(cell{5, 5}, cell{7, 7}).after("SHOOT"), "[[7 5] [[7 6]] 2 0 captured]"},
		"8 cure at once": {usual(cell{5, 6}).with(func(p *position) { p.Vaccine = []byte("[6, 5]") }).after("UP"),
			"[[6 5] [] 3 10 playing]"},
		"9 one cure":     {usual(cell{5, 4}, cell{5, 5}).with(holding).after("UP"), "[[6 5] [[5 4]] 3 10 captured]"},
		"10 flight":      {usual(cell{3, 5}).with(holding).after("UP"), "[[6 5] [[2 5]] 3 0 playing]"},
		"11 pit":         {usual(cell{2, 2}).with(func(p *position) { p.Pit = cell{6, 5} }).after("UP"), "[[6 5] [[2 2]] 3 0 pit]"},
		"12 exit":        {usual().with(exitAhead).after("UP"), "[[6 5] [] 3 0 won]"},
		"13 closed exit": {usual(cell{2, 2}).with(exitAhead).after("UP"), "[[7 5] [[3 2]] 3 0 playing]"},
		"14 blocked":     {usual(cell{2, 2}, cell{2, 3}).after("DOWN", "RIGHT RIGHT"), "[[8 5] [[2 2] [2 4]] 3 0 playing]"},
		"14 following":   {usual(cell{2, 2}, cell{2, 3}).after("DOWN", "LEFT LEFT"), "[[8 5] [[2 1] [2 2]] 3 0 playing]"},
	} {
		s := c.got
		expect(t, name, []any{cellOf(s.Pacman()), zombieCells(s), s.Shots(), s.Score(), s.Result()}, c.want)
		if name[0] == '8' {
			expect(t, "a new vaccine", s.vaccine != nowhere && !s.holding, true)
		}
	}
	expectFeatures(t, usual(cell{2, 5}).game().state.Features(Up), 0, -1000000, 4, 0.471699, 0.2, 0, 0.390512, 0.447214)
}

func TestWorkedExample15AZombieReturnsFromThePit(t *testing.T) {
	cells := map[cell]bool{}
	for seed := range int64(3000) {
		g := usual(cell{2, 2}).with(func(p *position) { p.Pit = cell{2, 3} }).game()
		g.random = engine.NewSeed(seed).Rand()
		g.state.moveZombies([]Move{Right}, &g.effects)
		cells[zombieCells(&g.state)[0]] = true
	}
	// All but Pac-Man's nine, the vaccine, the exit, the pit and the obstacle.
	expect(t, "cells returned to", len(cells), 150-9-4)
	expect(t, "any of those", cells[cell{2, 3}] || cells[cell{6, 4}] || cells[cell{14, 0}] || cells[cell{0, 9}] || cells[cell{}], false)
}

func TestRewards(t *testing.T) {
	pitAt := func(c cell) func(*position) { return func(p *position) { p.Pit = c } }
	exitAhead := func(p *position) { p.Exit = cell{6, 5} }
	for name, c := range map[string]struct {
		s    *State
		want [2]int
	}{
		"nothing":     {usual(cell{2, 5}).after("UP"), [2]int{}},
		"win":         {usual().with(exitAhead).after("UP"), [2]int{1000, 0}},
		"closed exit": {usual(cell{2, 2}).with(exitAhead).after("UP"), [2]int{-100, 0}},
		"capture":     {usual(cell{4, 5}).after("UP"), [2]int{-1000, 1000}},
		"fall":        {usual(cell{2, 2}).with(pitAt(cell{6, 5})).after("UP"), [2]int{-1000, 0}},
		"zombie's":    {usual(cell{2, 2}).with(pitAt(cell{2, 3})).after("UP", "RIGHT"), [2]int{0, -100}},
		"cure":        {usual(cell{4, 5}).with(holding).after("UP", "DOWN"), [2]int{0, -1000}},
	} {
		expect(t, name, [2]int{c.s.Reward(PacmanSeat), c.s.Reward(ZombieSeat)}, c.want)
	}
}

func TestTimeout(t *testing.T) {
	g := usual().game()
	for g.Due() != nil {
		g.Apply([]engine.Answer{{Status: engine.Late}})
	}
	expect(t, "outcome", []any{g.Outcome().End, g.Outcome().Moves, g.Outcome().Winner}, []any{TimedOut, 1000, engine.NoWinner})
}

// reach floods the board from Pac-Man, and stops at the exit.
func reach(s *State, from engine.Pos, seen map[engine.Pos]bool) map[engine.Pos]bool {
	if s.board.IsOpen(from) && from != s.board.Pit && !seen[from] {
		seen[from] = true
		for m := Up; m < Shoot && from != s.board.Exit; m++ {
			reach(s, from.Add(m.Step()), seen)
		}
	}
	return seen
}

func TestBoardsAndRandomPlay(t *testing.T) {
	for seed := range int64(400) {
		rules := defaultRules()
		if seed%4 == 0 {
			rules.Rows, rules.Columns, rules.Zombies, rules.Obstacles = 5, 6, 2, 4
		}
		g := newGame(engine.Setup{Seats: 1, Rules: rules, Seed: engine.NewSeed(seed)})
		s, random := &g.state, engine.NewSeed(-seed).Rand()
		expect(t, "a start", []any{s.board.Obstacles.Count(), s.ZombiesLeft(), s.isTouched(), len(reach(s, s.Pacman(), map[engine.Pos]bool{}))},
			[]any{rules.Obstacles, rules.Zombies, false, rules.Rows*rules.Columns - rules.Obstacles - 1})
		opening := g.Opening(0)
		for g.Due() != nil {
			things := append(s.Zombies(), s.Pacman(), s.board.Exit, s.board.Pit)
			if vaccine, lying := s.Vaccine(); lying {
				things = append(things, vaccine)
			}
			for i, p := range things {
				if !s.board.IsOpen(p) || slices.Index(things, p) != i {
					t.Fatalf("seed %d: %v is not free on\n%v", seed, p, g.Scene())
				}
			}
			expect(t, "zombies accounted for", s.ZombiesLeft()+s.Cures()+rules.Shots-s.Shots(), rules.Zombies)
			data, _ := codec{}.Append(nil, s, opening)
			if sent, err := (codec{}).Decode(data, opening); err != nil || !reflect.DeepEqual(sent.(*State).AppendKey(nil), s.AppendKey(nil)) {
				t.Fatalf("seed %d: the state changed on its way to a child: %v", seed, err)
			}
			g.Apply([]engine.Answer{{Action: Move(random.IntN(int(Stay))).Action()}})
		}
	}
}
