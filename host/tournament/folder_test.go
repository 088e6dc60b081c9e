package tournament_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pachost/pachost/host/tournament"
)

func folderOf(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func readTeams(t *testing.T, dir string, programs bool) (map[string]tournament.Entrant, string) {
	t.Helper()
	entrants, notes, err := tournament.ReadTeams(dir, programs)
	if err != nil {
		t.Fatal(err)
	}
	checked, err := tournament.Settings{Entrants: entrants}.Resolve()
	if err != nil {
		t.Fatal(err)
	}
	byName := map[string]tournament.Entrant{}
	for _, entrant := range checked.Entrants {
		byName[entrant.Name] = entrant
	}
	return byName, strings.Join(notes, "\n")
}

func TestReadTeams(t *testing.T) {
	dir := folderOf(t, map[string]string{
		"plain.lua": "-- plain", "Zoë's bot (2).JS": "// js", "Staff-fake.lua": "", "huge.lua": strings.Repeat("x", 1<<20+1),
		"s123/myTeam.lua": "\ufeff-- a\r\n", "s123/name.txt": "\xff\xfe\r\x00\n\x00A\x00 \x00B\x00", "s123/partners.txt": "p\n\n q \n",
		"s124/MyTeam.js": "", "s124/name.txt": "🐱", "s124/._myTeam.lua": "",
		"both/myTeam.lua": "", "both/myTeam.js": "", "python/myTeam.py": "", "outside/command.txt": "./bot",
		".DS_Store": "", "._plain.lua": "", "__MACOSX/plain.lua": "", "Thumbs.db": "", "plain.lua~": "", ".git/HEAD": "",
		"notes.pdf": "", "old/readme.md": "",
	})
	teams, notes := readTeams(t, dir, false)
	problems := map[string]string{
		"plain": "", "Zosbot2": "", "Stafffake": "", "AB": "", "s124": "",
		"huge": "1 MiB", "both": "keep one", "python": "no myTeam.lua or myTeam.js",
	}
	for name, want := range problems {
		team, entered := teams[name]
		if !entered || !strings.Contains(team.Problem, want) || (want == "") != (team.Problem == "") {
			t.Errorf("%s: entered %t with problem %q, want %q", name, entered, team.Problem, want)
		}
	}
	if len(teams) != len(problems) {
		t.Errorf("there are %d teams, want %d", len(teams), len(problems))
	}
	if team := teams["AB"]; team.Bot.Source != "-- a\n" || !slices.Equal(team.Partners, []string{"p", "q"}) {
		t.Errorf("AB is %+v", team)
	}
	if strings.Count(notes, "passed over") != 3 || !strings.Contains(notes, "tournament.programs") {
		t.Errorf("want notes of notes.pdf, old and outside, got:\n%s", notes)
	}
	if teams, _ := readTeams(t, dir, true); teams["outside"].Name == "" {
		t.Error("the program is not admitted when the config says so")
	}
}

func TestLinkOutOfATeamsFolderIsNotFollowed(t *testing.T) {
	dir := folderOf(t, map[string]string{"rival.lua": "-- secret", "copier/partners.txt": ""})
	if err := os.Symlink("../rival.lua", filepath.Join(dir, "copier", "myTeam.lua")); err != nil {
		t.Skip("no symbolic links here:", err)
	}
	teams, _ := readTeams(t, dir, false)
	if copier := teams["copier"]; copier.Problem == "" || copier.Bot.Source != "" || strings.Contains(copier.Problem, dir) {
		t.Errorf("copier is %+v", copier)
	}
}

func TestEveryClashOfNamesIsReported(t *testing.T) {
	dir := folderOf(t, map[string]string{"a-b.lua": "", "AB.js": "", "x.lua": "", "y/myTeam.js": "", "y/name.txt": "x!", "z.js": ""})
	entrants, _, _ := tournament.ReadTeams(dir, false)
	_, err := tournament.Settings{Entrants: entrants}.Resolve()
	for _, origin := range []string{"a-b.lua", "AB.js", "x.lua", `y"`} {
		if err == nil || !strings.Contains(err.Error(), origin) {
			t.Errorf("the error does not name %s: %v", origin, err)
		}
	}
}
