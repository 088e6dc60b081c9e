package frames

import (
	"fmt"

	"github.com/pachost/pachost/engine"
)

// checkScene finds the mistakes in a game's drawing that would make nonsense of a frame.
func (r *Recorder) checkScene(scene *engine.Scene) error {
	first := &r.Recording
	cells := first.Width * first.Height
	switch {
	case scene.Width != first.Width || scene.Height != first.Height || scene.Width < 1 || scene.Height < 1:
		return fmt.Errorf("its Scene is %d by %d, but must keep one size of at least 1 by 1", scene.Width, scene.Height)
	case len(scene.Tiles) != cells:
		return fmt.Errorf("its Scene has %d Tiles for %d cells", len(scene.Tiles), cells)
	case !fits(scene.Edges, cells) || !fits(scene.Fields, cells):
		return fmt.Errorf("its Scene's Edges and Fields must each be nil, or have all %d cells", cells)
	case len(scene.Pieces) != len(first.Pieces):
		return fmt.Errorf("its Scene had %d Pieces and now has %d; keep one that has gone, as Absent", len(first.Pieces), len(scene.Pieces))
	case len(scene.Scores) != len(r.sights):
		return fmt.Errorf("its Scene has %d Scores for %d seats", len(scene.Scores), len(r.sights))
	}
	for number, piece := range scene.Pieces {
		if piece.Seat < engine.NoSeat || piece.Seat >= len(r.sights) {
			return fmt.Errorf("piece %d of its Scene has seat %d; one that the game moves has NoSeat", number, piece.Seat)
		}
		if piece.Shape != engine.Absent && !r.onBoard(piece.At) {
			return fmt.Errorf("piece %d of its Scene is off the board, at %v", number, piece.At)
		}
	}
	return nil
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
