package host_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
)

// firstDrawing is the first move of a bot that runs some calls, which are Lua with semicolons.
func firstDrawing(t *testing.T, language, calls string) host.Step {
	t.Helper()
	source := "local red = {1, 0, 0} function chooseAction(me) " + calls + "; return 'Stop' end"
	if language == "js" {
		source = "const red = [1, 0, 0]; function chooseAction(me) { " + strings.ReplaceAll(calls, "me:", "me.") + "; return 'Stop' }"
	}
	result, err := host.Play(t.Context(), host.Match{
		Bots: []host.Bot{{File: "bot." + language, Source: source}}, Rules: map[string]any{"starter": "red", "moves": 1}, Record: true,
	})
	if err != nil {
		t.Fatal(err)
	}
	for _, step := range result.Replay.Steps {
		if step.Phase == host.MovePhase {
			return step
		}
	}
	t.Fatalf("no move was played: %+v", result.Seats[0].Fault)
	return host.Step{}
}

func TestTextsAndLinesAreRecorded(t *testing.T) {
	calls := `me:debugText(pos(1, 2), "é<"); me:debugText(pos(1, 3), 100 / 3); me:debugText(pos(1, 4), -1 / 3000); ` +
		`me:debugText(pos(1, 5), 12345678); me:debugText(pos(1, 6), "` + strings.Repeat("é", 41) + `"); ` +
		`me:debugLine(pos(1, 2), pos(3, 4)); me:debugLine(pos(1, 2), pos(5, 6), red); me:debugLine(pos(5, 6), pos(7, 8), red)`
	want, _ := json.Marshal([]engine.Mark{
		{
			Kind: engine.TextMark, Cells: []engine.Pos{{X: 1, Y: 2}, {X: 1, Y: 3}, {X: 1, Y: 4}, {X: 1, Y: 5}, {X: 1, Y: 6}},
			Texts: []string{"é<", "33.33", "-0.000333", "12345678", strings.Repeat("é", 39) + "…"},
		},
		{Kind: engine.LineMark, Color: "#ffffff", Cells: []engine.Pos{{X: 1, Y: 2}, {X: 3, Y: 4}}},
		{Kind: engine.LineMark, Color: "#ff0000", Cells: []engine.Pos{{X: 1, Y: 2}, {X: 5, Y: 6}, {X: 5, Y: 6}, {X: 7, Y: 8}}},
	})
	for _, language := range []string{"lua", "js"} {
		if got, _ := json.Marshal(firstDrawing(t, language, calls).Marks); string(got) != string(want) {
			t.Errorf("%s drew\n%s, want\n%s", language, got, want)
		}
		for call, complaint := range map[string]string{
			`me:debugText(pos(1, 1))`: "a string or a number", `me:debugText("a", pos(1, 1))`: "a position",
			`me:debugLine(pos(1, 1))`: "a position", `me:debugLine(pos(1, 1), pos(1, 2), "red")`: "a list",
		} {
			if fault := firstDrawing(t, language, call).Fault; fault == nil || !strings.Contains(fault.Message, complaint) {
				t.Errorf("%s in %s gives %+v, want a fault that asks for %s", call, language, fault, complaint)
			}
		}
	}
}

func TestDrawingsAreBounded(t *testing.T) {
	marks := firstDrawing(t, "lua", `local text = ("x"):rep(40) for i = 1, 60000 do me:debugText(pos(1, 1), text) end`).Marks
	if len(marks) != 2 || len(marks[0].Texts) != (500_000-10)/11 || marks[1].Kind != engine.LimitMark {
		t.Errorf("got %d marks, the first with %d texts", len(marks), len(marks[0].Texts))
	}
}
