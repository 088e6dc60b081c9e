package engine

// A Drawable game can be watched. Without it a game still plays and replays.
type Drawable interface {
	// Scene is a new picture of the whole game as it stands.
	Scene() Scene
	// Sight tells what a seat can see of that picture.
	Sight(seat int) Sight
}

// A Scene is a picture of a game, in terms that need no knowledge of its rules. Lists of cells are indexed by
// y*Width + x.
type Scene struct {
	Width, Height int
	RowsUp        bool // row 0 is at the bottom, not the top
	Wraps         bool // pieces may leave by one edge and return by the other
	Halves        bool // the left half is seat 0's home and the right half seat 1's
	Tiles         []Tile
	Edges         []Edge  // walls between cells; nil in a game without them
	Fields        []Field // nil in a game without them
	Pieces        []Piece // the same pieces in the same order all through a game
	Scores        []int   // by seat
	Events        []Event // what happened in the last Apply
	Caption       string  // anything else worth a glance, such as "3 shots"
}

// A Tile is what lies on a cell.
type Tile uint8

// The tiles.
const (
	Floor Tile = iota
	Wall
	Dot
	Capsule
	Fruit
	Poison
	Vaccine
	Exit
	Pit
)

// An Edge is a set of walls round a cell, named as they are drawn.
type Edge uint8

// The edges.
const (
	TopEdge Edge = 1 << iota
	RightEdge
	BottomEdge
	LeftEdge
)

// A Field is a set of effects that cover a cell.
type Field uint8

// The fields.
const (
	BombField Field = 1 << iota
	PowerField
)

// A Shape is how a piece is drawn.
type Shape uint8

// The shapes.
const (
	Absent Shape = iota // no longer on the board
	Pacman
	Ghost
	Zombie
)

// NoSeat is the seat of a piece that the game itself moves.
const NoSeat = -1

// A Piece is something that moves.
type Piece struct {
	Seat     int
	Label    string // a character or two that tell it from its seat's other pieces
	Shape    Shape
	At       Pos
	Facing   Pos // its last step, or zero
	Scared   int // moves for which it can still be eaten
	Powered  bool
	Frozen   bool
	Carrying int
}

// An EventKind is a kind of moment worth marking.
type EventKind string

// The events.
const (
	DeathEvent   EventKind = "death"   // a piece of the seat was caught, eaten, shot or cured
	CapsuleEvent EventKind = "capsule" // the seat took a capsule or its like
	BombEvent    EventKind = "bomb"    // the seat set off a bomb
)

// An Event is a moment worth marking.
type Event struct {
	Kind EventKind
	Seat int
	At   Pos
}

// Sight is the part of a [Scene] that one seat can see. A nil list means all of it.
type Sight struct {
	Cells  []bool
	Pieces []bool
	// AllTiles says that the seat also knows what lies on the cells that it cannot see. Edges are always known.
	AllTiles bool
	// Readings are those that the seat has just been given. Each is shown until another of the same pieces replaces it.
	Readings []Reading
}

// A Reading is a sonar's noisy measure of the Manhattan distance between two pieces, which are given by their places in
// Scene.Pieces.
type Reading struct {
	From, To int
	Distance int
	Noise    int // the most by which Distance is wrong, either way
}

// A Key is a key under a person's hand, named as the board is drawn.
type Key uint8

// The keys.
const (
	NoKey Key = iota
	UpKey
	DownKey
	LeftKey
	RightKey
	FireKey
)

// A Steerable observation belongs to an agent that a person can play.
type Steerable interface {
	// Steer is the action that a key stands for, and whether that would do anything now. For NoKey it is the action
	// that stays put, if the game has one.
	Steer(agent int, key Key) (action Action, useful bool)
}
