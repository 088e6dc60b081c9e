package course_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	ct "github.com/pachost/pachost/host/contest/internal/contesttest"
	"github.com/pachost/pachost/host/contest/internal/course"
	"github.com/pachost/pachost/host/tournament"
)

func onlyFirstPlace(s *course.Settings) { s.Prizes.Tiers = []course.Tier{{Top: 1, Points: 2}} }

func TestPrizesGoToThePartnersOfTheNight(t *testing.T) {
	term := ct.New(t, onlyFirstPlace)
	a, _ := term.Enter("A", ct.Forager(), "Stays On", "Zoë O'Leaves")
	b, _ := term.Enter("B", ct.Idle)
	term.Days(1)
	term.Check(term.SetPartners(a, []string{"stays  on", "Joins"}))
	term.Check(term.StartNow())
	term.Check(term.SetPartners(a, []string{"Stays On", "Joins", "A Friend"}))
	term.Days(0)
	term.Check(errors.Join(term.MarkFinal(2), term.EditPartners(b, []string{"OLeaves, Zoe"}, true)))
	expect(t, "prizes", prizes(term), `person,team,total,top 1,final,staff,staff beaten,disqualified,also in
Stays On,A,3,2,1,0,,,
Joins,A,3,2,1,0,,,
A Friend,A,0,0,0,0,,,
Zoë O'Leaves,A,2,2,0,0,,,B
"OLeaves, Zoe",B,0,0,0,0,,,A
`)
	expect(t, "overlaps", must(term.Overlaps()), "[{Zoë O'Leaves [A (team 1) B (team 2)]}]")
	term.Check(term.EditPartners(a, []string{"Forgotten"}, true))
	expect(t, "after a correction", strings.Split(prizes(term), "\n")[1:], `[Forgotten,A,3,2,1,0,, "OLeaves, Zoe",B,0,0,0,0,, ]`)
}

func TestAVoidNightCountsForNothing(t *testing.T) {
	term := ct.New(t, func(s *course.Settings) { onlyFirstPlace(s); s.KeepReplays = 1 })
	a, _ := term.Enter("A", ct.Idle, "One")
	term.Enter("B", ct.Forager(), "Two")
	term.Days(1)
	before := prizes(term)
	term.Check(term.Disqualify(2, true))
	term.Enter("C", ct.Idle)
	term.Restart(func(s *course.Settings) { s.KeepReplays = 0 })
	term.Days(1)
	term.Check(errors.Join(term.Disqualify(2, false), term.MarkFinal(2), term.Void(2, true)))
	term.Restart(func(s *course.Settings) { s.KeepReplays = 1 })
	term.Days(0)
	expect(t, "prizes", prizes(term), before+",C,0,0,0,0,,\n")
	expect(t, "placings, and the last replays that count", []any{len(must(term.History(must(term.Team(a))))), replays(term, 1) != nil},
		"[1 true]")
	refused(t, term.MarkFinal(2), "void")
	term.Check(term.Void(2, false))
	expect(t, "restored", strings.Split(prizes(term), "\n")[1], "One,A,3,2,1,0,,")
}

func TestVoidingStopsANightThatIsBeingPlayed(t *testing.T) {
	var term *ct.Term
	term = ct.New(t, func(s *course.Settings) {
		s.Run = func(ctx context.Context, settings tournament.Settings, options tournament.Options) (tournament.Report, error) {
			term.Check(term.Void(1, true))
			return tournament.Run(ctx, settings, options)
		}
	})
	term.Enter("A", ct.Idle)
	term.Enter("B", ct.Idle)
	term.Days(1)
	night := must(term.Nights())[0]
	expect(t, "the night, and the next", []any{night.Problem, night.Leaders, term.StartNow()}, "[The instructor stopped it.  <nil>]")
}

func TestEachActIsLogged(t *testing.T) {
	term := ct.New(t, func(s *course.Settings) { s.Deadline = inHours(s, 1) })
	a, _ := term.Enter("A", ct.Idle, "One")
	term.Enter("B", ct.Idle)
	refused(t, term.Rename(a, "b"), "is taken")
	term.Check(errors.Join(term.Rename(a, "Équipe"), term.EditPartners(a, nil, false), term.Extend(a, "2027-03-05 09:00"), term.StartNow()))
	term.Days(0)
	term.Check(errors.Join(term.MarkFinal(1), term.Void(1, true), term.Disqualify(a, true), errorOf(term.ResetToken(a)),
		term.Sources(&bytes.Buffer{}), term.Backup(&bytes.Buffer{}), errorOf(term.StoreStaff(course.Upload{Bot: ct.Lua(ct.Idle)}))))
	term.Restart()
	log := ""
	for _, act := range must(term.Acts()) {
		log = act.Done.Format("15:04 ") + act.Text + "\n" + log
	}
	expect(t, "the log", log, `12:00 Renamed A (team 1) to Équipe
12:00 Changed the partners of quipe (team 1) from One to nobody, for the nights to come
12:00 Extended the deadline of quipe (team 1) to Fri 5 Mar 2027 at 09:00 CET
12:00 Started a tournament
12:00 Marked night 1 (Mon 1 Mar 2027 at 12:00 CET) as the final
12:00 Voided night 1 (Mon 1 Mar 2027 at 12:00 CET)
12:00 Disqualified quipe (team 1)
12:00 Gave quipe (team 1) a new token
12:00 Downloaded the teams' source
12:00 Downloaded a backup
12:00 Uploaded mybot.lua for Staff-mybot
`)
}

func TestATournamentReadsTheSources(t *testing.T) {
	term := ct.New(t, nil)
	read := func() (teams []string) {
		var archive bytes.Buffer
		term.Check(term.Sources(&archive))
		path := filepath.Join(t.TempDir(), "teams.zip")
		term.Check(os.WriteFile(path, archive.Bytes(), 0o600))
		class, err := tournament.ReadTeams(path, tournament.ReadOptions{DryRun: true})
		term.Check(err)
		for _, e := range class.Teams {
			teams = append(teams, fmt.Sprintf("%s %s %v %t %s %t;",
				e.Name, e.DisplayName, e.Partners, e.Bot.Source == ct.Idle, e.Bot.Learned, e.Problem == ""))
		}
		return teams
	}
	learner := course.Upload{Name: "Ghost Busters", Partners: []string{"Zoë", "Two"}, Bot: ct.Lua(ct.Idle)}
	learner.Bot.Learned = []byte(`{"w":7}`)
	must(term.Submit(t.Context(), learner))
	must(term.Upload(1, "", ct.Broken))
	expect(t, "one team", read(), `[GhostBusters Ghost Busters [Zoë Two] true {"w":7} true;]`)

	term.Enter("吃豆人", ct.Idle)
	gone, _ := term.Enter("Gone", ct.Idle)
	term.Check(errors.Join(term.Withdraw(gone), errorOf(term.SignUp("Nothing", []string{"Three"}))))
	expect(t, "the others", read()[1:], "[Nothing  [Three] false  false; "+must(term.Team(2)).Name.Key+" 吃豆人 [] true  true;]")
}
