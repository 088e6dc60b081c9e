package capture

import "github.com/pachost/pachost/engine"

// A Direction is a move, or the way an agent faces.
type Direction uint8

// The directions, in the order in which legal actions are listed. North is y+1.
const (
	North Direction = iota
	South
	East
	West
	Stop
)

var (
	directionNames = [...]engine.Action{"North", "South", "East", "West", "Stop"}
	directionSteps = [...]engine.Pos{{Y: 1}, {Y: -1}, {X: 1}, {X: -1}, {}}
)

// ParseDirection reads an action, which must be spelt exactly.
func ParseDirection(action engine.Action) (Direction, bool) {
	switch action {
	case "North":
		return North, true
	case "South":
		return South, true
	case "East":
		return East, true
	case "West":
		return West, true
	}
	return Stop, action == "Stop"
}

// Action is d as an answer.
func (d Direction) Action() engine.Action { return directionNames[d] }

func (d Direction) String() string { return string(d.Action()) }

// Step is the change of position that d makes.
func (d Direction) Step() engine.Pos { return directionSteps[d] }

// Reverse is the opposite direction. The reverse of Stop is Stop.
func (d Direction) Reverse() Direction { return [...]Direction{South, North, West, East, Stop}[d] }

// Directions is a set of directions, with bit d for direction d.
type Directions uint8

// Has reports whether d is in the set.
func (set Directions) Has(d Direction) bool { return set&(1<<d) != 0 }

// List gives the directions in order.
func (set Directions) List() []Direction {
	list := make([]Direction, 0, len(directionNames))
	for d := North; d <= Stop; d++ {
		if set.Has(d) {
			list = append(list, d)
		}
	}
	return list
}
