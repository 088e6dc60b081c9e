package site

import (
	"fmt"
	"html"
	"html/template"
	"slices"
	"strings"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/fixture"
	"github.com/pachost/pachost/host/internal/store"
)

// mostFaults is how many different faults a team's page spells out. Every game's row still names its own.
const mostFaults = 20

type teamPage struct {
	store.Standing
	Share      string
	Matches    []*match
	Faults     []*faultGroup
	MoreFaults int
	LogsHidden bool
}

// A match is a team's games against one opponent, or its whole series.
type match struct {
	Opponent *store.Standing // nil in a series
	store.Tally
	Shade string
	rows  strings.Builder
}

// Table is the match's rows.
func (m *match) Table() template.HTML { return template.HTML(m.rows.String()) }

// add writes a row itself: in a class of 200 a team has 1,800, and a template is many times slower.
func (m *match) add(row gameRow, withLayout bool) {
	store.Count(&m.Tally, row.Verdict)
	printf := func(format string, texts ...any) {
		for i, text := range texts {
			texts[i] = html.EscapeString(fmt.Sprint(text))
		}
		fmt.Fprintf(&m.rows, format, texts...)
	}
	printf(`<tr id="game-%s"><td class="n">%v</td><td class="%s">%[3]s</td><td class="n">%s</td><td>%s</td>`,
		row.ID, row.Number, row.Verdict, row.Score, row.Seat)
	if withLayout {
		printf(`<td>%s</td>`, row.Layout)
	}
	printf(`<td class="n">%v</td><td>%s`, row.Moves, row.End)
	if row.Fault != nil {
		printf(` <span class="tag">%s</span>`, row.Fault.Kind)
	}
	printf(`</td><td><code>%s</code></td><td>`, row.ID)
	if row.Watch != "" {
		printf(`<a class="watch" href="%s">Watch</a> <a href="%s" download>Download</a>`, row.Watch, row.Download)
	}
	if row.Log != "" {
		printf(` <a href="%s">Log</a>`, row.Log)
	}
	printf("</td></tr>\n")
}

// A gameRow is a game from one team's side. Its links are empty where there is nothing to show.
type gameRow struct {
	ID, Layout, Seat, Score, End string
	Number, Moves                int
	Verdict                      fixture.Verdict
	Fault                        *host.Fault
	Watch, Download, Log         string
}

// A faultGroup is the games that had one fault.
type faultGroup struct {
	host.Fault
	Games int
	First gameRow
}

func (s *Site) team(place int, access Access) (*teamPage, error) {
	page := &teamPage{Standing: s.standings(access)[place], Share: s.shareOfPoints(s.summary.Standings[place])}
	ruleset, err := host.FindRuleset(s.summary.Ruleset)
	if err != nil {
		return nil, err
	}
	matches := map[string]*match{} // by opponent
	for game, err := range s.db.Games(page.Team) {
		if err != nil {
			return nil, err
		}
		seat := slices.IndexFunc(game.Seats, func(seat host.SeatResult) bool { return seat.Name == page.Team })
		row, opponent := s.gameRow(game, seat, ruleset.SeatNames), ""
		if !access.allows(page.Team) {
			page.LogsHidden = page.LogsHidden || row.Log != ""
			row.Log, row.Fault = "", hide(row.Fault)
		}
		if s.summary.Format.Paired() {
			opponent = game.Seats[1-seat].Name
		}
		if matches[opponent] == nil {
			matches[opponent] = &match{}
		}
		matches[opponent].add(row, len(s.summary.Mazes) > 0)
		page.addFault(row)
	}
	if series := matches[""]; series != nil {
		page.Matches = append(page.Matches, series)
	}
	for _, opponent := range s.summary.Standings {
		if m := matches[opponent.Team]; m != nil {
			m.Opponent, m.Shade = &opponent, shade(m.Tally)
			page.Matches = append(page.Matches, m)
		}
	}
	return page, nil
}

func (s *Site) gameRow(game store.Game, seat int, seatNames []string) gameRow {
	row := gameRow{
		ID: game.ID, Number: game.Number, Layout: game.Layout, Moves: game.Moves, End: game.End,
		Seat: fmt.Sprint(seat), Score: fmt.Sprint(game.Seats[seat].Score),
		Verdict: game.Verdict(seat), Fault: s.redactors[game.Seats[seat].Name].fault(game.Seats[seat].Fault),
	}
	if seat < len(seatNames) {
		row.Seat = seatNames[seat]
	}
	if s.summary.Format.Paired() {
		row.Score += fmt.Sprint(" : ", game.Seats[1-seat].Score)
	}
	if game.HasReplay {
		row.Watch, row.Download = watchLink(game.ID), replayFile(game.ID)
		if game.Printed[seat] {
			row.Log = logFile(game.ID, seat)
		}
	}
	return row
}

// addFault groups faults by their first line, since the rest tends to differ from game to game.
func (p *teamPage) addFault(row gameRow) {
	if row.Fault == nil {
		return
	}
	firstLine := func(message string) string {
		line, _, _ := strings.Cut(message, "\n")
		return line
	}
	for _, group := range p.Faults {
		if group.Kind == row.Fault.Kind && firstLine(group.Message) == firstLine(row.Fault.Message) {
			group.Games++
			return
		}
	}
	if len(p.Faults) == mostFaults {
		p.MoreFaults++
		return
	}
	p.Faults = append(p.Faults, &faultGroup{*row.Fault, 1, row})
}
