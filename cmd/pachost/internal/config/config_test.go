package config

import (
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/spf13/pflag"

	"github.com/pachost/pachost/host"
)

func TestMain(m *testing.M) {
	host.ServeChild()
	os.Exit(m.Run())
}

// inFolder writes game/config.yaml and a bot beside it, and returns the config's path.
func inFolder(t *testing.T, text string) string {
	t.Helper()
	t.Chdir(t.TempDir())
	err := errors.Join(os.MkdirAll("game/bots", 0o755),
		os.WriteFile("game/config.yaml", []byte(text), 0o644), os.WriteFile("game/bots/mine.lua", []byte("-- mine"), 0o644))
	if err != nil {
		t.Fatal(err)
	}
	return filepath.Join("game", "config.yaml")
}

func matchOf(path string, flags *pflag.FlagSet) (host.Match, error) {
	c, err := Load(path, flags)
	if err != nil {
		return host.Match{}, err
	}
	return c.Match()
}

func TestEverySettingReachesTheMatch(t *testing.T) {
	match, err := matchOf(inFolder(t, `
ruleset: capture-classic
layout: RANDOM13
bots:
  - builtin:random.js
  - &mine
    script: bots\mine.lua
    name: Team.Blue
    options: {maxDepth: 3, a.B: {Deep: [1, no, 2026-01-02]}, 7: true, MaxDepth: 0.5}
seed: 0
rules: {moves: 010, starter: blue}
limits: {init: 2 s, warn: 5ms, move: 1m, warnings: 2, instructions_per_second: 1e6, memory: 1GiB}
disable: getPath
isolation: none
`), nil)
	if err != nil {
		t.Fatal(err)
	}
	match.Bots[0].Source = ""
	want := host.Match{
		Ruleset: "capture-classic", Layout: "RANDOM13", Rules: map[string]any{"moves": int64(10), "starter": "blue"},
		Bots: []host.Bot{{Name: "random", File: "random.js"}, {Name: "Team.Blue", File: "mine.lua", Source: "-- mine", Options: map[string]any{
			"maxDepth": int64(3), "MaxDepth": 0.5, "7": true, "a.B": map[string]any{"Deep": []any{int64(1), "no", "2026-01-02"}},
		}}},
		Limits: host.Limits{
			Init: 2 * time.Second, Warn: 5 * time.Millisecond, Move: time.Minute, Warnings: 2, InstructionsPerSecond: 1e6, Memory: 1 << 30,
		},
		Disable: []string{"getPath"}, Isolation: host.NoIsolation,
	}
	if !reflect.DeepEqual(match, want) {
		t.Errorf("got  %+v\nwant %+v", match, want)
	}
}

func TestEmptyConfigs(t *testing.T) {
	for _, text := range []string{"", "\n\n", "# nothing\n", "---\n", "rules:\nlimits:\nbots:\n", "\ufeff---\ngames: 1\n---\n"} {
		if match, err := matchOf(inFolder(t, text), nil); err != nil || len(match.Bots) != 2 || match.Isolation != host.GameIsolation {
			t.Errorf("%q gave %d bots, %v", text, len(match.Bots), err)
		}
	}
}

func TestAnchorsAndMerges(t *testing.T) {
	match, err := matchOf(inFolder(t, "bots:\n  - &a {script: bots/mine.lua, name: A}\n  - {<<: *a, name: B}\n"), nil)
	if err != nil || match.Bots[1].Name != "B" || match.Bots[1].Source != "-- mine" {
		t.Errorf("got %+v, %v", match.Bots, err)
	}
}

