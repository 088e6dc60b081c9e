package tournament_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/pachost/pachost/host"
	tt "github.com/pachost/pachost/host/internal/tournamenttest"
	"github.com/pachost/pachost/host/tournament"
)

func TestEstimateCountsWhatARunWouldPlay(t *testing.T) {
	for name, change := range map[string]func(*tournament.Settings){
		"round robin": func(*tournament.Settings) {},
		"mirror":      func(s *tournament.Settings) { s.Mirror = true },
		"swiss":       func(s *tournament.Settings) { s.Format, s.Rounds = tournament.Swiss, 2 },
		"series":      func(s *tournament.Settings) { s.Match, s.Layouts = host.Match{Ruleset: "zombies"}, nil },
	} {
		settings := tt.Quick(tt.Builtin("A", "random.lua"), tt.Builtin("B", "random.js"), tournament.Entrant{Name: "C", Problem: "none"})
		change(&settings)
		options := tournament.Options{Dir: filepath.Join(t.TempDir(), "results")}
		before, err := tournament.Estimate(t.Context(), settings, options)
		check(t, err)
		if _, err := os.Stat(options.Dir); err == nil {
			t.Errorf("%s: an estimate has made the folder", name)
		}
		report, err := tournament.Run(t.Context(), settings, options)
		check(t, err)
		after, err := tournament.Estimate(t.Context(), settings, options)
		check(t, err)
		if before.Games != report.Played || before.ToPlay != report.Played || before.CoreHours <= 0 || len(before.Teams) != 3 ||
			after.Games != report.Played || after.ToPlay != 0 || after.CoreHours != 0 {
			t.Errorf("%s: %d games were played; before, %+v, and after, %+v", name, report.Played, before, after)
		}
	}
}

// A whole game of these bots would take hours.
func TestEstimateTimesOnlyTheStartOfASlowGame(t *testing.T) {
	slow := `function chooseAction() for i = 1, 1e6 do end return "Stop" end`
	settings := tt.Quick(tt.Script("Slow", slow), tt.Script("Crash", `function chooseAction() error() end`))
	settings.Match.Rules["moves"] = 100_000
	cost, err := tournament.Estimate(t.Context(), settings, tournament.Options{Dir: t.TempDir()})
	check(t, err)
	if slowest := cost.Teams[0]; slowest.Team != "Slow" || slowest.Seconds < 50 || cost.CoreHours*3600 > slowest.Seconds/2 {
		t.Errorf("the slow team's games, which its opponent forfeits, are estimated as %+v", cost)
	}
}
