package capture

import (
	"fmt"
	"iter"
	"slices"
	"strconv"

	"github.com/pachost/pachost/engine"
)

func (g *game) Scene() engine.Scene {
	scene := g.state.scene()
	scene.Events = slices.Clone(g.events)
	return scene
}

func (g *game) Sight(seat int) engine.Sight {
	s, team := &g.state, Team(seat)
	width, height, reach := s.board.maze.Width, s.board.maze.Height, s.board.rules.Sight
	sight := engine.Sight{Cells: make([]bool, len(s.board.maze.Exits)), Pieces: make([]bool, Agents), AllTiles: true}
	for _, eye := range [...]engine.Pos{s.agents[team].Pos(), s.agents[team+2].Pos()} {
		for y := max(0, eye.Y-reach); y <= min(height-1, eye.Y+reach); y++ {
			across := reach - max(y-eye.Y, eye.Y-y)
			for x := max(0, eye.X-across); x <= min(width-1, eye.X+across); x++ {
				sight.Cells[y*width+x] = true
			}
		}
	}
	for i, agent := range s.agents {
		sight.Pieces[i] = s.sees(team, agent.Pos())
	}
	if from := g.due[0]; g.end == "" && TeamOf(from) == team {
		for to := 1 - seat; to < Agents; to += 2 {
			reading := engine.Reading{From: from, To: to, Distance: int(s.sonar[to]), Noise: s.board.rules.SonarNoise}
			sight.Readings = append(sight.Readings, reading)
		}
	}
	return sight
}

func (s *State) scene() engine.Scene {
	maze := s.board.maze
	scene := engine.Scene{
		Width: maze.Width, Height: maze.Height, RowsUp: true, Halves: true,
		Tiles:  make([]engine.Tile, len(maze.Exits)),
		Pieces: make([]engine.Piece, 0, Agents),
		Scores: []int{s.points(Red), s.points(Blue)},
	}
	paint := func(cells iter.Seq[engine.Pos], tile engine.Tile) {
		for p := range cells {
			scene.Tiles[p.Y*maze.Width+p.X] = tile
		}
	}
	paint(s.board.walls.All(), engine.Wall)
	paint(s.Food(Red).All(), engine.Dot)
	paint(s.Food(Blue).All(), engine.Dot)
	paint(slices.Values(s.Capsules()), engine.Capsule)
	for i, agent := range s.agents {
		piece := engine.Piece{
			Seat: int(TeamOf(i)), Label: strconv.Itoa(i), Shape: engine.Ghost,
			At: agent.Pos(), Facing: agent.Direction.Step(),
			Scared: int(agent.ScaredTimer), Carrying: int(agent.NumCarrying),
		}
		if agent.Hidden() {
			piece.Shape = engine.Absent
		} else if agent.IsPacman {
			piece.Shape = engine.Pacman
		}
		scene.Pieces = append(scene.Pieces, piece)
	}
	return scene
}

// String draws the board and the score.
func (s *State) String() string { return fmt.Sprintf("%vScore: %d", s.scene(), s.score) }

// Steer implements [engine.Steerable].
func (s *State) Steer(agent int, key engine.Key) (engine.Action, bool) {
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
	return d.Action(), d != Stop && s.Legal(agent).Has(d)
}
