package capture

import (
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/pachost/pachost/engine"
)

const corridor = `
%%%%%%%%%%%%%%%%%%%%
%3 ..o..1  2..o.. 4%
%%%%%%%%%%%%%%%%%%%%`

func start(t testing.TB, layout string, classic bool, adjust func(*Rules)) *game {
	t.Helper()
	rules := Ruleset().Rules().(*Rules)
	rules.Starter = "red"
	if adjust != nil {
		adjust(rules)
	}
	g, err := newGame(engine.Setup{Seats: 2, Rules: rules, Layout: layout, Seed: engine.NewSeed(1)}, classic)
	if err != nil {
		t.Fatal(err)
	}
	return g.(*game)
}

func play(g *game, d Direction) { g.Apply([]engine.Answer{{Agent: g.due[0], Action: d.Action()}}) }

func walk(t *testing.T, s *State, agent int, moves ...Direction) *State {
	t.Helper()
	for _, d := range moves {
		next, ok := s.Successor(agent, d)
		if !ok {
			t.Fatalf("agent %d cannot go %v on\n%v", agent, d, s)
		}
		s = &next
	}
	return s
}

func allFood(s *State) engine.Grid {
	food := s.Food(Red).Clone()
	for p := range s.Food(Blue).All() {
		food.Set(p, true)
	}
	return food
}

func TestSonarNoiseIsUniform(t *testing.T) {
	g := start(t, corridor, false, func(r *Rules) { r.Moves = 13_000 })
	counts := map[int]int{}
	for g.Due() != nil {
		readings, _ := g.Observe(g.due[0]).(*State).Sonar()
		for i, reading := range readings {
			counts[reading-g.state.agents[i].Pos().Manhattan(g.state.agents[g.due[0]].Pos())]++
		}
		play(g, Stop)
	}
	for noise := -6; noise <= 6; noise++ {
		if counts[noise] < 3750 || counts[noise] > 4250 {
			t.Errorf("noise %d came %d times, want about 4000", noise, counts[noise])
		}
	}
	if len(counts) != 13 {
		t.Errorf("got %d kinds of noise, want 13", len(counts))
	}
	for name, s := range map[string]engine.Observation{"opening": g.Opening(0), "last look": g.Observe(0)} {
		if _, ok := s.(*State).Sonar(); ok {
			t.Errorf("the %s has sonar", name)
		}
	}
}

func TestStarterIsAFairCoin(t *testing.T) {
	blue := 0
	for seed := range int64(400) {
		g, _ := Ruleset().New(engine.Setup{Rules: Ruleset().Rules(), Layout: corridor, Seed: engine.NewSeed(seed)})
		blue += g.Due()[0]
	}
	if blue < 160 || blue > 240 {
		t.Errorf("blue started %d of 400 games", blue)
	}
}

func TestDirectionSurvivesStopButNotDeath(t *testing.T) {
	s := walk(t, &start(t, corridor, false, nil).state, 0, East, Stop)
	if got := s.Agent(0).Direction; got != East {
		t.Errorf("after Stop it faces %v", got)
	}
	if got := walk(t, s, 0, East, East).Agent(0); got.Direction != Stop || got.Pos() != s.Layout().Start(0) {
		t.Errorf("after dying it is %+v", got)
	}
}

func TestLookAheadLeavesHiddenAgentsOut(t *testing.T) {
	seen := start(t, corridor, false, func(r *Rules) { r.Sight = 2 }).Observe(0).(*State)
	if _, ok := seen.Successor(1, Stop); ok {
		t.Error("a hidden agent moved")
	}
	s := walk(t, seen, 0, East, East, East, East, East, East)
	if me := s.Agent(0); me.Pos().X != 14 || me.NumCarrying != 2 {
		t.Errorf("walking through a hidden ghost left %+v", me)
	}
	if ghost := s.Agent(1); !ghost.Hidden() || ghost.ScaredTimer != 40 {
		t.Errorf("the hidden ghost is %+v, want it hidden and scared", ghost)
	}
	if s.sonar != seen.sonar {
		t.Error("the sonar changed")
	}
}

func TestOnlyTheWinningSuccessorIsOver(t *testing.T) {
	seen := start(t, corridor, true, func(r *Rules) { r.Sight, r.Moves = 2, 2 }).Observe(0).(*State)
	before := walk(t, seen, 0, East, East, East, East)
	won := walk(t, before, 0, East)
	if before.IsOver() || !won.IsOver() || walk(t, won, 0, Stop).IsOver() || won.MovesLeft() != -3 {
		t.Errorf("over: %v, %v with %d moves left", before.IsOver(), won.IsOver(), won.MovesLeft())
	}
}

