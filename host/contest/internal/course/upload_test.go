package course_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/check"
	ct "github.com/pachost/pachost/host/contest/internal/contesttest"
	"github.com/pachost/pachost/host/contest/internal/course"
)

func store(term *ct.Term, team int64, name, source string, partners ...string) course.Receipt {
	return must(term.Store(course.Upload{Team: team, Name: name, Partners: partners, Bot: ct.Lua(source)}))
}

func refused(t *testing.T, err error, want string) {
	t.Helper()
	if _, ok := errors.AsType[*course.Refusal](err); !ok || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want a refusal with %q", err, want)
	}
}

func errorOf[T any](_ T, err error) error { return err }

// inHours is a time after the term's start.
func inHours(s *course.Settings, hours time.Duration) time.Time {
	return time.Date(2027, 3, 1, 12, 0, 0, 0, s.Zone).Add(hours * time.Hour)
}

func TestAnUploadInTimeIsCheckedAfterTheDeadlineAndARestart(t *testing.T) {
	term := ct.New(t, func(s *course.Settings) { s.Deadline = inHours(s, 11) }) // when the night begins
	old, _ := term.Enter("Old", ct.Idle)
	release := term.HoldChecks()
	term.Pass(11*time.Hour - time.Second)
	made := store(term, 0, "New", ct.Idle, "Partner One")
	store(term, old, "Renamed", ct.Forager())
	failing := store(term, old, "Never", ct.Broken)
	expect(t, "the new team's receipt", []any{made.Pending, must(term.Identify(made.Token)).Team, made.TimeLeft()}, "[true 2 1 second]")
	refused(t, errorOf(term.SignUp("renamed", nil)), "is taken")

	term.Pass(2 * time.Second)
	refused(t, errorOf(term.Upload(old, "", ct.Idle)), "The deadline passed on Mon 1 Mar 2027 at 23:00 CET")
	refused(t, errorOf(term.Upload(0, "Late", ct.Idle)), "The deadline passed")
	refused(t, term.Withdraw(old), "The deadline passed")
	refused(t, term.SetPartners(old, []string{"A Friend"}), "The deadline passed")
	term.Check(term.StartNow())
	term.Restart()
	brief, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	if err := term.CatchUp(brief); err == nil || must(term.Nights())[0].HasResults() {
		t.Fatal("the night did not wait for the checks")
	}
	release()
	term.Days(0)
	expect(t, "the night", nights(term)[len(nights(term))-1], "Mar 1 2 teams, Renamed;")
	expect(t, "the last upload", must(term.Await(t.Context(), failing.Upload)).Check.Mistakes[0][:12], "mybot.lua:1:")
}

func TestAnUploadAfterANightsStartIsNotInIt(t *testing.T) {
	term := ct.New(t, nil)
	term.Enter("A", ct.Forager())
	b, _ := term.Enter("B", ct.Idle)
	term.Check(term.StartNow())
	term.HoldChecks()
	store(term, b, "Later", ct.Idle)
	term.Days(0)
	expect(t, "nights", nights(term), "[Mar 1 2 teams, A;]")
}

func TestLaterChangesOverruleAnUploadThatIsWaiting(t *testing.T) {
	term := ct.New(t, nil)
	a, _ := term.Enter("A", ct.Idle, "One")
	b, _ := term.Enter("B", ct.Idle)
	release := term.HoldChecks()
	ofA, ofB := store(term, a, "Rude", ct.Idle, "One", "Two"), store(term, b, "", ct.Idle)
	term.Check(errors.Join(term.Rename(a, "Polite"), term.SetPartners(a, []string{"Three"}), term.Withdraw(b)))
	release()
	expect(t, "accepted", []bool{must(term.Await(t.Context(), ofA.Upload)).Accepted, must(term.Await(t.Context(), ofB.Upload)).Accepted},
		"[true false]")
	expect(t, "teams", []any{must(term.Team(a)).Name, must(term.Team(a)).Partners, must(term.Team(b)).Plays()}, "[Polite [Three] false]")
}

func TestTeamsTakeTurnsToBeChecked(t *testing.T) {
	var order []string
	start := make(chan struct{})
	term := ct.New(t, func(s *course.Settings) {
		s.Checkers, s.CheckBot = 1, func(_ context.Context, _ host.Match, bot host.Bot) (check.Report, error) {
			<-start
			if order = append(order, bot.Source); len(order) == 1 {
				return check.Report{}, errors.New("no process could be started")
			}
			return check.Report{OK: true}, nil
		}
	})
	store(term, 0, "A", "a1")
	store(term, 1, "", "a2")
	last := store(term, 1, "", "a3")
	store(term, 0, "B", "b1")
	close(start)
	must(term.Await(t.Context(), last.Upload))
	expect(t, "order, with a second try after the server's own failure", order, "[a1 a1 b1 a2 a3]")
}

