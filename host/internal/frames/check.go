package frames

import (
	"fmt"
	"slices"

	"github.com/pachost/pachost/engine"
)

// CheckScene finds the mistakes that would keep a scene from being drawn.
func CheckScene(scene *engine.Scene) error {
	switch cells := scene.Width * scene.Height; {
	case scene.Width < 1 || scene.Height < 1 || len(scene.Tiles) != cells:
		return fmt.Errorf("its Scene has %d Tiles for %d by %d cells", len(scene.Tiles), scene.Width, scene.Height)
	case !fits(scene.Edges, cells) || !fits(scene.Fields, cells):
		return fmt.Errorf("its Scene's Edges and Fields must each be nil, or have all %d cells", cells)
	case slices.Max(scene.Tiles) > engine.Pit:
		return fmt.Errorf("its Scene has the unknown Tile %d", slices.Max(scene.Tiles))
	case scene.Edges != nil && slices.Max(scene.Edges) >= engine.LeftEdge<<1:
		return fmt.Errorf("its Scene has the unknown Edge %d", slices.Max(scene.Edges))
	case scene.Fields != nil && slices.Max(scene.Fields) >= engine.PowerField<<1:
		return fmt.Errorf("its Scene has the unknown Field %d", slices.Max(scene.Fields))
	}
	for number, piece := range scene.Pieces {
		if piece.Shape > engine.Zombie {
			return fmt.Errorf("piece %d of its Scene has the unknown Shape %d", number, piece.Shape)
		}
		if piece.Shape != engine.Absent && piece.At != piece.At.Wrap(scene.Width, scene.Height) {
			return fmt.Errorf("piece %d of its Scene is off the board, at %v", number, piece.At)
		}
	}
	return nil
}

// checkScene also holds a scene against the game's first, and against its seats.
func (r *Recorder) checkScene(scene *engine.Scene) error {
	switch first := &r.Recording; {
	case scene.Width != first.Width || scene.Height != first.Height:
		return fmt.Errorf("its Scene is now %d by %d, but must keep one size", scene.Width, scene.Height)
	case len(scene.Pieces) != len(first.Pieces):
		return fmt.Errorf("its Scene had %d Pieces and now has %d; keep one that has gone, as Absent", len(first.Pieces), len(scene.Pieces))
	case len(scene.Scores) != len(r.sights):
		return fmt.Errorf("its Scene has %d Scores for %d seats", len(scene.Scores), len(r.sights))
	}
	for number, piece := range scene.Pieces {
		if piece.Seat < engine.NoSeat || piece.Seat >= len(r.sights) {
			return fmt.Errorf("piece %d of its Scene has seat %d; one that the game moves has NoSeat", number, piece.Seat)
		}
	}
	return CheckScene(scene)
}

func (r *Recorder) checkSight(sight *engine.Sight) error {
	if cells, pieces := len(r.unlimited.Cells), len(r.unlimited.Pieces); !fits(sight.Cells, cells) || !fits(sight.Pieces, pieces) {
		return fmt.Errorf("a Sight's Cells and Pieces must each be nil, or have all %d cells and %d pieces", cells, pieces)
	}
	return nil
}

func fits[T any](list []T, length int) bool { return list == nil || len(list) == length }

func (r *Recorder) onBoard(p engine.Pos) bool {
	return p.X >= 0 && p.Y >= 0 && p.X < r.Recording.Width && p.Y < r.Recording.Height
}
