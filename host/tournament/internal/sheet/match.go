package sheet

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/pachost/pachost/host/tournament/internal/class"
)

// These match folded headers.
var (
	identityHeader = regexp.MustCompile(`^(student|(full |first ?|last ?|sur|user ?)?name|e-?mail( address)?|identifier|` +
		`(sis (user|login) |student |org ?defined ?|s)?id( number)?|group|team)$`)
	numberHeader   = regexp.MustCompile(`(\b|_|s|defined)id\b|ident|num|\bno\b|\bnr\b|user|login|matri[ck]|student`)
	namePartHeader = regexp.MustCompile(`^(first|last|given|family|sur) ?name$`)
	groupHeader    = regexp.MustCompile(`^(group|team)([ _]?name)?$`)
)

// A matcher finds students' rows.
type matcher struct {
	*Sheet
	teams []Team
	// ids has an index for each column, and order lists the columns with those that match most students first.
	ids   []index
	order []int
	// numbers is the column of student numbers, or -1. sought has the ids that are looked for in it and in the others.
	numbers int
	sought  []string
	// names has whole names, by their letters alone, and mailboxes the part of each address before the @.
	names, mailboxes index
	// native has the column of the download's own ids, if the sheet is from the same platform.
	native index
	// groups has the names of the groups in Moodle's worksheet of a group assignment.
	groups index
}

func newMatcher(s *Sheet, teams []Team) *matcher {
	m := &matcher{Sheet: s, teams: teams, numbers: -1, names: index{}, mailboxes: index{}}
	for _, team := range teams {
		for _, member := range slices.Concat(team.Members, partnersOf(team)) {
			for _, id := range portableIDs(team.Platform, member) {
				m.sought = append(m.sought, idForm(id))
			}
		}
	}
	hits := make([]int, len(s.headers))
	for column, header := range s.headers {
		m.ids = append(m.ids, m.indexColumn(column))
		if hits[column] = m.hits(column, func(id string) bool { return !isNumber(id) }); !namePartHeader.MatchString(fold(header)) {
			m.order = append(m.order, column)
		}
	}
	slices.SortStableFunc(m.order, func(a, b int) int { return hits[b] - hits[a] })
	if len(teams) > 0 {
		m.findNative(teams[0].Platform)
		m.findNumbers(teams[0].Platform)
	}
	return m
}

// portableIDs leaves out those that mean nothing outside the download's own platform.
func portableIDs(platform class.Platform, member class.Member) []string {
	internal := platform == class.Canvas || platform == class.Moodle || platform == class.Brightspace
	switch {
	case !internal || !isNumber(member.IDs[0]): // the instructor may have added a team by hand
		return member.IDs
	case platform == class.Brightspace:
		return member.IDs[1:]
	}
	return nil
}

// partnersOf reads lines such as "Student One <one@example.edu>". They count only where no platform says who is in the team.
func partnersOf(team Team) (members []class.Member) {
	if team.Platform != class.ByHand {
		return nil
	}
	separates := func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("<>(),;", r) }
	for _, partner := range team.Partners {
		member := class.Member{IDs: []string{partner}}
		for word := range strings.FieldsFuncSeq(partner, separates) {
			if strings.ContainsAny(word, "@0123456789") {
				member.IDs = append(member.IDs, word)
			} else {
				member.Name = strings.TrimSpace(member.Name + " " + word)
			}
		}
		members = append(members, class.Member{Name: cmp.Or(member.Name, partner), IDs: member.IDs})
	}
	return members
}

func (m *matcher) indexColumn(column int) index {
	ids := index{}
	for i, row := range m.students {
		value := row.values[column]
		if column == m.column {
			break
		}
		ids.add(idForm(value), i)
		if mailbox, _, isAddress := strings.Cut(idForm(value), "@"); isAddress {
			m.mailboxes.add(mailbox, i)
		}
		if !strings.ContainsFunc(value, unicode.IsLetter) {
			continue
		}
		// A name is one cell or two side by side, with either part first.
		first, second, inOne := strings.Cut(value, ",")
		if !inOne && column+1 < len(m.headers) {
			second = row.values[column+1]
		}
		if !namePartHeader.MatchString(fold(m.headers[column])) {
			m.names.add(letters(value), i)
		}
		if second != "" {
			m.names.add(letters(first+second), i)
			m.names.add(letters(second+first), i)
		}
	}
	return ids
}

