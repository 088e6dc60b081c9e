package class

import (
	"maps"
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

// unwrap goes down through folders and zip files that hold nothing but the class.
func (r *reader) unwrap(top *node) (*node, error) {
	chain, class := []*node{top}, 0
	for zips := 0; len(chain) <= mostDepth && zips < mostZipDepth; {
		last := chain[len(chain)-1]
		if f, _, _ := detect(last); f != nil || holdsTeams(last) {
			class = len(chain) - 1
			break
		}
		inner := only(contents(last), couldBeTeam)
		if len(inner) != 1 || !inner[0].folder && !isZip(inner[0].name) {
			break
		}
		next := inner[0]
		if !next.folder {
			// A trial lists nothing, since this may yet be one student's zip file.
			trial := &reader{}
			opened, err := trial.openZip(next, downloadLimits)
			if r.opened = append(r.opened, trial.opened...); err != nil {
				break
			}
			next, zips = opened, zips+1
			next.refused = trial.Skipped
		}
		chain = append(chain, next)
	}
	for i, wrapper := range chain[:class] {
		r.skipClutter(wrapper)
		r.Skipped = append(r.Skipped, chain[i+1].refused...)
		for _, n := range only(contents(wrapper), func(n *node) bool { return n.path != chain[i+1].path }) {
			r.skip(n, "it is outside the folder of the teams")
		}
	}
	_, err := chain[class].list()
	return chain[class], err
}

func couldBeTeam(n *node) bool { return n.folder || isZip(n.name) || isScript(n.name) }

// holdsTeams tells a folder of teams from the folder of one team.
func holdsTeams(folder *node) bool {
	entries := contents(folder)
	ofOneTeam := func(n *node) bool {
		return !n.folder && (rankOf(n.name) < otherName || slices.Contains([]string{nameFile, partnersFile, commandFile}, strings.ToLower(n.name)))
	}
	return !slices.ContainsFunc(entries, ofOneTeam) && len(only(entries, couldBeTeam)) > 1
}

// An attempt is the files that a student handed in at one time.
type attempt struct {
	Member
	origin string
	files  []*node
}

// attempts has each student's attempts, by id and then by a text that sorts them by time.
type attempts map[string]map[string]*attempt

func (all attempts) add(member Member, when string, source *node, files ...*node) {
	id := member.IDs[0]
	if all[id] == nil {
		all[id] = map[string]*attempt{}
	}
	if all[id][when] == nil {
		all[id][when] = &attempt{Member: member, origin: source.path}
	}
	all[id][when].files = append(all[id][when].files, files...)
}

// latest makes each student's last attempt a submission.
func (r *reader) latest(all attempts) (submissions []*submission) {
	for _, id := range slices.Sorted(maps.Keys(all)) {
		times := slices.Sorted(maps.Keys(all[id]))
		for _, when := range times[:len(times)-1] {
			for _, file := range all[id][when].files {
				r.skipRoutine(file, earlierAttempt)
			}
		}
		last := all[id][times[len(times)-1]]
		submissions = append(submissions, &submission{
			Identity: Identity{IDs: []string{id}, Members: []Member{last.Member}},
			origin:   last.origin, files: last.files, earlier: len(times) > 1,
		})
	}
	return submissions
}

const earlierAttempt = "it is from an earlier attempt"
