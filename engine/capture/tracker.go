package capture

import (
	"iter"
	"slices"

	"github.com/pachost/pachost/engine"
)

// leastChance keeps a possible cell from rounding to nothing in a long game.
const leastChance = 1e-200

// A Tracker follows one team's opponents through its observations. For each it keeps the exact chance of every cell,
// supposing that the opponent picks among its legal moves at random. It reads nothing into where dropped dots land.
type Tracker struct {
	team    Team
	last    *State
	mover   int // who was shown last, or -1 at the opening
	beliefs [2][]chance
	sums    []float64 // by cell; all 0 between uses
}

type chance struct {
	at     engine.Pos
	weight float64
}

// NewTracker starts from an opening observation.
func NewTracker(opening *State, team Team) *Tracker {
	walls := opening.board.walls
	t := &Tracker{team: team, last: opening, mover: -1, sums: make([]float64, walls.Width()*walls.Height())}
	for opponent := int(team.Opponent()); opponent < Agents; opponent += 2 {
		t.beliefs[opponent/2] = []chance{{opening.agents[opponent].Pos(), 1}}
	}
	return t
}

// Belief gives the cells that an opponent may be on, by x and then y, with chances that sum to 1.
func (t *Tracker) Belief(opponent int) iter.Seq2[engine.Pos, float64] {
	return func(yield func(engine.Pos, float64) bool) {
		for _, c := range t.beliefs[opponent/2] {
			if !yield(c.at, c.weight) {
				return
			}
		}
	}
}

// Observe takes the move that answered the last observation, if there was one, and then an agent's next. If some of the
// team's observations are left out, beliefs are no longer exact, but still hold the true cell.
func (t *Tracker) Observe(moved Direction, agent int, seen *State) {
	elapsed, other := int(t.last.movesLeft-seen.movesLeft), (agent+Agents-1)%Agents
	for opponent := int(t.team.Opponent()); opponent < Agents; opponent += 2 {
		belief := t.beliefs[opponent/2]
		switch {
		case !seen.agents[opponent].Hidden():
			belief = append(belief[:0], chance{seen.agents[opponent].Pos(), 1})
		case t.mover < 0 && elapsed <= 1 || t.mover >= 0 && elapsed == 2:
			belief = t.advance(belief, opponent, opponent == other && elapsed > 0, moved, seen)
		case elapsed > 0:
			belief = t.spread(belief, opponent, (elapsed+Agents-1)/Agents)
		}
		t.beliefs[opponent/2] = t.weigh(belief, opponent, agent, seen)
	}
	t.last, t.mover = seen, agent
}

// afterOwnMove plays the team's last move, with an opponent put on a cell unless that is (0, 0).
func (t *Tracker) afterOwnMove(moved Direction, opponent int, at engine.Pos) State {
	s := *t.last
	s.agents[opponent].moveTo(at)
	if t.mover >= 0 && s.Legal(t.mover).Has(moved) {
		s.move(t.mover, moved, nil)
	}
	return s
}

// advance carries a belief through the team's move and then, if it moves, the opponent's own.
func (t *Tracker) advance(belief []chance, opponent int, moves bool, moved Direction, seen *State) (next []chance) {
	apart := t.afterOwnMove(moved, opponent, engine.Pos{}) // serves wherever the team's move does not meet the opponent
	eaten := t.eatenBy(seen)
	for _, c := range belief {
		s := &apart
		if t.mover >= 0 && c.at == t.last.agents[t.mover].Pos().Add(moved.Step()) {
			met := t.afterOwnMove(moved, opponent, c.at)
			s, c.at = &met, met.agents[opponent].Pos()
		}
		if !moves {
			next = t.add(next, c)
			continue
		}
		legal := s.board.Moves(c.at).List()
		for _, d := range legal {
			if at, fits := t.outcome(s, opponent, c.at, d, eaten, seen); fits {
				next = t.add(next, chance{at, c.weight / float64(len(legal))})
			}
		}
	}
	return t.collect(next)
}

