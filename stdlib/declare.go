package stdlib

import (
	"errors"
	"maps"
	"slices"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib/internal/kit"
)

// A Declaration lists what a game of your own lets scripts call, or what you add to another's API. Each function is
// bound in both languages, and appears in the editor types. Every part is optional.
type Declaration struct {
	// Funcs are global functions.
	Funcs []*scripting.Func
	// State holds methods of a hook's second argument. In a game with none, that is the observation as its JSON would read.
	State []*scripting.Func
	// Me holds methods of a hook's first argument.
	Me []*scripting.Func
	// Classes describes, for editors, any objects of your own that those return.
	Classes []*scripting.Class
	// Paths gives `me` getMazeDistance and the other path functions.
	Paths *Paths
}

// Paths says how a game's pieces get about.
type Paths struct {
	// Oracle gives the distances in the maze of an agent's opening observation; see [engine.OracleOf]. It is called once a game.
	Oracle func(opening engine.Observation) *engine.Oracle
	// Actions are the game's words for [engine.Steps], in order, and Stay its word for not moving, if it has one.
	Actions [4]engine.Action
	Stay    engine.Action
}

// Declare makes the API of a game of your own, on top of what every game has.
func Declare(d Declaration) (*API, error) { return For("").Extend(d) }

// Extend gives a new API with more in it. It refuses a name that is taken, or that a script could not spell.
func (a *API) Extend(d Declaration) (*API, error) {
	if d.Paths != nil {
		if d.Paths.Oracle == nil {
			return nil, errors.New("the declaration's Paths need an Oracle")
		}
		d.Me = slices.Concat(d.Me, d.Paths.methods())
	}
	if len(d.State) > 0 && a.game == plainGame {
		library := a.library
		library.Classes = slices.Concat([]*scripting.Class{declaredState}, library.Classes)
		a = &API{declaredGame, library}
	}
	var state *scripting.Class
	if i := slices.IndexFunc(a.library.Classes, func(c *scripting.Class) bool { return c.Name == string(a.game.StateType) }); i >= 0 {
		state = a.library.Classes[i]
	}
	err := errors.Join(a.checkGlobals(d.Funcs), a.checkMethods(state, d.State), a.checkMethods(a.game.Me, d.Me), a.checkClasses(d.Classes))
	if err != nil {
		return nil, err
	}
	extended := &API{a.game, a.library}
	library := &extended.library
	library.Funcs, library.Classes = slices.Concat(library.Funcs, d.Funcs), slices.Concat(library.Classes, d.Classes)
	if len(d.State)+len(d.Me) > 0 {
		library.Added = map[*scripting.Class][]*scripting.Func{}
		maps.Copy(library.Added, a.library.Added)
		library.Added[a.game.Me] = slices.Concat(library.Added[a.game.Me], d.Me)
		library.Added[state] = slices.Concat(library.Added[state], d.State)
	}
	return extended, nil
}

func (p *Paths) methods() []*scripting.Func {
	return kit.Navigation{
		Oracle: func(c *scripting.Call) *engine.Oracle {
			me := kit.Me(c)
			if me.Oracle == nil {
				me.Oracle = p.Oracle(me.Opening)
			}
			return me.Oracle
		},
		Actions: p.Actions, Stay: p.Stay, SearchNote: "1 per 8 open cells if there are over 2,048",
	}.Methods()
}

// Observation is, in a method of the state, the observation behind that state. In a method of `me` it is the last that the
// agent was shown. T is the game's type of observation, such as *capture.State.
func Observation[T engine.Observation](c *scripting.Call) T {
	return c.Self.(kit.Observer).Observation().(T)
}

// AgentIndex is, in a method of `me`, the agent's number.
func AgentIndex(c *scripting.Call) int { return kit.Me(c).Index }

// StateValue makes a state of an API from [Declare], such as a look-ahead returns.
func StateValue(observation engine.Observation) scripting.Value {
	return scripting.Handle(&declared{observation})
}

// PosValue makes a position.
func PosValue(p engine.Pos) scripting.Value { return kit.PosValue(p) }

// PosArg reads argument i as a cell, which may be off the board.
func PosArg(c *scripting.Call, i int) engine.Pos { return kit.PosArg(c, i) }

// GridValue lends a script cells that will never change, as a Grid.
func GridValue(cells engine.Grid) scripting.Value { return kit.GridValue(cells) }
