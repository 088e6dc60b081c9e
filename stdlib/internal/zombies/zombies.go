// Package zombies declares the script API of Pac-Man vs Zombies.
package zombies

import (
	"strconv"
	"strings"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/zombies"
	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib/internal/kit"
)

// Game is the API.
var Game = &kit.Game{
	Title:     "Zombies",
	Library:   scripting.Library{Classes: []*scripting.Class{agentClass, stateClass}},
	Me:        agentClass,
	StateType: "GameState", ActionType: "string|string[]",
	State: func(_ *kit.Agent, observation engine.Observation) scripting.Value {
		return scripting.Handle((*state)(observation.(*zombies.State)))
	},
	Action: zombieMoves,
}

// longestAnswer is above the most zombies that a game can have.
const longestAnswer = 16

// zombieMoves reads a list, in which anything but a direction is a stay. A Lua list with holes comes as a record.
func zombieMoves(answer scripting.Value) (engine.Action, bool) {
	items := answer.List()
	for _, entry := range answer.Record() {
		place, err := strconv.Atoi(entry.Name)
		if err != nil || place <= len(items) || place > longestAnswer {
			return "", false
		}
		items = append(append(items, make([]scripting.Value, place-1-len(items))...), entry.Value)
	}
	words := make([]string, min(len(items), longestAnswer))
	for i := range words {
		m, _ := zombies.ParseMove(engine.Action(items[i].Text()))
		words[i] = string(m.Action())
	}
	// The space keeps a list of one from passing for Pac-Man's action.
	return engine.Action(strings.Join(words, " ") + " "), answer.Kind() == scripting.ListKind || len(items) > 0
}

var agentClass = kit.AgentClass("GameState", nil,
	[]*scripting.Func{kit.AskState[*state](getScore)},
	kit.Navigation{
		Oracle: oracle, Ends: ends,
		Actions: [4]engine.Action{zombies.Down.Action(), zombies.Up.Action(), zombies.Right.Action(), zombies.Left.Action()},
	}.Methods(),
)

// oracles holds one for each choice of whether the pit and the exit are open.
type oracles [4]*engine.Oracle

const (
	pitOpen = 1 << iota
	exitOpen
)

// oracle closes the pit and the exit, so that no path leads through them, unless the call names one as an end.
func oracle(c *scripting.Call) *engine.Oracle {
	board, choice := kit.Me(c).Opening.(*zombies.State).Board(), 0
	for i := range 2 {
		if p, ok := kit.AsPos(c, c.Arg(i)); ok && p == board.Pit {
			choice |= pitOpen
		} else if ok && p == board.Exit {
			choice |= exitOpen
		}
	}
	return oracleWith(kit.Me(c), choice)
}

func ends(c *scripting.Call) (*engine.Oracle, []engine.Pos) {
	board := kit.Me(c).Opening.(*zombies.State).Board()
	return oracleWith(kit.Me(c), pitOpen|exitOpen), []engine.Pos{board.Pit, board.Exit}
}

func oracleWith(me *kit.Agent, choice int) *engine.Oracle {
	if me.Memory == nil {
		me.Memory = &oracles{}
	}
	known := me.Memory.(*oracles)
	if known[choice] == nil {
		board := me.Opening.(*zombies.State).Board()
		walls := board.Obstacles.Clone()
		walls.Set(board.Pit, choice&pitOpen == 0)
		walls.Set(board.Exit, choice&exitOpen == 0)
		known[choice] = engine.OracleOf(engine.MazeOf(walls, false))
	}
	return known[choice]
}
