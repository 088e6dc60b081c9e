package tournament_test

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
	tt "github.com/pachost/pachost/host/internal/tournamenttest"
	"github.com/pachost/pachost/host/tournament"
)

const (
	idle = `function chooseAction() return "Stop" end`
	// wanderer also stops for good if it can tell that its file has a certain name.
	wanderer = `function chooseAction(me, state)
  local _, message = pcall(function() error("x") end)
  local actions = state:getLegalActions(me.index)
  return message:find("lucky") and "Stop" or actions[math.random(#actions)]
end`
)

func script(file, source string) *host.Bot { return &host.Bot{File: file, Source: source} }

func quickRubric(items ...tournament.RubricItem) tournament.Rubric {
	quick := tt.Quick()
	quick.Match.Rules["moves"] = 300
	return tournament.Rubric{Match: quick.Match, Layouts: quick.Layouts, Seed: quick.Seed, Games: 4, Items: items}
}

func mustGrade(t *testing.T, rubric tournament.Rubric, options tournament.Options, teams ...tournament.Entrant) tournament.Marks {
	t.Helper()
	marks, err := tournament.Grade(t.Context(), rubric, teams, options)
	if err != nil {
		t.Fatal(err)
	}
	return marks
}

func replaysOf(t *testing.T, mark tournament.Mark) (replays []*host.Replay) {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join(filepath.Dir(mark.Feedback), "games", "*.replay"))
	for _, path := range paths {
		data, _ := os.ReadFile(path)
		replay, err := host.ReadReplay(bytes.NewReader(data))
		if err != nil {
			t.Fatal(err)
		}
		replays = append(replays, replay)
	}
	return replays
}

func TestPointsFollowTheRubric(t *testing.T) {
	opponent := script("idle.lua", idle)
	marks := mustGrade(t, quickRubric(
		tournament.RubricItem{Check: true, Points: 10},
		tournament.RubricItem{Opponent: opponent, WinRate: 0.5, Points: 20},
		tournament.RubricItem{Opponent: opponent, WinRate: 0.6, Points: 40},
		tournament.RubricItem{Opponent: opponent, WinRate: 0.75, Points: 10, Partial: true},
	), tournament.Options{Dir: t.TempDir()},
		tournament.Entrant{Name: "aux", Problem: "found nothing"}, tt.Builtin("baseline", "baseline.lua"),
		tournament.Entrant{Name: "crash", Bot: *script("mine.lua", "function chooseAction() error('<b>') end")},
		tt.Script("idle", idle), tt.Script("typo", "function"))
	var got []string
	for _, mark := range marks.Teams {
		var points []float64
		for _, item := range mark.Items {
			points = append(points, item.Points)
		}
		got = append(got, fmt.Sprint(mark.Team, points, mark.Points, mark.Of, mark.Problem != ""))
	}
	want := []string{
		"aux[0 0 0 0] 0 80 true", "baseline[10 20 40 10] 80 80 false", "crash[0 0 0 0] 0 80 false",
		"idle[10 20 0 6.67] 36.67 80 false", "typo[0 0 0 0] 0 80 true",
	}
	if !slices.Equal(got, want) || marks.Played != 16 {
		t.Errorf("after %d games the marks are %q, want %q", marks.Played, got, want)
	}
	if folder := filepath.Base(filepath.Dir(marks.Teams[0].Feedback)); folder != "team-aux" {
		t.Errorf("the feedback is in %s, which Windows cannot make", folder)
	}
	if page, _ := os.ReadFile(marks.Teams[2].Feedback); !bytes.Contains(page, []byte("mine.lua:1: &lt;b&gt;")) {
		t.Errorf("the page lacks the fault:\n%s", page)
	}
}

