// Package kit holds the parts from which each game's script API is built: the agent behind `me`, positions, grids,
// path finding and drawing.
//
// Prices follow one rule: an instruction buys no more than about 50 ns of Go. The VM charges for the lists and
// records that a function returns.
package kit

import (
	"strings"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/scripting"
)

// A Game is one ruleset as scripts see it.
type Game struct {
	// Title heads the game's page of the reference.
	Title string
	// Library holds what the game adds to the common library. Its classes include Me.
	Library scripting.Library
	// Me is the class of a hook's first argument; see [AgentClass].
	Me *scripting.Class
	// StateType and ActionType are the types of chooseAction's second argument and of its result.
	StateType, ActionType scripting.Type
	// State wraps an observation. It is called once for each, in order, so it may update me.Memory. For an opening,
	// me.Opening is already set and me.Memory is nil.
	State func(me *Agent, observation engine.Observation) scripting.Value
	// Action reads what chooseAction returned, if that was no string. It may be nil.
	Action func(scripting.Value) (action engine.Action, ok bool)
	// Doubt gives a warning: what looks like a mistake in an action that the rules let pass, or gives "". It may be nil.
	Doubt func(returned scripting.Value, action engine.Action) string
	// Acted is told each action that the seat gives. It may be nil.
	Acted func(*Seat, engine.Action)
}

// JoinWords is a [Game.Action] that takes a list of strings as those words with spaces between.
func JoinWords(list scripting.Value) (engine.Action, bool) {
	words := make([]string, len(list.List()))
	for i, word := range list.List() {
		if words[i] = word.Text(); len(strings.Fields(words[i])) != 1 {
			return "", false
		}
	}
	return engine.Action(strings.Join(words, " ")), list.Kind() == scripting.ListKind
}
