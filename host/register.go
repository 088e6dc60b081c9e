package host

import (
	"errors"
	"regexp"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host/internal/child"
	"github.com/pachost/pachost/host/internal/group"
	"github.com/pachost/pachost/host/internal/registry"
	"github.com/pachost/pachost/scripting"
)

// Rulesets lists the games that can be played.
func Rulesets() []engine.Ruleset { return registry.Rulesets() }

// FindRuleset finds a game by name. Its error is a [*SettingError].
func FindRuleset(name string) (engine.Ruleset, error) {
	ruleset, found := registry.Ruleset(name)
	if found {
		return ruleset, nil
	}
	var names []string
	for _, ruleset := range Rulesets() {
		names = append(names, ruleset.Name)
	}
	return ruleset, refuseName("ruleset", "ruleset", name, names)
}

// RegisterRuleset adds a game for the whole process. Scripts are shown its observations as their JSON would read, and
// answer with a string, or a list of words.
func RegisterRuleset(ruleset engine.Ruleset) error {
	if ruleset.Name == "" || ruleset.New == nil || ruleset.MinSeats < 1 || ruleset.MaxSeats < ruleset.MinSeats {
		return errors.New("a ruleset needs a Name, a New function, and MinSeats from 1 to MaxSeats")
	}
	return registry.AddRuleset(ruleset)
}

// RegisterFunc gives every script in the process a global function, in both languages. Games may call its body from
// several goroutines at once.
func RegisterFunc(f scripting.Func) error {
	if named, _ := regexp.MatchString(`^[A-Za-z_]\w*$`, f.Name); !named || f.Body == nil || f.Price < 0 {
		return errors.New("a function needs a Name that scripts can spell, a Body, and a Price of 0 or more")
	}
	return registry.AddFunc(&f)
}

// ServeChild makes [ProcessIsolation] possible. Call it in main, or TestMain, after any Register call and before
// anything else. Children are this same executable: in one, ServeChild plays seats and never returns. On Unix it also
// lets each outside program have a child that clears up after it, even if this process is killed.
func ServeChild() {
	registry.Seal()
	child.ServeIfAsked()
	group.ServeIfAsked()
}

// CloseIdleChildren ends the child processes that are waiting for another game, and waits for them. Left alone, each
// ends after a minute, or with this process.
func CloseIdleChildren() { child.StopIdle() }
