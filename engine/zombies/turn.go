package zombies

import (
	"math/rand/v2"

	"github.com/pachost/pachost/engine"
)

// effects are the random draws and the events, which only the real game has. A look-ahead is given nil.
type effects struct {
	random *rand.Rand
	events []engine.Event
}

func (e *effects) note(kind engine.EventKind, seat int, at engine.Pos) {
	if e != nil {
		e.events = append(e.events, engine.Event{Kind: kind, Seat: seat, At: at})
	}
}

// emptyCell draws one, away from Pac-Man if asked.
func (e *effects) emptyCell(s *State, awayFromPacman bool) packedPos {
	if e == nil {
		return nowhere
	}
	var empty []packedPos
	for i := range s.board.toObstacle {
		p := s.board.cell(i)
		if s.board.IsOpen(p) && p != s.board.Exit && p != s.board.Pit && p != s.Pacman() && pack(p) != s.vaccine &&
			s.zombieAt(p) < 0 && (!awayFromPacman || !touches(p, s.Pacman())) {
			empty = append(empty, pack(p))
		}
	}
	return empty[e.random.IntN(len(empty))] // the rules leave room for one
}

// AfterPacman is the state after Pac-Man's action and the contact that follows. A new vaccine is left off the board.
func (s *State) AfterPacman(m Move) State {
	next := *s
	next.movePacman(m, nil)
	return next
}

// AfterZombies is the state after the zombies' moves, of which any that are missing are stays, and the contact that
// follows. A zombie that falls into the pit is left off the board, as a new vaccine is.
func (s *State) AfterZombies(moves []Move) State {
	next := *s
	next.moveZombies(moves, nil)
	return next
}

func (s *State) movePacman(m Move, e *effects) {
	legal := s.Legal().Has(m)
	s.turns++
	s.rewards[PacmanSeat] = 0
	switch next := s.Pacman().Add(m.Step()); {
	case !legal && next == s.board.Exit:
		s.record(triedExit)
	case !legal:
	case m == Shoot:
		e.note(engine.DeathEvent, ZombieSeat, s.zombies[s.target()].pos())
		s.removeZombie(s.target())
		s.shots--
	default:
		if s.pacman = pack(next); s.pacman == s.vaccine {
			s.vaccine, s.holding = nowhere, true
			e.note(engine.CapsuleEvent, PacmanSeat, next)
		}
	}
	s.contact(e)
}

func (s *State) moveZombies(moves []Move, e *effects) {
	s.rewards[ZombieSeat] = 0
	for i, m := range moves[:min(len(moves), len(s.placed()))] {
		from := s.zombies[i].pos()
		if to := from.Add(m.Step()); s.ZombieLegal(from).Has(m) && to != s.Pacman() && s.zombieAt(to) < 0 {
			s.zombies[i] = pack(to)
		}
	}
	if fallen := s.zombieAt(s.board.Pit); fallen >= 0 {
		s.record(zombieFell)
		s.zombies[fallen] = e.emptyCell(s, true)
	}
	s.sortZombies()
	if s.contact(e); s.Result() == Playing && s.Turns() >= s.board.Rules.Turns {
		s.end(TimedOut)
	}
}

var cureOrder = [...]engine.Pos{{Y: -1}, {Y: 1}, {X: -1}, {X: 1}, {X: -1, Y: -1}, {X: 1, Y: -1}, {X: -1, Y: 1}, {X: 1, Y: 1}}

func (s *State) contact(e *effects) {
	for i := 0; s.holding && i < len(cureOrder); i++ {
		if zombie := s.zombieAt(s.Pacman().Add(cureOrder[i])); zombie >= 0 {
			e.note(engine.DeathEvent, ZombieSeat, s.zombies[zombie].pos())
			s.removeZombie(zombie)
			s.record(zombieCured)
			if s.holding, s.cures = false, s.cures+1; s.Cures() < s.board.Rules.Vaccines {
				s.vaccine = e.emptyCell(s, false)
			}
		}
	}
	switch {
	case s.isTouched():
		s.end(Captured)
		e.note(engine.DeathEvent, PacmanSeat, s.Pacman())
	case s.Pacman() == s.board.Pit:
		s.end(Fell)
		e.note(engine.DeathEvent, PacmanSeat, s.Pacman())
	case s.Pacman() == s.board.Exit:
		s.end(Won)
	}
}
