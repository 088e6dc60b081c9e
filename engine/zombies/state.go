package zombies

import (
	"slices"

	"github.com/pachost/pachost/engine"
)

// A Result is how a game stands.
type Result string

// The results.
const (
	Playing  Result = "playing"
	Won      Result = "won"
	Captured Result = "captured"
	Fell     Result = "pit"
	TimedOut Result = "timeout"
)

var results = [...]Result{Playing, Won, Captured, Fell, TimedOut, engine.Forfeit}

// A packedPos is a cell in 16 bits. These sort by row and then by column.
type packedPos uint16

// nowhere holds what is not on the board. In a look-ahead, that includes whatever would be put on a random cell.
const nowhere packedPos = 1<<16 - 1

func pack(p engine.Pos) packedPos { return packedPos(p.Y<<8 | p.X) }

func (s packedPos) pos() engine.Pos { return engine.Pos{X: int(s & 0xff), Y: int(s >> 8)} }

// A State is a position of the game, all of which both sides see. A *State is this game's [engine.Observation]. It is
// small, and copies are independent.
type State struct {
	board   *Board
	zombies [maxZombies]packedPos // sorted
	names   [maxZombies]uint8     // which zombie is which, for pictures
	count   uint8
	pacman  packedPos
	vaccine packedPos
	holding bool
	shots   uint8
	cures   uint8
	result  uint8          // an index of results
	rewards [2]rewardFlags // for each seat, since it last acted
	turns   int32          // begun so far
}

// Board is what never changes.
func (s *State) Board() *Board { return s.board }

// Pacman is Pac-Man's cell.
func (s *State) Pacman() engine.Pos { return s.pacman.pos() }

// Zombies lists the zombies on the board by row and then column, which is the order in which they move.
func (s *State) Zombies() []engine.Pos {
	cells := make([]engine.Pos, len(s.placed()))
	for i, zombie := range s.placed() {
		cells[i] = zombie.pos()
	}
	return cells
}

func (s *State) placed() []packedPos {
	placed := s.zombies[:s.count]
	for len(placed) > 0 && placed[len(placed)-1] == nowhere {
		placed = placed[:len(placed)-1]
	}
	return placed
}

// ZombiesLeft also counts those that a look-ahead has lost in the pit, since they come back.
func (s *State) ZombiesLeft() int { return int(s.count) }

// Vaccine is the cell of the vaccine, if one lies on the board.
func (s *State) Vaccine() (p engine.Pos, lying bool) { return s.vaccine.pos(), s.vaccine != nowhere }

// HasVaccine reports whether Pac-Man holds one.
func (s *State) HasVaccine() bool { return s.holding }

// Shots counts those that are left.
func (s *State) Shots() int { return int(s.shots) }

// Cures counts the zombies cured.
func (s *State) Cures() int { return int(s.cures) }

// Score is Pac-Man's points.
func (s *State) Score() int { return s.Cures() * s.board.Rules.CurePoints }

// Turns counts the turns in which Pac-Man has acted.
func (s *State) Turns() int { return int(s.turns) }

// Result is how the game stands. After Pac-Man's bot has crashed, it is [engine.Forfeit].
func (s *State) Result() Result { return results[s.result] }

func (s *State) end(result Result) { s.result = uint8(slices.Index(results[:], result)) }

// AppendKey appends bytes that tell states of one board apart, whatever their turn.
func (s *State) AppendKey(key []byte) []byte {
	for _, at := range s.zombies[:s.count] {
		key = append(key, byte(at), byte(at>>8))
	}
	flags := s.result << 1
	if s.holding {
		flags++
	}
	return append(key, byte(s.pacman), byte(s.pacman>>8), byte(s.vaccine), byte(s.vaccine>>8), s.shots, s.cures, flags)
}

func (s *State) zombieAt(p engine.Pos) int {
	if !s.board.Obstacles.Inside(p) {
		return -1
	}
	return slices.Index(s.zombies[:s.count], pack(p))
}

func (s *State) isTouched() bool {
	return slices.ContainsFunc(s.placed(), func(zombie packedPos) bool { return touches(zombie.pos(), s.Pacman()) })
}

func (s *State) sortZombies() {
	for i := 1; i < int(s.count); i++ {
		for j := i; j > 0 && s.zombies[j] < s.zombies[j-1]; j-- {
			s.zombies[j], s.zombies[j-1] = s.zombies[j-1], s.zombies[j]
			s.names[j], s.names[j-1] = s.names[j-1], s.names[j]
		}
	}
}

func (s *State) removeZombie(i int) {
	copy(s.zombies[i:], s.zombies[i+1:])
	copy(s.names[i:], s.names[i+1:])
	s.count--
}

// Legal is the set of Pac-Man's legal moves. It is empty once the game is over.
func (s *State) Legal() (legal Moves) {
	if s.Result() != Playing {
		return 0
	}
	for m := range Shoot {
		if next := s.Pacman().Add(m.Step()); s.board.IsOpen(next) && (next != s.board.Exit || s.count == 0) {
			legal |= 1 << m
		}
	}
	if s.target() >= 0 {
		legal |= 1 << Shoot
	}
	return legal
}

// target is the zombie that a shot would remove, or -1.
func (s *State) target() int {
	for m := Up; m < Shoot && s.shots > 0; m++ {
		between := s.Pacman().Add(m.Step())
		if zombie := s.zombieAt(between.Add(m.Step())); zombie >= 0 && s.board.IsOpen(between) {
			return zombie
		}
	}
	return -1
}

// ZombieLegal is the set of directions in which no fixed thing stops a zombie on a cell.
func (s *State) ZombieLegal(from engine.Pos) (legal Moves) {
	for m := range Shoot {
		if next := from.Add(m.Step()); s.board.IsOpen(next) && next != s.board.Exit && pack(next) != s.vaccine {
			legal |= 1 << m
		}
	}
	return legal
}
