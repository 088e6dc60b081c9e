package tournament

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/pachost/pachost/host/check"
	"github.com/pachost/pachost/host/internal/store"
	"github.com/pachost/pachost/host/words"
)

// mostFaults is how many different ones an item lists.
const mostFaults = 10

// Marks tell of a grading. In JSON they are what pachost grade --json prints.
type Marks struct {
	Teams []Mark `json:"teams"`
	// Changed has the teams whose files are not those that they were first graded on under this seed. Their feedback gave
	// the seed away, so their marks need [Options].Fresh.
	Changed []string `json:"changed"`
	// Played and Reused count the games that this run played, and those that it found in the folder.
	Played int `json:"played"`
	Reused int `json:"reused"`
}

// A Mark is one team's. It is private.
type Mark struct {
	Team   string   `json:"team"`
	Name   string   `json:"name"`
	IDs    []string `json:"ids"`
	Points float64  `json:"points"`
	Of     float64  `json:"of"`
	Late   bool     `json:"late"`
	// Problem says why the team has no bot, or why that does not load.
	Problem string     `json:"problem"`
	Items   []ItemMark `json:"items"`
	// Feedback is the path of the team's page.
	Feedback string `json:"-"`

	entrant Entrant
}

// An ItemMark is how a team did in one item of the rubric.
type ItemMark struct {
	// Item and Result say in words what was asked, and what came of it.
	Item   string  `json:"item"`
	Result string  `json:"result"`
	Points float64 `json:"points"`
	Of     float64 `json:"of"`
	// Games has the Wins, Ties and Losses, if the item has games.
	Games *store.Tally `json:"games,omitempty"`
	// Faults holds what went wrong, in the bot's own file and lines. It names no seed.
	Faults []string `json:"-"`

	games  []gradedGame
	failed []check.CaseResult
}

// mark plays what is missing, and gives every team its mark.
func (g *grading) mark(ctx context.Context) ([]Mark, error) {
	if err := g.play(ctx, g.distinctGames, g.schedule.texts, g.rubric.Match.Isolation); err != nil {
		return nil, err
	}
	g.stopWorkers()
	marks := make([]Mark, len(g.teams))
	for i, team := range g.teams {
		marks[i] = Mark{
			Team: team.Name, Name: cmp.Or(team.DisplayName, team.Name), IDs: append([]string{}, team.IDs...), Late: team.Late,
			Problem: g.seats[i].Problem, Items: make([]ItemMark, len(g.rubric.items)), entrant: team,
		}
	}
	if err := g.markGames(marks); err != nil {
		return nil, err
	}
	if err := g.markLocally(ctx, marks); err != nil {
		return nil, err
	}
	for i := range marks {
		g.total(&marks[i])
	}
	return marks, nil
}

// total describes the items and adds them up, and gives the bot's file its own name again.
func (g *grading) total(mark *Mark) {
	own := strings.NewReplacer()
	if graded := gradedFile(mark.entrant); graded != "" && mark.entrant.Problem == "" {
		own = strings.NewReplacer(graded+":", cmp.Or(mark.entrant.ownFile, mark.entrant.Bot.File)+":")
	}
	for number, item := range g.rubric.items {
		earned := &mark.Items[number]
		earned.Item, earned.Of, earned.Result = g.describe(number), item.Points, cmp.Or(earned.Result, "there is no bot")
		if mark.Problem != "" {
			earned.Points = 0
		}
		earned.Faults = slices.Clone(earned.Faults[:min(len(earned.Faults), mostFaults)])
		for i, fault := range earned.Faults {
			earned.Faults[i] = own.Replace(fault)
		}
		earned.failed = slices.Clone(earned.failed)
		for i := range earned.failed {
			earned.failed[i].Problem = own.Replace(earned.failed[i].Problem)
		}
		mark.Points, mark.Of = mark.Points+earned.Points, mark.Of+earned.Of
	}
	const exact = 1e6 // sums of decimals are not
	mark.Points, mark.Of, mark.Problem = math.Round(mark.Points*exact)/exact, math.Round(mark.Of*exact)/exact, own.Replace(mark.Problem)
}

func (g *grading) describe(number int) string {
	item, text := g.rubric.items[number], ""
	switch {
	case item.Check:
		text = "Pass pachost check"
	case len(item.Tests) > 0:
		text = "Pass " + words.Count(len(item.Tests), "drawn position")
	default:
		text = fmt.Sprintf("Win %s of %s", percent(item.WinRate), words.Count(g.rubric.Games*len(g.rubric.seats), "game"))
		if item.Opponent != nil {
			text += " against " + g.rubric.opponents[number].Bot.Name
		}
	}
	if item.Partial {
		text += ", or in proportion"
	}
	return text
}

func percent(share float64) string { return fmt.Sprintf("%.4g%%", 100*share) }

// earned is an item's points, to two decimals, for reaching a part of its goal.
func (item RubricItem) earned(reached, goal float64) float64 {
	switch {
	case reached >= goal:
		return item.Points
	case item.Partial:
		return min(math.Round(100*item.Points*reached/goal)/100, item.Points)
	}
	return 0
}
