package site

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/pachost/pachost/host/internal/store"
	"github.com/pachost/pachost/host/words"
)

// Points writes points with no more decimals than they have.
func Points(points float64) string { return strconv.FormatFloat(points, 'f', -1, 64) }

// TextCell makes text safe in a CSV file: it is one line, and no spreadsheet takes it for a formula, even one that
// splits lines at semicolons.
func TextCell(text string) string {
	parts := strings.Split(words.Line(text), ";")
	for i, part := range parts {
		start := strings.TrimLeftFunc(part, func(r rune) bool { return unicode.IsSpace(r) || r == '"' })
		if strings.IndexAny(start, "=+-@＝＋－＠") == 0 {
			parts[i] = "'" + part
		}
	}
	return strings.Join(parts, ";")
}

// ByteOrderMark starts a CSV file that holds people's names, which Excel would otherwise garble.
const ByteOrderMark = "\ufeff"

// A Sheet is a CSV file being made.
type Sheet struct{ bytes.Buffer }

// Add writes a row, in which no text can become a formula.
func (s *Sheet) Add(cells ...any) {
	row := make([]string, len(cells))
	for i, cell := range cells {
		switch cell := cell.(type) {
		case int:
			row[i] = strconv.Itoa(cell)
		case float64:
			row[i] = Points(cell)
		default:
			row[i] = TextCell(fmt.Sprint(cell))
		}
	}
	_ = csv.NewWriter(s).WriteAll([][]string{row}) // a buffer takes any write
}

// People are a team's students. They are for the instructor's eyes, and no page has them.
type People struct{ IDs, Partners []string }

// StandingsCSV is the standings for a spreadsheet. Unless people is nil, it has columns for each team's. A column keeps its
// place from release to release.
func StandingsCSV(summary store.Summary, people map[string]People) []byte {
	var file Sheet
	if people != nil || slices.ContainsFunc(summary.Standings, func(s store.Standing) bool { return !isASCII(s.Name) }) {
		file.WriteString(ByteOrderMark)
	}
	headings := []any{"rank", "team", "points", "wins", "ties", "losses", "score", "conceded", "faults"}
	if people != nil {
		headings = append(headings, "partners", "ids")
	}
	headings = append(headings, "rating", "rating_error")
	for _, colour := range summary.Colours {
		colour = strings.ReplaceAll(colour, " ", "_")
		headings = append(headings, colour+"_wins", colour+"_ties", colour+"_losses")
	}
	file.Add(append(headings, "name")...)
	for _, s := range summary.Standings {
		row := []any{s.Rank, s.Team, s.Points, s.Wins, s.Ties, s.Losses, s.Score, s.Conceded, s.Faults}
		if people != nil {
			row = append(row, strings.Join(people[s.Team].Partners, "; "), strings.Join(people[s.Team].IDs, "; "))
		}
		if summary.Rated() {
			row = append(row, s.Rating, s.RatingError)
		} else {
			row = append(row, "", "")
		}
		for _, colour := range summary.Colours {
			row = append(row, s.Colours[colour].Wins, s.Colours[colour].Ties, s.Colours[colour].Losses)
		}
		file.Add(append(row, cmp.Or(s.Name, s.Team))...)
	}
	return file.Bytes()
}

func isASCII(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII })
}

// gamesCSV has a row for each seat of each game, which suits every format.
func (s *Site) gamesCSV() ([]byte, error) {
	var file Sheet
	file.Add("game", "number", "layout", "moves", "end", "seat", "team", "result", "score", "fault")
	for game, err := range s.db.Games("") {
		if err != nil {
			return nil, err
		}
		for number, seat := range game.Seats {
			fault := ""
			if seat.Fault != nil {
				fault = string(seat.Fault.Kind)
			}
			file.Add(game.ID, game.Number, game.Layout, game.Moves, game.End,
				number, seat.Name, game.Verdict(number), seat.Score, fault)
		}
	}
	return file.Bytes(), nil
}

func (s *Site) standingsJSON(access Access) ([]byte, error) {
	data, err := json.MarshalIndent(struct {
		Ruleset   string           `json:"ruleset"`
		Format    store.Format     `json:"format"`
		Standings []store.Standing `json:"standings"`
	}{s.summary.Ruleset, s.summary.Format, s.standings(access)}, "", "  ")
	return append(data, '\n'), err
}

func (s *Site) standings(access Access) []store.Standing {
	standings := slices.Clone(s.summary.Standings)
	for i, standing := range standings {
		standings[i].Problem = s.redactors[standing.Team].text(standing.Problem)
		if standing.Problem != "" && !access.allows(standing.Team) {
			standings[i].Problem = hiddenMessage
		}
	}
	return standings
}
