package class

import (
	"cmp"
	"encoding/csv"
	"slices"
	"strings"

	"github.com/pachost/pachost/host/internal/charset"
)

// clonePrefix is the PREFIX- of GitHub Classroom's SLUG-submissions/PREFIX-USERNAME. It is the slug unless the teacher chose
// another, and then only the clones' own folders show that they are not named by hand.
func clonePrefix(top *node, entries []*node) string {
	slug, named := strings.CutSuffix(top.name, "-submissions")
	var clones []string
	for _, n := range only(entries, func(n *node) bool { return n.folder }) {
		if named && strings.HasPrefix(n.name, slug+"-") {
			return slug + "-"
		}
		inside, _ := n.list() // the error is reported when the folder is read as a team's
		if slices.ContainsFunc(inside, func(n *node) bool { return n.name == ".git" }) {
			clones = append(clones, n.name)
		}
	}
	if len(clones) < 2 {
		return ""
	}
	return commonPrefix(clones, "-")
}

func claimClones(top *node, entries []*node) []*node {
	prefix := clonePrefix(top, entries)
	return only(entries, func(n *node) bool { return prefix != "" && n.folder && strings.HasPrefix(n.name, prefix) })
}

func divideClones(r *reader, top *node, claimed []*node, index *node) (submissions []*submission, _ error) {
	prefix, roster := clonePrefix(top, claimed), r.readRoster(index)
	for _, n := range claimed {
		s := &submission{Identity: Identity{Members: roster[n.name]}, origin: n.path, files: []*node{n.named("")}}
		if s.Members == nil {
			s.Members = []Member{{IDs: []string{strings.TrimPrefix(n.name, prefix)}}}
		}
		for _, member := range s.Members {
			s.IDs = append(s.IDs, member.IDs...)
		}
		submissions = append(submissions, s)
	}
	return submissions, nil
}

// readRoster gives the members of each repository, from what "gh classroom assignment-grades" writes.
func (r *reader) readRoster(index *node) map[string][]Member {
	if index == nil {
		return nil
	}
	data, readErr := r.read(index, mostIndexBytes)
	text, _ := charset.Decode(data)
	rows, parseErr := csv.NewReader(strings.NewReader(text)).ReadAll()
	if cmp.Or(readErr, parseErr) != nil || len(rows) == 0 || !slices.Contains(rows[0], "student_repository_name") {
		r.note(`%s is not as "gh classroom assignment-grades" writes it, so the teams have only their repositories' names`, index.path)
		return nil
	}
	roster := map[string][]Member{}
	for _, row := range rows[1:] {
		cell := func(header string) string { return append([]string{""}, row...)[slices.Index(rows[0], header)+1] }
		ids := only([]string{cell("github_username"), cell("roster_identifier")}, func(id string) bool { return id != "" })
		if repository := cell("student_repository_name"); len(ids) > 0 {
			roster[repository] = append(roster[repository], Member{Name: cell("roster_identifier"), IDs: ids})
		}
	}
	return roster
}
