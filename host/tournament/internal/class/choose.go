package class

import (
	"fmt"
	"slices"
	"strings"
)

// chooseScript picks the bot among a submission's files. Where there are several it picks none, and sets the problem.
func (r *reader) chooseScript(e *entry) *file {
	if e.script != nil {
		return r.load(e, e.found[0])
	}
	scripts := only(e.found, func(f *file) bool {
		return isScript(f.name) && !isEditorTypes(f.name) && !r.load(e, f).isTypes()
	})
	ranked := func(wanted rank) []*file {
		return nearest(only(scripts, func(f *file) bool { return rankOf(f.name) == wanted }))
	}
	bots := only(scripts, func(f *file) bool { return strings.Contains(f.text, "chooseAction") })
	if defining := only(bots, func(f *file) bool { return definesHook.MatchString(f.text) }); len(defining) > 0 {
		bots = defining
	}
	for _, candidates := range [][]*file{ranked(teamName), ranked(usualName), bots} {
		if len(candidates) == 0 {
			continue
		}
		chosen, reason := candidates[0], "another script is taken as the bot"
		if rivals := withoutCopies(candidates); len(rivals) > 1 {
			chosen, reason, e.Problem = nil, "it is one of several bots", describeRivals(rivals)
		}
		for _, f := range slices.Concat(candidates, bots, only(scripts, func(f *file) bool { return rankOf(f.name) < otherName })) {
			f.reason = reason
		}
		return chosen
	}
	return nil
}

// nearest leaves out the scripts that are likely to be backups of another: those in a folder under it, and NAME.lua.txt beside
// NAME.lua.
func nearest(scripts []*file) []*file {
	if len(scripts) == 0 {
		return nil
	}
	top := scripts[0].dir // they are in order of depth
	scripts = only(scripts, func(f *file) bool { return f.dir == top || !strings.HasPrefix(f.dir, top) })
	if slices.ContainsFunc(scripts, func(f *file) bool { return f.dir == top && !isText(f.name) }) {
		return only(scripts, func(f *file) bool { return f.dir != top || !isText(f.name) })
	}
	return scripts
}

func withoutCopies(scripts []*file) []*file {
	seen := map[[2]string]bool{}
	return only(scripts, func(f *file) bool {
		key := [2]string{language(f.name), f.text}
		copied := seen[key]
		seen[key] = true
		return !copied
	})
}

// describeRivals names only files whose names are not the student's own.
func describeRivals(rivals []*file) string {
	count := fmt.Sprint(len(rivals))
	if len(rivals) == 2 {
		count = "two"
	}
	a, b := rivals[0], rivals[1]
	switch {
	case rankOf(a.name) == otherName:
		return fmt.Sprintf("found %s bots; keep one, or name one myTeam.lua or myTeam.js", count)
	case a.dir == b.dir && language(a.name) != language(b.name):
		return fmt.Sprintf("found %s bots, in Lua and in JavaScript; keep one", count)
	}
	return fmt.Sprintf("found %s bots with names such as myTeam.lua; keep one", count)
}
