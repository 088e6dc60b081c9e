package pacghost

import (
	"slices"
	"strconv"

	"github.com/pachost/pachost/engine"
)

var foodTiles = [...]engine.Tile{NoFood: engine.Floor, Positive: engine.Dot, Negative: engine.Poison, Power: engine.Capsule}

// scene draws the field, with the pieces of seats 0 and 1.
func (f *field) scene(pieces ...[Pieces]engine.Pos) engine.Scene {
	scene := engine.Scene{Width: Side, Height: Side, Wraps: true, Tiles: make([]engine.Tile, len(f)), Fields: make([]engine.Field, len(f))}
	for i, cell := range f {
		if scene.Tiles[i] = foodTiles[cell.Food]; cell.Obstacle {
			scene.Tiles[i] = engine.Wall
		}
		if cell.Bomb > 0 {
			scene.Fields[i] |= engine.BombField
		}
		if cell.Power > 0 {
			scene.Fields[i] |= engine.PowerField
		}
	}
	for seat, cells := range pieces {
		for piece, at := range cells {
			drawn := engine.Piece{Seat: seat, Label: strconv.Itoa(piece), Shape: engine.Pacman, At: at, Frozen: f[index(at)].Freezes(piece)}
			if piece >= Pacs {
				drawn.Shape = engine.Ghost
			}
			scene.Pieces = append(scene.Pieces, drawn)
		}
	}
	return scene
}

func (g *game) Scene() engine.Scene {
	scene := g.field.scene(g.sides[0].at, g.sides[1].at)
	scene.Scores, scene.Events = g.Outcome().Scores, slices.Clone(g.events)
	for i := range scene.Pieces {
		s, piece := &g.sides[i/Pieces], i%Pieces
		scene.Pieces[i].Facing, scene.Pieces[i].Powered = s.facing[piece], piece < Pacs && s.power[piece] > 0
	}
	return scene
}

func (g *game) Sight(seat int) engine.Sight {
	sight := engine.Sight{Cells: make([]bool, len(g.field))}
	for p := range g.Observe(seat).(*View).Cells() {
		sight.Cells[index(p)] = true
	}
	return sight
}

// String draws what is in sight, with the opponent's pieces in lower case.
func (v *View) String() string {
	var seen field
	for p, cell := range v.Cells() {
		seen[index(p)] = cell
	}
	return seen.scene(v.Own, v.Opponents).String()
}
