package host_test

import (
	"errors"
	"os/exec"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/layouts"
)

func TestBadSettingsAreRefusedByName(t *testing.T) {
	for _, c := range []struct {
		match         host.Match
		setting, says string
	}{
		{host.Match{Ruleset: "captur"}, "ruleset", "did you mean capture?"},
		{host.Match{Layout: "tinny"}, "layout", "did you mean tiny?"},
		{host.Match{Layout: "RANDOMx"}, "layout", "RANDOM13"},
		{host.Match{Layout: "a.lay", LayoutText: "%%%\n%%\n"}, "layout", "a.lay:"},
		{host.Match{Rules: map[string]any{"move": 1}}, "rules.move", "did you mean moves?"},
		{host.Match{Rules: map[string]any{"moves": 1.5}}, "rules.moves", "a whole number"},
		{host.Match{Rules: map[string]any{"moves": 0}}, "rules.moves", "from 1"},
		{host.Match{Limits: host.Limits{Move: -time.Second}}, "limits.move", "above 0"},
		{host.Match{Limits: host.Limits{Memory: 256}}, "limits.memory", "256MiB"},
		{host.Match{Isolation: "proces"}, "isolation", "did you mean process?"},
		{host.Match{Disable: []string{"getPth"}}, "disable.0", "did you mean getPath?"},
		{host.Match{Bots: []host.Bot{builtin("baseline")}}, "bots.0", "did you mean baseline."},
		{host.Match{Bots: []host.Bot{builtin("random.js"), {}}}, "bots.1", "exactly one"},
		{host.Match{Bots: make([]host.Bot, 3)}, "bots", "limit of 2 seats"},
	} {
		_, err := host.Play(t.Context(), c.match)
		refusal, ok := errors.AsType[*host.SettingError](err)
		if !ok || refusal.Setting != c.setting || !strings.Contains(refusal.Problem, c.says) {
			t.Errorf("got %v, want %s: ...%s...", err, c.setting, c.says)
		}
	}
}

func TestRandomLayoutFollowsTheSeed(t *testing.T) {
	resolve := func(layout string, seed int64) host.Match {
		match, err := host.Match{Layout: layout, Seed: seed}.Resolve()
		if err != nil {
			t.Fatal(err)
		}
		return match
	}
	drawn := resolve("RANDOM", 0)
	if drawn.LayoutText == resolve("RANDOM", 1).LayoutText || drawn.LayoutText != resolve(drawn.Layout, 1).LayoutText {
		t.Errorf("%s is not the maze of seed 0 alone", drawn.Layout)
	}
}

func TestBuiltinLayoutsAreFair(t *testing.T) {
	if len(layouts.Names()) < 8 {
		t.Errorf("the mazes are %v", layouts.Names())
	}
	swapColours := strings.NewReplacer("1", "2", "2", "1", "3", "4", "4", "3")
	for _, name := range layouts.Names() {
		match, err := host.Match{Layout: name}.Resolve()
		if err != nil {
			t.Fatal(err)
		}
		text := strings.TrimSpace(match.LayoutText)
		for i, turned := 0, swapColours.Replace(text); i < len(text); i++ {
			if text[i] != turned[len(text)-1-i] {
				t.Fatalf("%s changes under a half turn, at byte %d", name, i)
			}
		}
	}
}

func TestReadText(t *testing.T) {
	const want = "-- café €\nx = 1\n"
	utf16With := func(mark string, littleEndian bool) string {
		var data []byte
		for _, unit := range utf16.Encode([]rune(mark + want)) {
			if littleEndian {
				unit = unit<<8 | unit>>8
			}
			data = append(data, byte(unit>>8), byte(unit))
		}
		return string(data)
	}
	for name, saved := range map[string]string{
		"UTF-8 with a mark": "\ufeff" + want, "CRLF": strings.ReplaceAll(want, "\n", "\r\n"), "CR": strings.ReplaceAll(want, "\n", "\r"),
		"UTF-16LE": utf16With("\ufeff", true), "UTF-16BE": utf16With("\ufeff", false), "UTF-16 with no mark": utf16With("", true),
		"Windows-1252": "-- caf\xe9 \x80\nx = 1\n", "mixed": "-- café \x80\nx = 1\n",
	} {
		if got, err := host.ReadText(strings.NewReader(saved)); got != want || err != nil {
			t.Errorf("%s reads as %q, %v", name, got, err)
		}
	}
	if _, err := host.ReadText(strings.NewReader(strings.Repeat("x", 1<<20+1))); !errors.Is(err, host.ErrTooLarge) {
		t.Errorf("a file over the limit gave %v", err)
	}
}

func TestImportsKeepToTheirLayers(t *testing.T) {
	const ours = "github.com/pachost/pachost/"
	for pattern, forbidden := range map[string][]string{
		"host":          {"spf13", "sqlite", "nats-io", ours + "cmd"},
		"engine/...":    {ours + "scripting", ours + "stdlib", ours + "host"},
		"scripting/...": {ours + "engine", ours + "stdlib", ours + "host"},
		"stdlib/...":    {ours + "host"},
	} {
		imports, err := exec.CommandContext(t.Context(), "go", "list", "-deps", ours+pattern).Output()
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range forbidden {
			if strings.Contains(string(imports), name) {
				t.Errorf("%s imports %s", pattern, name)
			}
		}
	}
}
