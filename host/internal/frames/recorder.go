package frames

import (
	"fmt"
	"slices"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
)

// A Recorder follows one game, and tells what has changed since the last frame.
type Recorder struct {
	// Recording has all but the frames, which are the caller's to add.
	Recording Recording

	game     engine.Game
	drawable engine.Drawable
	// viewers, if set, lists the only seats whose knowledge may be shown.
	viewers []int

	moves     int
	scene     engine.Scene
	sights    []engine.Sight // by seat, with no nil lists
	unlimited engine.Sight
}

// A Heading is what a recording says that the game itself does not know.
type Heading struct {
	Ruleset engine.Ruleset
	Layout  string
	Seed    int64
	Names   []string // by seat
	Limits  host.Limits
	Budget  float64 // as in [host.Match]
}

// NewRecorder begins to follow a game. Given some seats as viewers, it records only what they know.
func NewRecorder(game engine.Game, heading Heading, viewers []int) (*Recorder, error) {
	drawable, ok := game.(engine.Drawable)
	if !ok {
		return nil, fmt.Errorf("games of %s cannot be drawn, since they are not engine.Drawable", heading.Ruleset.Name)
	}
	r, scene := &Recorder{game: game, drawable: drawable, viewers: viewers}, drawable.Scene()
	r.Recording = Recording{
		Width: scene.Width, Height: scene.Height, RowsUp: scene.RowsUp, Wraps: scene.Wraps, Halves: scene.Halves,
		Agents: game.Seats(), Pieces: []Piece{}, Frames: []Frame{},
	}
	r.Recording.describe(heading)
	for _, piece := range scene.Pieces {
		r.Recording.Pieces = append(r.Recording.Pieces, Piece{piece.Seat, piece.Label})
	}
	for seat := range heading.Names {
		r.Recording.AllTiles = append(r.Recording.AllTiles, drawable.Sight(seat).AllTiles)
	}
	cells, seen := len(scene.Tiles), []bool{true}
	r.scene = engine.Scene{Tiles: make([]engine.Tile, cells), Pieces: make([]engine.Piece, len(scene.Pieces))}
	r.unlimited = engine.Sight{Cells: slices.Repeat(seen, cells), Pieces: slices.Repeat(seen, len(scene.Pieces))}
	r.sights = slices.Repeat([]engine.Sight{r.unlimited}, len(heading.Names))
	return r, nil
}

// Follows reports whether this is the recorder's game. A rematch is another.
func (r *Recorder) Follows(game engine.Game) bool { return r.game == game }

func (r *Recorder) shows(seat int) bool { return r.viewers == nil || slices.Contains(r.viewers, seat) }

// Next makes the frame that ends with some steps. It fails if the game draws itself wrongly.
func (r *Recorder) Next(steps []host.Step) (f Frame, err error) {
	scene, moves := r.drawable.Scene(), r.game.Outcome().Moves
	if scene.Scores == nil {
		scene.Scores = slices.Clone(r.game.Outcome().Scores)
	}
	if err = r.checkScene(&scene); err == nil {
		f.Sights, err = r.updateSights()
	}
	if err != nil {
		return Frame{}, fmt.Errorf("this game of %s cannot be drawn: %w", r.Recording.Ruleset, err)
	}
	for _, sight := range r.sights {
		f.Readings = appendReadings(f.Readings, sight.Readings)
	}
	if r.viewers != nil {
		r.hide(&scene)
	}
	f.Moves, f.Cells = moves-r.moves, changedCells(&r.scene, &scene)
	for number, piece := range scene.Pieces {
		if piece != r.scene.Pieces[number] {
			f.Pieces = append(f.Pieces, r.pose(number, piece))
		}
	}
	if !slices.Equal(scene.Scores, r.scene.Scores) {
		f.Scores = scene.Scores
	}
	if caption := scene.Caption; caption != r.scene.Caption {
		f.Caption = &caption
	}
	// Last looks come with no Apply, so their scene repeats the last one's events.
	if len(steps) > 0 && steps[0].Phase == host.MovePhase {
		for _, event := range scene.Events {
			f.Events = append(f.Events, Event{event.Kind, event.Seat, r.cell(event.At)})
		}
	}
	for _, step := range steps {
		if r.shows(r.Recording.Agents[step.Agent]) {
			f.Steps = append(f.Steps, r.step(step))
		}
	}
	r.scene, r.moves = scene, moves
	return f, nil
}

