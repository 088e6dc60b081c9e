package tournament_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/store"
	tt "github.com/pachost/pachost/host/internal/tournamenttest"
	"github.com/pachost/pachost/host/tournament"
)

// version1 unpacks a folder of results that the first release made, and gives the settings that it played. Under that
// release's rules, blue won when both teams crashed at set-up.
func version1(t *testing.T) (dir string, settings tournament.Settings) {
	t.Helper()
	packed, err := os.ReadFile("testdata/version1.db.gz")
	check(t, err)
	unpacked, err := gzip.NewReader(bytes.NewReader(packed))
	check(t, err)
	data, err := io.ReadAll(unpacked)
	check(t, err)
	dir = t.TempDir()
	check(t, os.WriteFile(filepath.Join(dir, store.File), data, 0o600))
	settings = tt.Quick()
	settings.Match.Rules["moves"] = 40
	for file, source := range map[string]string{
		"Idle.lua":  `function chooseAction() print("resting") return "Stop" end`,
		"Crash.lua": `function registerInitialState() error("no plan") end function chooseAction() return "Stop" end`,
		"Throw.js":  `function registerInitialState() { throw new Error("no plan"); } function chooseAction() { return "Stop"; }`,
	} {
		settings.Entrants = append(settings.Entrants, tournament.Entrant{Bot: host.Bot{File: file, Source: source + "\n"}})
	}
	return dir, settings
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func pointsOf(report tournament.Report) (points string) {
	for _, s := range report.Standings {
		points += fmt.Sprint(s.Team, " ", s.Points, "; ")
	}
	return points
}

const (
	version1Points = "Idle 16; Crash 4; Throw 4; "
	bothCrashed    = "444e774c7f5901555a39" // a game in which Crash was blue
)

func TestStoredGivesTheFirstReleasesStandingsAndSite(t *testing.T) {
	dir, _ := version1(t)
	report, err := tournament.Stored(t.Context(), tournament.Options{Dir: dir, Site: &tournament.Site{}})
	check(t, err)
	if s := report.Standings; pointsOf(report) != version1Points || report.Played != 0 || report.Reused != 6 || s[0].Rating <= s[1].Rating {
		t.Errorf("%+v", report)
	}
	page, err := os.ReadFile(filepath.Join(filepath.Dir(report.Index), "team-Crash.html"))
	check(t, err)
	if files, _ := filepath.Glob(filepath.Join(dir, "site/games/*.replay")); len(files) != 6 || !bytes.Contains(page, []byte(bothCrashed)) {
		t.Errorf("the site has the replays %v", files)
	}

	empty := filepath.Join(t.TempDir(), "results")
	_, err = tournament.Stored(t.Context(), tournament.Options{Dir: empty, Site: &tournament.Site{}})
	if _, statErr := os.Stat(empty); !errors.Is(err, tournament.ErrNotFound) || statErr == nil {
		t.Errorf("with no results, the error is %v, and that of the folder %v", err, statErr)
	}
}

func TestScheduleIsThatOfTheFirstRelease(t *testing.T) {
	dir, settings := version1(t)
	old, err := store.Open(dir)
	check(t, err)
	defer old.Close()
	var ids, want []string
	for _, spec := range specsOf(t, settings) {
		spec.RulesetVersion, spec.PricesVersion = 1, 1
		ids = append(ids, spec.ID())
	}
	for _, game := range tt.Games(t, old, "") {
		want = append(want, game.ID)
	}
	if !slices.Equal(ids, want) {
		t.Errorf("but for their versions the games are %v, and were %v", ids, want)
	}
}

func TestIsolationChangesNoGame(t *testing.T) {
	db, settings := tt.Store(t), tt.Quick(tt.Teams(2)...)
	tt.Run(t, db, settings, tournament.Options{})
	for _, settings.Match.Isolation = range []host.Isolation{host.ProcessIsolation} {
		if report := tt.Run(t, db, settings, tournament.Options{}); report.Played != 0 {
			t.Errorf("with isolation %s, %d games are played again", settings.Match.Isolation, report.Played)
		}
	}
}
