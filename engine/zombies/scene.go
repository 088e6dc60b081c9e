package zombies

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/pachost/pachost/engine"
)

// pieces lists Pac-Man and then the zombies by name.
func (s *State) pieces() []engine.Piece {
	pieces := make([]engine.Piece, 1+s.board.Rules.Zombies)
	pieces[0] = engine.Piece{Seat: PacmanSeat, Shape: engine.Pacman, At: s.Pacman(), Powered: s.holding}
	for name := range s.board.Rules.Zombies {
		pieces[1+name] = engine.Piece{Seat: engine.NoSeat, Label: strconv.Itoa(name + 1)}
	}
	for i, zombie := range s.placed() {
		piece := &pieces[1+s.names[i]]
		piece.Shape, piece.At = engine.Zombie, zombie.pos()
	}
	return pieces
}

func (s *State) scene() engine.Scene {
	b := s.board
	scene := engine.Scene{
		Width: b.Rules.Columns, Height: b.Rules.Rows, Tiles: make([]engine.Tile, len(b.toObstacle)), Pieces: s.pieces(),
		Caption: fmt.Sprintf("shots: %d, cures: %d", s.shots, s.cures),
	}
	for p := range b.Obstacles.All() {
		scene.Tiles[b.index(p)] = engine.Wall
	}
	scene.Tiles[b.index(b.Exit)], scene.Tiles[b.index(b.Pit)] = engine.Exit, engine.Pit
	if vaccine, lying := s.Vaccine(); lying {
		scene.Tiles[b.index(vaccine)] = engine.Vaccine
	}
	if s.holding {
		scene.Caption += ", vaccine in hand"
	}
	return scene
}

// String draws the board, with a line about shots and cures beneath.
func (s *State) String() string {
	scene := s.scene()
	return scene.String() + scene.Caption
}

func (g *game) turnToFace(before *State) {
	earlier := before.pieces()
	for i, piece := range g.state.pieces() {
		if from := earlier[i].At; piece.Shape != engine.Absent && from.Manhattan(piece.At) == 1 {
			g.facing[i] = engine.Pos{X: piece.At.X - from.X, Y: piece.At.Y - from.Y}
		}
	}
}

func (g *game) Scene() engine.Scene {
	scene, zombieSeat := g.state.scene(), engine.NoSeat
	if g.seats > ZombieSeat {
		zombieSeat = ZombieSeat
	}
	scene.Scores, scene.Events = g.Outcome().Scores, slices.Clone(g.events)
	for i := range scene.Pieces {
		if scene.Pieces[i].Facing = g.facing[i]; i > 0 {
			scene.Pieces[i].Seat = zombieSeat
		}
	}
	for i, event := range scene.Events {
		if event.Seat == ZombieSeat {
			scene.Events[i].Seat = zombieSeat
		}
	}
	return scene
}

func (g *game) Sight(int) engine.Sight { return engine.Sight{} }

var keyMoves = map[engine.Key]Move{
	engine.UpKey: Up, engine.DownKey: Down, engine.LeftKey: Left, engine.RightKey: Right, engine.FireKey: Shoot,
}

// Steer implements [engine.Steerable], for Pac-Man.
func (s *State) Steer(agent int, key engine.Key) (engine.Action, bool) {
	if agent == ZombieSeat {
		return Stay.Action(), false
	}
	m, known := keyMoves[key]
	if !known {
		return "", false
	}
	return m.Action(), s.Legal().Has(m)
}
