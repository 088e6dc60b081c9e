package host

import (
	"errors"
	"fmt"
	"io/fs"
	"reflect"
	"strings"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host/internal/registry"
	"github.com/pachost/pachost/layouts"
	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib"
)

// RegisterGame adds a game for the whole process. For a variant, change a copy of what [FindGame] gives.
func RegisterGame(game Game) error {
	if strings.ContainsAny(game.Ruleset.Name, `/\:*?"<>|`) {
		return fmt.Errorf("the ruleset's Name %q goes into the names of files; use letters, digits and dashes", game.Ruleset.Name)
	}
	if err := game.checkFiles(); err != nil {
		return fmt.Errorf("the game %s: %w", game.Ruleset.Name, err)
	}
	return game.register()
}

// RegisterRuleset is [RegisterGame] for a game with no API or bots of its own. If it takes layouts, it is offered the
// built-in ones.
func RegisterRuleset(ruleset engine.Ruleset) error {
	game := Game{Ruleset: ruleset}
	if ruleset.CheckLayout != nil {
		game.Layouts = layouts.FS()
	}
	return game.register()
}

// RegisterFunc gives every script in the process a global function, in both languages. Games may call its body from
// several goroutines at once. If the body panics, the game ends with an error, and no bot is blamed.
func RegisterFunc(f scripting.Func) error { return registry.AddFunc(&f) }

// ExtendGame adds to what the scripts of one registered game may call.
func ExtendGame(ruleset string, more stdlib.Declaration) error {
	if _, err := FindGame(ruleset); err != nil {
		return err
	}
	return registry.Extend(ruleset, more)
}

func (g Game) register() error {
	ruleset := &g.Ruleset
	if ruleset.Name == "" || ruleset.New == nil || ruleset.MinSeats < 1 || ruleset.MaxSeats < ruleset.MinSeats {
		return errors.New("a ruleset needs a Name, a New function, and MinSeats from 1 to MaxSeats")
	}
	if err := checkRuleset(*ruleset); err != nil {
		return fmt.Errorf("the ruleset %s: %w", ruleset.Name, err)
	}
	// Pairs is also the format of a ruleset that names none.
	if ruleset.Series.Format == engine.Pairs && ruleset.MaxSeats < 2 {
		ruleset.Series.Format = engine.Alone
	} else if ruleset.Series.Format == engine.Pairs && ruleset.MinSeats > 2 {
		ruleset.Series.Format = engine.Together
	}
	return registry.Add(registry.Game(g))
}

func checkRuleset(ruleset engine.Ruleset) error {
	switch {
	case ruleset.Seats < 0 || ruleset.Seats > ruleset.MaxSeats:
		return fmt.Errorf("its Seats must be from 0 to MaxSeats, not %d", ruleset.Seats)
	case ruleset.Series.Format > engine.Alone || ruleset.Series.Games < 0:
		return errors.New("its Series needs one of the engine's formats, and Games of 0 or more")
	case ruleset.Protocol != nil && (ruleset.Protocol.Prompt == nil || ruleset.Protocol.Action == nil):
		return errors.New("its Protocol needs a Prompt and an Action")
	}
	if _, err := (Limits{}).resolve(ruleset.Timing); err != nil {
		return fmt.Errorf("its Timing is refused: %w", err)
	}
	if ruleset.Rules == nil {
		return nil
	}
	rules := ruleset.Rules()
	byName, err := rulesByName(rules)
	if err == nil && len(byName) > 0 && reflect.TypeOf(rules).Kind() == reflect.Struct {
		return fmt.Errorf("its Rules function must return a pointer, not a %T, or no config could change them", rules)
	}
	return err
}

func (g Game) checkFiles() error {
	for _, part := range []struct {
		field, wanted string
		files         fs.FS
		count         int
	}{
		{"Bots", ".lua or .js file", g.Bots, len(g.BotNames())},
		{"Starters", "mybot.lua or mybot.js", g.Starters, len(starterBots(g.Starters))},
		{"Layouts", ".lay file", g.Layouts, len(g.LayoutNames())},
	} {
		if part.files != nil && part.count == 0 {
			return fmt.Errorf("its %s has no %s at the top; for an embedded folder, use fs.Sub", part.field, part.wanted)
		}
	}
	if g.Ruleset.CheckLayout == nil && (g.Layouts != nil || g.Ruleset.RandomLayout != nil) {
		return errors.New("it has Layouts or a RandomLayout, so its ruleset needs a CheckLayout")
	}
	for _, name := range g.LayoutNames() {
		text, _ := textIn(g.Layouts, name+layoutExtension) // what cannot be read is refused as empty
		if err := g.Ruleset.CheckLayout(text); err != nil {
			return fmt.Errorf("%s%s:%w", name, layoutExtension, err)
		}
	}
	return nil
}

func starterBots(starters fs.FS) (names []string) {
	for _, name := range filesIn(starters, ".lua", ".js") {
		if strings.HasPrefix(name, "mybot.") {
			names = append(names, name)
		}
	}
	return names
}
