package tournament_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/tournament"
)

func folderOf(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		if err := host.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func TestAliasesFollowTheSecretInTheResults(t *testing.T) {
	download := folderOf(t, map[string]string{"onestudent_1001_5001_myTeam.lua": "function chooseAction() end"})
	alias := func(options tournament.ReadOptions) string {
		t.Helper()
		class, err := tournament.ReadTeams(download, options)
		if err != nil {
			t.Fatal(err)
		}
		return class.Teams[0].Name
	}
	results := filepath.Join(t.TempDir(), "results")
	if got := alias(tournament.ReadOptions{Dir: results, DryRun: true}); got != "Alias1" {
		t.Errorf("with no secret the alias is %s", got)
	}
	if _, err := os.Stat(results); err == nil {
		t.Error("the dry run wrote something")
	}
	first := alias(tournament.ReadOptions{Dir: results})
	if again := alias(tournament.ReadOptions{Dir: results, DryRun: true}); again != first {
		t.Errorf("the alias was %s, and is now %s", first, again)
	}
	if other := alias(tournament.ReadOptions{Dir: t.TempDir()}); other == first {
		t.Errorf("the alias is %s under two secrets", first)
	}
	stored := folderOf(t, map[string]string{"alias.key": "pachost-alias-key 1 ABCDEFGHIJKLMNOPQRSTUVWXYZ\r\n"})
	if got := alias(tournament.ReadOptions{Dir: stored}); got != "TeamNTHFDR" {
		t.Errorf("a stored secret now gives the alias %s", got)
	}
	damaged := folderOf(t, map[string]string{"alias.key": ""})
	_, err := tournament.ReadTeams(download, tournament.ReadOptions{Dir: damaged})
	if err == nil || !strings.Contains(err.Error(), "restore it") {
		t.Errorf("an empty secret gave %v", err)
	}
}

func TestEveryClashAmongGivenEntrantsIsReported(t *testing.T) {
	var settings tournament.Settings
	for _, name := range []string{"a-b", "AB", "x", "x!", "z"} {
		settings.Entrants = append(settings.Entrants, tournament.Entrant{Name: name, Problem: "absent"})
	}
	_, err := settings.Resolve()
	for _, origin := range []string{`"a-b"`, `"AB"`, `"x"`, `"x!"`} {
		if err == nil || !strings.Contains(err.Error(), origin) {
			t.Errorf("the error does not name %s: %v", origin, err)
		}
	}
}
