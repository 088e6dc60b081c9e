// Package pacghost declares the Pac-Ghost Challenge's script API. All that it tells a bot follows from what the seat
// has been shown.
package pacghost

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/pacghost"
	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib/internal/kit"
)

// Game is the API.
var Game = &kit.Game{
	Title:     "Pac-Ghost",
	Library:   scripting.Library{Classes: []*scripting.Class{agentClass, stateClass, pathsClass}},
	Me:        agentClass,
	StateType: "GameState", ActionType: "string|any[]",
	State: func(me *kit.Agent, observation engine.Observation) scripting.Value {
		if me.Memory == nil {
			me.Memory = &memory{last: blankState()}
		}
		m := me.Memory.(*memory)
		next := m.last.then(observation.(*pacghost.View))
		if !next.known[walls].Equal(m.last.known[walls]) {
			m.oracles = [2]*engine.Oracle{}
		}
		m.last = next
		return scripting.Handle(next)
	},
	Action: answer, Doubt: unknownMove,
}

// memory is what an agent keeps through one game.
type memory struct {
	last    *state
	oracles [2]*engine.Oracle // of Pacs and of Ghosts, until the known obstacles change
	buffer  kit.SearchBuffer
}

// answerWords counts a move for each piece and a bomb for each Ghost.
const answerWords = 2*pacghost.Pieces - pacghost.Pacs

// compassNames are capture's words for the moves, in their order.
var compassNames = []string{"West", "East", "North", "South", "Stop"}

func parseMove(word string) (pacghost.Move, bool) {
	if i := slices.Index(compassNames, word); i >= 0 {
		return pacghost.Move(i), true
	}
	return pacghost.ParseMove(word)
}

// answer reads a list of letters, in which a move may also have its name in capture, and a bomb may be a boolean.
func answer(list scripting.Value) (engine.Action, bool) {
	const longest = 16
	words := make([]string, min(len(list.List()), longest))
	for i := range words {
		item := list.List()[i]
		if m, known := parseMove(item.Text()); known && i < pacghost.Pieces {
			words[i] = m.Letter()
		} else if i < pacghost.Pieces {
			words[i] = "?"
		} else if words[i] = "N"; item.Bool() || item.Text() == "Y" {
			words[i] = "Y"
		}
	}
	return engine.Action(strings.Join(words, " ")), list.Kind() == scripting.ListKind
}

// unknownMove finds a word that the rules turn into a random move with no fault.
func unknownMove(returned scripting.Value, action engine.Action) string {
	words := strings.Fields(string(action))
	if len(words) != answerWords {
		return "" // that is a fault
	}
	for piece, word := range words[:pacghost.Pieces] {
		if _, known := pacghost.ParseMove(word); !known {
			given := fmt.Sprintf("%q", word)
			if returned.Kind() == scripting.ListKind {
				given = returned.List()[piece].String()
			}
			return fmt.Sprintf("gave piece %d the move %.60s, which is played as a random one; write L, R, U, D or F", piece, given)
		}
	}
	return ""
}

var agentClass = kit.AgentClass("GameState",
	[]scripting.Field{
		kit.Field("ghosts", "GhostPaths", "The methods below that find paths, but for Ghosts, which cannot wrap.",
			func(me *kit.Agent) scripting.Value { return scripting.Handle(ghostPaths{me}) }),
	},
	[]*scripting.Func{kit.AskState[*state](getFood), kit.AskState[*state](getScore)},
	pathMethods(0, kit.Me),
)

type ghostPaths struct{ me *kit.Agent }

func (ghostPaths) Class() *scripting.Class { return pathsClass }

var pathsClass = &scripting.Class{
	Name: "GhostPaths", Doc: "What `me.ghosts` holds. Its paths never cross the edge of the field.",
	Methods: pathMethods(pacghost.Pacs, func(c *scripting.Call) *kit.Agent { return c.Self.(ghostPaths).me }),
}

// oraclePrice is for laying out the field again, once the known obstacles have changed.
const oraclePrice = 1500

// pathMethods find paths for one kind of piece, round the obstacles last seen. Unseen cells are taken to be free.
func pathMethods(piece int, me func(*scripting.Call) *kit.Agent) []*scripting.Func {
	letter := func(m pacghost.Move) engine.Action { return engine.Action(m.Letter()) }
	navigation := kit.Navigation{
		Oracle: func(c *scripting.Call) *engine.Oracle {
			m := me(c).Memory.(*memory)
			oracle := &m.oracles[piece/pacghost.Pacs]
			if *oracle == nil {
				c.Charge(oraclePrice)
				*oracle = engine.NewOracle(engine.MazeOf(m.last.known[walls], piece < pacghost.Pacs))
			}
			return *oracle
		},
		Actions:    [4]engine.Action{letter(pacghost.Down), letter(pacghost.Up), letter(pacghost.Right), letter(pacghost.Left)},
		Stay:       letter(pacghost.Stay),
		SearchNote: "1 per 8 free cells, and 1,500 if the known obstacles have changed",
	}
	search := kit.Search{
		Terrain: func(c *scripting.Call) (kit.Terrain, *kit.SearchBuffer) {
			m := me(c).Memory.(*memory)
			return terrain{&m.last.known[walls], piece}, &m.buffer
		},
	}
	for m := range search.Actions {
		search.Actions[m] = letter(pacghost.Move(m))
	}
	return slices.Concat(navigation.Methods(), search.Methods())
}

type terrain struct {
	walls *engine.Grid
	piece int
}

func (terrain) Side() int { return pacghost.Side }

func (t terrain) Step(from engine.Pos, way int) engine.Pos {
	if next, _ := pacghost.Move(way).From(from, t.piece); !t.walls.Has(next) {
		return next
	}
	return from
}
