package starter

import (
	"cmp"
	"strings"

	"github.com/pachost/pachost/scripting"
)

const generatedNote = "The pachost bot API, written by \"pachost init\" for your editor. No bot loads this file."

// A dialect spells the API's types in one language.
type dialect struct {
	names    map[string]string // those that differ from the declarations'
	optional string            // follows a type that may be nothing
}

// spell translates a type. Wherever a position is taken, its looser forms are too.
func (d dialect) spell(declared scripting.Type, taken bool) string {
	text, optional := strings.CutSuffix(string(cmp.Or(declared, "any")), "?")
	choices := strings.Split(text, "|")
	for i, choice := range choices {
		name := strings.TrimRight(choice, "[]")
		lists := choice[len(name):]
		if spelt, differs := d.names[name]; differs {
			name = spelt
		} else if taken && name == "Position" {
			name = "PositionLike"
		}
		choices[i] = name + lists
	}
	if text = strings.Join(choices, " | "); optional {
		text += d.optional
	}
	return text
}

// docOf adds the price to a function's text.
func docOf(f *scripting.Func) string { return f.Doc + " Price: " + f.PriceText() + "." }
