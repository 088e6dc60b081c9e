package viewer

import (
	"cmp"
	"fmt"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
)

// filmVersion changes whenever the page could no longer read the scripts that sites have already written.
const filmVersion = 1

// A film is a game as the page reads it; page/film.js has the same types. A cell is y*Width + x.
type film struct {
	Ruleset string     `json:"ruleset"`
	Layout  string     `json:"layout,omitempty"`
	Seed    int64      `json:"seed,string"`
	Width   int        `json:"width"`
	Height  int        `json:"height"`
	RowsUp  bool       `json:"rowsUp"`
	Wraps   bool       `json:"wraps"`
	Halves  bool       `json:"halves"`
	Seats   []filmSeat `json:"seats"`
	Agents  []int      `json:"agents"` // each one's seat
	Cast    []actor    `json:"cast"`
	Budgets budgets    `json:"budgets"`
	Ending  *ending    `json:"ending,omitempty"`
	Frames  []frame    `json:"frames"`
}

type filmSeat struct {
	Name string `json:"name"`
	Role string `json:"role,omitempty"` // such as "red"
}

// An actor is what never changes about a piece.
type actor struct {
	Seat  int    `json:"seat"`
	Label string `json:"label"`
}

// budgets are the instructions that a hook may use without a penalty.
type budgets struct {
	Setup int64 `json:"setup"`
	Move  int64 `json:"move"`
	Final int64 `json:"final"`
}

type ending struct {
	Verdict string `json:"verdict"`
	Reason  string `json:"reason"`
}

// A frame is what has changed since the frame before.
type frame struct {
	Moves   int         `json:"moves,omitempty"`  // how many more have been played
	Cells   []int       `json:"cells,omitempty"`  // pairs of a cell and its tile | edges<<4 | fields<<8
	Pieces  []pose      `json:"pieces,omitempty"` // of those that changed
	Scores  []int       `json:"scores,omitempty"`
	Caption *string     `json:"caption,omitempty"`
	Events  []filmEvent `json:"events,omitempty"`
	Steps   []filmStep  `json:"steps,omitempty"`
	// Sights each hold a seat, then the places that have come into or gone out of its sight, each as its distance from
	// the one before. The places are the cells and then the pieces, and at first all are in sight.
	Sights [][]int `json:"sights,omitempty"`
}

// A pose is a piece's number, shape, cell, facing x and y, scared moves, load, and powered | frozen<<1.
type pose [8]int

type filmEvent struct {
	Kind engine.EventKind `json:"kind"`
	Seat int              `json:"seat"`
	Cell int              `json:"cell"`
}

type filmStep struct {
	Agent        int           `json:"agent"`
	Phase        host.Phase    `json:"phase,omitempty"`
	Action       engine.Action `json:"action,omitempty"`
	Instructions int64         `json:"used,omitempty"`
	Log          string        `json:"log,omitempty"`
	Marks        []filmMark    `json:"marks,omitempty"`
	Fault        string        `json:"fault,omitempty"`
}

type filmMark struct {
	Kind    engine.MarkKind `json:"kind"`
	Color   string          `json:"color,omitempty"`
	Agent   int             `json:"agent"`
	Cells   []int           `json:"cells,omitempty"`
	Weights []float32       `json:"weights,omitempty"`
}

func filmOf(replay *host.Replay) (*film, error) {
	ruleset, err := host.FindRuleset(replay.Ruleset)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, seat := range replay.Result.Seats {
		names = append(names, seat.Name)
	}
	var c *camera
	err = replay.Walk(func(steps []host.Step, game engine.Game) {
		if _, drawable := game.(engine.Drawable); !drawable {
			return
		}
		if c == nil {
			c = newCamera(game, nil)
			c.film.describe(ruleset, replay.Result.Layout, names, replay.Limits)
		}
		c.film.Frames = append(c.film.Frames, c.shoot(steps))
	})
	if err != nil {
		return nil, fmt.Errorf("the replay does not play back: %w", err)
	}
	if c == nil {
		return nil, fmt.Errorf("games of %s cannot be drawn", ruleset.Name)
	}
	c.film.Seed, c.film.Ending = replay.Result.Seed, endingOf(ruleset, replay.Result)
	return &c.film, nil
}

func (f *film) describe(ruleset engine.Ruleset, layout string, names []string, limits host.Limits) {
	f.Ruleset = ruleset.Name
	if ruleset.CheckLayout != nil {
		f.Layout = layout
	}
	f.Seats = make([]filmSeat, len(names))
	for seat, name := range names {
		f.Seats[seat].Name = name
		if seat < len(ruleset.SeatNames) {
			f.Seats[seat].Role = ruleset.SeatNames[seat]
		}
	}
	f.Budgets = budgets{limits.Instructions(limits.Init), limits.Instructions(limits.Warn), limits.Instructions(limits.Move)}
}

func endingOf(ruleset engine.Ruleset, result host.Result) *ending {
	end := &ending{Verdict: "A tie", Reason: cmp.Or(ruleset.Ends[result.End], result.End)}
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
