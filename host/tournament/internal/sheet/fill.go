package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/pachost/pachost/host/tournament/internal/class"
)

// A Team is a mark, and all that is known of whose it is.
type Team struct {
	// Key and Name are the team's public ones.
	Key, Name string
	Platform  class.Platform
	class.Identity
	Points, Of float64
}

// Filled is a sheet with its marks.
type Filled struct {
	// File is the sheet.
	File []byte `json:"-"`
	// Rows is the number of rows that were given a mark.
	Rows int `json:"filled"`
	// UnmatchedTeams are the students of the download who have no row, and UnmatchedRows the rows that have no team.
	UnmatchedTeams []UnmatchedTeam `json:"unmatched_teams"`
	UnmatchedRows  []UnmatchedRow  `json:"unmatched_rows"`
	Notes          []string        `json:"notes"`
}

// An UnmatchedTeam is a team, or one of its students, whose mark is not in the sheet.
type UnmatchedTeam struct {
	Team    string   `json:"team"`
	IDs     []string `json:"ids"`
	Student string   `json:"student"`
	Reason  string   `json:"reason"`
}

// An UnmatchedRow was left as it was.
type UnmatchedRow struct {
	Line    int    `json:"line"`
	Student string `json:"student"`
}

// A basis is what a claim to a row rests on. The lower overrides the higher.
type basis int

const (
	byID basis = iota
	byName
	byStudentsWord // partners.txt, or the name that the team chose
)

// A claim is the search for one student's row, or for a group's rows.
type claim struct {
	team   int
	member class.Member
	basis  basis
	rows   []int
	// ambiguous is set if the rows are those of several people, of whom only one can be meant.
	ambiguous bool
}

// Fill puts each team's points in its students' rows. Where it is in doubt it leaves the row alone, and says so.
func (s *Sheet) Fill(teams []Team) Filled {
	claims := newMatcher(s, teams).claims()
	holders := map[int][]claim{} // by row, the strongest claims of different teams
	for _, c := range claims {
		for _, row := range c.rows {
			switch held := holders[row]; {
			case c.ambiguous:
			case held == nil || c.basis < held[0].basis:
				holders[row] = []claim{c}
			case c.basis == held[0].basis && !slices.ContainsFunc(held, func(h claim) bool { return h.team == c.team }):
				holders[row] = append(held, c)
			}
		}
	}
	result := Filled{UnmatchedTeams: []UnmatchedTeam{}, UnmatchedRows: []UnmatchedRow{}, Notes: []string{}}
	marks := map[int]float64{}
	for i, row := range s.students {
		switch held := holders[i]; {
		case len(held) != 1:
			result.UnmatchedRows = append(result.UnmatchedRows, UnmatchedRow{row.line, s.describe(row)})
		case strings.EqualFold(row.values[s.column], "EX"):
			result.Notes = append(result.Notes, fmt.Sprintf("line %d (%s) is excused, and stays so", row.line, s.describe(row)))
		default:
			marks[i] = teams[held[0].team].Points
		}
	}
	for _, c := range claims {
		if reason := s.failure(c, holders, teams); reason != "" {
			team := teams[c.team]
			result.UnmatchedTeams = append(result.UnmatchedTeams, UnmatchedTeam{team.Key, team.IDs, c.student(), reason})
		}
	}
	if most := s.maximum(); most > 0 && len(teams) > 0 && most != teams[0].Of {
		result.Notes = append(result.Notes, fmt.Sprintf("the column is out of %v, but the rubric is out of %v", most, teams[0].Of))
	}
	if s.doubtful > 0 && len(result.UnmatchedRows) > 0 {
		result.Notes = append(result.Notes, fmt.Sprintf("line %d is in neither Unicode nor Windows-1252, so names from the sheet "+
			"may be garbled here, and fail to match; the file keeps them as they were", s.doubtful))
	}
	result.File, result.Rows = s.write(marks), len(marks)
	return result
}

func (c claim) student() string { return cmp.Or(c.member.Name, strings.Join(c.member.IDs, " ")) }

// failure says why a claim did not get its rows, if it did not.
func (s *Sheet) failure(c claim, holders map[int][]claim, teams []Team) string {
	switch {
	case c.rows == nil:
		return "no row of the sheet is theirs"
	case c.ambiguous:
		return fmt.Sprintf("lines %d and %d could both be theirs", s.students[c.rows[0]].line, s.students[c.rows[1]].line)
	}
	for _, row := range c.rows {
		if i := slices.IndexFunc(holders[row], func(h claim) bool { return h.team != c.team }); i >= 0 {
			return fmt.Sprintf("line %d also matches %s", s.students[row].line, teams[holders[row][i].team].Key)
		}
	}
	return ""
}

// describe names a row by its first cells, where every platform puts the student.
func (s *Sheet) describe(row student) string {
	var parts []string
	for i, value := range row.values {
		if value != "" && i != s.column && len(parts) < 3 && (i < 3 || identityHeader.MatchString(fold(s.header(i)))) {
			parts = append(parts, fmt.Sprintf("%.80s", value))
		}
	}
	return strings.Join(parts, " | ")
}

func (s *Sheet) header(column int) string {
	if column >= len(s.headers) {
		return ""
	}
	return s.headers[column]
}
