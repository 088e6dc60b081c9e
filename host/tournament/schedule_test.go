package tournament_test

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/fixture"
	"github.com/pachost/pachost/host/internal/store"
	tt "github.com/pachost/pachost/host/internal/tournamenttest"
	"github.com/pachost/pachost/host/tournament"
)

// A fakeRunner decides games without playing them. The higher score wins.
type fakeRunner struct {
	scores map[string][2]int // by "A-B"; other games are 0 : 0
	specs  []fixture.Spec
}

func (*fakeRunner) Width() int { return 1 }

func (r *fakeRunner) Play(_ context.Context, job fixture.Job, keep func(fixture.Record) error) error {
	r.specs = append(r.specs, job.Spec)
	seats, result := job.Spec.Seats, fixture.Result{}
	for number, seat := range seats {
		other := seats[len(seats)-1-number].Team
		score := r.scores[seat.Team+"-"+other][0] + r.scores[other+"-"+seat.Team][1]
		result.Seats = append(result.Seats, host.SeatResult{Name: seat.Team, Score: score})
	}
	if first, last := result.Seats[0].Score, result.Seats[len(seats)-1].Score; first > last {
		result.Winner = new(0)
	} else if last > first {
		result.Winner = new(1)
	}
	return keep(fixture.Record{Result: result, Replay: []byte("none")})
}

func specsOf(t *testing.T, settings tournament.Settings) []fixture.Spec {
	t.Helper()
	r := &fakeRunner{}
	tt.Run(t, tt.Store(t), settings, tournament.PlayedBy(r))
	return r.specs
}

func idsOf(specs []fixture.Spec) map[string]bool {
	ids := map[string]bool{}
	for _, spec := range specs {
		ids[spec.ID()] = true
	}
	return ids
}

func TestDefaultFormat(t *testing.T) {
	specs := specsOf(t, tournament.Settings{Entrants: tt.Teams(8), Seed: new(int64(1))})
	if len(specs) != 28*9 {
		t.Fatalf("%d games, want 9 for each of 28 pairs", len(specs))
	}
	seeds, mazes, firstListedIsRed := map[int64]bool{}, map[string]bool{}, 0
	for games := range slices.Chunk(specs, 9) {
		if games[0].Seats[0].Team < games[0].Seats[1].Team {
			firstListedIsRed++
		}
		for i, spec := range games {
			seeds[spec.Seed], mazes[spec.Layout] = true, strings.HasPrefix(spec.Layout, "RANDOM")
			if spec.Maze != specs[i].Maze || spec.Rules["starter"] != "random" {
				t.Errorf("game %d has maze %s and rules %v", i, spec.Layout, spec.Rules)
			}
			if i > 0 && spec.Seats[0].Team != games[i-1].Seats[1].Team {
				t.Errorf("%s is red twice running", spec.Seats[0].Team)
			}
		}
	}
	generated := slices.DeleteFunc(slices.Collect(maps.Values(mazes)), func(random bool) bool { return !random })
	if len(seeds) != len(specs) || len(mazes) != 9 || len(generated) != 4 {
		t.Errorf("%d seeds for %d games, on mazes %v", len(seeds), len(specs), mazes)
	}
	if firstListedIsRed < 7 || firstListedIsRed > 21 {
		t.Errorf("the first by name has the odd game as red in %d pairs of 28", firstListedIsRed)
	}
}

func TestEachMazeIsPlayedInBothColours(t *testing.T) {
	names := []string{"tiny", "small", "default", "plaza"}
	for count := 1; count <= len(names); count++ {
		settings := tt.Quick(tt.Teams(2)...)
		settings.Games, settings.Layouts = 2*count, nil
		for _, name := range names[:count] {
			settings.Layouts = append(settings.Layouts, tournament.Layout{Name: name})
		}
		seen := map[string]bool{}
		for _, spec := range specsOf(t, settings) {
			seen[spec.Layout+" "+spec.Seats[0].Team] = true
		}
		if len(seen) != 2*count {
			t.Errorf("with %d mazes, the mazes and reds are %v", count, seen)
		}
	}
}

func TestGamesDoNotDependOnOtherTeamsOrTheirOrder(t *testing.T) {
	teams := tt.Teams(5)
	few := idsOf(specsOf(t, tt.Quick(teams[3], teams[1])))
	all := idsOf(specsOf(t, tt.Quick(teams...)))
	for id := range few {
		if !all[id] {
			t.Errorf("game %s is not among those of the larger field", id)
		}
	}
}

func TestWhateverDecidesAGameChangesItsID(t *testing.T) {
	before := specsOf(t, tt.Quick(tt.Teams(2)...))
	for name, change := range map[string]func(*tournament.Settings){
		"ruleset": func(s *tournament.Settings) { s.Match.Ruleset = "capture-classic" },
		"rules":   func(s *tournament.Settings) { s.Match.Rules["sight"] = 4 },
		"limits":  func(s *tournament.Settings) { s.Match.Limits.Warn = time.Millisecond },
		"disable": func(s *tournament.Settings) { s.Match.Disable = []string{"getMazeDistance"} },
		"maze":    func(s *tournament.Settings) { s.Layouts[0].Text = "%%%%%%%%\n%1.  .2%\n%3.  .4%\n%%%%%%%%\n" },
		"seed":    func(s *tournament.Settings) { s.Seed = new(int64(0)) },
		"source":  func(s *tournament.Settings) { s.Entrants[0].Bot = host.Bot{File: "baseline.lua", Source: "--"} },
		"options": func(s *tournament.Settings) { s.Entrants[0].Bot.Options = map[string]any{"depth": 2} },
		"learned": func(s *tournament.Settings) { s.Entrants[0].Bot.Learned = []byte("[1]") },
	} {
		settings := tt.Quick(tt.Teams(2)...)
		change(&settings)
		if idsOf(specsOf(t, settings))[before[0].ID()] {
			t.Errorf("a change of %s keeps the id", name)
		}
	}
	newRules, newPrices := before[0], before[0]
	newRules.RulesetVersion++
	newPrices.PricesVersion++
	if len(idsOf([]fixture.Spec{before[0], newRules, newPrices})) != 3 || before[0].RulesetVersion*before[0].PricesVersion == 0 {
		t.Error("the versions are not in the id")
	}
}

