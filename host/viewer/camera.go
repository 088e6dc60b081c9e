package viewer

import (
	"iter"
	"slices"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
)

// A camera follows one game, and tells what has changed since it last looked.
type camera struct {
	game     engine.Game
	drawable engine.Drawable
	film     film
	// audience, if set, lists the only seats whose knowledge may be shown.
	audience []int

	moves     int
	scene     engine.Scene
	sights    []engine.Sight // by seat, with no nil lists
	unlimited engine.Sight
}

// newCamera needs a game that is [engine.Drawable].
func newCamera(game engine.Game, audience []int) *camera {
	c := &camera{game: game, drawable: game.(engine.Drawable), audience: audience}
	scene := c.drawable.Scene()
	c.film = film{
		Width: scene.Width, Height: scene.Height, RowsUp: scene.RowsUp, Wraps: scene.Wraps, Halves: scene.Halves,
		Agents: game.Seats(), Frames: []frame{},
	}
	for _, piece := range scene.Pieces {
		c.film.Cast = append(c.film.Cast, actor{piece.Seat, piece.Label})
	}
	cells, seen := len(scene.Tiles), []bool{true}
	c.scene = engine.Scene{
		Tiles: make([]engine.Tile, cells), Edges: make([]engine.Edge, len(scene.Edges)),
		Fields: make([]engine.Field, len(scene.Fields)), Pieces: make([]engine.Piece, len(scene.Pieces)),
	}
	c.unlimited = engine.Sight{Cells: slices.Repeat(seen, cells), Pieces: slices.Repeat(seen, len(scene.Pieces))}
	c.sights = slices.Repeat([]engine.Sight{c.unlimited}, len(scene.Scores))
	return c
}

func (c *camera) shows(seat int) bool { return c.audience == nil || slices.Contains(c.audience, seat) }

// shoot makes the frame that ends with some steps.
func (c *camera) shoot(steps []host.Step) frame {
	f := frame{Sights: c.look()}
	scene, moves := c.drawable.Scene(), c.game.Outcome().Moves
	if c.audience != nil {
		c.conceal(&scene)
	}
	f.Moves, f.Cells = moves-c.moves, changedCells(&c.scene, &scene)
	for number, piece := range scene.Pieces {
		if piece != c.scene.Pieces[number] {
			f.Pieces = append(f.Pieces, c.pose(number, piece))
		}
	}
	if !slices.Equal(scene.Scores, c.scene.Scores) {
		f.Scores = scene.Scores
	}
	if caption := scene.Caption; caption != c.scene.Caption {
		f.Caption = &caption
	}
	// Last looks come with no Apply, so their scene repeats the last one's events.
	if len(steps) > 0 && steps[0].Phase == host.MovePhase {
		for _, event := range scene.Events {
			f.Events = append(f.Events, filmEvent{event.Kind, event.Seat, c.cell(event.At)})
		}
	}
	for _, step := range steps {
		if c.shows(c.film.Agents[step.Agent]) {
			f.Steps = append(f.Steps, c.step(step))
		}
	}
	c.scene, c.moves = scene, moves
	return f
}

func (c *camera) cell(p engine.Pos) int { return p.Y*c.film.Width + p.X }

func (c *camera) pose(number int, piece engine.Piece) pose {
	effects := 0
	if piece.Powered {
		effects |= 1
	}
	if piece.Frozen {
		effects |= 2
	}
	return pose{
		number, int(piece.Shape), c.cell(piece.At), piece.Facing.X, piece.Facing.Y, piece.Scared, piece.Carrying, effects,
	}
}

func (c *camera) step(step host.Step) filmStep {
	shown := filmStep{Agent: step.Agent, Phase: step.Phase, Action: step.Action, Instructions: step.Instructions, Log: step.Log}
	if step.Fault != nil {
		shown.Fault = string(step.Fault.Kind) + " fault: " + step.Fault.Message
	}
	for _, mark := range step.Marks {
		drawn := filmMark{Kind: mark.Kind, Color: mark.Color, Agent: mark.Agent}
		for i, p := range mark.Cells {
			if p != p.Wrap(c.film.Width, c.film.Height) {
				continue
			}
			drawn.Cells = append(drawn.Cells, c.cell(p))
			if i < len(mark.Weights) {
				drawn.Weights = append(drawn.Weights, mark.Weights[i])
			}
		}
		shown.Marks = append(shown.Marks, drawn)
	}
	return shown
}

// look brings the sights up to date, and returns their changes.
func (c *camera) look() (changes [][]int) {
	for seat, before := range c.sights {
		if !c.shows(seat) {
			continue
		}
		sight := c.drawable.Sight(seat)
		if sight.Cells == nil {
			sight.Cells = c.unlimited.Cells
		}
		if sight.Pieces == nil {
			sight.Pieces = c.unlimited.Pieces
		}
		change, last := append(make([]int, 0, 32), seat), 0
		for cell := range differences(before.Cells, sight.Cells) {
			change, last = append(change, cell-last), cell
		}
		for piece := range differences(before.Pieces, sight.Pieces) {
			place := len(sight.Cells) + piece
			change, last = append(change, place-last), place
		}
		if c.sights[seat] = sight; len(change) > 1 {
			changes = append(changes, change)
		}
	}
	return changes
}

// conceal takes from a scene all that the audience does not know. Unseen cells stay as they were last seen.
func (c *camera) conceal(scene *engine.Scene) {
	anyone := func(knows func(engine.Sight) bool) bool {
		return slices.ContainsFunc(c.audience, func(seat int) bool { return knows(c.sights[seat]) })
	}
	for cell := range scene.Tiles {
		if anyone(func(s engine.Sight) bool { return s.AllTiles || s.Cells[cell] }) {
			continue
		}
		if scene.Tiles[cell] = c.scene.Tiles[cell]; scene.Fields != nil {
			scene.Fields[cell] = 0
		}
	}
	for number := range scene.Pieces {
		if !anyone(func(s engine.Sight) bool { return s.Pieces[number] }) {
			scene.Pieces[number] = engine.Piece{}
		}
	}
	scene.Events = slices.DeleteFunc(scene.Events, func(event engine.Event) bool {
		return !c.shows(event.Seat) && !anyone(func(s engine.Sight) bool { return s.Cells[c.cell(event.At)] })
	})
}

func changedCells(before, after *engine.Scene) (pairs []int) {
	cells := slices.Collect(differences(before.Tiles, after.Tiles))
	cells = slices.AppendSeq(cells, differences(before.Edges, after.Edges))
	cells = slices.AppendSeq(cells, differences(before.Fields, after.Fields))
	slices.Sort(cells)
	for _, cell := range slices.Compact(cells) {
		look := int(after.Tiles[cell])
		if after.Edges != nil {
			look |= int(after.Edges[cell]) << 4
		}
		if after.Fields != nil {
			look |= int(after.Fields[cell]) << 8
		}
		pairs = append(pairs, cell, look)
	}
	return pairs
}

// differences yields where two lists of one length differ. They mostly agree, so it skips whole blocks.
func differences[T comparable](before, after []T) iter.Seq[int] {
	const block = 32
	return func(yield func(int) bool) {
		for start := 0; start < len(after); start += block {
			end := min(start+block, len(after))
			if end-start == block && *(*[block]T)(before[start:]) == *(*[block]T)(after[start:]) {
				continue
			}
			for i := start; i < end; i++ {
				if before[i] != after[i] && !yield(i) {
					return
				}
			}
		}
	}
}
