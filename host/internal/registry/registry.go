// Package registry knows the rulesets of this process, and the functions that an embedder has added.
package registry

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/capture"
	"github.com/pachost/pachost/engine/pacghost"
	"github.com/pachost/pachost/engine/royale"
	"github.com/pachost/pachost/engine/zombies"
	"github.com/pachost/pachost/scripting"
	"github.com/pachost/pachost/stdlib"
)

var (
	mutex    sync.Mutex
	rulesets = []engine.Ruleset{
		capture.Ruleset(),
		capture.ClassicRuleset(),
		royale.Ruleset(),
		pacghost.Ruleset(),
		zombies.Ruleset(),
	}
	funcs []*scripting.Func
	apis  = map[string]*stdlib.API{}
	// How much a child process will know; see Seal.
	sealed                      bool
	sealedRulesets, sealedFuncs int
)

// Rulesets lists the rulesets, in the order in which they were added.
func Rulesets() []engine.Ruleset {
	mutex.Lock()
	defer mutex.Unlock()
	return slices.Clone(rulesets)
}

func indexOf(name string) int {
	return slices.IndexFunc(rulesets, func(r engine.Ruleset) bool { return r.Name == name })
}

// Ruleset finds a ruleset by name.
func Ruleset(name string) (engine.Ruleset, bool) {
	mutex.Lock()
	defer mutex.Unlock()
	if i := indexOf(name); i >= 0 {
		return rulesets[i], true
	}
	return engine.Ruleset{}, false
}

// AddRuleset adds a ruleset whose name is not taken.
func AddRuleset(ruleset engine.Ruleset) error {
	mutex.Lock()
	defer mutex.Unlock()
	if indexOf(ruleset.Name) >= 0 {
		return fmt.Errorf("there is already a ruleset named %q", ruleset.Name)
	}
	rulesets = append(rulesets, ruleset)
	return nil
}

// AddFunc adds a global function whose name no ruleset's API has taken.
func AddFunc(f *scripting.Func) error {
	mutex.Lock()
	defer mutex.Unlock()
	for _, ruleset := range rulesets {
		library := stdlib.For(ruleset.Name, funcs...).Library()
		if slices.ContainsFunc(library.Funcs, func(other *scripting.Func) bool { return other.Name == f.Name }) ||
			slices.ContainsFunc(library.Modules, func(other *scripting.Module) bool { return other.Name == f.Name }) {
			return fmt.Errorf("scripts already have a global named %q", f.Name)
		}
	}
	funcs = append(funcs, f)
	clear(apis)
	return nil
}

// API is what scripts may call in a ruleset, or with "" outside any game.
func API(ruleset string) *stdlib.API {
	mutex.Lock()
	defer mutex.Unlock()
	if apis[ruleset] == nil {
		apis[ruleset] = stdlib.For(ruleset, funcs...)
	}
	return apis[ruleset]
}

// Seal notes what is registered at the point where a child process would stop running main.
func Seal() {
	mutex.Lock()
	defer mutex.Unlock()
	if !sealed {
		sealed, sealedRulesets, sealedFuncs = true, len(rulesets), len(funcs)
	}
}

// CheckChild refuses a ruleset that a child process could not play as this one does.
func CheckChild(ruleset string) error {
	mutex.Lock()
	defer mutex.Unlock()
	switch i := indexOf(ruleset); {
	case !sealed:
		return errors.New("the program must call host.ServeChild at the start of main")
	case len(funcs) > sealedFuncs:
		return fmt.Errorf("the function %s must be registered before host.ServeChild is called", funcs[sealedFuncs].Name)
	case i >= sealedRulesets:
		return fmt.Errorf("the ruleset %s must be registered before host.ServeChild is called", ruleset)
	case i >= 0 && rulesets[i].Codec == nil:
		return fmt.Errorf("the ruleset %s must have a Codec", ruleset)
	}
	return nil
}