func TestTieBreaks(t *testing.T) {
	for _, test := range []struct {
		name   string
		points *store.Points
		scores map[string][2]int
		want   string
	}{
		{"nothing between them", nil, nil, "1 A 3, 1 B 3, 1 C 3, 1 D 3"},
		{
			"games against each other before scores", nil,
			map[string][2]int{"B-A": {1, 0}, "A-C": {9, 0}, "A-D": {9, 0}, "B-C": {1, 0}, "D-B": {1, 0}, "C-D": {1, 0}},
			"1 B 8, 2 A 8, 3 C 4, 4 D 4",
		},
		{
			"wins before scores", &store.Points{Win: 1, Tie: 0.5},
			map[string][2]int{"B-C": {1, 0}, "D-B": {9, 0}},
			"1 D 2, 2 B 1.5, 3 A 1.5, 4 C 1",
		},
		{
			"scores in a circle", &store.Points{Win: 0.1, Loss: -1},
			map[string][2]int{"A-B": {1, 0}, "B-C": {5, 0}, "C-A": {2, 0}, "D-A": {1, 0}, "D-B": {1, 0}, "D-C": {1, 0}},
			"1 D 0.3, 2 B -1.9, 3 A -1.9, 4 C -1.9",
		},
	} {
		settings := tt.Quick(tt.Script("D", ""), tt.Script("C", ""), tt.Script("B", ""), tt.Script("A", ""))
		settings.Games, settings.Points = 1, test.points
		report := tt.Run(t, tt.Store(t), settings, tournament.PlayedBy(&fakeRunner{scores: test.scores}))
		var lines []string
		for _, s := range report.Standings {
			lines = append(lines, fmt.Sprint(s.Rank, " ", s.Team, " ", s.Points))
		}
		if got := strings.Join(lines, ", "); got != test.want {
			t.Errorf("%s: got %s, want %s", test.name, got, test.want)
		}
	}
}

func TestStaffOnly(t *testing.T) {
	settings := tt.Quick(append(tt.Teams(3),
		tournament.Entrant{Staff: true, Bot: host.Bot{File: "builtin:baseline.js"}},
		tournament.Entrant{Staff: true, Name: "Staff-easy one", Bot: host.Bot{File: "builtin:random.js"}})...)
	settings.Format = tournament.StaffOnly
	r := &fakeRunner{scores: map[string][2]int{"Staff-baseline-T0": {1, 0}, "Staff-baseline-T1": {1, 0}, "T2-Staff-easyone": {1, 0}}}
	report := tt.Run(t, tt.Store(t), settings, tournament.PlayedBy(r))
	var order []string
	for _, s := range report.Standings {
		order = append(order, s.Team)
	}
	if want := []string{"T2", "T0", "T1", "Staff-baseline", "Staff-easyone"}; report.Total != 12 || !slices.Equal(order, want) {
		t.Errorf("%d games ranked %v, want 12 ranked %v", report.Total, order, want)
	}
	got := []store.Tally{report.Against("T0", "Staff-baseline"), report.Against("T2", "Staff-easyone"), report.Against("T0", "T1")}
	if want := []store.Tally{{Losses: 2}, {Wins: 2}, {}}; !reflect.DeepEqual(got, want) {
		t.Errorf("head to head %v, want %v", got, want)
	}
}

func TestRefusals(t *testing.T) {
	for want, change := range map[string]func(*tournament.Settings){
		"tournament.staff: the staff-only":  func(s *tournament.Settings) { s.Format = tournament.StaffOnly },
		"tournament.games: must be from":    func(s *tournament.Settings) { s.Games = 1 << 30 },
		"tournament.layouts.1: there is no": func(s *tournament.Settings) { s.Layouts = []tournament.Layout{{}, {Name: "tinny"}} },
		"no ASCII letter or digit":          func(s *tournament.Settings) { s.Entrants[0].Name = "猫" },
		"the limit is 1000":                 func(s *tournament.Settings) { s.Entrants = tt.Teams(1001) },
		"tournament.staff: there is no built-in": func(s *tournament.Settings) {
			s.Entrants[0] = tournament.Entrant{Staff: true, Bot: host.Bot{File: "builtin:best.lua"}}
		},
	} {
		settings := tt.Quick(tt.Teams(2)...)
		change(&settings)
		if _, err := settings.Resolve(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := tt.Quick(tt.Teams(1)...).Resolve(); !errors.Is(err, tournament.ErrTooFew) {
		t.Errorf("one team: %v", err)
	}
}
