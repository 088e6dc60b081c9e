package class

import (
	"slices"
	"strings"
)

// divideByHand takes each folder, script and zip file for a team, and also a student's file of the wrong kind, such as
// NAME.py, unless NAME has handed in something better.
func (r *reader) divideByHand(entries []*node) (submissions []*submission) {
	starter := slices.ContainsFunc(entries, func(n *node) bool { return isEditorTypes(n.name) })
	taken, better := map[string]bool{}, map[string]bool{}
	for _, n := range only(entries, couldBeTeam) {
		better[strings.ToLower(stem(n.name))] = true
	}
	for _, sure := range []bool{true, false} {
		for _, n := range only(entries, func(n *node) bool { return sure == (n.folder || isScript(n.name) && !isText(n.name)) }) {
			label := n.name
			if !n.folder {
				label = stem(n.name)
			}
			s := &submission{origin: n.path, label: label, files: []*node{n}}
			s.IDs, s.Members = []string{label}, []Member{{Name: label, IDs: []string{label}}}
			switch {
			case !n.folder && isEditorTypes(n.name):
				r.skipRoutine(n, editorTypes)
				continue
			case n.folder && (starter && n.name == "tests" || isOurOutput(n)):
				r.skipRoutine(n, "pachost wrote it")
				continue
			case n.folder:
				s.files = []*node{n.named("")}
			case !isScript(n.name) && !isZip(n.name) && !kindOf(n.name).entry || strings.EqualFold(label, "readme") && !sure:
				r.skip(n, looseReason(n.name))
				continue
			case !sure && (taken[strings.ToLower(label)] || !couldBeTeam(n) && better[strings.ToLower(label)]):
				r.skip(n, "there is another entry of this name")
				continue
			case isScript(n.name):
				s.script = n
			}
			taken[strings.ToLower(label)], submissions = true, append(submissions, s)
		}
	}
	return submissions
}

func looseReason(name string) string {
	if isSideFile(name) {
		return "it counts only in a team's own folder"
	}
	return "it is not a .lua or .js file"
}

// isOurOutput recognises the folder of results, where the teams lie beside the config.
func isOurOutput(folder *node) bool {
	entries := contents(folder)
	return find(entries, SecretFile) != nil || find(entries, "tournament.db") != nil && folder.disk != "" ||
		folder.name == "results" && slices.ContainsFunc(entries, func(n *node) bool { return n.name == "grade" })
}