// outcome is where one move leaves the opponent, and whether that agrees with what became of the team, its food
// and the opponent's own counters.
func (t *Tracker) outcome(s *State, opponent int, from engine.Pos, d Direction, eaten engine.Pos, seen *State) (engine.Pos, bool) {
	to := from.Add(d.Step())
	if eaten != (engine.Pos{}) && to != eaten || t.holdsFood(seen, to) {
		return to, false
	}
	after := *s
	after.agents[opponent].moveTo(from)
	after.move(opponent, d, nil)
	would, does := after.agents[opponent], seen.agents[opponent]
	// With no sight at all, the team's move may have met the other opponent unawares.
	return would.Pos(), s.board.rules.Sight == 0 ||
		after.agents[t.team].Pos() == seen.agents[t.team].Pos() && after.agents[t.team+2].Pos() == seen.agents[t.team+2].Pos() &&
			would.ScaredTimer == does.ScaredTimer && would.NumCarrying == does.NumCarrying && would.NumReturned == does.NumReturned
}

// holdsFood reports whether an opponent would have eaten something on a cell.
func (t *Tracker) holdsFood(s *State, p engine.Pos) bool {
	return s.Food(t.team).Has(p) || s.board.Home(p) == t.team && slices.Contains(s.Capsules(), p)
}

// eatenBy is the cell of the team's dot or capsule that has gone since the last observation, or (0, 0).
func (t *Tracker) eatenBy(seen *State) engine.Pos {
	for _, p := range t.last.Capsules() {
		if t.holdsFood(t.last, p) && !t.holdsFood(seen, p) {
			return p
		}
	}
	if !t.last.Food(t.team).Equal(seen.Food(t.team)) {
		for p := range t.last.Food(t.team).All() {
			if !seen.Food(t.team).Has(p) {
				return p
			}
		}
	}
	return engine.Pos{}
}

// spread allows for moves that nobody saw, at any of which the opponent may have died.
func (t *Tracker) spread(belief []chance, opponent, moves int) []chance {
	const chanceOfDeath = 0.01
	died := chance{t.last.board.starts[opponent], chanceOfDeath}
	for range moves {
		var next []chance
		for _, c := range append(belief, died) {
			legal := t.last.board.Moves(c.at).List()
			for _, d := range legal {
				next = t.add(next, chance{c.at.Add(d.Step()), c.weight / float64(len(legal))})
			}
		}
		belief = t.collect(next)
	}
	return belief
}

func (t *Tracker) sum(p engine.Pos) *float64 { return &t.sums[p.X*t.last.board.walls.Height()+p.Y] }

// add lists a cell the first time, and leaves its weight in sums for collect.
func (t *Tracker) add(list []chance, c chance) []chance {
	sum := t.sum(c.at)
	if *sum == 0 {
		list = append(list, c)
	}
	*sum += c.weight
	return list
}

func (t *Tracker) collect(list []chance) []chance {
	slices.SortFunc(list, func(a, b chance) int { return (a.at.X-b.at.X)*maxSide + a.at.Y - b.at.Y })
	for i, c := range list {
		list[i].weight, *t.sum(c.at) = *t.sum(c.at), 0
	}
	return list
}

// weigh drops the cells that sight, side and sonar rule out. All readings in range are equally likely.
func (t *Tracker) weigh(belief []chance, opponent, agent int, seen *State) []chance {
	a, from, noise := seen.agents[opponent], seen.agents[agent].Pos(), seen.board.rules.SonarNoise
	total := 0.0
	belief = slices.DeleteFunc(belief, func(c chance) bool {
		miss := from.Manhattan(c.at) - int(seen.sonar[opponent])
		ruledOut := a.Hidden() && (seen.sees(t.team, c.at) || a.IsPacman != (seen.board.Home(c.at) == t.team) ||
			seen.hasSonar && max(miss, -miss) > noise)
		if !ruledOut {
			total += c.weight
		}
		return ruledOut
	})
	for i := range belief {
		belief[i].weight = max(belief[i].weight/total, leastChance)
	}
	return belief
}
