package royale

import "github.com/pachost/pachost/engine"

// A Direction is a move, or the way a piece faces.
type Direction uint8

// The directions, in the order in which legal actions are listed. North is y-1.
const (
	North Direction = iota
	East
	South
	West
	Stop
)

var (
	directionNames = [...]engine.Action{"North", "East", "South", "West", "Stop"}
	directionSteps = [...]engine.Pos{{Y: -1}, {X: 1}, {Y: 1}, {X: -1}, {}}
)

// ParseDirection reads an action: a direction's name, or one of the contest's letters N, E, S, W and X.
func ParseDirection(action engine.Action) (Direction, bool) {
	switch action {
	case "North", "N":
		return North, true
	case "East", "E":
		return East, true
	case "South", "S":
		return South, true
	case "West", "W":
		return West, true
	}
	return Stop, action == "Stop" || action == "X"
}

// Action is d as an answer.
func (d Direction) Action() engine.Action { return directionNames[d] }

func (d Direction) String() string { return string(d.Action()) }

func (d Direction) reverse() Direction { return [...]Direction{South, West, North, East, Stop}[d] }

func (d Direction) right() Direction { return [...]Direction{East, South, West, North, Stop}[d] }

func (d Direction) left() Direction { return d.right().reverse() }
