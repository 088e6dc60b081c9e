package vmkit

import "github.com/pachost/pachost/scripting"

// A Growth follows one growing field of one object; see [scripting.Field].
type Growth struct {
	Field  *scripting.Field
	begun  bool
	first  scripting.Key
	length int
}

// NewItems gives those that the script's copy lacks. With afresh, that copy is to be replaced by an empty one first.
func (g *Growth) NewItems(object scripting.Object) (items []scripting.Value, afresh bool) {
	all := g.Field.Get(object).List()
	if afresh = !g.begun || len(all) < g.length || g.length > 0 && all[0].Key() != g.first; afresh {
		g.length = 0
	}
	items, g.begun, g.length = all[g.length:], true, len(all)
	if len(all) > 0 {
		g.first = all[0].Key()
	}
	return items, afresh
}
