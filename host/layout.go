package host

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/layouts"
)

const (
	defaultLayout = "default"
	randomLayout  = "RANDOM"
)

func resolveLayout(ruleset engine.Ruleset, m Match) (name, text string, err error) {
	name, text = cmp.Or(m.Layout, defaultLayout), m.LayoutText
	if ruleset.CheckLayout == nil {
		if text != "" || name != defaultLayout && name != randomLayout {
			return "", "", refuse("layout", "%s makes its own board from the seed, so leave the layout out", ruleset.Name)
		}
		return name, "", nil
	}
	if text == "" {
		if name, text, err = namedLayout(ruleset, name, m.Seed); err != nil {
			return "", "", err
		}
	}
	if err := ruleset.CheckLayout(text); err != nil {
		return "", "", refuse("layout", "%s:%v", name, err)
	}
	return name, text, nil
}

func namedLayout(ruleset engine.Ruleset, name string, seed int64) (fullName, text string, err error) {
	digits, random := strings.CutPrefix(name, randomLayout)
	if !random || ruleset.RandomLayout == nil {
		text, found := layouts.Text(name)
		if !found {
			return "", "", refuseName("layout", "built-in layout", name, append(layouts.Names(), randomLayout))
		}
		return name, text, nil
	}
	if digits == "" {
		digits = strconv.Itoa(int(engine.NewSeed(seed).Derive("layout", 0).Rand().Int32()))
	}
	number, err := strconv.ParseUint(digits, 10, 64)
	if err != nil {
		return "", "", refuse("layout", "%q must be RANDOM, or RANDOM and a whole number such as RANDOM13", name)
	}
	return randomLayout + digits, ruleset.RandomLayout(number), nil
}
