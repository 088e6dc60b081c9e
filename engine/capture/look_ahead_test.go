package capture

import (
	"math"
	"strings"
	"testing"

	"github.com/pachost/pachost/engine"
)

const crossroads = `
%%%%%%%%%%%%%%%%%%%%
%%% %%%%%%%%%%%%%%%%
%3 1  ..o    o..  2%
%%% %%%%%%%%%%%%%%4%
%%%%%%%%%%%%%%%%%%%%`

func placed(t *testing.T, s *State, agent int, to Placement) *State {
	t.Helper()
	next, err := s.WithAgent(agent, to)
	if err != nil {
		t.Fatal(err)
	}
	return &next
}

func pointer[T any](value T) *T { return &value }

func TestAPlacedOpponentPlaysAsASeenOne(t *testing.T) {
	seen := start(t, crossroads, false, nil).Observe(0).(*State)
	intruder := placed(t, seen, 1, Placement{Pos: &engine.Pos{X: 5, Y: 2}, NumCarrying: pointer(1)})
	if !seen.Agent(1).Hidden() || !intruder.Agent(1).IsPacman || !intruder.Agent(3).Hidden() {
		t.Fatalf("before, agent 1 is %+v; after, %+v", seen.Agent(1), intruder.Agent(1))
	}
	if got := walk(t, intruder, 1, East).Agent(1).NumCarrying; got != 2 {
		t.Errorf("after a dot it carries %d", got)
	}
	if dead := walk(t, intruder, 0, East, East); dead.Agent(1).Pos() != seen.Layout().Start(1) || dead.Dots(Red) != 3 {
		t.Errorf("it did not die and drop its dot:\n%v", dead)
	}
	scared := placed(t, intruder, 0, Placement{Pos: &engine.Pos{X: 4, Y: 2}, ScaredTimer: pointer(5)})
	if got := walk(t, scared, 1, West).Agent(0).Pos(); got != seen.Layout().Start(0) {
		t.Errorf("the ghost that it ate is at %v", got)
	}
}

func TestImpossiblePlacementsAreRefused(t *testing.T) {
	for _, c := range []struct {
		to      Placement
		classic bool
		want    string
	}{
		{to: Placement{Pos: &engine.Pos{}}, want: "wall"},
		{to: Placement{Pos: &engine.Pos{X: 259, Y: 2}}, want: "off the board"},
		{to: Placement{Direction: pointer(Stop + 1)}, want: "no direction"},
		{to: Placement{ScaredTimer: pointer(41)}, want: "from 0 to 40"},
		{to: Placement{ScaredTimer: pointer(-1)}, want: "from 0 to 40"},
		{to: Placement{NumCarrying: pointer(3)}, want: "from 0 to 2"},
		{to: Placement{NumCarrying: pointer(1)}, classic: true, want: "must be 0"},
	} {
		if _, err := start(t, crossroads, c.classic, nil).state.WithAgent(0, c.to); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestARolloutPicksEvenlyAndTurnsBackOnlyInADeadEnd(t *testing.T) {
	const tries = 3000
	random, opening := engine.NewSeed(1).Rand(), &start(t, crossroads, false, nil).state
	for _, c := range []struct {
		at     engine.Pos
		facing Direction
		want   []Direction
	}{
		{engine.Pos{X: 3, Y: 2}, Stop, []Direction{North, South, East, West}},
		{engine.Pos{X: 3, Y: 2}, East, []Direction{North, South, East}},
		{engine.Pos{X: 4, Y: 2}, West, []Direction{West}},
		{engine.Pos{X: 3, Y: 3}, North, []Direction{South}},
	} {
		from, counts := placed(t, opening, 0, Placement{Pos: &c.at, Direction: &c.facing}), map[engine.Pos]float64{}
		for range tries {
			next := from.Rollout(0, 1, random, nil)
			counts[next.Agent(0).Pos()]++
		}
		for _, d := range c.want {
			if share := counts[c.at.Add(d.Step())] / tries; len(counts) != len(c.want) || math.Abs(share-1/float64(len(c.want))) > 0.03 {
				t.Errorf("at %v facing %v: %v", c.at, c.facing, counts)
			}
		}
	}
	walledIn := start(t, "%%%%%%%%%\n%1%3%2%4%\n%%%%%%%%%", false, nil).state
	if last := walledIn.Rollout(0, 8, random, nil); !last.Equal(&walledIn) || last.MovesLeft() != 1192 {
		t.Errorf("with nowhere to go, %d moves are left on\n%v", last.MovesLeft(), &last)
	}
}

func TestARolloutSkipsHiddenAgentsAndEndsWithTheGame(t *testing.T) {
	random := engine.NewSeed(1).Rand()
	seen := start(t, crossroads, false, func(r *Rules) { r.Moves = 6 }).Observe(0).(*State)
	next := seen.Rollout(1, 1, random, nil)
	if next.Agent(2).Direction != East || next.Agent(0) != seen.Agent(0) || !next.Agent(1).Hidden() || next.MovesLeft() != 5 {
		t.Errorf("agent 2 alone should have moved:\n%v", &next)
	}
	if last := seen.Rollout(0, 1000, random, nil); last.MovesLeft() != 0 {
		t.Errorf("%d moves are left", last.MovesLeft())
	}
	laden := placed(t, seen, 0, Placement{Pos: &engine.Pos{X: 10, Y: 2}, Direction: pointer(West), NumCarrying: pointer(2)})
	won := laden.Rollout(0, 1000, random, nil)
	if again := won.Rollout(2, 1000, random, nil); !again.IsOver() || again.Score() != 2 || again.MovesLeft() != 5 {
		t.Errorf("the first move should have won, but %d are left on\n%v", again.MovesLeft(), &again)
	}
}

// BenchmarkRollout plays 100 moves from positions all through a random game. Compare its moves a second with Berkeley's
// generateSuccessor.
func BenchmarkRollout(b *testing.B) {
	const moves = 100
	random := engine.NewSeed(1).Rand()
	starts := []State{start(b, Ruleset().RandomLayout(1), false, nil).state}
	for len(starts) < 100 {
		starts = append(starts, starts[len(starts)-1].Rollout(0, 8, random, nil))
	}
	b.ReportAllocs()
	played := 0
	for i := 0; b.Loop(); i++ {
		from := &starts[i%len(starts)]
		last := from.Rollout(0, moves, random, func(bool) {})
		played += from.MovesLeft() - last.MovesLeft()
	}
	b.ReportMetric(float64(b.Elapsed())/float64(played), "ns/op") // for each move
}
