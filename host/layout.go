package host

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/pachost/pachost/engine"
)

const (
	defaultLayout   = "default"
	randomLayout    = "RANDOM"
	layoutExtension = ".lay"
)

// resolveLayout gives no text for a game that needs a maze, has none of its own, and was given none; see [plan.ready].
func (g Game) resolveLayout(m Match) (name, text string, err error) {
	name, text = cmp.Or(m.Layout, defaultLayout), m.LayoutText
	if g.Ruleset.CheckLayout == nil {
		if text != "" || name != defaultLayout && name != randomLayout {
			return "", "", refuse("layout", "%s makes its own board from the seed, so leave the layout out", g.Ruleset.Name)
		}
		return name, "", nil
	}
	if text == "" && g.Layouts == nil && g.Ruleset.RandomLayout == nil && (name == defaultLayout || name == randomLayout) {
		return name, "", nil
	}
	if text == "" {
		if name, text, err = g.namedLayout(name, engine.NewSeed(m.Seed).Derive("layout", 0)); err != nil {
			return "", "", err
		}
	}
	if err := g.Ruleset.CheckLayout(text); err != nil {
		return "", "", refuse("layout", "%s:%v", name, err)
	}
	return name, text, nil
}

func (g Game) namedLayout(name string, seed engine.Seed) (fullName, text string, err error) {
	if text, found := textIn(g.Layouts, name+layoutExtension); found {
		return name, text, nil
	}
	names := g.LayoutNames()
	digits, random := strings.CutPrefix(name, randomLayout)
	switch {
	case name == defaultLayout:
		return g.namedLayout(append(names, randomLayout)[0], seed)
	case name == randomLayout && g.Ruleset.RandomLayout == nil: // with no generator, one of the game's mazes is drawn
		names = slices.DeleteFunc(names, func(name string) bool {
			text, _ := textIn(g.Layouts, name+layoutExtension)
			return g.Ruleset.CheckLayout(text) != nil
		})
		if len(names) > 0 {
			return g.namedLayout(names[seed.Rand().IntN(len(names))], seed)
		}
		fallthrough
	case !random || g.Ruleset.RandomLayout == nil:
		return "", "", refuseName("layout", "built-in layout", name, append(names, randomLayout))
	case digits == "":
		digits = strconv.Itoa(int(seed.Rand().Int32()))
	}
	number, err := strconv.ParseUint(digits, 10, 64)
	if err != nil {
		return "", "", refuse("layout", "%q must be RANDOM, or RANDOM and a whole number such as RANDOM13", name)
	}
	return randomLayout + digits, g.Ruleset.RandomLayout(number), nil
}
