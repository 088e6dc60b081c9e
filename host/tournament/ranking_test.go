package tournament_test

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/fixture"
	"github.com/pachost/pachost/host/internal/store"
	tt "github.com/pachost/pachost/host/internal/tournamenttest"
	"github.com/pachost/pachost/host/tournament"
)

// ladder makes teams T0, T1 and so on, and a fakeRunner under whom the higher number always wins.
func ladder(teams int) ([]tournament.Entrant, *fakeRunner) {
	r := &fakeRunner{scores: map[string][2]int{}}
	for a := range teams {
		for b := range a {
			r.scores[fmt.Sprintf("T%d-T%d", a, b)] = [2]int{1, 0}
		}
	}
	return tt.Teams(teams), r
}

func TestMirrorPlaysEachGameFromBothSeats(t *testing.T) {
	specs := specsOf(t, tournament.Settings{Entrants: tt.Teams(2), Mirror: true})
	seeds := map[int64]bool{}
	for pair := range slices.Chunk(specs, 2) {
		seeds[pair[0].Seed] = true
		if slices.Reverse(pair[1].Seats); !reflect.DeepEqual(pair[0], pair[1]) {
			t.Errorf("%+v is not the mirror of %+v", pair[1], pair[0])
		}
	}
	if len(specs) != 18 || len(seeds) != 9 {
		t.Errorf("%d games with %d seeds, want 18 with 9", len(specs), len(seeds))
	}
}

func TestCopiesOfOneBotTieUnderMirror(t *testing.T) {
	settings := tt.Quick(tt.Builtin("A", "baseline.lua"), tt.Builtin("M", "random.js"), tt.Builtin("Z", "baseline.lua"))
	settings.Mirror, settings.Games, settings.Match.Rules["moves"] = true, 3, 200
	settings.Match.Ruleset = "capture-classic"
	report := tt.Run(t, tt.Store(t), settings, tournament.Options{})
	a, z := report.Standings[report.Place("A")], report.Standings[report.Place("Z")]
	if z.Team = a.Team; !reflect.DeepEqual(a, z) || a.Wins == 0 || a.Colours["red"].Games() != 6 {
		t.Errorf("one copy has %+v, and the other %+v", a, z)
	}
}

func TestRatingsPlacesAndColours(t *testing.T) {
	teams, r := ladder(4)
	delete(r.scores, "T2-T1")
	teams[3].Staff, r.scores = true, renamed(r.scores, "T3", "Staff-T3")
	settings := tt.Quick(teams...)
	settings.Games = 31
	report := tt.Run(t, tt.Store(t), settings, tournament.PlayedBy(r))
	var places []string
	for place, s := range report.Standings {
		places = append(places, fmt.Sprint(s.Team, s.Places, report.ClassPlaces[place]))
		red, blue := s.Colours["red"], s.Colours["blue"]
		if sum := (store.Tally{Wins: red.Wins + blue.Wins, Ties: red.Ties + blue.Ties, Losses: red.Losses + blue.Losses}); sum != s.Tally ||
			red.Games() < 45 || blue.Games() < 45 || s.RatingError <= 0 {
			t.Errorf("%+v", s)
		}
	}
	want := "T1[2 3] [1 2], T2[2 3] [1 2], T0[4 4] [3 3]"
	if report.Standings[0].Places != [2]int{1, 1} || strings.Join(places[1:], ", ") != want {
		t.Errorf("the places are %v, want the staff first and then %s", places, want)
	}
	if s := report.Standings; s[0].Rating < 1900 || s[1].Rating != 1500 || s[2].Rating != 1500 || s[0].Rating+s[3].Rating != 3000 {
		t.Errorf("the ratings are those of %+v", s)
	}
}

func renamed(scores map[string][2]int, from, to string) map[string][2]int {
	changed := map[string][2]int{}
	for pair, score := range scores {
		changed[strings.ReplaceAll(pair, from, to)] = score
	}
	return changed
}

func TestASeriesIsRatedByMerit(t *testing.T) {
	settings := tournament.Settings{Match: host.Match{Ruleset: "royale"}, Entrants: tt.Teams(2), Games: 40}
	_, r := ladder(2)
	s := tt.Run(t, tt.Store(t), settings, tournament.PlayedBy(r)).Standings
	if s[0].Team != "T1" || s[0].Rating < s[1].Rating+400 || s[0].Places != [2]int{1, 1} || s[0].Colours != nil {
		t.Errorf("%+v", s)
	}
}

