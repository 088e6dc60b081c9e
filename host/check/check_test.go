package check

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/series"
)

// The tests shrink a check: a move has a budget of 10,000, and a game of capture has 120 moves.
var small = allowances{all: 350_000, aim: 60_000, light: 40_000, game: 180_000}

func smallMatch(ruleset string) host.Match {
	match := host.Match{Ruleset: ruleset, Seed: 1, Limits: host.Limits{InstructionsPerSecond: 10_000}}
	rule, _ := series.Length(match)
	match.Rules = map[string]any{rule: 120}
	return match
}

func checked(t *testing.T, match host.Match, jobs int, source string) Report {
	t.Helper()
	report, err := (&checker{allowances: small, bot: host.Bot{File: "bot.lua", Source: source}, jobs: jobs}).run(t.Context(), match, 0)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

func TestVerdicts(t *testing.T) {
	const burn = `while budget.left() > 200 do end `
	for name, c := range map[string]struct {
		move, rest    string
		mistake, note string
		whole, shrunk bool // of the first game against the random bot
	}{
		"light":                    {whole: true},
		"using its budget":         {move: burn, whole: true, shrunk: true},
		"using it to set up":       {rest: `function registerInitialState() ` + burn + ` end`, whole: true, shrunk: true},
		"using it from midway":     {move: `if state:getMovesLeft() < 60 then ` + burn + ` end`, whole: true, shrunk: true},
		"stopping by the clock":    {move: `local t = os.clock() while os.clock() < t + 0.9 do end`, whole: true, shrunk: true},
		"failing near the end":     {move: burn + `assert(state:getMovesLeft() > 5, "late")`, mistake: "late", shrunk: true},
		"failing once, by a count": {move: burn + `n = (n or 0) + 1 assert(n ~= 55, "once")`, mistake: "once", shrunk: true},
		"failing in final":         {move: burn, rest: `function final() error("final") end`, mistake: "final", whole: true, shrunk: true},
		"needing its budget once": {
			move: `local n = 0 while budget.left() > 200 do n = n + 1 end assert(n > 500 or state:getMovesLeft() > 22 or ` +
				`state:getMovesLeft() < 21, "thin")`, note: "not counted", whole: true, shrunk: true,
		},
		"needing it always":   {move: `local n = 0 while budget.left() > 200 do n = n + 1 end assert(n > 900, "thin")`, note: "not counted"},
		"ignoring its budget": {move: `for i = 1, 2500 do end`, note: "shortened", shrunk: true},
		"ignoring it, and failing in final": {
			move: `for i = 1, 2500 do end`, rest: `function final() error("final") end`, mistake: "final", note: "shortened", shrunk: true,
		},
		"saved as GBK": {move: `local greeting = "ÄãºÃ£¬ÊÀ½ç"`, note: "bot.lua:1: this text seems to be in an encoding", whole: true},
		"warned of":    {move: `print("pachost: bot.lua:1: warning: odd")`, note: "bot.lua:1: warning: odd", whole: true},
	} {
		t.Run(name, func(t *testing.T) {
			source := `function chooseAction(me, state) ` + c.move + ` return "Stop" end ` + c.rest
			report := checked(t, smallMatch("capture"), 1, source)
			mistakes, notes := strings.Join(report.Mistakes, "\n"), strings.Join(report.Notes, "\n")
			if report.OK != (c.mistake == "") || !strings.Contains(mistakes, c.mistake) {
				t.Errorf("the mistakes are %q, want %q", mistakes, c.mistake)
			}
			if (notes == "") != (c.note == "") || !strings.Contains(notes, c.note) {
				t.Errorf("the notes are %q, want %q", notes, c.note)
			}
			game := report.Games[slices.IndexFunc(report.Games, func(game Game) bool { return game.Opponent == "random" })]
			if (game.Moves == 120) != c.whole || (game.Budget > 0) != c.shrunk {
				t.Errorf("the game is %+v", game)
			}
			if strings.HasPrefix(c.move, burn) && report.WorstMove < 9800 {
				t.Errorf("the worst move took %d, so it had not the whole budget", report.WorstMove)
			}
			if again := checked(t, smallMatch("capture"), 4, source); !reflect.DeepEqual(report, again) {
				t.Errorf("with one job %+v\nwith four %+v", report, again)
			}
		})
	}
}

func TestABotThatOverrunsOnlyItsWholeBudgetFails(t *testing.T) {
	report := checked(t, smallMatch("capture"), 1, `function chooseAction() while budget.used() < 12000 do end return "Stop" end`)
	if report.OK || len(report.Games) != 1 || report.Games[0].Fault.Kind != "budget" {
		t.Errorf("got %+v", report)
	}
}

func TestOverrunsThatBeginAfterTheOpeningAreFollowedToTheForfeit(t *testing.T) {
	for overruns, ok := range map[string]bool{"left < 105": false, "(left == 99 or left == 100)": true} {
		report := checked(t, smallMatch("capture"), 1, `function chooseAction(me, state)
			local left = state:getMovesLeft()
			while budget.used() < (`+overruns+` and 12000 or 9000) do end return "Stop" end`)
		if report.OK != ok || report.Warnings == 0 {
			t.Errorf("with %s, got %+v", overruns, report)
		}
	}
}

func TestALoopIsCheckedBrieflyWhereTheGameGoesOn(t *testing.T) {
	match := smallMatch("pacghost")
	match.Limits.InstructionsPerSecond = 100_000
	if report := checked(t, match, 1, `function chooseAction() while true do end end`); report.OK || report.Games[0].Moves > openingMoves {
		t.Errorf("got %+v", report)
	}
}

func TestAGivenBudgetIsUsed(t *testing.T) {
	match := smallMatch("capture")
	match.Budget = 0.5
	report := checked(t, match, 1, `function chooseAction() while budget.left() > 200 do end return "Stop" end`)
	if game := report.Games[0]; !report.OK || game.Budget != 0.5 || game.Moves != 120 {
		t.Errorf("got %+v", report)
	}
}

func TestABotThatAlwaysWinsEarlySeesTheMovesRunOut(t *testing.T) {
	// Only the first batch is played, and on this maze a game is won in a few moves.
	game, _ := host.FindGame("capture-classic")
	match := host.Match{Ruleset: "capture-classic", Layout: "short", LayoutText: "%%%%%%%%%%%%\n%...31%2%4%%\n%%%%%   ...%\n%%%%%%%%%%%%\n"}
	bot := host.Bot{File: "bot.lua", Source: `function chooseAction(me, state)
		assert(state:getMovesLeft() > 4, "late")
		local here = state:getAgentPosition(me.index)
		return me:getFirstStep(here, me:getNearest(here, me:getFood(state))) end`}
	match.Bots = game.Seated(0, bot)
	match.Bots[1] = host.Bot{File: "still.lua", Source: `function chooseAction() return "Stop" end`}
	resolved, err := match.Resolve()
	if err != nil {
		t.Fatal(err)
	}
	c := &checker{allowances: usual, bot: bot, limits: resolved.Limits, length: 1200, small: 1, share: 1}
	if err := c.playAll(t.Context(), []trial{{match: match}}); err != nil {
		t.Fatal(err)
	}
	if games := c.report.Games; len(games) != 2 || games[0].Fault != nil || games[1].Fault == nil {
		t.Errorf("got %+v", c.report)
	}
}

func TestAnInterruptedCheckHasNotPassed(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	moves := 0
	advance := func(played int, _ float64) {
		if moves += played; moves > 200 {
			cancel()
		}
	}
	report, err := Run(ctx, smallMatch("capture"), host.Bot{File: "builtin:random.js"}, Options{Jobs: 1, Advance: advance})
	interrupted, ok := errors.AsType[*series.InterruptedError](err)
	if !ok || report.OK || !report.Cut || len(report.Games) != 1 || interrupted.Replay.Verify() != nil {
		t.Errorf("got %+v and %v", report, err)
	}
}

func TestEveryGamesBaselinePasses(t *testing.T) {
	for _, ruleset := range []string{"capture", "royale", "pacghost", "zombies"} {
		match := smallMatch(ruleset)
		match.Limits = host.Limits{}
		report, err := Quick(t.Context(), match, host.Bot{File: "builtin:baseline.lua"})
		if err != nil || !report.OK || len(report.Games) < 2 {
			t.Errorf("%s: %+v, %v", ruleset, report, err)
		}
	}
}

var registerBareGame = sync.OnceValue(func() error {
	game, _ := host.FindGame("capture")
	game.Ruleset.Name, game.Ruleset.RandomLayout = "bare", nil
	return host.RegisterGame(host.Game{Ruleset: game.Ruleset, API: game.API})
})

func TestAGameWithNoBotsOrMazesOfItsOwn(t *testing.T) {
	if err := registerBareGame(); err != nil {
		t.Fatal(err)
	}
	const source = `function chooseAction(me, state)
		if me.index > 9 then me:getFoood(state) end
		assert(me.red or state:getMovesLeft() > 4, "late")
		return "Stop" end`
	match := smallMatch("bare")
	_, err := Run(t.Context(), match, host.Bot{File: "bot.lua", Source: source}, Options{})
	if err == nil || !strings.Contains(err.Error(), ".lay") {
		t.Errorf("with no maze, the error is %v", err)
	}
	match.Layout, match.LayoutText = "mine", "%%%%%%%%%%%%\n%13... ...2%\n%%%%%%%%%%4%\n%%%%%%%%%%%%\n"
	report := checked(t, match, 1, source)
	if len(report.Games) != 6 || report.Games[5].Layout != "mine" || len(report.Mistakes) != 1 ||
		!slices.Equal(report.Notes, []string{"bot.lua:2: the API has no getFoood; did you mean getFood?"}) {
		t.Errorf("got %+v", report)
	}
}
