// Package tournamenttest makes small, quick tournaments for tests.
package tournamenttest

import (
	"fmt"
	"testing"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/store"
	"github.com/pachost/pachost/host/tournament"
)

// Script is a team of one Lua file.
func Script(name, source string) tournament.Entrant {
	return tournament.Entrant{Name: name, Bot: host.Bot{File: "myTeam.lua", Source: source}}
}

// Builtin is a team that plays a built-in bot, such as "baseline.lua".
func Builtin(name, bot string) tournament.Entrant {
	return tournament.Entrant{Name: name, Bot: host.Bot{File: "builtin:" + bot}}
}

// Teams makes teams named T0, T1 and so on, which play the baseline and at random by turns.
func Teams(count int) (teams []tournament.Entrant) {
	for i := range count {
		teams = append(teams, Builtin(fmt.Sprint("T", i), []string{"baseline.lua", "random.lua"}[i%2]))
	}
	return teams
}

// Quick plays two short games of capture in each pairing, from a fixed seed.
func Quick(entrants ...tournament.Entrant) tournament.Settings {
	return tournament.Settings{
		Match: host.Match{Rules: map[string]any{"moves": 80}}, Entrants: entrants,
		Games: 2, Layouts: []tournament.Layout{{Name: "tiny"}}, Seed: new(int64(1)),
	}
}

// Store makes an empty folder of results, and reads it for as long as the test lasts.
func Store(t testing.TB) *store.Store {
	t.Helper()
	db, err := store.Create(t.TempDir())
	if err == nil {
		err = db.Close()
	}
	if err == nil {
		db, err = store.Open(db.Dir())
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { db.Close() })
	return db
}

// A Result is what a run has left in its store, and what it reported last.
type Result struct {
	store.Summary
	tournament.Progress
}

// Against is how one team did against another. It is zero if they did not meet in pairs.
func (s Result) Against(team, opponent string) store.Tally {
	a, b := s.Place(team), s.Place(opponent)
	if a < 0 || b < 0 || s.Grid == nil {
		return store.Tally{}
	}
	return s.Grid[a][b]
}

// Run plays a tournament to its end, in a store's folder.
func Run(t testing.TB, db *store.Store, settings tournament.Settings, options tournament.Options) (result Result) {
	t.Helper()
	options.Dir, options.Progress = db.Dir(), func(p tournament.Progress) { result.Progress = p }
	_, err := tournament.Run(t.Context(), settings, options)
	if err == nil {
		result.Summary, err = db.Summary()
	}
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// Games lists the last finished run's games: those of one team, or with "" all.
func Games(t testing.TB, db *store.Store, team string) (games []store.Game) {
	t.Helper()
	for game, err := range db.Games(team) {
		if err != nil {
			t.Fatal(err)
		}
		games = append(games, game)
	}
	return games
}

// Replays gives the replay files of the last finished run, by id.
func Replays(t testing.TB, db *store.Store) map[string]string {
	t.Helper()
	replays := map[string]string{}
	for _, game := range Games(t, db, "") {
		file, err := db.Replay(game.ID)
		if err != nil {
			t.Fatal(err)
		}
		replays[game.ID] = string(file)
	}
	return replays
}
