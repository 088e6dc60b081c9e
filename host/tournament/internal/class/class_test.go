package class_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/tournament/internal/class"
)

const (
	lua   = "function chooseAction(me, state) return 'Stop' end\n"
	js    = "function chooseAction(me, state) { return 'Stop'; }\n"
	types = "---@meta\nfunction chooseAction(me, state) end\n"
	py    = "class Agent:\n    def chooseAction(self, state):\n        return 'Stop'\n"
)

// files has texts by their paths. A path that ends in a slash is an empty folder.
type files map[string]string

func (f files) zipped(t testing.TB) string {
	t.Helper()
	var buffer bytes.Buffer
	archive := zip.NewWriter(&buffer)
	for _, name := range slices.Sorted(maps.Keys(f)) {
		w, err := archive.Create(name)
		if err == nil && f[name] != "" {
			_, err = w.Write([]byte(f[name]))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return buffer.String()
}

func (f files) folder(t testing.TB) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range f {
		var err error
		if path := filepath.Join(dir, name); strings.HasSuffix(name, "/") {
			err = os.MkdirAll(path, 0o755)
		} else {
			err = host.WriteFile(path, []byte(text), 0o644)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func zipFile(t testing.TB, content string) string {
	return filepath.Join(files{"download.zip": content}.folder(t), "download.zip")
}

func read(t testing.TB, path string) class.Class {
	t.Helper()
	c, err := class.Read(path, class.Options{Secret: func() ([]byte, error) { return []byte("secret"), nil }})
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// A want describes a team. Its file is the end of the path, and its problem a part of the text. An empty key is an alias.
type want struct {
	key, name, file, problem string
	late, learned            bool
}

// check compares the teams, which are given by their ids.
func check(t *testing.T, c class.Class, platform class.Platform, wants map[string]want) {
	t.Helper()
	if c.Platform != platform || len(c.Teams) != len(wants) {
		t.Errorf("read %d teams from %s, want %d from %s", len(c.Teams), c.Platform, len(wants), platform)
	}
	for _, team := range c.Teams {
		ids := strings.Join(team.IDs, " ")
		w, wanted := wants[ids]
		if w.key == "" && len(team.Key) == 10 && strings.HasPrefix(team.Key, "Team") {
			w.key = team.Key
		}
		if w.name == "" {
			w.name = w.key
		}
		same := team.Key == w.key && team.Name == w.name && team.Late == w.late && (team.Bot.Learned != nil) == w.learned &&
			strings.HasSuffix(team.File, w.file) && strings.Contains(team.Problem, w.problem) && (team.Problem == "") == (w.problem == "")
		if team.Bot.Source = ""; !wanted || !same {
			t.Errorf("%s is %+v, want %+v", ids, team, w)
		}
	}
}

// checkBoth reads the files as a folder, as a zip file, and as a zip file of the folder. None may go unmentioned.
func checkBoth(t *testing.T, download files, platform class.Platform, wants map[string]want) (c class.Class) {
	t.Helper()
	wrapped := files{}
	for name, text := range download {
		wrapped["class/"+name] = text
	}
	check(t, read(t, download.folder(t)), platform, wants)
	check(t, read(t, zipFile(t, wrapped.zipped(t))), platform, wants)
	check(t, read(t, filepath.Dir(zipFile(t, download.zipped(t)))), platform, wants)
	c = read(t, zipFile(t, download.zipped(t)))
	check(t, c, platform, wants)
	var mentioned []string
	for _, team := range c.Teams {
		mentioned = append(mentioned, team.File)
	}
	for _, skipped := range c.Skipped {
		mentioned = append(mentioned, skipped.Path)
	}
	for name := range download {
		used := strings.HasSuffix(name, "/") || strings.HasSuffix(name, ".zip") || strings.HasSuffix(name, "learned.json") ||
			strings.Contains(name, "name") || strings.HasSuffix(name, "partners.txt")
		if !used && !slices.ContainsFunc(mentioned, func(path string) bool { return strings.HasPrefix(name+"/", path+"/") }) {
			t.Errorf("%s is neither a bot nor passed over", name)
		}
	}
	return c
}

func wantSkipped(t *testing.T, c class.Class, path, reason string) {
	t.Helper()
	if !slices.ContainsFunc(c.Skipped, func(s class.Skipped) bool {
		return strings.HasSuffix(s.Path, path) && strings.Contains(s.Reason, reason)
	}) {
		t.Errorf("%s is not passed over for %q: %+v", path, reason, c.Skipped)
	}
}

func wantNote(t *testing.T, c class.Class, text string) {
	t.Helper()
	if !strings.Contains(strings.Join(c.Notes, "\n"), text) {
		t.Errorf("no note has %q: %q", text, c.Notes)
	}
}

func TestFindingTheBot(t *testing.T) {
	starter := files{
		"mybot.lua": lua, "pachost.d.lua": types, "pachost.d.ts": "declare function chooseAction()", "config.yaml": "", ".luarc.json": "",
		"tests/eat.txt": "",
	}
	download := files{
		"init.zip":           starter.zipped(t),
		"nested/project.zip": files{"a/b/inner.zip": files{"MYTEAM.JS": js, "learned.json": "[1]"}.zipped(t)}.zipped(t),
		"first/myTeam.lua":   lua, "first/mybot.lua": "-- other\n" + lua, "first/old/myTeam.lua": "-- old\n" + lua, "first/old/learned.json": "1",
		"second/My_Team.js": js, "second/other.js": "// other\n" + js, "second/myTeam.py": py,
		"only/src/agent.lua": lua, "only/util.lua": "return {}", "only/test.lua": "print(chooseAction(me))", "only/api.lua": types,
		"notepad/myTeam.lua.txt": lua, "loose.js.txt": js, "twice/myTeam.lua.lua": lua,
		"copy/a.lua": lua, "copy/b/a.lua": lua,
		"mac.zip":         files{"bot/agent.lua": lua, "__MACOSX/bot/._agent.lua": "chooseAction ="}.zipped(t),
		"both/myTeam.lua": lua, "both/myTeam.js": js,
		"rivals/smith.lua": lua, "rivals/jones.js": js,
		"python/myTeam.py": py, "snake.py": py, "renamed/myTeam.lua": py,
		"rtf/myTeam.lua": `{\rtf1\ansi ` + lua, "word/bot.docx": "PK", "docx/myTeam.js": files{"word/document.xml": ""}.zipped(t),
		"nothing/": "", "types/pachost.d.lua": types, "blank/myTeam.lua": "\n", "helper/util.lua": "return {}", "rar/bot.rar": "Rar!",
		"broken.zip": "PK\x03\x04", "huge.lua": strings.Repeat("x", 1<<20+1),
		"badlearned/myTeam.lua": lua, "badlearned/learned.json": "{",
		"first.docx": "", "notes.pdf": "", ".DS_Store": "", "__MACOSX/._loose.js": "", "loose.js~": "",
	}
	wants := map[string]want{
		"init": {file: "init.zip/mybot.lua"}, "nested": {file: "inner.zip/MYTEAM.JS", learned: true},
		"first": {file: "first/myTeam.lua"}, "second": {file: "My_Team.js"}, "only": {file: "agent.lua"},
		"notepad": {file: "myTeam.lua.txt"}, "loose": {file: "loose.js.txt"}, "twice": {file: ".lua.lua"}, "copy": {file: "copy/a.lua"},
		"mac": {file: "bot/agent.lua"}, "both": {problem: "two bots"}, "rivals": {problem: "two bots"},
		"python": {problem: "Python"}, "snake": {problem: "Python"}, "renamed": {problem: "Python"},
		"rtf": {problem: "RTF"}, "word": {problem: "Word"}, "docx": {problem: "Word"}, "nothing": {problem: "nothing"},
		"types": {problem: "types for an editor"}, "blank": {problem: "empty"}, "helper": {problem: "no chooseAction"},
		"rar": {problem: "not a zip"}, "broken": {problem: "not a zip"}, "huge": {problem: "1 MiB"}, "badlearned": {},
	}
	for id, w := range wants {
		w.key = id
		wants[id] = w
	}
	c := checkBoth(t, download, class.ByHand, wants)
	wantSkipped(t, c, "init.zip/pachost.d.lua", "types for an editor")
	wantSkipped(t, c, "first/mybot.lua", "another script")
	wantSkipped(t, c, "first/old/learned.json", "not beside the bot")
	wantSkipped(t, c, "badlearned/learned.json", "not JSON")
	wantSkipped(t, c, "rivals/smith.lua", "several bots")
	wantSkipped(t, c, "__MACOSX/bot/._agent.lua", "operating system")
	wantSkipped(t, c, "first.docx", "another entry")
	for _, team := range c.Teams {
		if public := team.Bot.File + team.Problem; strings.Contains(public, "smith") || strings.Contains(public, "agent") {
			t.Errorf("%s would publish a file's name: %s", team.Key, public)
		}
	}
	check(t, read(t, starter.folder(t)), class.ByHand, map[string]want{"mybot": {key: "mybot"}})
}

func TestNames(t *testing.T) {
	c := checkBoth(t, files{
		"Zoë's bot (2).JS": js, "Staff-fake.lua": lua, "张三.lua": lua, "commented.lua": "-- team: Ghostbusters\n" + lua,
		"s1/myTeam.lua": lua, "s1/name.txt": "\xff\xfe\r\x00\n\x00A\x00 \x00B\x00", "s1/partners.txt": "p\n\n q \n",
		"s2/myTeam.lua": lua, "s2/name.txt": "吃豆人",
		"s3/deeper/myTeam.lua": lua, "s3/name.txt": "\xc9quipe \xe9toile",
		"s4/mybot.js":   "/* Team: The\tBlinkys\u202e */\n" + js,
		"s5/myTeam.lua": lua, "s5/name.txt": "\xb3\xd4\xb6\xb9\xc8\xcb",
		"s6/mybot.lua":     "-- team: \xcf\xe0\xea\xec\xe0\xed\n" + lua,
		"s7/in/myTeam.lua": lua, "s7/in/name.txt": "🐱", "s7/name.txt": "Cats", "s8/myTeam.lua": lua, "s8/name.txt.txt": "Dogs",
		"a-b/mybot.lua": lua, "AB2.lua": lua,
	}, class.ByHand, map[string]want{
		"Zoë's bot (2)": {key: "Zosbot2", name: "Zoë's bot (2)"}, "Staff-fake": {key: "Stafffake"}, "张三": {name: "张三"},
		"commented": {key: "commented", name: "Ghostbusters"},
		"s1":        {key: "AB", name: "A B"}, "s2": {key: "s2", name: "吃豆人"}, "s3": {key: "quipetoile", name: "Équipe étoile"},
		"s4": {key: "TheBlinkys", name: "The Blinkys"}, "s5": {key: "s5"}, "s6": {key: "s6"},
		"s7": {key: "Cats", name: "🐱"}, "s8": {key: "s8", name: "Dogs"},
		"a-b": {key: "ab3", name: "a-b"}, "AB2": {key: "AB2"},
	})
	wantNote(t, c, "s1 and a-b have the same name, AB, so the second is ab3")
	wantSkipped(t, c, "s5/name.txt", "save it as UTF-8")
	wantNote(t, c, "s6/mybot.lua:1: the file's encoding")
	if partners := c.Teams[0].Partners; !slices.Equal(partners, []string{"p", "q"}) {
		t.Errorf("the partners are %q", partners)
	}
}

func TestIdenticalScripts(t *testing.T) {
	c := read(t, files{
		"a.lua": lua, "b/agent.lua": "\ufeff-- team: b\r\n" + strings.ReplaceAll(lua, "\n", "\r\n"), "c.lua": "-- mine\n" + lua,
		"d.py": py, "e.py": py,
	}.folder(t))
	if got := fmt.Sprint(c.Identical()); got != "[[a b]]" {
		t.Errorf("the identical scripts are %s", got)
	}
}

func TestOutsidePrograms(t *testing.T) {
	download := files{"a.lua": lua, "outside/command.txt": "node bot.js", "outside/bot.js": "// reads its input"}
	dir := download.folder(t)
	c := read(t, dir)
	check(t, c, class.ByHand, map[string]want{"a": {key: "a"}})
	wantSkipped(t, c, "outside", "tournament.programs")
	c, err := class.Read(dir, class.Options{Programs: true})
	if err != nil || len(c.Teams) != 2 || c.Teams[1].Bot.Program != filepath.Join(dir, "outside") || c.Skipped != nil {
		t.Errorf("admitted, it gives %+v, %v", c, err)
	}
	check(t, read(t, zipFile(t, download.zipped(t))), class.ByHand,
		map[string]want{"a": {key: "a"}, "outside": {key: "outside", problem: "unpack"}})
}

func TestLinkOutOfATeamsFolderIsNotFollowed(t *testing.T) {
	dir := files{"class/rival.lua": lua, "class/copier/partners.txt": "", "class/linker/v2.txt": lua}.folder(t)
	for link, target := range map[string]string{"copier": "../rival.lua", "linker": "v2.txt"} {
		if err := os.Symlink(target, filepath.Join(dir, "class", link, "myTeam.lua")); err != nil {
			t.Skip("no symbolic links here:", err)
		}
	}
	check(t, read(t, dir), class.ByHand, map[string]want{
		"rival": {key: "rival"}, "linker": {key: "linker"}, "copier": {key: "copier", problem: "out of the team's folder"},
	})
}

func TestReadOne(t *testing.T) {
	dir := files{
		"own/agent.lua": lua, "own/other.lua": js, "own/learned.json": "[1]",
		"up/x.zip": files{"mybot.js": js}.zipped(t), "bot.py": py,
	}.folder(t)
	for path, w := range map[string]want{
		"own/agent.lua": {key: "agent", file: "agent.lua", learned: true}, "up": {key: "up", file: "x.zip/mybot.js"},
		"up/x.zip": {key: "x", file: "mybot.js"}, "bot.py": {key: "bot", problem: "Python"},
	} {
		c, err := class.ReadOne(filepath.Join(dir, path), class.Options{})
		if err != nil {
			t.Fatal(err)
		}
		check(t, c, class.ByHand, map[string]want{"": w})
	}
}
