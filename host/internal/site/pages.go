package site

import (
	"embed"
	"fmt"
	"html"
	"html/template"
	"strings"
	"sync"

	"github.com/pachost/pachost/host/internal/store"
	"github.com/pachost/pachost/host/words"
)

//go:embed pages
var files embed.FS

// templates holds each kind of page in its frame.
var templates = sync.OnceValue(func() map[string]*template.Template {
	frame := template.Must(template.New("frame.html").Funcs(template.FuncMap{
		"points": Points, "teamPage": TeamPage, "number": words.Number[int], "count": words.Count[int],
		"text": words.Text, "places": placesText, "add": func(a, b int) int { return a + b },
		"share": func(part, whole int) string { return fmt.Sprintf("%.1f", 100*float64(part)/float64(max(whole, 1))) },
	}).ParseFS(files, "pages/frame.html"))
	kinds := map[string]*template.Template{}
	for _, kind := range []string{"rankings", "grid", "mazes", "team"} {
		kinds[kind] = template.Must(template.Must(frame.Clone()).ParseFS(files, "pages/"+kind+".html"))
	}
	return kinds
})

type gridRow struct {
	store.Standing
	ClassRank int
	Cells     template.HTML
}

// grid writes its cells itself: a class of 200 has 40,000, and a template is many times slower.
func (s *Site) grid() []gridRow {
	rows := make([]gridRow, len(s.summary.Standings))
	names := make([]string, len(rows))
	for i, standing := range s.summary.Standings {
		names[i] = html.EscapeString(standing.Team)
	}
	for a, standing := range s.summary.Standings {
		var cells strings.Builder
		page := TeamPage(names[a])
		for b, tally := range s.summary.Grid[a] {
			staff := ""
			if s.summary.Standings[b].Staff {
				staff = " data-staff"
			}
			if tally.Games() == 0 {
				cells.WriteString(`<td` + staff + `></td>`)
				continue
			}
			fmt.Fprintf(&cells, `<td class="%s"%s><a href="%s#vs-%s" title="%s against %[4]s">%[6]d–%d</a></td>`,
				shade(tally), staff, page, names[b], names[a], tally.Wins, tally.Losses)
		}
		rows[a] = gridRow{standing, s.summary.ClassRank(a), template.HTML(cells.String())}
	}
	return rows
}

// shade is the class of a match's colour.
func shade(tally store.Tally) string {
	switch lead := tally.Wins - tally.Losses; {
	case 2*lead > tally.Games():
		return "win clear"
	case lead > 0:
		return "win"
	case -2*lead > tally.Games():
		return "loss clear"
	case lead < 0:
		return "loss"
	}
	return "tie"
}
