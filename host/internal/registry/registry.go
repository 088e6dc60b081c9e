// Package registry knows the games of this process, and the functions that an embedder has given to all of them.
package registry

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"sync"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib"
)

// A Game is a host.Game as it was registered.
type Game struct {
	Ruleset  engine.Ruleset
	API      *stdlib.API
	Bots     fs.FS
	Starters fs.FS
	Layouts  fs.FS
}

type entry struct {
	Game
	full    *stdlib.API // with the functions that all games have
	builtin bool        // it runs none of an embedder's code
	late    error       // why a child process would not know it as this one does
}

var (
	mutex sync.Mutex
	// entries begins with what serves scripts outside any game.
	entries = []*entry{{full: stdlib.For("")}}
	funcs   []*scripting.Func
	sealed  bool
)

func find(name string) *entry {
	if i := slices.IndexFunc(entries, func(e *entry) bool { return e.Ruleset.Name == name }); i >= 0 {
		return entries[i]
	}
	return nil
}

func (e *entry) game() Game {
	game := e.Game
	if game.API == nil && game.Ruleset.Codec == nil { // its scripts only ever see the JSON
		game.Ruleset.Codec = engine.JSONCodec[json.RawMessage]{}
	}
	game.API = e.full
	return game
}

// Games lists the games, in the order in which they were added.
func Games() (games []Game) {
	mutex.Lock()
	defer mutex.Unlock()
	for _, e := range entries[1:] {
		games = append(games, e.game())
	}
	return games
}

// Find finds a game by name, with all that its scripts may call. The name "" gives only the API that every game has.
func Find(name string) (Game, bool) {
	mutex.Lock()
	defer mutex.Unlock()
	if e := find(name); e != nil {
		return e.game(), true
	}
	return Game{}, false
}

// tooLate is the error for something that a child process will not know of, or nil.
func tooLate(what string) error {
	if !sealed {
		return nil
	}
	return fmt.Errorf("%s must be registered before host.ServeChild or cli.Main is called", what)
}

// Add adds a game whose name is not taken.
func Add(game Game) error {
	mutex.Lock()
	defer mutex.Unlock()
	name := game.Ruleset.Name
	if find(name) != nil {
		return fmt.Errorf("there is already a ruleset named %q", name)
	}
	e := &entry{Game: game, full: game.API, late: tooLate("the ruleset " + name)}
	if e.full == nil {
		e.full = stdlib.For("")
	}
	// An API taken from another registered game has these already.
	missing := slices.DeleteFunc(slices.Clone(funcs), func(f *scripting.Func) bool { return slices.Contains(e.full.Library().Funcs, f) })
	var err error
	if e.full, err = e.full.Extend(stdlib.Declaration{Funcs: missing}); err != nil {
		return err
	}
	e.late = errors.Join(e.late, entries[0].late)
	entries = append(entries, e)
	return nil
}

// Extend adds to the API of a game that has been added.
func Extend(name string, more stdlib.Declaration) error {
	mutex.Lock()
	defer mutex.Unlock()
	e := find(name)
	api, err := e.full.Extend(more)
	if err == nil {
		e.API, e.full, e.builtin, e.late = api, api, false, errors.Join(e.late, tooLate("what extends "+name))
	}
	return err
}

// AddFunc gives every game a global function, or none if any has its name.
func AddFunc(f *scripting.Func) error {
	mutex.Lock()
	defer mutex.Unlock()
	apis := make([]*stdlib.API, len(entries))
	for i, e := range entries {
		var err error
		if apis[i], err = e.full.Extend(stdlib.Declaration{Funcs: []*scripting.Func{f}}); err != nil {
			return err
		}
	}
	for i, e := range entries {
		e.full, e.builtin, e.late = apis[i], false, errors.Join(e.late, tooLate("the function "+f.Name))
	}
	funcs = append(funcs, f)
	return nil
}

// MarkBuiltIn says that all that has been added so far is pachost's own.
func MarkBuiltIn() {
	mutex.Lock()
	defer mutex.Unlock()
	for _, e := range entries {
		e.builtin = true
	}
}

// IsBuiltIn reports whether a game's scripts can call none of an embedder's code.
func IsBuiltIn(name string) bool {
	mutex.Lock()
	defer mutex.Unlock()
	return find(name).builtin
}

// Seal marks the point at which a child process stops running main.
func Seal() {
	mutex.Lock()
	defer mutex.Unlock()
	sealed = true
}

// CheckChild refuses a game that a child process could not play as this one does.
func CheckChild(name string) error {
	mutex.Lock()
	defer mutex.Unlock()
	switch e := find(name); {
	case !sealed:
		return errors.New("the program must call host.ServeChild at the start of main")
	case e.late != nil:
		return e.late
	case e.game().Ruleset.Codec == nil:
		return fmt.Errorf("the ruleset %s must have a Codec, such as engine.JSONCodec of its observation's type", name)
	}
	return nil
}