func TestDotsWithNoFreeCellAreLost(t *testing.T) {
	g := start(t, "%%%%%%%%%%\n%3  1..24%\n%%%%%%%%%%", false, nil)
	s := walk(t, walk(t, &g.state, 0, East, East), 1, West)
	if s.Dots(Blue) != 2 {
		t.Errorf("with two free cells %d dots came back", s.Dots(Blue))
	}
	s = walk(t, &g.state, 0, East, East)
	s.agents[0].NumCarrying = 9
	if s = walk(t, s, 1, West); s.Dots(Blue) != 2 || s.Agent(0).NumCarrying != 0 {
		t.Errorf("got\n%v", s)
	}
}

func TestTheMiddleColumnOfAnOddWidthIsBlues(t *testing.T) {
	s := walk(t, &start(t, "%%%%%%%%%\n%3 1o 24%\n%%%%%%%%%", false, nil).state, 0, East)
	if !s.Agent(0).IsPacman || s.Agent(1).ScaredTimer != 40 {
		t.Errorf("got\n%v", s)
	}
}

func TestForfeitReplacesTheScore(t *testing.T) {
	for _, c := range []struct {
		agents        []int
		score, winner int
	}{{[]int{2}, -1, 1}, {[]int{1}, 1, 0}, {[]int{0, 1}, 0, engine.NoWinner}} {
		g := start(t, corridor, false, nil)
		g.state.score = 7
		for _, agent := range c.agents {
			g.Fail(agent, engine.Crashed)
		}
		got := g.Outcome()
		if got.End != engine.Forfeit || got.Score != c.score || got.Winner != c.winner || g.Due() != nil || !g.Out(0) {
			t.Errorf("after agents %v fail: %+v", c.agents, got)
		}
	}
}

func TestCheckListsTheLegalActions(t *testing.T) {
	g := start(t, corridor, false, nil)
	for _, action := range []engine.Action{"North", "east", ""} {
		if err := g.Check(0, action); err == nil || !strings.Contains(err.Error(), "East, West, Stop") {
			t.Errorf("%q: %v", action, err)
		}
	}
}

func TestPropertiesOfRandomPlay(t *testing.T) {
	const arena = "%%%%%%%%%%%%%%%%\n%1 . .o  o. . 2%\n% .. .    . .. %\n%3 .  .  .  . 4%\n%%%%%%%%%%%%%%%%"
	deaths, hidden := 0, 0
	for seed := range uint64(40) {
		classic, random := seed%2 == 1, rand.New(rand.NewPCG(seed, 0))
		g := start(t, arena, classic, nil)
		total, opening := allFood(&g.state).Count(), roundTrip(t, g.Opening(0), nil)
		for g.Due() != nil {
			mover := g.due[0]
			seen := g.Observe(mover).(*State)
			for i, agent := range seen.agents {
				truth := g.state.agents[i].Pos()
				near := min(truth.Manhattan(seen.agents[mover].Pos()), truth.Manhattan(seen.agents[mover^2].Pos())) <= 5
				if !near {
					hidden++
				}
				if near != (agent.Pos() == truth) || !near && (!agent.Hidden() || agent.Direction != Stop) {
					t.Fatalf("seed %d: agent %d at %v is shown as %+v", seed, i, truth, agent)
				}
			}
			before := roundTrip(t, seen, opening).(*State)
			legal := seen.Legal(mover).List()
			for _, d := range legal {
				seen.Successor(mover, d)
			}
			if !seen.Equal(before) || seen.agents != before.agents || seen.sonar != before.sonar || seen.items.dots != before.items.dots {
				t.Fatalf("seed %d: a successor or the codec changed\n%v\ninto\n%v", seed, before, seen)
			}
			play(g, legal[random.IntN(len(legal))])
			deaths += len(g.events)
			dots := allFood(&g.state).Count() + g.state.points(Red) + g.state.points(Blue)
			for _, agent := range g.state.agents {
				dots += int(agent.NumCarrying)
			}
			if dots != total {
				t.Fatalf("seed %d: %d dots became %d", seed, total, dots)
			}
		}
		if got := opening.(*State); !reflect.DeepEqual(got.Rules(), g.state.Rules()) || got.IsClassic() != classic {
			t.Errorf("the codec gave the rules %+v", got.Rules())
		}
	}
	if deaths < 100 || hidden < 100 {
		t.Errorf("only %d events and %d hidden agents came up", deaths, hidden)
	}
}

func roundTrip(t *testing.T, observation, opening engine.Observation) engine.Observation {
	t.Helper()
	data, _ := codec{}.Append(nil, observation, opening)
	decoded, err := codec{}.Decode(data, opening)
	if err != nil {
		t.Fatal(err)
	}
	return decoded
}

func TestSuccessorAllocatesNothingUnlessFoodChanges(t *testing.T) {
	s := &start(t, corridor, false, nil).state
	if allocations := testing.AllocsPerRun(10, func() { s.Successor(0, East) }); allocations != 0 {
		t.Errorf("got %v allocations", allocations)
	}
}
