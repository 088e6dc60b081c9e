package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing/fstest"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib"
)

// In dash, two Pacmen take turns in a maze, and whoever eats more dots wins.

// dashRules can be changed under rules: in a config. From one named moves, the commands can tell how long a game takes.
type dashRules struct {
	Moves int `json:"moves"`
}

func (r *dashRules) Validate() error {
	if r.Moves < 1 {
		return &engine.RuleError{Rule: "moves", Problem: "must be 1 or more"}
	}
	return nil
}

// actions are in the order of engine.Steps, with row 0 at the top.
var actions = [4]engine.Action{"Down", "Up", "Right", "Left"}

// A board is the whole game, and also what a bot sees.
type board struct {
	Rows   []string      `json:"rows"` // % is a wall
	Dots   []engine.Pos  `json:"dots"`
	Pacmen [2]engine.Pos `json:"pacmen"`
	Scores [2]int        `json:"scores"`
	Moves  int           `json:"moves"`
}

func readBoard(text string) (b board, err error) {
	b.Rows = strings.Split(strings.TrimSpace(text), "\n")
	for y, row := range b.Rows {
		if len(row) != len(b.Rows[0]) {
			return b, &engine.LayoutError{Line: y + 1, Column: 1, Problem: "make all rows one length"}
		}
		for x, letter := range []byte(row) {
			switch letter {
			case '.':
				b.Dots = append(b.Dots, engine.Pos{X: x, Y: y})
			case '1', '2':
				b.Pacmen[letter-'1'] = engine.Pos{X: x, Y: y}
			}
		}
	}
	if strings.Count(text, "1") != 1 || strings.Count(text, "2") != 1 {
		return b, &engine.LayoutError{Line: 1, Column: 1, Problem: "the maze needs one start cell 1 and one 2"}
	}
	return b, nil
}

func (b board) walls() engine.Grid {
	walls := engine.NewGrid(len(b.Rows[0]), len(b.Rows))
	for y, row := range b.Rows {
		for x := range len(row) {
			walls.Set(engine.Pos{X: x, Y: y}, row[x] == '%')
		}
	}
	return walls
}

// Steer implements engine.Steerable, so that a person can play.
func (b board) Steer(_ int, key engine.Key) (engine.Action, bool) {
	if side := slices.Index([]engine.Key{engine.DownKey, engine.UpKey, engine.RightKey, engine.LeftKey}, key); side >= 0 {
		return actions[side], true
	}
	return "Stop", false
}

// dash implements engine.Game and engine.Drawable.
type dash struct {
	board
	rules     *dashRules
	forfeited [2]bool
}

func (g *dash) Seats() []int                         { return []int{0, 1} }
func (g *dash) Opening(agent int) engine.Observation { return g.Observe(agent) }
func (g *dash) Observe(int) engine.Observation       { return g.board }
func (g *dash) Fail(agent int, _ engine.Status)      { g.forfeited[agent] = true }
func (g *dash) Out(int) bool                         { return g.forfeited != [2]bool{} }
func (g *dash) Sight(int) engine.Sight               { return engine.Sight{} }

func (g *dash) Due() []int {
	if g.Outcome().End != "" {
		return nil
	}
	return []int{g.Moves % 2}
}

func (g *dash) Check(_ int, action engine.Action) error {
	if action != "Stop" && !slices.Contains(actions[:], action) {
		return errors.New("the actions are Up, Down, Left, Right and Stop")
	}
	return nil
}

func (g *dash) Apply(answers []engine.Answer) {
	answer := answers[0]
	if answer.Status != engine.Answered {
		g.Fail(answer.Agent, answer.Status)
		return
	}
	g.Moves++
	if side := slices.Index(actions[:], answer.Action); side >= 0 {
		if walls, next := g.walls(), g.Pacmen[answer.Agent].Add(engine.Steps()[side]); walls.Inside(next) && !walls.Has(next) {
			g.Pacmen[answer.Agent] = next
		}
	}
	if dot := slices.Index(g.Dots, g.Pacmen[answer.Agent]); dot >= 0 {
		g.Dots = slices.Concat(g.Dots[:dot], g.Dots[dot+1:]) // a copy, since earlier observations share the list
		g.Scores[answer.Agent]++
	}
}

