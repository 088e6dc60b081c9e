package class

import (
	"slices"
	"strings"
)

// A Platform is where a download came from.
type Platform string

// The platforms.
const (
	ByHand      Platform = "none"
	Canvas      Platform = "canvas"
	Moodle      Platform = "moodle"
	Blackboard  Platform = "blackboard"
	Gradescope  Platform = "gradescope"
	GitHub      Platform = "github"
	Brightspace Platform = "brightspace"
)

// A format is one platform's way of laying out a download.
type format struct {
	platform Platform
	// claims picks the entries of the top folder that are laid out so.
	claims func(top *node, entries []*node) []*node
	// distinctive is set if no name made by hand looks like these.
	distinctive bool
	// index is the name of a file that describes the download.
	index  string
	divide func(r *reader, top *node, claimed []*node, index *node) ([]*submission, error)
}

var formats = []format{
	{Moodle, matching(moodleName.MatchString), true, "", divideMoodle},
	{Blackboard, matching(blackboardName.MatchString), true, "", divideBlackboard},
	{Brightspace, matching(brightspaceName.MatchString), true, "index.html", divideBrightspace},
	{Gradescope, claimGradescope, true, gradescopeIndex, divideGradescope},
	{Canvas, claimCanvas, false, "", divideCanvas},
	{GitHub, claimClones, false, "grades.csv", divideClones},
}

func matching(matches func(name string) bool) func(*node, []*node) []*node {
	return func(_ *node, entries []*node) []*node {
		return only(entries, func(n *node) bool { return matches(n.name) })
	}
}

func only[T any](items []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !keep(item) })
}

func find(entries []*node, name string) *node {
	if i := slices.IndexFunc(entries, func(n *node) bool { return !n.folder && strings.EqualFold(n.name, name) }); i >= 0 {
		return entries[i]
	}
	return nil
}

// contents lists a folder without its clutter.
func contents(folder *node) []*node {
	entries, _ := folder.list() // the error is reported when the folder is read as a team's
	return only(entries, func(n *node) bool { return clutter(n) == "" })
}

// detect finds the format of a folder, if it has one, and whether that covers at least half of what could be a team.
func detect(top *node) (found *format, claimed []*node, most bool) {
	entries := contents(top)
	for i, f := range formats {
		own := f.claims(top, entries)
		others := only(without(entries, own), func(n *node) bool { return n.folder || isScript(n.name) })
		if covers := len(own) >= len(others); len(own) > len(claimed) && (covers || f.distinctive) {
			found, claimed, most = &formats[i], own, covers
		}
	}
	return found, claimed, most
}

func without(entries, taken []*node) []*node {
	gone := make(map[*node]bool, len(taken))
	for _, n := range taken {
		gone[n] = true
	}
	return only(entries, func(n *node) bool { return !gone[n] })
}

// divide finds the submissions in a download.
func (r *reader) divide(top *node) ([]*submission, error) {
	top, err := r.unwrap(top)
	if err != nil {
		return nil, err
	}
	r.skipClutter(top)
	entries := contents(top)
	f, claimed, most := detect(top)
	if f == nil {
		r.Platform = ByHand
		return r.divideByHand(entries), nil
	}
	r.Platform = f.platform
	index := find(entries, f.index)
	if index != nil {
		r.skipRoutine(index, "it is the download's index")
	}
	submissions, err := f.divide(r, top, claimed, index)
	for _, added := range r.divideByHand(without(entries, append(claimed, index))) {
		if most { // its name is likely to be a student's too
			added.label = ""
		}
		submissions = append(submissions, added)
	}
	return submissions, err
}

func (r *reader) skipClutter(folder *node) {
	entries, _ := folder.list() // it has been listed before
	for _, n := range entries {
		if reason := clutter(n); reason != "" {
			r.skipTree(n, reason)
		}
	}
}

// skipTree lists clutter. A folder stands for all in it, but for the one in which macOS hides files named like bots.
func (r *reader) skipTree(n *node, reason string) {
	if !n.folder || n.disk != "" || !strings.Contains(n.path, macFolder) || len(n.children) == 0 {
		r.skipRoutine(n, reason)
		return
	}
	for _, child := range n.children {
		r.skipTree(child, reason)
	}
}