func (r *Recorder) cell(p engine.Pos) int { return p.Y*r.Recording.Width + p.X }

func (r *Recorder) pose(number int, piece engine.Piece) Pose {
	effects := 0
	if piece.Powered {
		effects |= 1
	}
	if piece.Frozen {
		effects |= 2
	}
	return Pose{
		number, int(piece.Shape), r.cell(piece.At), piece.Facing.X, piece.Facing.Y, piece.Scared, piece.Carrying, effects,
	}
}

func (r *Recorder) step(step host.Step) Step {
	shown := Step{Agent: step.Agent, Phase: step.Phase, Action: step.Action, Instructions: step.Instructions, Log: step.Log}
	if step.Fault != nil {
		shown.Fault = string(step.Fault.Kind) + " fault: " + step.Fault.Message
	}
	for _, mark := range step.Marks {
		shown.Marks = append(shown.Marks, r.mark(mark))
	}
	return shown
}

// mark leaves out the cells that are off the board, and the lines that end on one.
func (r *Recorder) mark(mark engine.Mark) Mark {
	onBoard := func(i int) bool { return i < len(mark.Cells) && r.onBoard(mark.Cells[i]) }
	drawn := Mark{Kind: mark.Kind, Color: mark.Color, Agent: mark.Agent}
	for i, p := range mark.Cells {
		if !onBoard(i) || mark.Kind == engine.LineMark && !onBoard(i^1) {
			continue
		}
		drawn.Cells = append(drawn.Cells, r.cell(p))
		if i < len(mark.Weights) {
			drawn.Weights = append(drawn.Weights, mark.Weights[i])
		}
		if i < len(mark.Texts) {
			drawn.Texts = append(drawn.Texts, mark.Texts[i])
		}
	}
	return drawn
}

// updateSights brings the sights up to date, and returns their changes.
func (r *Recorder) updateSights() (changes [][]int, err error) {
	for seat, before := range r.sights {
		if !r.shows(seat) {
			continue
		}
		sight := r.drawable.Sight(seat)
		if err := r.checkSight(&sight); err != nil {
			return nil, err
		}
		if sight.Cells == nil {
			sight.Cells = r.unlimited.Cells
		}
		if sight.Pieces == nil {
			sight.Pieces = r.unlimited.Pieces
		}
		change, last := append(make([]int, 0, 32), seat), 0
		for cell := range differences(before.Cells, sight.Cells) {
			change, last = append(change, cell-last), cell
		}
		for piece := range differences(before.Pieces, sight.Pieces) {
			place := len(sight.Cells) + piece
			change, last = append(change, place-last), place
		}
		if r.sights[seat] = sight; len(change) > 1 {
			changes = append(changes, change)
		}
	}
	return changes, nil
}

// hide takes from a scene all that the viewers do not know. Unseen cells stay as they were last seen.
func (r *Recorder) hide(scene *engine.Scene) {
	anyone := func(knows func(engine.Sight) bool) bool {
		return slices.ContainsFunc(r.viewers, func(seat int) bool { return knows(r.sights[seat]) })
	}
	for cell := range scene.Tiles {
		if anyone(func(s engine.Sight) bool { return s.AllTiles || s.Cells[cell] }) {
			continue
		}
		if scene.Tiles[cell] = r.scene.Tiles[cell]; scene.Fields != nil {
			scene.Fields[cell] = 0
		}
	}
	for number := range scene.Pieces {
		if !anyone(func(s engine.Sight) bool { return s.Pieces[number] }) {
			scene.Pieces[number] = engine.Piece{}
		}
	}
	scene.Events = slices.DeleteFunc(scene.Events, func(event engine.Event) bool {
		return !r.shows(event.Seat) && !anyone(func(s engine.Sight) bool { return r.onBoard(event.At) && s.Cells[r.cell(event.At)] })
	})
}
