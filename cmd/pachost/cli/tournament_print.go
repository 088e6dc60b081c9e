package cli

import (
	"fmt"
	"io"
	"slices"

	"github.com/pachost/pachost/cmd/pachost/internal/terminal"
	"github.com/pachost/pachost/host/tournament"
	"github.com/pachost/pachost/host/words"
)

func printStandings(w io.Writer, run tournament.Report) {
	headings := []string{">Rank", "Team", ">Points", ">Won", ">Tied", ">Lost", ">Score"}
	if run.Format.Paired() {
		headings = append(headings, ">Conceded") // it breaks ties
	}
	headings = append(headings, ">Faults")
	rated := slices.ContainsFunc(run.Standings, func(s tournament.Standing) bool { return s.RatingError > 0 })
	if rated {
		headings = append(headings, ">Rating", ">Error")
	}
	// A name comes last, where neither its width nor its direction can move the numbers.
	if slices.ContainsFunc(run.Standings, func(s tournament.Standing) bool { return s.Name != "" }) {
		headings = append(headings, "Name")
	}
	table := terminal.NewTable(headings...)
	for _, s := range run.Standings {
		row := []any{s.Rank, s.Team, decimal(s.Points), s.Wins, s.Ties, s.Losses, words.Number(s.Score)}
		if run.Format.Paired() {
			row = append(row, words.Number(s.Conceded))
		}
		if row = append(row, s.Faults); rated {
			row = append(row, s.Rating, fmt.Sprint("±", s.RatingError))
		}
		table.Add(append(row, s.Name)[:len(headings)]...)
	}
	table.Print(w)
	if run.Format == tournament.Swiss {
		fmt.Fprintln(w, "\nThe ranks go by rating, since the better teams have met stronger opponents.")
	}
	for _, s := range run.Standings {
		if s.Problem != "" {
			fmt.Fprintf(w, "\n%s did not load:\n%s", s.Team, words.Indent("  ", s.Problem))
		}
	}
}