func TestMistakesNameTheLineAndTheFix(t *testing.T) {
	laughs := "bots:\n  - script: bots/mine.lua\n    options:\n      a: &a [x,x,x,x,x,x,x,x,x]\n"
	for name := 'b'; name <= 'i'; name++ {
		laughs += "      " + string(name) + ": &" + string(name) + " [" + strings.Repeat("*"+string(name-1)+",", 8) + "x]\n"
	}
	for text, want := range map[string]string{
		"games: 1\nlayuot: tiny":              `:2: there is no key named "layuot"; did you mean layout\?`,
		"Games: 1":                            `:1: .*did you mean games\?`,
		"limits:\n  init: 1s\n  memroy: 1GiB": `:3: limits: .*did you mean memory\?`,
		"limits.move: 1s":                     `:1: .*write it as limits: {move: ...}`,
		"moves: 100":                          `:1: .*belongs under rules:`,
		"limits:\n  seed: 1":                  `:2: .*belongs at the top level`,
		"\n\nruleset: captur":                 `:3: ruleset: .*did you mean capture\?`,
		"rules:\n  moves: 9\n  startr: red":   `:3: rules.startr: .*did you mean starter\?`,
		"rules:\n  starter: gren":             `:2: rules.starter: must be random, red or blue`,
		"rules: {moves: many}":                `:1: rules.moves: must be a whole number`,
		"isolation: proces":                   `:1: isolation: .*did you mean process\?`,
		"games: 0":                            `:1: games: must be 1 or more`,
		"games: 1.5":                          `:1: games: must be a whole number`,
		"games: [1]":                          `:1: games: must be a single value`,
		"games:":                              `:1: games: needs a value`,
		"games:3":                             `:1: .*space after the colon`,
		"seed: 99999999999999999999":          `:1: seed: .*too large`,
		"seed: 1\nseed: 2":                    `:2: "seed" is already set on line 1`,
		"limits: {move: 5}":                   `:1: limits.move: .*with its unit`,
		"limits: {warn: 0s}":                  `:1: limits.warn: must be a time above 0`,
		"limits:\n  memory: 256":              `:2: limits.memory: .*like 256MiB`,
		"bots:\n  - builtin:basline.lua":      `:2: bots: .*did you mean baseline.lua\?`,
		"bots:\n  - baseline.lua":             `:2: .*builtin:baseline.lua`,
		"bots:\n  - name: A\n    script: bots/min.lua": `:3: bots.script: there is no file .*did you mean .*mine.lua\?`,
		"bots:\n  - name: A":                           `:2: bots: a bot needs either`,
		"bots:\n  script: a.lua":                       `:2: bots: must be a list`,
		"bots:\n  - scirpt: a.lua":                     `:2: .*did you mean script\?`,
		"bots: [bots]":                                 `:1: .*is a folder`,
		"layout: maze.lay":                             `:1: layout: there is no file .*maze.lay`,
		"layout: bots/mine.lua":                        `:1: layout: bots/mine.lua:1:`,
		"disable:\n  - getPath\n  - getNerest":         `:3: disable: .*did you mean getNearest\?`,
		"seed: 1\nbots:\n  - \"C:\\Users\\me\\a.lua\"": `:3: .*backslash.*forward slashes`,
		"seed: 1\nlayout: \"mazes\\my.lay\"":           `:2: .*backslash.*forward slashes`,
		"seed: 1\nbots: [\"bots\\new.lua\"]":           `:2: .*backslash.*forward slashes`,
		"seed: 1\nlimits:\n\tmove: 1s\ngames: 1":       `:3: .*spaces, not tabs`,
		"seed: 1\ngames: 2\n  layout: tiny\njobs: 1":   `:3: .*check the indentation`,
		"seed: 1\nlayout: 'tiny\ngames: 2":             `:2: .*close the quotation mark`,
		"seed: 1\nruleset:\u00a0capture\ngames: 2":     `:[23]: .*no-break space`,
		"tournament: {layout: RANDOM}":                 `:1: .*did you mean layouts\?`,
		"tournament:\n  title: AI 101: Pac-Man":        `:2: .*put the value in quotes`,
		"contest:\n  schedule: */5 * * * *":            `:2: .*put the value in quotes`,
		"seed: 1\n---\nseed: 2":                        `:2: a config is one YAML document`,
		"rules: &a {moves: *a}":                        `:1: .*past the limit`,
		laughs:                                         `past the limit`,
		strings.Repeat("#", 1<<20+1):                   `limit of 1 MiB`,
	} {
		_, err := matchOf(inFolder(t, text), nil)
		if _, located := errors.AsType[*Error](err); !located || !regexp.MustCompile(`config\.yaml.*`+want).MatchString(err.Error()) {
			t.Errorf("%.60q\n gave %v\n want %s", text, err, want)
		}
	}
}

func TestFlagsOverrideVariablesOverrideTheFile(t *testing.T) {
	path := inFolder(t, "games: 1\nseed: 1\njobs: 1\nreplays: kept\nrules: {moves: 1, sight: 1}\nlimits: {move: 1s, init: 1s}\n")
	for name, value := range map[string]string{
		"GAMES": "2", "SEED": "2", "RULES_MOVES": "2", "LIMITS_MOVE": "2s", "BOTS": "a.lua, b.js", "LAYUOT": "tiny",
	} {
		t.Setenv("PACHOST_"+name, value)
	}
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	for _, name := range []string{"games", "jobs"} {
		flags.String(name, "", "")
		Bind(flags, name, name)
	}
	if err := flags.Parse([]string{"--games", "3"}); err != nil {
		t.Fatal(err)
	}
	c, err := Load(path, flags)
	if err != nil {
		t.Fatal(err)
	}
	got := []any{c.Games, *c.Seed, c.Jobs, c.Rules, c.Limits, c.Bots, c.Replays, c.Warnings}
	want := []any{
		3, int64(2), 1, map[string]any{"moves": int64(2), "sight": int64(1)}, Limits{Move: 2 * time.Second, Init: time.Second},
		[]Bot{{Script: "a.lua"}, {Script: "b.js"}}, Path(filepath.Join("game", "kept")),
		[]string{"PACHOST_LAYUOT is no setting; did you mean PACHOST_LAYOUT?"},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
	t.Setenv("PACHOST_SEED", "seven")
	if _, err := Load(path, flags); err == nil || !strings.HasPrefix(err.Error(), "PACHOST_SEED: seed: must be a whole number") {
		t.Errorf("a bad variable gave %v", err)
	}
}

func TestEveryKeyIsDocumented(t *testing.T) {
	var docs strings.Builder
	pages, _ := filepath.Glob("../../../../docs/*.md")
	for _, page := range pages {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		docs.Write(text)
	}
	for _, leaf := range (&Config{}).leaves() {
		key := leaf.setting[strings.LastIndex(leaf.setting, ".")+1:]
		if !regexp.MustCompile("[`. {]" + key + "[`:]").MatchString(docs.String()) {
			t.Errorf("no page of docs/ has the key %s", leaf.setting)
		}
	}
}