// claims has one for each student that is known to be in a team.
func (m *matcher) claims() (claims []claim) {
	for number, team := range m.teams {
		var own []claim
		for _, member := range team.Members {
			own = append(own, m.find(team.Platform, member))
		}
		if team.Platform == class.ByHand { // the folder may be named after the team, and then only its students' word is left
			own = append(own, m.findByStudentsWord(team)...)
			if len(own) > 1 && own[0].rows == nil {
				own = own[1:]
			}
		}
		for _, c := range own {
			c.team = number
			claims = append(claims, c)
		}
	}
	return claims
}

func (m *matcher) findByStudentsWord(team Team) (claims []claim) {
	for _, partner := range partnersOf(team) {
		claims = append(claims, m.find(class.ByHand, partner))
	}
	for column, header := range m.headers {
		rows := append(slices.Clone(m.ids[column][idForm(team.Name)]), m.ids[column][idForm(team.Key)]...)
		if groupHeader.MatchString(fold(header)) && rows != nil {
			claims = append(claims, claim{member: class.Member{Name: team.Key}, rows: rows})
		}
	}
	for i := range claims {
		claims[i].basis = byStudentsWord
	}
	return claims
}

func (m *matcher) find(platform class.Platform, member class.Member) claim {
	c := claim{member: member}
	if m.native != nil {
		// Only a team that the instructor has added by hand is looked for in other ways.
		if c.rows, c.basis = m.findNatively(member); c.rows != nil || member.Name != member.IDs[0] {
			return c
		}
	}
	ids := portableIDs(platform, member)
	for _, id := range ids {
		if column, found := m.columnWith(idForm(id)); found {
			c.rows = m.ids[column][idForm(id)]
			c.ambiguous = len(c.rows) > 1 && !groupHeader.MatchString(fold(m.headers[column]))
			return c
		}
	}
	c.basis = byName
	if c.rows = m.names[letters(member.Name)]; c.rows == nil && len(ids) > 0 {
		c.rows = m.mailboxes[idForm(ids[0])]
	}
	c.ambiguous = len(c.rows) > 1 && !slices.ContainsFunc(m.order, func(column int) bool {
		return groupHeader.MatchString(fold(m.headers[column])) && letters(m.students[c.rows[0]].values[column]) == letters(member.Name)
	})
	return c
}

// columnWith finds the column that has an id. A number counts in one column only, since it could be anything in the others.
func (m *matcher) columnWith(id string) (column int, found bool) {
	if isNumber(id) {
		return m.numbers, m.numbers >= 0 && m.ids[m.numbers][id] != nil
	}
	if i := slices.IndexFunc(m.order, func(column int) bool { return m.ids[column][id] != nil }); i >= 0 {
		return m.order[i], true
	}
	return 0, false
}

// findNumbers picks the column of student numbers that matches most of the download's.
func (m *matcher) findNumbers(platform class.Platform) {
	most := 0
	for column, header := range m.headers {
		named := column == 0 || numberHeader.MatchString(fold(header)) || groupHeader.MatchString(fold(header))
		if !named || column == m.canvasColumn() && platform != class.ByHand {
			continue
		}
		if hits := m.hits(column, isNumber); hits > most {
			m.numbers, most = column, hits
		}
	}
}

// hits counts the ids of one sort that a column has.
func (m *matcher) hits(column int, counts func(id string) bool) (hits int) {
	for _, id := range m.sought {
		if counts(id) && m.ids[column][id] != nil {
			hits++
		}
	}
	return hits
}
