package capture

import (
	"slices"
	"sync"

	"github.com/pachost/pachost/engine"
)

// spareDots is how many of the opponent's dots a team may leave and still win by food.
const spareDots = 2

// Successor is the state after one move by any agent, in or out of turn. It fails if the move is not legal. Hidden
// agents stay hidden, and take no part in collisions. It allocates only when a dot or capsule changes.
func (s *State) Successor(agent int, d Direction) (next State, ok bool) {
	if !s.Legal(agent).Has(d) {
		return next, false
	}
	next = *s
	next.move(agent, d, nil)
	return next, true
}

// move plays a legal move in place, and adds what happens to events if that is not nil.
func (s *State) move(agent int, d Direction, events *[]engine.Event) {
	if s.board.afterMove != nil {
		s.moveInVariant(agent, d, events)
	} else {
		s.moveByRules(agent, d, events)
	}
}

func (s *State) moveByRules(agent int, d Direction, events *[]engine.Event) {
	mover, team := &s.agents[agent], TeamOf(agent)
	s.over = false
	here := mover.Pos().Add(d.Step())
	if d != Stop {
		mover.moveTo(here)
		mover.Direction = d
	}
	mover.IsPacman = s.board.Home(here) != team
	if mover.IsPacman {
		s.eat(agent, here, events)
	} else if mover.NumCarrying > 0 {
		s.deposit(agent)
	}
	for opponent := int(team.Opponent()); opponent < Agents; opponent += 2 {
		if other := &s.agents[opponent]; other.x == mover.x && other.y == mover.y && s.collide(agent, opponent, events) {
			break
		}
	}
	if mover.ScaredTimer > 0 {
		mover.ScaredTimer--
	}
	s.movesLeft--
}

func (s *State) deposit(agent int) {
	mover, team := &s.agents[agent], TeamOf(agent)
	s.score += team.sign() * int32(mover.NumCarrying)
	mover.NumReturned += mover.NumCarrying
	mover.NumCarrying = 0
	s.over = s.dotsScored(team) >= s.board.firstDots(team.Opponent())-spareDots
}

func (b *board) firstDots(defender Team) int { return b.items.dots[defender] + b.gone[defender] }

func (s *State) points(team Team) int { return s.dotsScored(team) + s.items.bonus[team] }

func (s *State) dotsScored(team Team) int {
	if s.board.classic {
		return s.board.firstDots(team.Opponent()) - s.items.dots[team.Opponent()]
	}
	return int(s.agents[team].NumReturned + s.agents[team+2].NumReturned)
}

func (s *State) eat(agent int, here engine.Pos, events *[]engine.Event) {
	team := TeamOf(agent)
	defender := team.Opponent()
	if s.items.food[defender].Has(here) {
		s.ownFood(defender).Set(here, false)
		s.items.dots[defender]--
		if s.board.classic {
			s.score += team.sign()
			s.over = s.items.dots[defender] == spareDots
		} else {
			s.agents[agent].NumCarrying++
		}
	} else if capsule := slices.Index(s.items.capsules, here); capsule >= 0 {
		changed := *s.items
		changed.capsules = slices.Concat(changed.capsules[:capsule], changed.capsules[capsule+1:])
		s.items = &changed
		s.agents[defender].ScaredTimer = uint16(s.board.rules.ScaredMoves)
		s.agents[defender+2].ScaredTimer = uint16(s.board.rules.ScaredMoves)
		note(events, engine.CapsuleEvent, team, here)
	}
}

// ownFood gives s a copy of a team's food that no other state shares.
func (s *State) ownFood(defender Team) engine.Grid {
	changed := *s.items
	changed.food[defender] = changed.food[defender].Clone()
	s.items = &changed
	return changed.food[defender]
}

// collide settles a meeting on one cell, and reports whether the mover died.
func (s *State) collide(mover, opponent int, events *[]engine.Event) bool {
	pacman, ghost := mover, opponent
	if !s.agents[mover].IsPacman {
		pacman, ghost = opponent, mover
	}
	victim := pacman
	if s.agents[ghost].ScaredTimer > 0 {
		victim = ghost
	}
	note(events, engine.DeathEvent, TeamOf(victim), s.agents[victim].Pos())
	if s.agents[victim].NumCarrying > 0 {
		s.dump(victim)
	}
	s.sendHome(victim)
	return victim == mover
}

func (s *State) sendHome(agent int) {
	s.agents[agent] = Agent{Direction: Stop, NumReturned: s.agents[agent].NumReturned}
	s.agents[agent].moveTo(s.board.starts[agent])
}

// dump scatters a dying Pacman's dots over the nearest free cells of the half that it is in. Dots that find no cell
// are lost.
func (s *State) dump(victim int) {
	centre, left := s.agents[victim].Pos(), s.agents[victim].NumCarrying
	defender := s.board.Home(centre)
	food := s.ownFood(defender)
	taken := s.board.walls.Clone()
	for _, capsule := range s.items.capsules {
		taken.Set(capsule, true)
	}
	for _, agent := range s.agents {
		taken.Set(agent.Pos(), true)
	}
	for _, offset := range dumpOrder(max(taken.Width(), taken.Height())) {
		if p := centre.Add(offset); taken.Inside(p) && s.board.Home(p) == defender && !taken.Has(p) && !food.Has(p) {
			food.Set(p, true)
			s.items.dots[defender]++
			if left--; left == 0 {
				return
			}
		}
	}
}

// dumpOrders holds each result of dumpOrder, of which there is at most one for each size of maze.
var dumpOrders sync.Map

// dumpOrder lists the offsets within a radius as a breadth-first search over eight neighbours meets them.
func dumpOrder(radius int) []engine.Pos {
	if known, found := dumpOrders.Load(radius); found {
		return known.([]engine.Pos)
	}
	centre := engine.Pos{X: radius, Y: radius}
	met := engine.NewGrid(2*radius+1, 2*radius+1)
	met.Set(centre, true)
	order := make([]engine.Pos, 1, met.Width()*met.Height())
	for head := 0; head < len(order); head++ {
		for neighbour := range 9 {
			offset := order[head].Add(engine.Pos{X: neighbour/3 - 1, Y: neighbour%3 - 1})
			if p := centre.Add(offset); met.Inside(p) && !met.Has(p) {
				met.Set(p, true)
				order = append(order, offset)
			}
		}
	}
	dumpOrders.Store(radius, order)
	return order
}

func note(events *[]engine.Event, kind engine.EventKind, team Team, at engine.Pos) {
	if events != nil {
		*events = append(*events, engine.Event{Kind: kind, Seat: int(team), At: at})
	}
}