func TestSwiss(t *testing.T) {
	teams, r := ladder(15)
	settings := tournament.Settings{Entrants: teams, Format: tournament.Swiss, Rounds: 7, Seed: new(int64(1))}
	report := tt.Run(t, tt.Store(t), settings, tournament.PlayedBy(r))
	met, mazes := map[string]bool{}, map[string]bool{}
	for pair := range slices.Chunk(r.specs, 2) {
		first, second := pair[0].Seats[0].Team, pair[0].Seats[1].Team
		if met[first+second] || pair[1].Seats[0].Team != second || pair[0].Seed != pair[1].Seed {
			t.Errorf("%s and %s meet again, or not from both seats", first, second)
		}
		met[first+second], met[second+first], mazes[pair[0].Maze] = true, true, true
	}
	if report.Total != 7*7*2 || report.Played != report.Total || len(mazes) != 7 {
		t.Errorf("%+v on %d mazes", report.Progress, len(mazes))
	}
	for place, s := range report.Standings {
		var strength int
		if _, err := fmt.Sscanf(s.Team, "T%d", &strength); err != nil || max(14-strength-place, place-14+strength) > 2 || s.Games() < 12 {
			t.Errorf("in place %d is %+v", place+1, s)
		}
	}

	db := tt.Store(t)
	ctx, cancel := context.WithCancel(t.Context())
	options := tournament.PlayedBy(r)
	options.Dir, options.Progress = db.Dir(), func(p tournament.Progress) {
		if p.Played == 40 {
			cancel()
		}
	}
	if _, err := tournament.Run(ctx, settings, options); !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
	cancel()
	resumed := tt.Run(t, db, settings, tournament.PlayedBy(r))
	if resumed.Reused < 40 || resumed.Reused+resumed.Played != report.Total || !reflect.DeepEqual(resumed.Standings, report.Standings) {
		t.Errorf("resumed, it has %+v", resumed)
	}
}

func TestSwissEndsWhenEveryPairHasMet(t *testing.T) {
	if specs := specsOf(t, tournament.Settings{Entrants: tt.Teams(3), Format: tournament.Swiss, Rounds: 50}); len(specs) != 6 {
		t.Errorf("three teams play %d games", len(specs))
	}
}

func TestNamesAsTypedDecideNoGame(t *testing.T) {
	settings := tt.Quick(tt.Teams(3)...)
	db := tt.Store(t)
	tt.Run(t, db, settings, tournament.PlayedBy(&fakeRunner{}))
	settings.Entrants[0].DisplayName, settings.Entrants[1].DisplayName = " \u202eÉquipe\n\u2067étoile\x1b\u200f", "T1"
	settings.Entrants[2].DisplayName = strings.Repeat("吃", 500)
	report := tt.Run(t, db, settings, tournament.PlayedBy(&fakeRunner{}))
	if s := report.Standings; report.Played != 0 || s[0].Name != "Équipe étoile" || s[1].Name != "" || s[2].Name != strings.Repeat("吃", 80) {
		t.Errorf("%d games were played, for %+v", report.Played, s)
	}
}

func TestNamesThatAreNotUTF8GoToWorkers(t *testing.T) {
	settings := tt.Quick(tt.Script("A", ""), tournament.Entrant{Name: "B", Problem: "caf\xe9"})
	settings.Entrants[0].Bot.File = "caf\xe9.lua"
	settings.Layouts = []tournament.Layout{{Name: "d\xe9dale.lay", Text: "%%%%%%%%\n%1.  .2%\n%3.  .4%\n%%%%%%%%\n"}}
	db := tt.Store(t)
	tt.Run(t, db, settings, tournament.PlayedBy(fixture.Local(1)))
	for _, game := range tt.Games(t, db, "") {
		if read, err := db.Spec(game.ID); err != nil || read.ID() != game.ID {
			t.Errorf("through JSON, game %s becomes %s; error %v", game.ID, read.ID(), err)
		}
	}
}
