package host_test

import (
	"bytes"
	"fmt"
	"slices"
	"testing"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
)

const tenthOfAMove = 1_000_000 // instructions, at capture's default limits

var captureRulesets = []string{"capture", "capture-classic"}

// playCleanly plays a game in which nobody may have a warning or a fault, and master may use only a tenth of its budget.
func playCleanly(t *testing.T, match host.Match) host.Result {
	t.Helper()
	result := play(t, match)
	for i, seat := range result.Seats {
		if seat.Warnings+seat.Faults > 0 {
			t.Fatalf("%s had %d warnings and the fault %+v", seat.Name, seat.Warnings, seat.Fault)
		}
		if match.Bots[i].File == "builtin:master.lua" && seat.WorstMove > tenthOfAMove {
			t.Errorf("master used %d instructions for one move", seat.WorstMove)
		}
	}
	return result
}

// This is a short check that nothing has broken the ladder. docs/opponents.md has the full measurement.
func TestEachRungBeatsTheOneBelow(t *testing.T) {
	rungs := []struct {
		upper, lower string
		games, wins  int
	}{
		{"baseline.lua", "random.lua", 8, 6},
		{"raider.js", "baseline.lua", 8, 6},
		{"rusher.js", "raider.js", 8, 5},
		{"champion.lua", "raider.js", 8, 6},
		{"master.lua", "champion.lua", 4, 3},
		{"master.lua", "rusher.js", 2, 2},
	}
	for _, ruleset := range captureRulesets {
		for _, rung := range rungs {
			t.Run(ruleset+"/"+rung.upper+"/"+rung.lower, func(t *testing.T) {
				t.Parallel()
				wins := 0
				for game := range rung.games {
					seat, match := game%2, host.Match{Ruleset: ruleset, Layout: "RANDOM", Seed: int64(2000 + game/2), Bots: make([]host.Bot, 2)}
					match.Bots[seat], match.Bots[1-seat] = builtin(rung.upper), builtin(rung.lower)
					if winner := playCleanly(t, match).Winner; winner != nil && *winner == seat {
						wins++
					}
				}
				if wins < rung.wins {
					t.Errorf("it won %d of %d", wins, rung.games)
				}
			})
		}
	}
}

// largestMaze is open, with one mark on every cell and the agents close to the border.
func largestMaze(mark byte) string {
	const side = 128
	rows := make([][]byte, side)
	for y := range rows {
		rows[y] = bytes.Repeat([]byte{mark}, side)
		if y == 0 || y == side-1 {
			rows[y] = bytes.Repeat([]byte{'%'}, side)
		}
		rows[y][0], rows[y][side-1] = '%', '%'
	}
	copy(rows[60][58:], "....1..2....")
	copy(rows[66][58:], "o...3..4...o")
	return string(bytes.Join(rows, []byte("\n")))
}

func TestMasterAndRusherPlayInOddMazes(t *testing.T) {
	mazes := []struct {
		name, text string
		moves      int
	}{
		{"no dots", "%%%%%%\n%1324%\n%%%%%%", 20},
		{"one row", "%%%%%%%%%%%%\n%13......24%\n%%%%%%%%%%%%", 60},
		{"no way across", "%%%%%%%%%%%%\n%1...%%...2%\n%3..o%%o..4%\n%%%%%%%%%%%%", 60},
		{"agents and dots walled in", "%%%%%%%%%%%%%%\n%1%........%2%\n%%%.%%..%%.%%%\n%3..%.%%.%..4%\n%%%%%%%%%%%%%%", 100},
		{"odd width", "%%%%%%%%%%%%%\n%1...%....%2%\n%3%%%%.%%.%4%\n%.o.......o.%\n%%%%%.%%%%%%%\n%...%...%...%\n%%%%%%%%%%%%%", 100},
		{"largest, all dots", largestMaze('.'), 6},
		{"largest, all capsules", largestMaze('o'), 6},
	}
	for _, maze := range mazes {
		for seat, ruleset := range captureRulesets {
			t.Run(fmt.Sprint(maze.name, "/", ruleset), func(t *testing.T) {
				t.Parallel()
				match := host.Match{Ruleset: ruleset, LayoutText: maze.text, Rules: map[string]any{"moves": maze.moves}, Bots: make([]host.Bot, 2)}
				match.Bots[seat], match.Bots[1-seat] = builtin("master.lua"), builtin("rusher.js")
				playCleanly(t, match)
			})
		}
	}
}

func TestMasterKnowsItsTactics(t *testing.T) {
	laden := map[int]int{0: 4}
	tests := []struct {
		name     string
		position engine.Position
		good     []engine.Action
	}{
		{"it follows an intruder into a dead end", engine.Position{Board: `
%%%%%%%%%%%%%%%%
%.2  1     .. 4%
%%%%% %%%% %%% %
%3..       ... %
%%%%%%%%%%%%%%%%`[1:]}, []engine.Action{"West"}},
		{"it keeps out of a dead end that a ghost can close", engine.Position{Carrying: laden, Board: `
%%%%%%%%%%%%%%%%
%...     1 2  4%
% %%%%% %.%%%% %
%3..    %...%  %
%%%%%%%%%%%%%%%%`[1:]}, []engine.Action{"West", "Stop"}}, // after a wait it is still home before the ghost arrives
		{"it goes home before time runs out", engine.Position{Carrying: laden, MovesLeft: 13, Board: `
%%%%%%%%%%%%%%%%%%%%
%...        1..... %
% %%%%%%%%%%%%%%%% %
%3..       24      %
%%%%%%%%%%%%%%%%%%%%`[1:]}, []engine.Action{"West"}},
		{"it takes a capsule when it is cornered", engine.Position{Board: `
%%%%%%%%%%%%%%%%
%...     2 1o..%
% %%%%% %%%%%%%%
%3..      ... 4%
%%%%%%%%%%%%%%%%`[1:]}, []engine.Action{"East"}},
	}
	for _, test := range tests {
		steps, err := host.AskPosition(t.Context(), host.Match{Seed: 1}, builtin("master.lua"), test.position)
		if err != nil {
			t.Fatal(err)
		}
		if last := steps[len(steps)-1]; !slices.Contains(test.good, last.Action) {
			t.Errorf("%s: it should answer one of %s, but its step was %+v", test.name, test.good, last)
		}
	}
}
