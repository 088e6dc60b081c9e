// Package contesttest makes small, quick contests on a fake clock, for tests. Their TestMain must call host.ServeChild.
package contesttest

import (
	"context"
	"fmt"
	"log/slog"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"testing/cryptotest"
	"time"

	"github.com/pachost/pachost/bots"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/check"
	"github.com/pachost/pachost/host/contest/internal/calendar"
	"github.com/pachost/pachost/host/contest/internal/course"
	"github.com/pachost/pachost/host/internal/tournamenttest"
	"github.com/pachost/pachost/host/tournament"
)

// JoinCode is the class's.
const JoinCode = "open sesame"

// Sources of Lua bots. Each holds the words "trade secret", which no page may show.
const (
	Idle   = `function chooseAction() print("idle thoughts") return "Stop" end -- trade secret`
	Broken = `function chooseAction() return nothing.at.all end -- trade secret`
)

// Forager is a Lua bot that beats [Idle] in a term's games.
func Forager() string {
	source, _ := bots.Source("capture", "baseline.lua")
	return source + "-- trade secret\n"
}

// A Term is a contest with a clock that stands still until it is moved. It begins at noon on 1 March 2027, in a zone an
// hour east of UTC.
type Term struct {
	*course.Contest
	test     *testing.T
	settings course.Settings
	clock    atomic.Int64
	held     atomic.Pointer[chan struct{}]
}

// New opens a term that lasts as long as the test. Its secret seeds are the same in every run, so the test cannot be parallel.
func New(test *testing.T, adjust func(*course.Settings)) *Term {
	test.Helper()
	cryptotest.SetGlobalRandom(test, 1)
	t, zone := &Term{test: test}, time.FixedZone("CET", 3600)
	t.clock.Store(time.Date(2027, 3, 1, 12, 0, 0, 0, zone).Unix())
	nightly, err := calendar.ParseSchedule("0 23 * * *")
	t.Check(err)
	t.settings = course.Settings{
		Dir: test.TempDir(), Title: "AI 101 Pac-Man", JoinCode: JoinCode, Tournament: tournamenttest.Quick(),
		Schedule: nightly, Zone: zone, Prizes: course.DefaultPrizes(), Log: slog.New(slog.DiscardHandler),
		Now: func() time.Time { return time.Unix(t.clock.Load(), 0) },
		Run: tournament.Run, CheckBot: t.checkBot, Checkers: 2,
	}
	t.settings.Tournament.Match.Ruleset = "capture-classic"
	t.settings.Tournament.Layouts[0].Name, t.settings.Tournament.Layouts[0].Text = "open.lay", openMaze
	if adjust != nil {
		adjust(&t.settings)
	}
	t.Contest, err = course.Open(t.settings)
	t.Check(err)
	test.Cleanup(func() { t.Check(t.Close()) })
	return t
}

// HoldChecks keeps every check from starting until release is called.
func (t *Term) HoldChecks() (release func()) {
	held := make(chan struct{})
	t.held.Store(&held)
	return func() { close(held) }
}

func (t *Term) checkBot(ctx context.Context, match host.Match, bot host.Bot) (check.Report, error) {
	if held := t.held.Load(); held != nil {
		select {
		case <-*held:
		case <-ctx.Done():
			return check.Report{}, ctx.Err()
		}
	}
	key := fmt.Sprint(match.Ruleset, match.Rules, bot.File, bot.Source, string(bot.Learned))
	if report, known := reports.Load(key); known {
		return report.(check.Report), nil
	}
	report, err := check.Quick(ctx, match, bot)
	if err == nil {
		report.Notes = slices.Clip(report.Notes)
		reports.Store(key, report)
	}
	return report, err
}

// reports saves checking the same few bots in every test.
var reports sync.Map

// PassAll stands in for the check, where a test needs an entry that would fail it.
func PassAll(context.Context, host.Match, host.Bot) (check.Report, error) {
	return check.Report{OK: true}, nil
}

// In openMaze, a team that stays at its start cannot stop the other.
const openMaze = `
%%%%%%%%%%%%%%%%
%1    ....     %
%3    ....    2%
%     ....    4%
%%%%%%%%%%%%%%%%`

// Check ends the test if there is an error.
func (t *Term) Check(err error) {
	t.test.Helper()
	if err != nil {
		t.test.Fatal(err)
	}
}

// Restart closes the contest and opens it again, with any changes to its settings.
func (t *Term) Restart(changes ...func(*course.Settings)) {
	t.test.Helper()
	t.Check(t.Close())
	for _, change := range changes {
		change(&t.settings)
	}
	reopened, err := course.Open(t.settings)
	t.Check(err)
	t.Contest = reopened
}

// Pass moves the clock.
func (t *Term) Pass(d time.Duration) { t.clock.Add(int64(d.Seconds())) }

// Days moves the clock, and plays what is then due.
func (t *Term) Days(days int) {
	t.test.Helper()
	t.Pass(time.Duration(days) * 24 * time.Hour)
	t.Check(t.CatchUp(t.test.Context()))
}

// Lua is a bot of the given source.
func Lua(source string) host.Bot { return host.Bot{File: "mybot.lua", Source: source} }

// Upload submits a Lua file and waits for its check, for a new team if team is 0.
func (t *Term) Upload(team int64, name, source string, partners ...string) (course.Receipt, error) {
	return t.Submit(t.test.Context(), course.Upload{Team: team, Name: name, Partners: partners, Bot: Lua(source)})
}

// Enter makes a team with a Lua file that must pass.
func (t *Term) Enter(name, source string, partners ...string) (team int64, token string) {
	t.test.Helper()
	receipt, err := t.Upload(0, name, source, partners...)
	t.Check(err)
	caller, err := t.Identify(receipt.Token)
	t.Check(err)
	return caller.Team, receipt.Token
}
