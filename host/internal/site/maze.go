package site

import (
	"fmt"
	"strings"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/store"
)

// A drawing is a maze as SVG paths, in which a cell is 1 wide and its centre has whole coordinates.
type drawing struct {
	store.Maze
	File                  string
	Width, Height         int // 0 if the game cannot be drawn
	Walls, Dots, Capsules string
	Starts                [2]string // of even and odd seats
}

func (s *Site) mazes() []drawing {
	drawings := make([]drawing, len(s.summary.Mazes))
	for i, maze := range s.summary.Mazes {
		drawings[i] = drawing{Maze: maze, File: mazeFile(i)}
		if scene, drawable := openingScene(s.summary.Ruleset, maze.Text); drawable {
			drawings[i].draw(scene)
		}
	}
	return drawings
}

func openingScene(name, layout string) (scene engine.Scene, drawable bool) {
	ruleset, err := host.FindRuleset(name)
	if err != nil {
		return scene, false
	}
	setup := engine.Setup{Seats: ruleset.MinSeats, Layout: layout}
	if ruleset.Rules != nil {
		setup.Rules = ruleset.Rules()
	}
	game, err := ruleset.New(setup)
	if picture, ok := game.(engine.Drawable); ok && err == nil {
		return picture.Scene(), true
	}
	return scene, false
}

func (d *drawing) draw(scene engine.Scene) {
	d.Width, d.Height = scene.Width, scene.Height
	at := func(x, y int) string {
		if scene.RowsUp {
			y = scene.Height - 1 - y
		}
		return fmt.Sprintf("M%d %d", x, y)
	}
	paths := map[engine.Tile]*strings.Builder{engine.Wall: {}, engine.Dot: {}, engine.Capsule: {}}
	for cell, tile := range scene.Tiles {
		path, x, y := paths[tile], cell%scene.Width, cell/scene.Width
		if path == nil {
			continue
		}
		// A stroke of no length shows as its round cap.
		if tile == engine.Wall && x+1 < scene.Width && scene.Tiles[cell+1] == engine.Wall {
			path.WriteString(at(x, y) + "h1")
		} else {
			path.WriteString(at(x, y) + "h0")
		}
		if tile == engine.Wall && y+1 < scene.Height && scene.Tiles[cell+scene.Width] == engine.Wall {
			path.WriteString(at(x, y) + "L" + at(x, y+1)[1:])
		}
	}
	d.Walls, d.Dots, d.Capsules = paths[engine.Wall].String(), paths[engine.Dot].String(), paths[engine.Capsule].String()
	for _, piece := range scene.Pieces {
		d.Starts[piece.Seat&1] += at(piece.At.X, piece.At.Y) + "h0"
	}
}
