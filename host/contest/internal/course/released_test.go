package course_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/contest/internal/course"
	"github.com/pachost/pachost/host/internal/site"
	"github.com/pachost/pachost/host/internal/tournamenttest"
	"github.com/pachost/pachost/scripting"
)

// The samples stand for what users have kept from the first release. Never write them again.

func TestABackupOfVersion1Opens(t *testing.T) {
	term := restore(t, must(os.ReadFile("testdata/version1.zip")))
	expect(t, "the token's team", must(term.Identify("team1-M627V3HQH3JPUCI247SUK64NN5")).Team, "1")
	expect(t, "nights", nights(term), "[Mar 2 2 teams, A;]")
	expect(t, "prizes", strings.Split(prizes(term), "\n")[1:3], "[Partner One,A,4,1,1,1,1,0,, ,B,3,1,1,1,0,0,,]")
	files := replays(term, 1)
	for _, file := range files {
		term.Check(must(host.ReadReplay(bytes.NewReader(file))).Verify())
	}
	term.Days(2)
	expect(t, "replays, and a night from the stored files", []any{len(files), nights(term)[0]}, "[4 Mar 3 2 teams, A;]")
}

// This is the folder of a server that was killed in its third night, write-ahead logs and all. Under expected/ is what it served.
func TestAFolderOfVersion1OpensWhole(t *testing.T) {
	term := restore(t, must(os.ReadFile("testdata/version1-killed.zip")))
	term.Restart(func(s *course.Settings) {
		random := tournamenttest.Builtin("", "random.lua")
		random.Staff = true
		s.Tournament, s.Zone = tournamenttest.Quick(random), time.UTC
		s.Now = func() time.Time { return time.Unix(1, 0) } // so that no night is due
		s.Tournament.Match.Rules["moves"] = 120
	})
	served := func(name string) []byte { return must(os.ReadFile(filepath.Join(term.Dir, "expected", name))) }
	var callers, teams []string
	for _, token := range []string{
		"instructor-UZANMTZC5RMBS3MVC2MA2Z4FDG", "team1-KINWQWJYQIQCRY6MEHHTZD6UXB", "team2-OBO5TSX63LA76S5JW2AWJ4DFYO",
		"team3-F25TCHWZRDCTGPUX3PX4CZMLCQ", "team4-J752PYOUGM534GPODVEHGYYXX5", "team6-EV2LOET6FTNXSLZTKO5FY7LD57",
	} {
		callers = append(callers, fmt.Sprint(must(term.Identify(token))))
	}
	expect(t, "callers", callers, "[{true 0} {false 1} {false 2} {false 3} {false 4} {false 6}]")
	for _, team := range must(term.Teams()) {
		line := fmt.Sprint(team, " ", team.Plays())
		for _, version := range must(term.Versions(team.ID)) {
			line += fmt.Sprint(" ", version.File, map[bool]string{false: " failed"}[version.Accepted], map[bool]string{true: "*"}[version.Plays])
		}
		teams = append(teams, line)
	}
	expect(t, "teams", strings.Join(teams, "\n"), `Alpha (team 1) true myTeam.lua failed myTeam.lua*
Barred (team 4) false myTeam.lua*
Bravo (team 2) true myTeam.js* myTeam.lua
Slow (team 6) true myTeam.lua*
Staff-Sleepy (team 5) true myTeam.lua*
team 3 false myTeam.lua`)
	expect(t, "prizes", string(must(term.PrizesCSV())), string(served("prizes.csv")))
	for night := int64(1); night <= 2; night++ {
		var was, is struct {
			Standings []struct{ Team, Rank, Points, Wins, Ties, Losses, Score, Conceded, Faults, Staff any }
		}
		term.Check(json.Unmarshal(served(fmt.Sprint("standings", night, ".json")), &was))
		term.Check(json.Unmarshal(must(must(term.Site(night)).Render("standings.json", site.AllTeams)), &is))
		expect(t, "standings", is, fmt.Sprint(was))
	}
	if placings := must(term.History(must(term.Team(2)))); len(placings) != 2 || placings[0].Key != "Beta" || placings[0].Rating == 0 {
		t.Errorf("the renamed team's old nights are %+v", placings)
	}

	// The night that was cut off is finished under one price list.
	term.Days(0)
	games := map[[2]int]int{}
	for _, file := range replays(term, 3) {
		replay := must(host.ReadReplay(bytes.NewReader(file)))
		games[[2]int{replay.PricesVersion, replay.RulesetVersion}]++
	}
	expect(t, "the third night's games, by price list and rules", games,
		fmt.Sprint(map[[2]int]int{{scripting.PricesVersion, term.Game.Ruleset.Version}: 2 * 20})) // each is listed for both seats
}