func TestALostTokenGoesToWhoeverRepeatsTheUpload(t *testing.T) {
	term := ct.New(t, nil)
	release := term.HoldChecks()
	gone, leave := context.WithCancel(t.Context())
	leave()
	if _, err := term.Submit(gone, course.Upload{Name: "Lost", Bot: ct.Lua(ct.Idle)}); !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
	release()
	refused(t, errorOf(term.Upload(0, "Lost", ct.Forager())), "is taken")
	team, _ := term.Enter("Lost", ct.Idle)
	expect(t, "the team and its versions", []any{team, len(must(term.Versions(team)))}, "[1 2]")
	refused(t, errorOf(term.Upload(0, "Lost", ct.Idle)), "is taken")
}

func TestExtensionsAndADeadlineSetAfterwards(t *testing.T) {
	term := ct.New(t, nil)
	a, _ := term.Enter("A", ct.Idle)
	b, _ := term.Enter("B", ct.Idle)
	refused(t, term.Extend(a, "2027-03-02 12:00"), "no deadline")
	term.Pass(2 * time.Hour)
	must(term.Upload(a, "", ct.Forager()))
	term.Enter("Late", ct.Idle)
	play := func() string {
		term.Check(term.StartNow())
		term.Days(0)
		return nights(term)[0]
	}
	term.Restart(func(s *course.Settings) { s.Deadline = inHours(s, 1) })
	expect(t, "as the entries stood", play(), "Mar 1 2 teams, A, B;")

	refused(t, term.Extend(b, "2027-03-01 12:30"), "after the deadline")
	refused(t, term.Extend(b, "tomorrow"), "such as 2027-03-01 23:59")
	term.Check(term.Extend(b, "2027-03-01T16:30"))
	expect(t, "time left", must(term.Upload(b, "", ct.Forager())).TimeLeft(), "2 hours 30 minutes")
	refused(t, errorOf(term.Upload(a, "", ct.Idle)), "13:00")
	term.Pass(3 * time.Hour)
	refused(t, errorOf(term.Upload(b, "", ct.Idle)), "16:30")
	expect(t, "with the extension", play(), "Mar 1 2 teams, B;")
	term.Check(term.Extend(b, " "))
	expect(t, "without it again", play(), "Mar 1 2 teams, A, B;")

	term.Restart(func(s *course.Settings) { s.Deadline = inHours(s, -1) })
	expect(t, "teams under a deadline before any upload", play()[:13], "Mar 1 3 teams")
}

func TestFilesAsTheyAreSent(t *testing.T) {
	term := ct.New(t, nil)
	const reader = `function chooseAction(me) assert(me.learned.w == 7) return "Stop" end`
	send := func(team int64, name, source, learned string) string {
		upload := course.Upload{Team: team, Name: "A"}
		err := upload.ReadScript(name, strings.NewReader(source))
		if learned != "" {
			err = errors.Join(err, upload.ReadLearned("weights.json", strings.NewReader(learned)))
		}
		if err != nil {
			return err.Error()
		}
		receipt := must(term.Submit(t.Context(), upload))
		return fmt.Sprint(receipt.Accepted, receipt.Check.Mistakes, receipt.Check.Notes)
	}
	const trained = "\ufeff" + `{"format": "pachost-learned", "version": 1, "learned": {"w": 7}}`
	expect(t, "with learned data", send(0, "Zoë.LUA", reader, trained), "true [] []")
	for _, test := range []struct{ name, source, learned, want string }{
		{`C:\Users\me\my bot.lua`, reader, "", "false [my bot.lua:1: "},
		{"mine.lua", reader, "", "mine.lua came without learned data"},
		{"mine.lua", reader, "{\n,}", "weights.json: line 2 is not JSON"},
		{"builtin:champion.lua", "", "", "false [builtin_champion.lua"},
		{"mine.py", "", "", "which mine.py does not"},
		{"gbk.lua", "\n-- \xb3\xd4\xb6\xb9\xc8\xcb\xb5\xc4\xb6\xd3\xce\xe9\n" + ct.Broken, "", "gbk.lua:2: the text is neither UTF-8"},
	} {
		if got := send(1, test.name, test.source, test.learned); !strings.Contains(got, test.want) {
			t.Errorf("%s: got %s, want %q", test.name, got, test.want)
		}
	}
	term.Enter("B", ct.Idle)
	term.Days(1)
	night := must(term.Site(1)).Summary()
	expect(t, "faults of the bot that needs its data", night.Standings[night.Place("A")].Faults, "0")
}

func TestJoinCodes(t *testing.T) {
	term := ct.New(t, nil)
	for code, want := range map[string]bool{
		" Open  SESAME\n": true, "opensesame": true, "\u200bopen\u00a0sesame": true,
		"ｏｐｅｎ　ｓｅｓａｍｅ": true, "open sesam": false, " ": false,
	} {
		if term.IsJoinCode(code) != want {
			t.Errorf("%q: want %t", code, want)
		}
	}
}