func (g *dash) Outcome() engine.Outcome {
	outcome := engine.Outcome{Moves: g.Moves, Score: g.Scores[0] - g.Scores[1], Scores: slices.Clone(g.Scores[:]), Winner: engine.NoWinner}
	switch {
	case g.Out(0):
		outcome.End, outcome.Winner = engine.Forfeit, slices.Index(g.forfeited[:], false)
		return outcome
	case len(g.Dots) == 0:
		outcome.End = "food"
	case g.Moves == g.rules.Moves:
		outcome.End = "moves"
	}
	if outcome.Score != 0 {
		outcome.Winner = slices.Index(outcome.Scores, slices.Max(outcome.Scores))
	}
	return outcome
}

func (g *dash) Scene() engine.Scene {
	walls := g.walls()
	scene := engine.Scene{Width: walls.Width(), Height: walls.Height(), Scores: slices.Clone(g.Scores[:])}
	scene.Tiles = make([]engine.Tile, scene.Width*scene.Height)
	for p := range walls.All() {
		scene.Tiles[p.Y*scene.Width+p.X] = engine.Wall
	}
	for _, p := range g.Dots {
		scene.Tiles[p.Y*scene.Width+p.X] = engine.Dot
	}
	for seat, p := range g.Pacmen {
		scene.Pieces = append(scene.Pieces, engine.Piece{Seat: seat, Label: fmt.Sprint(seat), Shape: engine.Pacman, At: p})
	}
	return scene
}

var dashAPI = stdlib.Declaration{
	State: []*scripting.Func{{
		Name: "getDots", Returns: "Position[]", Doc: "The dots that are left.", Price: 4, PriceNote: "1 per dot",
		Body: func(c *scripting.Call) scripting.Value {
			var dots []scripting.Value
			for _, p := range stdlib.Observation[board](c).Dots {
				c.Charge(1)
				dots = append(dots, stdlib.PosValue(p))
			}
			return scripting.List(dots)
		},
	}},
	Me: []*scripting.Func{{
		Name: "getPosition", Returns: "Position", Doc: "Where you are.", Price: 1,
		Body: func(c *scripting.Call) scripting.Value {
			return stdlib.PosValue(stdlib.Observation[board](c).Pacmen[stdlib.AgentIndex(c)])
		},
	}},
	Paths: &stdlib.Paths{Actions: actions, Stay: "Stop", Oracle: func(opening engine.Observation) *engine.Oracle {
		return engine.OracleOf(engine.MazeOf(opening.(board).walls(), false))
	}},
}

const dashBaseline = `function chooseAction(me, state)
  local dot = me:getNearest(me:getPosition(), state:getDots())
  return dot and me:getFirstStep(me:getPosition(), dot) or "Stop"
end
`

const dashStarter = `function chooseAction(me, state) {
  const [dot] = state.getDots(); // try the nearest instead
  return me.getFirstStep(me.getPosition(), dot) ?? "Stop";
}
`

const dashMaze = `%%%%%%%%%%%%%
%1..%...%...%
%.%...%...%.%
%...%...%..2%
%%%%%%%%%%%%%
`

func registerDash() error {
	api, err := stdlib.Declare(dashAPI)
	if err != nil {
		return err
	}
	return host.RegisterGame(host.Game{
		Ruleset: engine.Ruleset{
			Name: "dash", Summary: "Two Pacmen race for dots", Version: 1,
			MinSeats: 2, MaxSeats: 2, SeatNames: []string{"red", "blue"},
			Ends:  map[string]string{"food": "the dots were eaten", "moves": "the moves ran out"},
			Rules: func() engine.Rules { return &dashRules{Moves: 200} },
			CheckLayout: func(text string) error {
				_, err := readBoard(text)
				return err
			},
			New: func(setup engine.Setup) (engine.Game, error) {
				b, err := readBoard(setup.Layout)
				return &dash{board: b, rules: setup.Rules.(*dashRules)}, err
			},
			Codec: engine.JSONCodec[board]{},
		},
		API: api,
		// A larger game would keep these as files, in an embed.FS.
		Bots:     fstest.MapFS{"baseline.lua": {Data: []byte(dashBaseline)}},
		Starters: fstest.MapFS{"mybot.js": {Data: []byte(dashStarter)}},
		Layouts:  fstest.MapFS{"default.lay": {Data: []byte(dashMaze)}},
	})
}
