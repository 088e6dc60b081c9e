package tournament_test

import (
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/fixture"
	"github.com/pachost/pachost/host/internal/teamname"
	tt "github.com/pachost/pachost/host/internal/tournamenttest"
	"github.com/pachost/pachost/host/tournament"
)

const brokenBots = "../../../shared/scripts/broken-bots.jsonl"

func TestBrokenBotsHarmNobodyElse(t *testing.T) {
	if _, err := os.Stat("../../../shared"); os.IsNotExist(err) {
		t.Skip("../shared is not beside the checkout")
	}
	lines, err := os.ReadFile(brokenBots)
	if err != nil {
		t.Fatal(err)
	}
	// The first sound team meets the others, and between those games each broken one.
	sound := tt.Teams(4)
	sound[0].Staff = true
	settings := tt.Quick(sound...)
	settings.Format, settings.Games, settings.Match.Isolation = tournament.StaffOnly, 1, host.ProcessIsolation
	settings.Match.Limits = host.Limits{Init: 20 * time.Millisecond, Move: 20 * time.Millisecond, Memory: 64 << 20}
	alone := tt.Store(t)
	tt.Run(t, alone, settings, tournament.Options{})

	harmless := map[string]bool{}
	for line := range strings.Lines(string(lines)) {
		var bot struct {
			Name, File, Source string
			Ends               []string
		}
		if err := json.Unmarshal([]byte(line), &bot); err != nil {
			t.Fatal(err)
		}
		name := teamname.Key(fmt.Sprint("T", len(harmless)%4, bot.Name, bot.File))
		// What takes many moves to go wrong may not in so short a game.
		harmless[name] = slices.Contains(bot.Ends, "none") || strings.Contains(bot.Name, "each move") ||
			strings.Contains(bot.Name, "wall")
		settings.Entrants = append(settings.Entrants, tournament.Entrant{Name: name, Bot: host.Bot{File: bot.File, Source: bot.Source}})
	}
	db := tt.Store(t)
	report := tt.Run(t, db, settings, tournament.PlayedBy(fixture.Local(2)))

	among := tt.Replays(t, db)
	for id, replay := range tt.Replays(t, alone) {
		if among[id] != replay {
			t.Errorf("game %s between sound teams has changed", id)
		}
	}
	for _, s := range report.Standings {
		mayPass, broken := harmless[s.Team]
		if !broken && s.Faults > 0 || broken && !mayPass && (s.Faults != 1 || s.Losses != 1) {
			t.Errorf("%+v", s)
		}
	}
}
