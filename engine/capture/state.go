package capture

import (
	"cmp"
	"slices"

	"github.com/pachost/pachost/engine"
)

// Agents is the number of agents in a game.
const Agents = 4

// A Team is a seat: red has agents 0 and 2 and the left half, blue has 1 and 3 and the right.
type Team int

// The teams.
const (
	Red Team = iota
	Blue
)

// TeamOf is an agent's team.
func TeamOf(agent int) Team { return Team(agent & 1) }

// Opponent is the other team.
func (t Team) Opponent() Team { return t ^ 1 }

func (t Team) String() string { return [...]string{"red", "blue"}[t] }

func (t Team) side() string { return [...]string{"left", "right"}[t] }

// sign is what one of the team's points adds to the score.
func (t Team) sign() int32 { return 1 - 2*int32(t) }

// An Agent is one piece as it stands.
type Agent struct {
	x, y        uint8 // 0 if hidden
	Direction   Direction
	IsPacman    bool
	ScaredTimer uint16
	NumCarrying uint16
	NumReturned uint16
}

// Pos is where the agent stands. It is (0, 0), which is always a wall, if the agent is hidden.
func (a Agent) Pos() engine.Pos { return engine.Pos{X: int(a.x), Y: int(a.y)} }

// Hidden reports whether the agent's position and direction are unknown.
func (a Agent) Hidden() bool { return a.x == 0 }

func (a *Agent) moveTo(p engine.Pos) { a.x, a.y = uint8(p.X), uint8(p.Y) }

// A board is what stays the same all through a game.
type board struct {
	*Layout
	rules   Rules
	classic bool
	// gone counts the dots of each half that were eaten before a drawn position, and so are not in its layout.
	gone [2]int
	// afterMove is a variant's own rule, or nil.
	afterMove func(*Move)
}

// items are what can be eaten. States share them, so they are copied before any change.
type items struct {
	food     [2]engine.Grid // by the team that defends it
	dots     [2]int
	bonus    [2]int       // points from a variant's rule, by team
	capsules []engine.Pos // by y, then x
}

func (it *items) sortCapsules() {
	slices.SortFunc(it.capsules, func(a, b engine.Pos) int { return cmp.Or(a.Y-b.Y, a.X-b.X) })
}

// A State is a position of the game, whole or as one agent sees it. A *State is this game's [engine.Observation].
// It is small, and copies are independent. The grids and lists that it hands out must not be changed.
type State struct {
	board     *board
	items     *items
	agents    [Agents]Agent
	score     int32
	movesLeft int32
	sonar     [Agents]int16
	hasSonar  bool
	over      bool
}

func newState(b *board) State {
	s := State{board: b, items: &b.items, movesLeft: int32(b.rules.Moves)}
	for agent := range s.agents {
		s.sendHome(agent)
	}
	return s
}

// Layout is the maze as the game began.
func (s *State) Layout() *Layout { return s.board.Layout }

// Rules are the numbers that the game is played with.
func (s *State) Rules() Rules { return s.board.rules }

// IsClassic reports whether dots score at once, instead of being carried home.
func (s *State) IsClassic() bool { return s.board.classic }

// Agent is one agent, from 0 to 3.
func (s *State) Agent(agent int) Agent { return s.agents[agent] }

// Food holds the dots that a team defends.
func (s *State) Food(defender Team) engine.Grid { return s.items.food[defender] }

// Dots counts the dots that a team defends.
func (s *State) Dots(defender Team) int { return s.items.dots[defender] }

// Capsules lists the capsules of both halves, by y and then x.
func (s *State) Capsules() []engine.Pos { return s.items.capsules }

// Score is red's points less blue's.
func (s *State) Score() int { return int(s.score) }

// MovesLeft counts the moves of all agents together. It may fall below 0 in a look-ahead.
func (s *State) MovesLeft() int { return int(s.movesLeft) }

// Sonar holds the noisy Manhattan distance to each agent. There is none before the first move or after the last.
func (s *State) Sonar() (readings [Agents]int, ok bool) {
	for agent, reading := range s.sonar {
		readings[agent] = int(reading)
	}
	return readings, s.hasSonar
}

// IsOver reports whether this is the game's last state, or a successor whose own move won by food.
func (s *State) IsOver() bool { return s.over }

// Legal is the set of an agent's legal moves. It is empty if the agent is hidden.
func (s *State) Legal(agent int) Directions { return s.board.Moves(s.agents[agent].Pos()) }

// Equal compares the agents' positions, directions and timers, the dots, the capsules and the score. As in Berkeley's
// engine, carried dots and the moves left do not count.
func (s *State) Equal(other *State) bool {
	for i, a := range s.agents {
		if b := other.agents[i]; a.Pos() != b.Pos() || a.Direction != b.Direction || a.ScaredTimer != b.ScaredTimer {
			return false
		}
	}
	return s.score == other.score && (s.items == other.items || slices.Equal(s.Capsules(), other.Capsules()) &&
		s.Food(Red).Equal(other.Food(Red)) && s.Food(Blue).Equal(other.Food(Blue)))
}

// sees reports whether either agent of a team is near enough to see an opponent at p.
func (s *State) sees(team Team, p engine.Pos) bool {
	return min(s.agents[team].Pos().Manhattan(p), s.agents[team+2].Pos().Manhattan(p)) <= s.board.rules.Sight
}

// seenBy is s without what a team cannot see.
func (s *State) seenBy(team Team) *State {
	seen := *s
	for opponent := int(team.Opponent()); opponent < Agents; opponent += 2 {
		if a := &seen.agents[opponent]; !s.sees(team, a.Pos()) {
			a.x, a.y, a.Direction = 0, 0, Stop
		}
	}
	return &seen
}
