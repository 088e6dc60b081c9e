// Package stdlib is what a bot can call. Each function is declared once, with its name, types, price, text and body.
// Both languages are bound from that declaration, and the reference is written from it.
//
// [Declare] makes the API of a game of your own, and [API.Extend] adds to another's.
package stdlib

import (
	"slices"

	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib/internal/capture"
	"github.com/pachost/pachost/stdlib/internal/common"
	"github.com/pachost/pachost/stdlib/internal/kit"
	"github.com/pachost/pachost/stdlib/internal/pacghost"
	"github.com/pachost/pachost/stdlib/internal/royale"
	"github.com/pachost/pachost/stdlib/internal/zombies"
)

// games holds each built-in ruleset's own API.
var games = map[string]*kit.Game{
	"capture":         capture.Game,
	"capture-classic": capture.Game,
	"royale":          royale.Game,
	"pacghost":        pacghost.Game,
	"zombies":         zombies.Game,
}

// An API is all that scripts may call in one ruleset. It is safe for concurrent use.
type API struct {
	game    *kit.Game
	library scripting.Library
}

// For makes a built-in ruleset's API, with extra global functions. Any other name gets the common functions, and
// observations that are shown as their JSON would be.
func For(ruleset string, extra ...*scripting.Func) *API {
	game, known := games[ruleset]
	if !known {
		game = plainGame
	}
	return &API{game, scripting.Library{
		Funcs:   slices.Concat(common.Library.Funcs, game.Library.Funcs, extra),
		Modules: slices.Concat(common.Library.Modules, game.Library.Modules),
		Classes: slices.Concat(game.Library.Classes, common.Library.Classes),
	}}
}

// Library is what to bind into a VM. It must not be changed.
func (a *API) Library() *scripting.Library { return &a.library }

// Names lists the names of all functions and methods, sorted.
func (a *API) Names() []string {
	funcs := slices.Clone(a.library.Funcs)
	for _, module := range a.library.Modules {
		funcs = append(funcs, module.Funcs...)
	}
	for _, class := range a.library.Classes {
		funcs = append(funcs, a.library.MethodsOf(class)...)
	}
	names := make([]string, len(funcs))
	for i, f := range funcs {
		names[i] = f.Name
	}
	slices.Sort(names)
	return slices.Compact(names)
}
