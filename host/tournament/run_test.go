package tournament_test

import (
	"bytes"
	"context"
	"errors"
	"maps"
	"math"
	"os"
	"testing"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/store"
	tt "github.com/pachost/pachost/host/internal/tournamenttest"
	"github.com/pachost/pachost/host/tournament"
)

func TestMain(m *testing.M) {
	host.ServeChild()
	os.Exit(m.Run())
}

func TestOnlyWhatIsMissingIsPlayed(t *testing.T) {
	db, settings := tt.Store(t), tt.Quick(tt.Teams(4)...)
	settings.Seed = nil
	expect := func(when string, fresh bool, played, reused int) {
		t.Helper()
		report := tt.Run(t, db, settings, tournament.Options{Fresh: fresh})
		if report.Played != played || report.Reused != reused || len(tt.Games(t, db, "")) != played+reused {
			t.Errorf("%s: %+v, want %d played and %d reused", when, report.Progress, played, reused)
		}
	}

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := tournament.Run(ctx, settings, tournament.Options{Dir: db.Dir(), Jobs: 1, Progress: func(p tournament.Progress) {
		if p.Played == 5 {
			cancel()
		}
	}})
	if _, summaryErr := db.Summary(); !errors.Is(err, context.Canceled) || !errors.Is(summaryErr, store.ErrNotFound) {
		t.Fatalf("a run that is cut off gives %v, and its summary %v", err, summaryErr)
	}
	expect("resumed", false, 7, 5)
	expect("again", false, 0, 12)
	settings.Entrants[1] = tt.Builtin("T1", "baseline.js")
	expect("one team changed", false, 6, 6)
	settings.Entrants = settings.Entrants[1:]
	expect("one team gone", false, 0, 6)
	settings.Games = 3
	expect("one more game each", false, 3, 6)
	expect("fresh", true, 9, 0)
	settings.Seed = new(int64(0))
	expect("given a seed", false, 9, 0)
	expect("fresh in spite of it", true, 9, 0)
	fresh := tt.Replays(t, db)
	expect("after that", false, 0, 9)
	if !maps.Equal(fresh, tt.Replays(t, db)) {
		t.Error("the run after a fresh one went back to the given seed")
	}
}

func TestEachStoreDrawsItsOwnSeedAndMazes(t *testing.T) {
	settings := tournament.Settings{Entrants: tt.Teams(2), Games: 2}
	a, b := specsOf(t, settings), specsOf(t, settings)
	if a[0].Seed == b[0].Seed || a[1].Maze == b[1].Maze {
		t.Errorf("two runs share seed %d or maze %s", a[0].Seed, a[1].Layout)
	}
}

func TestPlayAgain(t *testing.T) {
	db, settings := tt.Store(t), tt.Quick(tt.Teams(2)...)
	settings.Entrants[0].Bot.Options = map[string]any{"big": int64(1<<62 + 1)}
	tt.Run(t, db, settings, tournament.Options{})
	id := tt.Games(t, db, "")[0].ID
	recorded, _ := db.Replay(id)
	tt.Run(t, db, tt.Quick(tt.Script("T0", ""), tt.Script("T1", "")), tournament.Options{})
	for _, when := range []string{"after the teams changed", "after pruning"} {
		game, err := tournament.PlayAgain(t.Context(), db.Dir(), id, host.ProcessIsolation)
		if err != nil || !game.Same || !bytes.Equal(game.File, recorded) {
			t.Errorf("%s: same %t, error %v", when, game.Same, err)
		}
		if err := db.Prune(); err != nil {
			t.Fatal(err)
		}
	}

	forged := tt.Store(t)
	tt.Run(t, forged, settings, tournament.PlayedBy(&fakeRunner{}))
	if err := forged.Prune(); err != nil {
		t.Fatal(err)
	}
	if game, err := tournament.PlayAgain(t.Context(), forged.Dir(), id, host.NoIsolation); game.Same || err != nil {
		t.Errorf("a false record: same %t, error %v", game.Same, err)
	}
}

// Two teams that do not load both lose, in every game, and whoever meets one in a pair wins.
func TestEveryRulesetRanks(t *testing.T) {
	for _, ruleset := range host.Rulesets() {
		t.Run(ruleset.Name, func(t *testing.T) {
			settings := tournament.Settings{Match: host.Match{Ruleset: ruleset.Name}, Games: 2, Seed: new(int64(3))}
			settings.Entrants = []tournament.Entrant{
				tt.Script("Unparsed", "function ("), {Name: "Absent", Problem: "no file"}, tt.Builtin("Sound", "baseline.lua"),
			}
			db := tt.Store(t)
			report := tt.Run(t, db, settings, tournament.Options{})
			if first := report.Standings[0]; first.Team != "Sound" || first.Problem != "" || first.Wins == 0 && first.Score == 0 {
				t.Errorf("first is %+v", first)
			}
			for _, s := range report.Standings[1:] {
				if s.Problem == "" || s.Team == "Absent" && s.Problem != "no file" || s.Losses != s.Games() || s.Rank == 1 {
					t.Errorf("a team that does not load has %+v", s)
				}
			}
			if want := map[store.Format]int{store.RoundRobin: 6, store.Together: 2, store.Alone: 6}; report.Total != want[report.Format] {
				t.Errorf("%d games in format %s", report.Total, report.Format)
			}
			for id, file := range tt.Replays(t, db) {
				if replay, err := host.ReadReplay(bytes.NewReader([]byte(file))); err != nil || replay.Verify() != nil {
					t.Errorf("the replay of %s does not verify", id)
				}
			}
		})
	}
}

func TestAdvanceAddsUpToTheGames(t *testing.T) {
	for where, options := range map[string]tournament.Options{"here": {Jobs: 1}, "elsewhere": tournament.PlayedBy(&fakeRunner{})} {
		calls, sum := 0, 0.0
		options.Advance = func(_ int, games float64) { calls, sum = calls+1, sum+games }
		tt.Run(t, tt.Store(t), tt.Quick(tt.Teams(2)...), options)
		if math.Abs(sum-2) > 1e-9 || (calls > 2) != (where == "here") {
			t.Errorf("%s: %d calls add up to %v games of 2", where, calls, sum)
		}
	}
}
