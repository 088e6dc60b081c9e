package tournament

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/check"
	"github.com/pachost/pachost/host/internal/teamname"
)

const defaultRubricGames = 10

// A Rubric says what earns points. Only Items is needed.
type Rubric struct {
	// Match gives the ruleset, rules, limits, disabled functions and isolation. The rest of it is not used.
	Match host.Match
	Items []RubricItem
	// Games is how many a team plays against each opponent, by default 10. They come in pairs with the seats swapped, so it
	// must be even, unless the game is played alone.
	Games int
	// Layouts are taken in turn, one for each pair of games. The default is as for a tournament.
	Layouts []Layout
	// Seed stands in for a secret seed, so that the marks are the same in any folder.
	Seed *int64
	// Trial is for bots that are not of the class. Their pages go to the folder "trial", and the class keeps its pages and its seed.
	Trial bool
}

// A RubricItem is one thing that earns points. Set one of Check, WinRate and Tests.
type RubricItem struct {
	Points float64
	// Check asks that the bot pass check.Run.
	Check bool
	// WinRate is the share of its games against Opponent that the bot must win, where a tie is half a win. In a game that is
	// played alone there is no opponent.
	WinRate  float64
	Opponent *host.Bot
	// Tests are drawn positions, all of which the bot must pass.
	Tests []check.Case
	// Partial gives points in proportion, to the win rate or to the tests passed, where there would be all or none.
	Partial bool
}

// A rubricPlan is a rubric that has been checked. Its plan has one round for each pair of games, and no entrants.
type rubricPlan struct {
	*plan
	items     []RubricItem
	opponents []Entrant // by item
	// seats are those that the team takes in each round.
	seats []int
}

func refuseRubric(setting, format string, args ...any) error {
	return &host.SettingError{Setting: "grade." + setting, Problem: fmt.Sprintf(format, args...)}
}

// asRubrics moves a refusal from a setting of the tournament to that of the same name for grading.
func asRubrics(err error) error {
	if refusal, ok := errors.AsType[*host.SettingError](err); ok {
		return resetting(err, strings.Replace(refusal.Setting, "tournament.", "grade.", 1))
	}
	return err
}

func newRubricPlan(rubric Rubric) (*rubricPlan, error) {
	// A plan needs teams enough for a game.
	settings := Settings{Match: rubric.Match, Layouts: rubric.Layouts, Seed: rubric.Seed}
	ruleset, err := host.FindRuleset(cmp.Or(rubric.Match.Ruleset, host.DefaultRuleset))
	if err != nil {
		return nil, err
	}
	for seat := range max(ruleset.MinSeats, 1) {
		settings.Entrants = append(settings.Entrants, Entrant{Name: fmt.Sprint(seat), Problem: "absent"})
	}
	p := &rubricPlan{items: rubric.Items, opponents: make([]Entrant, len(rubric.Items)), seats: []int{0, 1}}
	if p.plan, err = newPlan(settings); err != nil {
		return nil, asRubrics(err)
	}
	if p.alone() {
		p.seats = []int{0}
	}
	games := cmp.Or(rubric.Games, defaultRubricGames)
	switch {
	case games < 1 || games > mostGames:
		return nil, refuseRubric("games", "must be from 1 to %d, not %d", mostGames, games)
	case games%len(p.seats) != 0:
		return nil, refuseRubric("games", "must be even, such as %d, since games come in pairs with the colours swapped", games+1)
	case len(p.items) == 0:
		return nil, refuseRubric("rubric", `there is no rubric; "pachost docs marking" shows how to write one`)
	}
	p.Entrants, p.Games = nil, games/len(p.seats)
	for i := range p.items {
		if err := p.resolveItem(i); err != nil {
			return nil, err
		}
	}
	return p, nil
}

func (p *rubricPlan) alone() bool { return p.ruleset.Series.Format == engine.Alone }

func (p *rubricPlan) resolveItem(number int) error {
	item, setting := p.items[number], fmt.Sprint("rubric.", number)
	plays, kinds := item.Opponent != nil || item.WinRate != 0, 0
	for _, set := range []bool{item.Check, plays, len(item.Tests) > 0} {
		if set {
			kinds++
		}
	}
	switch {
	case kinds != 1:
		return refuseRubric(setting, "an item needs exactly one of check: true, opponent: BOT and tests: FOLDER")
	case !(item.Points >= 0 && item.Points <= mostPoints):
		return refuseRubric(setting+".points", "must be from 0 to %d, not %v", mostPoints, item.Points)
	case item.Check && item.Partial:
		return refuseRubric(setting+".partial", "a check is passed or failed, so leave this out")
	case !plays:
		return nil
	case !(item.WinRate > 0 && item.WinRate <= 1):
		return refuseRubric(setting+".win_rate", "must be above 0 and at most 1, as in win_rate: 0.6 for 60%% of the games")
	case p.alone() && item.Opponent != nil:
		return refuseRubric(setting+".opponent", "%s is played alone, so give only the win_rate", p.ruleset.Name)
	case p.alone():
		return nil
	case item.Opponent == nil:
		return refuseRubric(setting, `a win_rate needs an opponent, such as "builtin:baseline.lua"`)
	}
	opponent := Entrant{Name: "Opponent", Staff: true, Bot: *item.Opponent}
	if err := opponent.resolve(p.ruleset.Name); err != nil {
		return resetting(err, "grade."+setting+".opponent")
	}
	opponent.Name = teamname.StaffPrefix + cmp.Or(teamname.Key(opponent.Bot.Name), "Opponent")
	p.opponents[number] = opponent
	return nil
}

// localMatch is the base of checks and tests. Its seed is the default of pachost check and pachost test, so that a student can
// see there what the rubric will.
func (p *rubricPlan) localMatch() host.Match {
	base := p.Match
	base.Bots, base.Layout, base.LayoutText, base.Seed = nil, "", "", 1
	return base
}

// tryTests finds the positions that the game refuses, which shows only when a bot is asked.
func (p *rubricPlan) tryTests(ctx context.Context) error {
	for number, item := range p.items {
		_, err := check.RunCases(ctx, p.localMatch(), host.Bot{File: gradedStem + ".lua"}, item.Tests)
		if _, refused := errors.AsType[*check.CaseError](err); refused {
			return refuseRubric(fmt.Sprint("rubric.", number, ".tests"), "%v", err)
		} else if err != nil {
			return resetting(err, fmt.Sprint("grade.rubric.", number, ".tests"))
		}
	}
	return nil
}
