package host_test

import (
	"compress/gzip"
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/pachost/pachost/host"
)

// These bots play the moves in me.options, and print what they are shown.
var tracePlayers = []host.Bot{
	lua(`local names = { N = "North", S = "South", E = "East", W = "West", X = "Stop" }
	function chooseAction(me, state)
		local move, seen = 1201 - state:getMovesLeft(), 0
		for agent = 0, 3 do seen = seen + (state:getAgentPosition(agent) and 1 or 0) end
		local action = names[me.options.actions:sub(move, move)]
		local at = state:generateSuccessor(me.index, action):getAgentPosition(me.index)
		print(at.x .. " " .. at.y .. " " .. seen .. " " .. #state:getLegalActions(me.index))
		return action
	end`),
	js(`const names = { N: "North", S: "South", E: "East", W: "West", X: "Stop" };
	function chooseAction(me, state) {
		const action = names[me.options.actions[1200 - state.getMovesLeft()]];
		const [x, y] = state.generateSuccessor(me.index, action).getAgentPosition(me.index);
		console.log(x, y, [0, 1, 2, 3].filter((agent) => state.getAgentPosition(agent)).length, state.getLegalActions(me.index).length);
		return action;
	}`),
}

type berkeleyGame struct {
	Name, Layout, Actions, End string
	Starter, FinalScore        int
	Steps                      []struct {
		Pos   [4][2]int
		Seen  [4]bool
		Legal string
	}
}

func TestScriptsPlayBerkeleysGames(t *testing.T) {
	if _, err := os.Stat("../../shared"); os.IsNotExist(err) {
		t.Skip("../shared is not beside the checkout")
	}
	for ruleset, name := range map[string]string{"capture": "capture-carry", "capture-classic": "capture-classic"} {
		file, err := os.Open("../../shared/conformance/" + name + ".jsonl.gz")
		if err != nil {
			t.Fatal(err)
		}
		defer file.Close()
		unpacked, err := gzip.NewReader(file)
		if err != nil {
			t.Fatal(err)
		}
		for games := json.NewDecoder(unpacked); games.More(); {
			var game berkeleyGame
			if err := games.Decode(&game); err != nil {
				t.Fatal(err)
			}
			t.Run(game.Name, func(t *testing.T) { playBerkeleysGame(t, ruleset, game) })
		}
	}
}

func playBerkeleysGame(t *testing.T, ruleset string, game berkeleyGame) {
	var got, want strings.Builder
	match := host.Match{
		Ruleset: ruleset, LayoutText: game.Layout, Rules: map[string]any{"starter": []string{"red", "blue"}[game.Starter]},
		Log: func(_ int, text string) { got.WriteString(text) },
	}
	for _, bot := range tracePlayers {
		bot.Options = map[string]any{"actions": game.Actions}
		match.Bots = append(match.Bots, bot)
	}
	for move, step := range game.Steps {
		at := step.Pos[(game.Starter+move)%4]
		fmt.Fprintln(&want, at[0], at[1], strings.Count(fmt.Sprint(step.Seen), "true"), len(step.Legal))
	}
	result := play(t, match)
	if result.Score != game.FinalScore || result.End != game.End || got.String() != want.String() {
		t.Errorf("score %d by %s, want %d by %s; the bots saw the same: %t; faults %+v %+v", result.Score, result.End,
			game.FinalScore, game.End, got.String() == want.String(), result.Seats[0].Fault, result.Seats[1].Fault)
	}
}
