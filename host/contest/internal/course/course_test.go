package course_test

import (
	"archive/zip"
	"bytes"
	"context"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/pachost/pachost/host"
	ct "github.com/pachost/pachost/host/contest/internal/contesttest"
	"github.com/pachost/pachost/host/contest/internal/course"
	"github.com/pachost/pachost/host/internal/site"
	"github.com/pachost/pachost/host/internal/tournamenttest"
	"github.com/pachost/pachost/host/tournament"
)

func TestMain(m *testing.M) {
	bare := must(host.FindGame("capture"))
	bare.Ruleset.Name, bare.Bots = "no-baseline", nil
	if err := host.RegisterGame(bare); err != nil {
		panic(err)
	}
	host.ServeChild()
	os.Exit(m.Run())
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// expect compares things as they print.
func expect(t *testing.T, what string, got any, want string) {
	t.Helper()
	if fmt.Sprint(got) != want {
		t.Errorf("%s: got\n%v\nwant\n%s", what, got, want)
	}
}

// nights sums them up, the latest first.
func nights(term *ct.Term) (lines []string) {
	for _, n := range must(term.Nights()) {
		lines = append(lines, fmt.Sprintf("%s %d teams, %s%s;",
			n.Started.Format("Jan 2"), n.Teams, n.Leaders, map[bool]string{true: ", pruned"}[n.Pruned]))
	}
	return lines
}

func prizes(term *ct.Term) string {
	return strings.ReplaceAll(strings.TrimPrefix(string(must(term.PrizesCSV())), site.ByteOrderMark), "\r", "")
}

// replays gives a night's files that are still there.
func replays(term *ct.Term, night int64) (files [][]byte) {
	pages := must(term.Site(night))
	for _, row := range strings.Split(strings.TrimSpace(string(must(pages.Render("games.csv", site.AllTeams)))), "\n")[1:] {
		id, _, _ := strings.Cut(row, ",")
		if file, err := pages.Render("games/"+id+".replay", site.AllTeams); err == nil {
			files = append(files, file)
		}
	}
	return files
}

func TestATerm(t *testing.T) {
	term := ct.New(t, func(s *course.Settings) {
		staff := tournamenttest.Script("Sleepy", ct.Idle)
		staff.Staff = true
		s.Tournament.Entrants, s.KeepReplays = []tournament.Entrant{staff}, 1
		s.Prizes.Tiers = []course.Tier{{Top: 2, Points: 1}, {Top: 1, Points: 2, From: time.Date(2027, 3, 3, 0, 0, 0, 0, s.Zone)}}
	})
	term.Days(1) // with too few teams
	early, _ := term.Enter("Early", ct.Forager(), "Partner One", "=Partner Two")
	late, _ := term.Enter("Late", ct.Idle, "Partner Three")
	term.Pass(10*time.Hour + 59*time.Minute)
	term.Days(0)
	expect(t, "before 23:00", nights(term), "[]")
	term.Pass(time.Minute)
	term.Days(0)
	term.Days(0)
	expect(t, "at 23:00", nights(term), "[Mar 2 3 teams, Early;]")

	must(term.Upload(early, "", ct.Idle))
	must(term.Upload(late, "Later", ct.Forager()))
	must(term.Upload(late, "", ct.Broken))
	term.Days(1)
	term.Check(term.MarkFinal(2))
	cheat, _ := term.Enter("Cheat", ct.Forager())
	term.Check(term.Withdraw(late))
	term.Restart()
	term.Days(5)
	term.Check(term.Disqualify(cheat, true))
	term.Days(1)
	expect(t, "nights", nights(term),
		"[Mar 9 2 teams, Early, Staff-Sleepy; Mar 8 3 teams, Cheat, pruned; Mar 3 3 teams, Later; Mar 2 3 teams, Early, pruned;]")
	expect(t, "replays of nights 1, 2 and 4", []bool{replays(term, 1) != nil, replays(term, 2) != nil, replays(term, 4) != nil},
		"[false true true]")

	var ranks []string
	for _, placing := range must(term.History(must(term.Team(late)))) {
		ranks = append(ranks, fmt.Sprint(placing.Key, " ", placing.Rank == 1))
	}
	expect(t, "history", ranks, "[Late false Later true]")
	expect(t, "prizes", prizes(term), `person,team,total,top 2,top 1,final,staff,staff beaten,disqualified
,Cheat,0,0,0,0,0,,yes
Partner One,Early,3.5,1,2,0,0.5,Staff-Sleepy,
'=Partner Two,Early,3.5,1,2,0,0.5,Staff-Sleepy,
Partner Three,Later,4.5,1,2,1,0.5,Staff-Sleepy,
`)
}

func TestATierCountsOnlyFromItsDate(t *testing.T) {
	term := ct.New(t, func(s *course.Settings) { s.Prizes.Tiers[2].From = time.Date(2027, 3, 3, 0, 0, 0, 0, s.Zone) })
	term.Enter("A", ct.Idle)
	term.Enter("B", ct.Idle)
	for _, total := range []string{",A,2,1,1,0,", ",A,3,1,1,1,"} {
		if term.Days(1); !strings.Contains(prizes(term), total) {
			t.Errorf("want %s in\n%s", total, prizes(term))
		}
	}
}

func TestACutNightResumesWithTheEntriesOfItsStart(t *testing.T) {
	played := 0
	term := ct.New(t, func(s *course.Settings) {
		s.Run = func(ctx context.Context, settings tournament.Settings, options tournament.Options) (tournament.Report, error) {
			ctx, cut := context.WithCancel(ctx)
			defer cut()
			options.Jobs, options.Progress = 1, func(p tournament.Progress) {
				if played += min(p.Played, 1); p.Played == 4 {
					cut()
				}
			}
			return tournament.Run(ctx, settings, options)
		}
	})
	best, _ := term.Enter("Best", ct.Forager())
	term.Enter("B", ct.Idle)
	term.Enter("C", ct.Idle)
	term.Check(term.StartNow())
	if term.StartNow() == nil || term.CatchUp(t.Context()) == nil {
		t.Fatal("a second night began, or the first was not cut")
	}
	must(term.Upload(best, "Worst", ct.Idle))
	term.Enter("D", ct.Forager())
	term.Restart()
	term.Days(0)
	expect(t, "games and nights", []any{played, nights(term)}, "[6 [Mar 1 3 teams, Best;]]")
}

func TestNamesAndVersions(t *testing.T) {
	term := ct.New(t, nil)
	first, _ := term.Enter(" The Ghost-Büsters! ", ct.Idle)
	second, _ := term.Enter("Other", ct.Idle)
	for name, want := range map[string]string{"theghostbsters": "is taken", "staff-Boss": "the instructor's", "!?": "needs a letter"} {
		for _, team := range []int64{0, second} {
			if _, err := term.Upload(team, name, ct.Idle); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s: got %v, want %q", name, err, want)
			}
		}
	}
	if _, err := term.Upload(0, "Crowd", ct.Idle, "1", "2", "3", "4", "5"); err == nil {
		t.Error("five partners were let in")
	}
	long, _ := term.Enter(strings.Repeat("a ", 40), ct.Idle)
	expect(t, "renamed by its name as shown", must(term.Upload(long, must(term.Team(long)).Name.String(), ct.Idle)).Formerly, "")
	failed := must(term.Upload(first, "Renamed", ct.Broken))
	if failed.Accepted || !strings.HasPrefix(failed.Check.Mistakes[0], "mybot.lua:1:") || must(term.Upload(0, "New", ct.Broken)).Token != "" {
		t.Errorf("a broken file gave %+v, or made a team", failed)
	}
	versions := must(term.Versions(first))
	expect(t, "after a failure", []any{must(term.Team(first)).Name.Key, len(versions), versions[0].Plays, versions[1].Plays},
		"[TheGhostBsters 2 false true]")
	term.Check(term.Withdraw(first))
	expect(t, "the freed name", must(term.Upload(second, "THEGHOSTBSTERS", ct.Idle)).Accepted, "true")
}

