// Package frames turns an [engine.Drawable] game into what the viewer's page reads: a list of frames, each of which holds
// what has changed since the one before. It knows no rules.
package frames

import (
	"cmp"
	"fmt"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/words"
)

// Version changes whenever the page could no longer read the scripts that sites have already written.
const Version = 1

// A Recording is a game as the page reads it; frames.js has the same types. A cell is y*Width + x.
type Recording struct {
	Ruleset  string  `json:"ruleset"`
	Layout   string  `json:"layout,omitempty"`
	Seed     int64   `json:"seed,string"`
	Width    int     `json:"width"`
	Height   int     `json:"height"`
	RowsUp   bool    `json:"rowsUp"`
	Wraps    bool    `json:"wraps"`
	Halves   bool    `json:"halves"`
	Seats    []Seat  `json:"seats"`
	Agents   []int   `json:"agents"`             // each one's seat
	Pieces   []Piece `json:"cast"`               // the key that stored scripts use
	AllTiles []bool  `json:"allTiles,omitempty"` // by seat, as in [engine.Sight]
	Budgets  Budgets `json:"budgets"`
	Ending   *Ending `json:"ending,omitempty"`
	Frames   []Frame `json:"frames"`
}

// A Seat is one bot.
type Seat struct {
	Name string `json:"name"`
	Role string `json:"role,omitempty"` // such as "red"
}

// A Piece is what never changes about an [engine.Piece].
type Piece struct {
	Seat  int    `json:"seat"`
	Label string `json:"label"`
}

// Budgets are the instructions that a hook may use without a penalty.
type Budgets struct {
	Setup int64 `json:"setup"`
	Move  int64 `json:"move"`
	Final int64 `json:"final"`
	// Share is how much of them the bots were told of, if that was not all.
	Share float64 `json:"share,omitempty"`
}

// An Ending says how a game ended.
type Ending struct {
	Verdict string `json:"verdict"`
	Reason  string `json:"reason"`
	Cut     bool   `json:"cut,omitempty"`
}

// A Frame is what has changed since the frame before.
type Frame struct {
	Moves   int     `json:"moves,omitempty"`  // how many more have been played
	Cells   []int   `json:"cells,omitempty"`  // pairs of a cell and its tile | edges<<4 | fields<<8
	Pieces  []Pose  `json:"pieces,omitempty"` // of those that changed
	Scores  []int   `json:"scores,omitempty"`
	Caption *string `json:"caption,omitempty"`
	Events  []Event `json:"events,omitempty"`
	Steps   []Step  `json:"steps,omitempty"`
	// Sights each hold a seat, then the places that have come into or gone out of its sight, each as its distance from
	// the one before. The places are the cells and then the pieces, and at first all are in sight.
	Sights [][]int `json:"sights,omitempty"`
	// Readings each hold the From and Noise of some [engine.Reading]s, and then the To and Distance of each.
	Readings [][]int `json:"readings,omitempty"`
}

// A Pose is a piece's number, shape, cell, facing x and y, scared moves, load, and powered | frozen<<1.
type Pose [8]int

// An Event is an [engine.Event].
type Event struct {
	Kind engine.EventKind `json:"kind"`
	Seat int              `json:"seat"`
	Cell int              `json:"cell"`
}

// A Step is a [host.Step].
type Step struct {
	Agent        int           `json:"agent"`
	Phase        host.Phase    `json:"phase,omitempty"`
	Action       engine.Action `json:"action,omitempty"`
	Instructions int64         `json:"used,omitempty"`
	Log          string        `json:"log,omitempty"`
	Marks        []Mark        `json:"marks,omitempty"`
	Fault        string        `json:"fault,omitempty"`
}

// A Mark is an [engine.Mark].
type Mark struct {
	Kind    engine.MarkKind `json:"kind"`
	Color   string          `json:"color,omitempty"`
	Agent   int             `json:"agent"`
	Cells   []int           `json:"cells,omitempty"`
	Weights []float32       `json:"weights,omitempty"`
	Texts   []string        `json:"texts,omitempty"`
}

// boardless shows a game that cannot draw itself, so that its scores, prints and faults can still be followed.
type boardless struct{ engine.Game }

func (boardless) Scene() engine.Scene {
	return engine.Scene{Width: 1, Height: 1, Tiles: []engine.Tile{engine.Floor}, Caption: "This game has no picture"}
}

func (boardless) Sight(int) engine.Sight { return engine.Sight{} }

// Of plays a replay back. It fails if that does not verify.
func Of(replay *host.Replay) (*Recording, error) {
	ruleset, err := host.FindRuleset(replay.Ruleset)
	if err != nil {
		return nil, err
	}
	heading := Heading{Ruleset: ruleset, Layout: replay.Result.Layout, Seed: replay.Result.Seed, Limits: replay.Limits}
	heading.Budget = replay.Result.Budget
	for _, seat := range replay.Result.Seats {
		heading.Names = append(heading.Names, seat.Name)
	}
	var r *Recorder
	var undrawn error
	err = replay.Walk(func(steps []host.Step, game engine.Game) {
		if r == nil {
			if _, drawable := game.(engine.Drawable); !drawable {
				game = boardless{game}
			}
			r, undrawn = NewRecorder(game, heading, nil)
		}
		if undrawn == nil {
			var frame Frame
			frame, undrawn = r.Next(steps)
			r.Recording.Frames = append(r.Recording.Frames, frame)
		}
	})
	if err != nil {
		return nil, fmt.Errorf("the replay does not play back: %w", err)
	}
	if undrawn != nil {
		return nil, undrawn
	}
	r.Recording.Ending = EndingOf(ruleset, replay.Result)
	return &r.Recording, nil
}

func (r *Recording) describe(h Heading) {
	r.Ruleset, r.Seed = h.Ruleset.Name, h.Seed
	if h.Ruleset.CheckLayout != nil {
		r.Layout = h.Layout
	}
	r.Seats = make([]Seat, len(h.Names))
	for seat, name := range h.Names {
		r.Seats[seat].Name = name
		if seat < len(h.Ruleset.SeatNames) {
			r.Seats[seat].Role = h.Ruleset.SeatNames[seat]
		}
	}
	count := h.Limits.Instructions
	r.Budgets = Budgets{Setup: count(h.Limits.Init), Move: count(h.Limits.Warn), Final: count(h.Limits.Move)}
	if h.Budget < 1 {
		r.Budgets.Share = h.Budget
	}
}

// EndingOf words a result.
func EndingOf(ruleset engine.Ruleset, result host.Result) *Ending {
	if result.Cut {
		verdict := "Cut short after " + words.Count(result.Moves, "move")
		return &Ending{Verdict: verdict, Reason: "it was stopped, so it has no winner", Cut: true}
	}
	end := &Ending{Verdict: "A tie", Reason: cmp.Or(ruleset.Ends[result.End], result.End)}
	if result.End == engine.Forfeit {
		end.Reason = cmp.Or(ruleset.Ends[result.End], "a bot forfeited")
	}
	switch winner := result.Outcome().Winner; {
	case winner != engine.NoWinner:
		end.Verdict = "Won by " + result.Seats[winner].Name
		if winner < len(ruleset.SeatNames) && len(result.Seats) > 1 {
			end.Verdict += " (" + ruleset.SeatNames[winner] + ")"
		}
	case result.End == engine.Forfeit || ruleset.Series.Format == engine.Alone:
		end.Verdict = "Game over"
	}
	return end
}
