package tournament_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/tournament"
)

// A tournament keeps its games, so the second run plays nothing. [tournament.ReadTeams] gives the entrants of a folder.
func Example() {
	dir, err := os.MkdirTemp("", "results")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	settings := tournament.Settings{
		Entrants: []tournament.Entrant{
			{Name: "Idle", Bot: host.Bot{File: "idle.lua", Source: `function chooseAction() return "Stop" end`}},
			{Name: "Typo", Bot: host.Bot{File: "typo.js", Source: `function chooseAction( {}`}},
		},
		Games: 2,
	}
	for range 2 {
		report, err := tournament.Run(context.Background(), settings, tournament.Options{Dir: dir, Site: &tournament.Site{Title: "AI 101"}})
		if err != nil {
			fmt.Println(err)
			return
		}
		first := report.Standings[0]
		fmt.Printf("played %d; %s won %d; see %s\n", report.Played, first.Team, first.Wins, filepath.Base(report.Index))
	}
	// Output:
	// played 2; Idle won 2; see index.html
	// played 0; Idle won 2; see index.html
}