func TestEveryTeamMeetsTheSameGames(t *testing.T) {
	rubric := quickRubric(tournament.RubricItem{Opponent: script("staff.lua", "print('secret')"+wanderer), WinRate: 1, Points: 1})
	rubric.Layouts = nil
	play := func(teams ...tournament.Entrant) []tournament.Mark {
		return mustGrade(t, rubric, tournament.Options{Dir: t.TempDir()}, teams...).Teams
	}
	renamed := tournament.Entrant{Name: "z", Bot: *script("lucky.LUA", wanderer)}
	marks := append(play(tt.Script("a", wanderer), tt.Script("b", idle)), play(renamed)...)
	var met []string
	var steps [][]host.Step
	for _, mark := range marks {
		var games []string
		steps = append(steps, nil)
		for _, replay := range replaysOf(t, mark) {
			games = append(games, fmt.Sprint(replay.Result.Layout, " ", replay.Result.Seed, " ", replay.Result.Seats[0].Name == mark.Team))
			steps[len(steps)-1] = append(steps[len(steps)-1], replay.Steps...)
		}
		slices.Sort(games)
		if len(games) != 4 || strings.Replace(games[0], "false", "true", 1) != games[1] || games[1] == games[3] {
			t.Errorf("the games of %s are not two pairs: %q", mark.Team, games)
		}
		met = append(met, strings.Join(games, ", "))
	}
	if met[0] != met[1] || met[0] != met[2] || !reflect.DeepEqual(steps[0], steps[2]) {
		t.Errorf("the teams met %q, or identical files moved differently", met)
	}
	if slices.ContainsFunc(steps[0], func(step host.Step) bool { return step.Log != "" }) {
		t.Error("the feedback has the opponent's log")
	}
}

func TestGradingResumesAndTellsOfChangedFiles(t *testing.T) {
	rubric := quickRubric(tournament.RubricItem{Opponent: script("idle.lua", idle), WinRate: 0.5, Points: 1})
	rubric.Seed = nil
	options := tournament.Options{Dir: t.TempDir(), Jobs: 1}
	a, b := tt.Script("a", idle), tt.Script("b", wanderer)

	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	interrupted := options
	interrupted.Progress = func(p tournament.Progress) {
		if p.Played == 3 {
			stop()
		}
	}
	if _, err := tournament.Grade(ctx, rubric, []tournament.Entrant{a, b}, interrupted); err == nil {
		t.Fatal("the run was not interrupted")
	}
	want := func(step, counts string, teams ...tournament.Entrant) {
		t.Helper()
		marks := mustGrade(t, rubric, options, teams...)
		if got := fmt.Sprint(marks.Played, marks.Reused, marks.Changed); got != counts {
			t.Errorf("%s: played, reused and changed are %s, want %s", step, got, counts)
		}
	}
	want("resumed", "5 3 []", a, b)
	seeded := rubric
	seeded.Seed = new(int64(7))
	seeded.Trial = true
	if _, err := tournament.Grade(t.Context(), seeded, []tournament.Entrant{tt.Script("a", wanderer)}, options); err != nil {
		t.Fatal(err)
	}
	want("after a trial, and with a copy", "0 8 []", a, b, tt.Script("c", idle))
	b.Bot.Source += "\n-- again"
	want("resubmitted", "4 4 [b]", a, b)
	want("still under that seed", "0 8 [b]", a, b)
	options.Fresh = true
	want("fresh", "8 0 []", a, b)
	if left, _ := filepath.Glob(filepath.Join(options.Dir, "feedback", "*", "games", "*.replay")); len(left) != 8 {
		t.Errorf("the feedback has %d replays, want only the last run's 8", len(left))
	}
}

func TestEveryGameCanBeGraded(t *testing.T) {
	for _, ruleset := range host.Rulesets() {
		item := tournament.RubricItem{WinRate: 0.5, Points: 1, Opponent: &host.Bot{File: "builtin:random.lua"}}
		if ruleset.Series.Format == engine.Alone {
			item.Opponent = nil
		}
		rubric := tournament.Rubric{Match: host.Match{Ruleset: ruleset.Name}, Games: 2, Items: []tournament.RubricItem{item}}
		rubric.Seed = new(int64(1))
		marks := mustGrade(t, rubric, tournament.Options{Dir: t.TempDir()}, tt.Builtin("a", "random.js"))
		if len(replaysOf(t, marks.Teams[0])) != 2 {
			t.Errorf("%s: %+v", ruleset.Name, marks)
		}
	}
}
