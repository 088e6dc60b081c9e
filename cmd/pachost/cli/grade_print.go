package cli

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/pachost/pachost/cmd/pachost/internal/terminal"
	"github.com/pachost/pachost/host/tournament"
	"github.com/pachost/pachost/host/words"
)

// print shows the marks, even if the file that was asked for could not be written.
func (r *gradeRun) print(marks tournament.Marks, filled *tournament.FilledSheet, written bool) error {
	if !written {
		filled = nil
	}
	if r.json {
		if filled != nil && len(filled.UnmatchedTeams)+len(filled.UnmatchedRows)+len(filled.Notes) > 0 {
			printSheet(r.errOut, *filled, r.written)
		}
		return printJSON(r.out, struct {
			tournament.Marks
			Sheet *tournament.FilledSheet `json:"sheet,omitempty"`
		}{marks, filled})
	}
	if r.bot != "" {
		printMark(r.out, marks.Teams[0])
		return nil
	}
	printMarks(r.out, marks)
	if filled != nil {
		printSheet(r.out, *filled, r.written)
	}
	return nil
}

func decimal(number float64) string { return strconv.FormatFloat(number, 'f', -1, 64) }

func printMark(w io.Writer, mark tournament.Mark) {
	table := terminal.NewTable("Item", "Result", ">Points", ">Of")
	var faults []string
	for _, item := range mark.Items {
		table.Add(item.Item, item.Result, decimal(item.Points), decimal(item.Of))
		faults = append(faults, item.Faults...)
	}
	table.Print(w)
	if mark.Problem != "" {
		faults = []string{mark.Problem}
	}
	for i, fault := range faults {
		if !slices.Contains(faults[:i], fault) {
			fmt.Fprint(w, "\n", words.Indent("", fault))
		}
	}
	fmt.Fprintf(w, "\n%s of %s points.", decimal(mark.Points), decimal(mark.Of))
	if mark.Feedback != "" {
		fmt.Fprint(w, " The replays are in ", words.Line(mark.Feedback))
	}
	fmt.Fprintln(w)
}

func printMarks(w io.Writer, marks tournament.Marks) {
	first := marks.Teams[0]
	headings := []string{"Team", "Ids", ">Points"}
	var items, problems []string
	for i, item := range first.Items {
		headings = append(headings, fmt.Sprint(">#", i+1))
		items = append(items, fmt.Sprintf("#%d (%s): %s", i+1, decimal(item.Of), item.Item))
	}
	table := terminal.NewTable(append(headings, "")...)
	for _, mark := range marks.Teams {
		row := []any{mark.Team, strings.Join(mark.IDs, " "), decimal(mark.Points)}
		for _, item := range mark.Items {
			row = append(row, decimal(item.Points))
		}
		table.Add(append(row, map[bool]string{true: "late"}[mark.Late])...)
		if problem, _, _ := strings.Cut(mark.Problem, "\n"); problem != "" {
			problems = append(problems, mark.Team+": "+problem)
		}
	}
	table.Print(w)
	printList(w, "The "+decimal(first.Of)+" points", items)
	printList(w, "Problems", problems)
	printList(w, "Changed since they were graded on these games, so marks that count need --fresh", marks.Changed)
	fmt.Fprintf(w, "\nPlayed %s and reused %s. Each team's private feedback is a folder in %s\n",
		words.Count(marks.Played, "game"), words.Number(marks.Reused), words.Line(filepath.Dir(filepath.Dir(first.Feedback))))
}

func printSheet(w io.Writer, filled tournament.FilledSheet, path string) {
	var teams, rows []string
	for _, team := range filled.UnmatchedTeams {
		teams = append(teams, fmt.Sprintf("%s (%s; %s): %s", team.Student, team.Team, strings.Join(team.IDs, " "), team.Reason))
	}
	for _, row := range filled.UnmatchedRows {
		rows = append(rows, fmt.Sprintf("line %d: %s", row.Line, row.Student))
	}
	printList(w, "In the download, but not matched in the sheet", teams)
	printList(w, "In the sheet, but not matched in the download, and so left as they were", rows)
	printList(w, "Notes on the sheet", filled.Notes)
	fmt.Fprintf(w, "\nWrote %s, with %s filled in.\n", words.Line(path), words.Count(filled.Rows, "mark"))
}
