package zombies

import (
	"math"

	"github.com/pachost/pachost/engine"
)

// rewardFlags is a set of things that earn a reward.
type rewardFlags uint8

const (
	triedExit rewardFlags = 1 << iota
	zombieFell
	zombieCured
)

func (s *State) record(what rewardFlags) {
	s.rewards[PacmanSeat] |= what
	s.rewards[ZombieSeat] |= what
}

// Reward is what the original's learners are given for all that has happened since a seat last acted. It is never part
// of the score.
func (s *State) Reward(seat int) int {
	switch since, result := s.rewards[seat], s.Result(); {
	case seat == PacmanSeat && result == Won:
		return 1000
	case seat == PacmanSeat && (result == Captured || result == Fell):
		return -1000
	case seat == PacmanSeat && since&triedExit != 0:
		return -100
	case seat == ZombieSeat && since&zombieCured != 0:
		return -1000
	case seat == ZombieSeat && since&zombieFell != 0:
		return -100
	case seat == ZombieSeat && result == Captured:
		return 1000
	}
	return 0
}

// distanceScale is what the original divides distances by.
const distanceScale = 20

// Features are the original's f0 to f7 for one of Pac-Man's moves. An illegal one is taken as a stay.
func (s *State) Features(m Move) (f [8]float64) {
	tried := *s
	if m == Shoot && s.Legal().Has(m) {
		tried.removeZombie(s.target())
	} else if s.Legal().Has(m) {
		tried.pacman = pack(s.Pacman().Add(m.Step()))
	}
	to := func(p engine.Pos) float64 { return distance(tried.Pacman(), p) / distanceScale }
	f[2] = float64(s.board.Rules.Vaccines - s.Cures())
	f[6], f[7] = s.board.toObstacle[s.board.index(tried.Pacman())]/distanceScale, to(s.board.Pit)
	if tried.count == 0 {
		f[0], f[7] = 100*to(s.board.Exit), 10*f[7]
		return f
	}
	if vaccine, lying := s.Vaccine(); lying {
		f[3] = to(vaccine)
	}
	for i, zombie := range tried.placed() {
		if d := to(zombie.pos()); i == 0 || d < f[4] {
			f[4] = d
		}
	}
	if s.holding {
		f[4], f[5] = -f[4], 1
	} else {
		f[1] = -1e6 * float64(tried.count)
	}
	return f
}

// ZombieFeatures are the original's g0 to g2 for a zombie that steps onto a cell of the board.
func (s *State) ZombieFeatures(to engine.Pos) [3]float64 {
	scale := -10.0
	if s.holding {
		scale = 10
	}
	return [3]float64{
		distance(to, s.Pacman()) / distanceScale * scale,
		distance(to, s.board.Pit) / distanceScale,
		s.board.toObstacle[s.board.index(to)] / (2 * distanceScale),
	}
}

var standardWeights = [3]float64{2522469.17874724, 312482.39578125, 55731.24940784}

// StandardMoves is the set of directions that tie for best for a standard zombie on a cell. It is empty if the zombie
// cannot move.
func (s *State) StandardMoves(from engine.Pos) (best Moves) {
	const tolerance = 1e-6
	var values [Shoot]float64
	legal, highest := s.ZombieLegal(from), math.Inf(-1)
	for m := range Shoot {
		if legal.Has(m) {
			for i, feature := range s.ZombieFeatures(from.Add(m.Step())) {
				values[m] += float64(standardWeights[i] * feature) // the conversion forbids a fused multiply-add
			}
			highest = max(highest, values[m])
		}
	}
	for m, value := range values {
		if legal.Has(Move(m)) && value >= highest-tolerance {
			best |= 1 << m
		}
	}
	return best
}
