package capture

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pachost/pachost/engine"
)

const crowded = `
%%%%%%%%%%%%%%%%
%1 . %..  % .o4%
% %% . %% . %% %
%  .%  ..  %.  %
% %% . %% . %% %
%3o. %  ..% . 2%
%%%%%%%%%%%%%%%%`

// bold mostly heads for an opponent or the far end, so that agents eat, meet and die.
func bold(g *game, random *rand.Rand) Direction {
	s, agent := &g.state, g.due[0]
	legal := s.Legal(agent).List()
	if random.IntN(3) == 0 {
		return legal[random.IntN(len(legal))]
	}
	goal := []engine.Pos{s.agents[agent^1].Pos(), s.board.starts[agent^1], s.board.starts[agent]}[(s.MovesLeft()/100+agent)%3]
	distance := func(d Direction) int { return s.board.Oracle().From(goal).To(s.agents[agent].Pos().Add(d.Step())) }
	return slices.MinFunc(legal, func(a, b Direction) int { return distance(a) - distance(b) })
}

func TestTrackerNeverRulesOutTheTruth(t *testing.T) {
	deaths := 0
	for seed := range int64(200) {
		layout := crowded
		if seed%2 == 0 {
			layout = Ruleset().RandomLayout(uint64(seed))
		}
		g := start(t, layout, seed%3 == 0, func(r *Rules) { r.Moves, r.Sight, r.Starter = 600, []int{5, 1, 5, 0, 2}[seed%5], "random" })
		random := engine.NewSeed(seed).Rand()
		g.random = random
		trackers := [2]*Tracker{NewTracker(g.Opening(0).(*State), Red), NewTracker(g.Opening(1).(*State), Blue)}
		for moved := [2]Direction{}; g.Due() != nil; {
			agent := g.due[0]
			team := TeamOf(agent)
			if seed%7 != 0 || random.IntN(4) > 0 { // in some games, observations are left out
				trackers[team].Observe(moved[team], agent, g.Observe(agent).(*State))
				for _, opponent := range []int{agent ^ 1, agent ^ 3} {
					if truth := g.state.agents[opponent].Pos(); !(maps.Collect(trackers[team].Belief(opponent))[truth] > 0) {
						t.Fatalf("seed %d: agent %d rules out that %d is at %v on\n%v", seed, agent, opponent, truth, &g.state)
					}
				}
			}
			moved[team] = bold(g, random)
			play(g, moved[team])
			if slices.ContainsFunc(g.events, func(e engine.Event) bool { return e.Kind == engine.DeathEvent }) {
				deaths++
			}
		}
	}
	if deaths < 1000 {
		t.Errorf("the games held only %d deaths", deaths)
	}
}

// A world is one whole state that may be the true one.
type world struct {
	state  State
	weight float64
}

func dropped(before, after *State) bool {
	return slices.ContainsFunc(slices.Collect(allFood(after).All()), func(p engine.Pos) bool { return !allFood(before).Has(p) })
}

// branch plays every move of an agent in every world, by the engine's own rules, and merges worlds that agree. Dropped
// dots land as they truly did, since the tracker reads nothing into that.
func branch(worlds []world, agent int, only *Direction, truth *State) (next []world) {
	for _, w := range worlds {
		moves := w.state.Legal(agent).List()
		if only != nil {
			moves = []Direction{*only}
		}
		for _, d := range moves {
			after, _ := w.state.Successor(agent, d)
			after.agents[agent].Direction = Stop
			if dropped(&w.state, &after) && dropped(&w.state, truth) {
				after.items = truth.items
			}
			if i := slices.IndexFunc(next, func(n world) bool { return n.state.agents == after.agents && n.state.Equal(&after) }); i >= 0 {
				next[i].weight += w.weight / float64(len(moves))
			} else {
				next = append(next, world{after, w.weight / float64(len(moves))})
			}
		}
	}
	return next
}

// fits reports whether a world could have given one of red's observations.
func (w world) fits(agent int, seen *State) bool {
	would := w.state.seenBy(Red)
	for i := range would.agents {
		would.agents[i].Direction = seen.agents[i].Direction
		miss := w.state.agents[agent].Pos().Manhattan(w.state.agents[i].Pos()) - int(seen.sonar[i])
		if max(miss, -miss) > seen.board.rules.SonarNoise {
			return false
		}
	}
	return would.agents == seen.agents && would.Equal(seen)
}

func TestTrackerMatchesAFilterOverWholeStates(t *testing.T) {
	const small = `
%%%%%%%%%%%%
%1 .%.  . 4%
% %. ..% % %
%3o.. %..o2%
%%%%%%%%%%%%`
	uncertain := 0
	for seed := range int64(40) {
		g := start(t, small, seed%2 == 0, func(r *Rules) { r.Moves, r.Sight, r.SonarNoise = 240, 1, 2 })
		random := engine.NewSeed(seed).Rand()
		tracker, worlds, moved := NewTracker(g.Opening(0).(*State), Red), []world{{*g.Opening(0).(*State), 1}}, Stop
		for g.Due() != nil {
			agent, d := g.due[0], bold(g, random)
			if TeamOf(agent) == Blue {
				play(g, d)
				worlds = branch(worlds, agent, nil, &g.state)
				continue
			}
			seen := g.Observe(agent).(*State)
			tracker.Observe(moved, agent, seen)
			worlds = slices.DeleteFunc(worlds, func(w world) bool { return !w.fits(agent, seen) })
			for _, opponent := range []int{1, 3} {
				want, total := map[engine.Pos]float64{}, 0.0
				for _, w := range worlds {
					want[w.state.agents[opponent].Pos()] += w.weight
					total += w.weight
				}
				got := maps.Collect(tracker.Belief(opponent))
				if !maps.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b/total) < 1e-9 }) {
					t.Fatalf("seed %d: the belief in agent %d is %v, want %v over %v, on\n%v", seed, opponent, got, want, total, &g.state)
				}
				uncertain += min(1, len(got)-1)
			}
			play(g, d)
			worlds, moved = branch(worlds, agent, &d, &g.state), d
		}
	}
	if uncertain < 500 {
		t.Errorf("only %d beliefs had more than one cell", uncertain)
	}
}
