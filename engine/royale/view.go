package royale

import "github.com/pachost/pachost/engine"

// Content is what a cell is seen to hold, as the contest's letter.
type Content byte

// A cell shows the first of these that it holds.
const (
	Ghost   Content = 'G'
	Pacman  Content = 'P'
	Pellet  Content = 'o'
	Capsule Content = 'O' // a power pellet
	Fruit   Content = 'F'
	Empty   Content = 'X'
)

// A Cell is one cell in sight. It is small, because a bot's history keeps every view.
type Cell struct {
	x, y    uint8
	Content Content
}

func cellAt(p engine.Pos, content Content) Cell { return Cell{uint8(p.X), uint8(p.Y), content} }

// Pos is where the cell is.
func (c Cell) Pos() engine.Pos { return engine.Pos{X: int(c.x), Y: int(c.y)} }

// A View is the game as one seat sees it: what the contest sent to a bot, and what follows from the bot's own moves.
type View struct {
	Maze  *Maze
	Rules *Rules
	// Cells are those in sight, and in an opening only the first. That is the seat's own, which shows Ghost if the seat
	// is one, Pacman if another Pac-Man is with it, and otherwise Empty.
	Cells []Cell
	// Facing is the seat's last move, which is Stop after any stay. It starts as North.
	Facing Direction
	// Over marks the last look, which alone has the seat's Score.
	Over  bool
	Score int
}

// Pos is the seat's own cell.
func (v *View) Pos() engine.Pos { return v.Cells[0].Pos() }

// IsGhost reports whether the seat has been caught.
func (v *View) IsGhost() bool { return v.Cells[0].Content == Ghost }

// Steer implements [engine.Steerable].
func (v *View) Steer(_ int, key engine.Key) (engine.Action, bool) {
	d := Stop
	switch key {
	case engine.UpKey:
		d = North
	case engine.DownKey:
		d = South
	case engine.LeftKey:
		d = West
	case engine.RightKey:
		d = East
	}
	return d.Action(), d != Stop && !v.Maze.HasWall(v.Pos(), d)
}
