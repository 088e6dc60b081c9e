package sheet

import (
	"regexp"
	"slices"
	"strings"

	"github.com/pachost/pachost/host/tournament/internal/class"
)

// participant is Moodle's identifier, whose word is in the teacher's language.
var participant = regexp.MustCompile(`^\D*[^\x21-\x7e](\d+)$`)

func (m *matcher) columnNamed(header string) int {
	return slices.IndexFunc(m.headers, func(h string) bool { return fold(h) == header })
}

// canvasColumn has Canvas's own ids, which are no student numbers. Its header may be translated, but not moved.
func (m *matcher) canvasColumn() int {
	isSIS := func(header string) bool { return strings.Contains(header, "SIS") }
	switch column := m.columnNamed("id"); {
	case m.maxima == nil && !slices.ContainsFunc(m.headers, isSIS):
		return -1
	case column >= 0:
		return column
	}
	return 1
}

func (m *matcher) findNative(platform class.Platform) {
	column := -1
	switch platform {
	case class.Canvas:
		column = max(m.columnNamed("id"), m.canvasColumn())
	case class.Blackboard:
		column = m.columnNamed("username")
	case class.Moodle:
		m.findParticipants()
	}
	if column >= 0 {
		m.native = m.ids[column]
	}
}

// findParticipants looks for the worksheet's identifiers. The students' names follow them, and any other column that has the
// download's names holds groups.
func (m *matcher) findParticipants() {
	column, numbers := max(m.columnNamed("identifier"), 0), index{} // in any language it is exported first
	for i, row := range m.students {
		if parts := participant.FindStringSubmatch(row.values[column]); parts != nil {
			numbers.add(parts[1], i)
		}
	}
	if 2*len(numbers) <= len(m.students) {
		return
	}
	m.native = numbers
	for other, header := range m.headers {
		groups := index{}
		for i, row := range m.students {
			groups.add(letters(row.values[other]), i)
		}
		isGroup := func(team Team) bool { return len(team.Members) > 0 && groups[letters(team.Members[0].Name)] != nil }
		isName := other == column || other == column+1 || fold(header) == "full name"
		if groupHeader.MatchString(fold(header)) || m.groups == nil && !isName && slices.ContainsFunc(m.teams, isGroup) {
			m.groups = groups
		}
	}
}

func (m *matcher) findNatively(member class.Member) ([]int, basis) {
	if m.groups != nil {
		if rows := m.groups[letters(member.Name)]; rows != nil {
			return rows, byID
		}
		// A group's id may happen to be somebody's participant number.
		rows := m.native[member.IDs[0]]
		if rows == nil || !slices.Contains(m.names[letters(member.Name)], rows[0]) {
			return nil, byID
		}
	}
	if rows := m.native[idForm(member.IDs[0])]; rows != nil {
		return rows, byID
	}
	// A name such as team_7 can make a Canvas file's name read in other ways, of which the sheet knows the right one.
	agrees := func(name string) bool { return startAlike(name, member.Name) }
	for _, id := range member.IDs[1:] {
		if rows := m.native[idForm(id)]; rows != nil && slices.ContainsFunc(m.students[rows[0]].values[:2], agrees) {
			return rows, byName
		}
	}
	return nil, byID
}

func startAlike(a, b string) bool {
	a, b = letters(a), letters(b)
	return a != "" && b != "" && (strings.HasPrefix(a, b) || strings.HasPrefix(b, a))
}