func TestRoyaleTakesNoMoreTeamsThanSeats(t *testing.T) {
	term := ct.New(t, func(s *course.Settings) {
		s.Tournament = tournament.Settings{Match: host.Match{Ruleset: "royale", Rules: map[string]any{"turns": 2}}}
		s.Tournament.Entrants = tournamenttest.Teams(62)
		for i := range s.Tournament.Entrants {
			s.Tournament.Entrants[i].Staff = true
		}
	})
	term.Enter("First", ct.Idle)
	last, _ := term.Enter("Last", ct.Idle)
	if _, err := term.Upload(0, "Extra", ct.Idle); err == nil || !must(term.Upload(last, "", ct.Idle)).Accepted {
		t.Errorf("team 65 got %v, or team 64 cannot submit again", err)
	}
}

func TestAnAddedGameWithNoBaseline(t *testing.T) {
	term := ct.New(t, func(s *course.Settings) { s.Tournament.Match.Ruleset = "no-baseline" })
	term.Enter("A", ct.Forager())
	refused(t, errorOf(term.StoreStaff(course.Upload{Bot: host.Bot{File: "builtin:baseline.lua"}})), "baseline.lua")
	must(term.StoreStaff(course.Upload{Name: "Idle", Bot: ct.Lua(ct.Idle)}))
	term.Days(1)
	expect(t, "nights", nights(term), "[Mar 2 2 teams, A;]")
}

func restore(t *testing.T, backup []byte) *ct.Term {
	return ct.New(t, func(s *course.Settings) {
		if err := os.CopyFS(s.Dir, must(zip.NewReader(bytes.NewReader(backup), int64(len(backup))))); err != nil {
			t.Fatal(err)
		}
	})
}

func TestABackupRestoresAndHoldsNoToken(t *testing.T) {
	term := ct.New(t, nil)
	team, token := term.Enter("A", ct.Forager(), "Partner One")
	term.Enter("B", ct.Idle)
	instructor := must(term.InstructorToken(false))
	term.Days(1)
	term.Check(term.MarkFinal(1))
	var backup bytes.Buffer
	term.Check(term.Backup(&backup))
	for _, token := range []string{token, instructor} {
		if _, secret, _ := strings.Cut(token, "-"); bytes.Contains(backup.Bytes(), []byte(secret)) {
			t.Error("a token is stored as it is")
		}
	}
	restored := restore(t, backup.Bytes())
	expect(t, "restored", []any{must(restored.Identify(token)).Team == team, must(restored.InstructorToken(false)), prizes(restored)},
		fmt.Sprint([]any{true, "", prizes(term)}))
}
