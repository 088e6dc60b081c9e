package viewer

import (
	"regexp"
	"strings"
	"testing"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
)

func TestPipedAnimationIsPlainText(t *testing.T) {
	var out strings.Builder
	match := host.Match{Bots: []host.Bot{wanderer(hostile), wanderer("b")}, Layout: "tiny", Rules: map[string]any{"moves": 8}}
	Animate(t.Context(), &match, &out)
	record(t, match)
	text := out.String()
	if strings.ContainsAny(text, "\x1b\u202e") || !strings.Contains(text, "Move 8 ") || !strings.Contains(text, "%%%%") {
		t.Errorf("got %q", text)
	}
}

func TestTerminalFramesReplaceEachOtherAndFit(t *testing.T) {
	ownCodes := regexp.MustCompile(`\x1b\[([\d;]+m|\d+A|K|J)|\r`)
	for _, size := range [][2]int{{80, 24}, {30, 12}, {10, 5}, {2, 3}} {
		var out strings.Builder
		a := &animation{out: &out, names: []string{"a", "b"}, colour: true, size: func() (int, int) { return size[0], size[1] }}
		a.print(host.Print{Seat: 1, Agent: 3, Move: 12, Text: strings.Repeat(hostile+"\n", 20)})
		watch := func(_ []host.Step, game engine.Game) {
			out.Reset()
			a.draw(game)
		}
		record(t, host.Match{Bots: wanderers(2), Layout: "tiny", Rules: map[string]any{"moves": 2}, Watch: watch})
		plain := ownCodes.ReplaceAllString(out.String(), "")
		if size[0] == 80 && !strings.Contains(plain, "\n[b, move 12, agent 3] </script>") {
			t.Errorf("no print with its move and agent in %q", plain)
		}
		rows := strings.Count(plain, "\n")
		if up := regexp.MustCompile(`^\x1b\[\d+A`); rows >= size[1] || rows != a.drawn || !up.MatchString(out.String()) {
			t.Errorf("%v: %d rows in %q", size, rows, out.String())
		}
		for line := range strings.Lines(plain) {
			if len(line) > size[0] || strings.Contains(line, "\x1b") {
				t.Errorf("%v: the line %q", size, line)
			}
		}
	}
}
