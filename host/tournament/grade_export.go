package tournament

import (
	"encoding/json"
	"io"
	"strconv"
	"strings"

	"github.com/pachost/pachost/host/tournament/internal/class"
	"github.com/pachost/pachost/host/tournament/internal/sheet"
	"github.com/pachost/pachost/host/words"
)

// A FilledSheet is a mark sheet with its column filled in. It has the File itself, the number of Rows filled, Notes, and the
// students who could not be matched: UnmatchedTeams (each with Team, IDs, Student and Reason) and UnmatchedRows (Line, Student).
type FilledSheet = sheet.Filled

// FillSheet puts the points in one column of a mark sheet that a course platform has exported as CSV or tab-separated text.
// Every other byte stays as it was. Whether it fails depends on the sheet and the column alone, so no marks are needed to try them.
func (m Marks) FillSheet(exported io.Reader, column string) (FilledSheet, error) {
	data, err := io.ReadAll(io.LimitReader(exported, sheet.MaxBytes+1))
	if err != nil {
		return FilledSheet{}, err
	}
	s, err := sheet.Read(data, column)
	if err != nil {
		return FilledSheet{}, err
	}
	teams := make([]sheet.Team, len(m.Teams))
	for i, mark := range m.Teams {
		e := mark.entrant
		teams[i] = sheet.Team{Key: mark.Team, Name: mark.Name, Platform: e.platform, Points: mark.Points, Of: mark.Of}
		teams[i].Identity = class.Identity{IDs: mark.IDs, Members: e.members, Partners: e.Partners}
		if e.members == nil { // it was not read from a download
			teams[i].Platform = class.ByHand
			for _, id := range append([]string{mark.Team}, mark.IDs...) {
				teams[i].Members = append(teams[i].Members, class.Member{Name: id, IDs: []string{id}})
			}
		}
	}
	return s.Fill(teams), nil
}

// Gradescope is the results.json of an autograder, with any notes for the student. It shows no seed, maze, log or replay.
func (m Mark) Gradescope(notes ...string) []byte {
	type test struct {
		Name     string  `json:"name"`
		Number   string  `json:"number"`
		Score    float64 `json:"score"`
		MaxScore float64 `json:"max_score"`
		Status   string  `json:"status"`
		Output   string  `json:"output"`
	}
	results := struct {
		Score  float64 `json:"score"`
		Output string  `json:"output"`
		// Gradescope would take the output for HTML.
		OutputFormat     string `json:"output_format"`
		TestOutputFormat string `json:"test_output_format"`
		TestNameFormat   string `json:"test_name_format"`
		StdoutVisibility string `json:"stdout_visibility"`
		Tests            []test `json:"tests"`
	}{Score: m.Points, OutputFormat: "text", TestOutputFormat: "text", TestNameFormat: "text", StdoutVisibility: "hidden"}
	summary := "Graded " + m.entrant.File + "."
	if m.Problem != "" {
		summary = "No bot could play: " + m.Problem
	}
	results.Output = words.Text(strings.Join(append([]string{summary}, notes...), "\n"))
	for i, item := range m.Items {
		status, output := "failed", strings.Join(append([]string{item.Result}, item.Faults...), "\n\n")
		if item.Points == item.Of && m.Problem == "" {
			status = "passed"
		}
		results.Tests = append(results.Tests, test{item.Item, strconv.Itoa(i + 1), item.Points, item.Of, status, words.Text(output)})
	}
	data, _ := json.MarshalIndent(results, "", "  ") // it is plain data
	return append(data, '\n')
}
