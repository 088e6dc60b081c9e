package engine

import "strconv"

// A Pos is a cell: its column and its row, from 0. Each game says whether rows count from the top or the bottom.
type Pos struct {
	X int `json:"x"`
	Y int `json:"y"`
}

// Add is p moved by a step.
func (p Pos) Add(step Pos) Pos { return Pos{p.X + step.X, p.Y + step.Y} }

// Manhattan is the distance to q along rows and columns, ignoring walls.
func (p Pos) Manhattan(q Pos) int { return max(p.X-q.X, q.X-p.X) + max(p.Y-q.Y, q.Y-p.Y) }

// Wrap brings p onto a board whose edges join.
func (p Pos) Wrap(width, height int) Pos {
	return Pos{(p.X%width + width) % width, (p.Y%height + height) % height}
}

func (p Pos) String() string { return "(" + strconv.Itoa(p.X) + ", " + strconv.Itoa(p.Y) + ")" }
