package class

import (
	"slices"
	"strings"
)

// unwrap goes down through folders and zip files that hold nothing but the class.
func (r *reader) unwrap(top *node) (*node, error) {
	chain, class := []*node{top}, 0
	for zips := 0; len(chain) <= mostDepth && zips < mostZipDepth; {
		last := chain[len(chain)-1]
		if f, _, _ := detect(last); f != nil || holdsTeams(last, top) {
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

// holdsTeams tells a folder of teams from the folder of one team. Where it has just one entry, only its name can tell, and a
// folder on the disk has then always been a team's.
func holdsTeams(folder, download *node) bool {
	entries := contents(folder)
	ofOneTeam := func(n *node) bool { return rankOf(n.name) < otherName || isSideFile(n.name) || n.name == commandFile }
	if slices.ContainsFunc(entries, ofOneTeam) {
		return false
	}
	named := folder != download && folder.disk == "" && (folder.name == download.name || strings.Contains(folder.name, "submissions"))
	return named || len(only(entries, couldBeTeam)) > 1
}
