package frames

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
)

// kept is the replay that the host keeps of a ruleset.
func kept(t testing.TB, ruleset string) *host.Replay {
	t.Helper()
	file, err := os.Open(filepath.Join("../../testdata/version1", ruleset+".replay"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	replay, err := host.ReadReplay(file)
	if err != nil {
		t.Fatal(err)
	}
	return replay
}

func TestMarksOffTheBoardAreDropped(t *testing.T) {
	replay := kept(t, "capture")
	first := slices.IndexFunc(replay.Steps, func(s host.Step) bool { return s.Phase == host.MovePhase })
	replay.Steps[first].Marks = []engine.Mark{{
		Kind: engine.HeatMark, Cells: []engine.Pos{{X: -1}, {X: 2}, {X: 500}, {Y: 500}}, Weights: []float32{0.1, 0.2, 0.3},
	}, {
		Kind: engine.LineMark, Cells: []engine.Pos{{X: -1}, {X: 1}, {X: 2}, {X: 3}, {X: 4}, {Y: 500}, {X: 5}},
	}, {
		Kind: engine.TextMark, Cells: []engine.Pos{{X: -1}, {X: 2}}, Texts: []string{"off", "on"},
	}}
	recording, err := Of(replay)
	if err != nil {
		t.Fatal(err)
	}
	want := []Mark{
		{Kind: engine.HeatMark, Cells: []int{2}, Weights: []float32{0.2}},
		{Kind: engine.LineMark, Cells: []int{2, 3}},
		{Kind: engine.TextMark, Cells: []int{2}, Texts: []string{"on"}},
	}
	if got := recording.Frames[1].Steps[0].Marks; !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
}

// What is sent to a person is put together again here, and held against the game's own sight.
func TestViewersAreToldOnlyWhatTheyKnow(t *testing.T) {
	for _, ruleset := range []string{"capture", "royale"} {
		var r *Recorder
		poses, hidden := map[int]Pose{}, 0
		err := kept(t, ruleset).Walk(func(steps []host.Step, game engine.Game) {
			if r == nil {
				r, _ = NewRecorder(game, Heading{Names: make([]string, len(game.Outcome().Scores))}, []int{1})
			}
			frame, err := r.Next(steps)
			if err != nil {
				t.Fatal(err)
			}
			sight, scene := r.drawable.Sight(1), r.drawable.Scene()
			for _, changed := range frame.Pieces {
				poses[changed[0]] = changed
			}
			for number, piece := range scene.Pieces {
				if sight.Pieces != nil && !sight.Pieces[number] {
					piece, hidden = engine.Piece{}, hidden+1
				}
				got, want := poses[number], r.pose(number, piece)
				if !slices.Equal(got[1:], want[1:]) {
					t.Fatalf("%s: piece %d is shown as %v, want %v", ruleset, number, got, want)
				}
			}
			for pair := range slices.Chunk(frame.Cells, 2) {
				if !sight.AllTiles && sight.Cells != nil && !sight.Cells[pair[0]] && pair[1]&15 != 0 {
					t.Fatalf("%s: the tile of unseen cell %d is shown", ruleset, pair[0])
				}
			}
			if slices.ContainsFunc(frame.Steps, func(s Step) bool { return game.Seats()[s.Agent] != 1 }) ||
				slices.ContainsFunc(frame.Readings, func(reading []int) bool { return scene.Pieces[reading[0]].Seat != 1 }) ||
				slices.ContainsFunc(frame.Sights, func(change []int) bool { return change[0] != 1 }) {
				t.Fatalf("%s: another seat's step, reading or sight is shown in %+v", ruleset, frame)
			}
		})
		if err != nil || hidden == 0 {
			t.Errorf("%s: %d pieces were hidden: %v", ruleset, hidden, err)
		}
	}
}

// A misdrawn game has its scene and sight changed, from its second frame on.
type misdrawn struct {
	engine.Game
	change func(*engine.Scene, *engine.Sight)
}

func (m *misdrawn) pictures() (engine.Scene, engine.Sight) {
	scene, sight := m.Game.(engine.Drawable).Scene(), engine.Sight{}
	if m.change != nil {
		m.change(&scene, &sight)
	}
	return scene, sight
}

func (m *misdrawn) Scene() engine.Scene {
	scene, _ := m.pictures()
	return scene
}

func (m *misdrawn) Sight(int) engine.Sight {
	_, sight := m.pictures()
	return sight
}

func TestAMistakeInADrawingIsAnError(t *testing.T) {
	var game engine.Game
	if err := kept(t, "capture").Walk(func(_ []host.Step, g engine.Game) { game = g }); err != nil {
		t.Fatal(err)
	}
	for complaint, change := range map[string]func(*engine.Scene, *engine.Sight){
		"<nil>":           func(s *engine.Scene, _ *engine.Sight) { s.Scores, s.Fields = nil, make([]engine.Field, len(s.Tiles)) },
		"keep one size":   func(s *engine.Scene, _ *engine.Sight) { s.Width++ },
		"has 0 Tiles":     func(s *engine.Scene, _ *engine.Sight) { s.Tiles = nil },
		"unknown Tile":    func(s *engine.Scene, _ *engine.Sight) { s.Tiles[3] = engine.Pit + 1 },
		"unknown Shape":   func(s *engine.Scene, _ *engine.Sight) { s.Pieces[0].Shape = engine.Zombie + 1 },
		"Edges":           func(s *engine.Scene, _ *engine.Sight) { s.Edges = []engine.Edge{0} },
		"as Absent":       func(s *engine.Scene, _ *engine.Sight) { s.Pieces = s.Pieces[1:] },
		"has 1 Scores":    func(s *engine.Scene, _ *engine.Sight) { s.Scores = []int{0} },
		"has seat 2":      func(s *engine.Scene, _ *engine.Sight) { s.Pieces[0].Seat = 2 },
		"off the board":   func(s *engine.Scene, _ *engine.Sight) { s.Pieces[0].At.X = s.Width },
		"a Sight's Cells": func(_ *engine.Scene, s *engine.Sight) { s.Cells = []bool{true} },
	} {
		drawn := &misdrawn{Game: game}
		r, err := NewRecorder(drawn, Heading{Names: []string{"a", "b"}}, nil)
		if err != nil {
			t.Fatal(err)
		}
		drawn.change = change
		if _, err := r.Next(nil); !strings.Contains(fmt.Sprint(err), complaint) {
			t.Errorf("got %v, want %q in it", err, complaint)
		}
	}
}
