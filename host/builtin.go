package host

import (
	"github.com/pachost/pachost/bots"
	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/capture"
	"github.com/pachost/pachost/engine/pacghost"
	"github.com/pachost/pachost/engine/royale"
	"github.com/pachost/pachost/engine/zombies"
	"github.com/pachost/pachost/host/internal/registry"
	"github.com/pachost/pachost/layouts"
	"github.com/pachost/pachost/stdlib"
)

// The built-in games are registered as an embedder's are.
func init() {
	for _, ruleset := range []engine.Ruleset{
		capture.Ruleset(), capture.ClassicRuleset(), royale.Ruleset(), pacghost.Ruleset(), zombies.Ruleset(),
	} {
		game := Game{Ruleset: ruleset, API: stdlib.For(ruleset.Name), Bots: bots.FS(ruleset.Name), Starters: bots.Starters(ruleset.Name)}
		if ruleset.CheckLayout != nil {
			game.Layouts = layouts.FS()
		}
		if err := RegisterGame(game); err != nil {
			panic(err)
		}
	}
	registry.MarkBuiltIn()
}
