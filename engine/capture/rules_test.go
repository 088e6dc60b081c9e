package capture

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/internal/drawn"
)

var waits39 = strings.Repeat("X", 39)

var commonRules = []drawnRule{
	{"a step is one cell", `
		%3    4% | % 1  4 %
		% 1  2 % | %3    2%`, "1:N 3:S 2:E 4:W", ""},
	{"teammates do not block", `%31    24% | %13    24%`, "1:W 3:E", ""},
	{"a Pacman across the border", `%3  1  24% | %3   1 24%`, "1:E", "1 pacman"},
	{"a ghost again at home", `%3  1  24% | %3  1  24%`, "1:EW", ""},
	{"a ghost eats nothing", `%3 o.1   24% | %31o.    24%`, "1:WWW", ""},
	{"a Pacman walks into a ghost", `%31  2  4% | %31  2  4%`, "1:EEE", ""},
	{"a ghost walks into a Pacman", `%31    24% | %31  2  4%`, "1:EEE 2:WW", ""},
	{"the second ghost kills too", `%13  4  2% | %13  4  2%`, "3:EEE", ""},
	{"a ghost kills two at once", `%31    24% | %31  2  4%`, "1:EEE 3:EEEE 2:WW", ""},
	{"a capsule scares both", `%3  1o 24% | %3   1 24%`, "1:E", "1 pacman, 2 scared 40, 4 scared 40"},
	{"a capsule scares a Pacman too", `
		%3  1o  4% | %3   1  4%
		%    2   % | %  2     %`, "2:W 1:E 2:W", "1 pacman, 2 pacman, 2 scared 39, 4 scared 40"},
	{"a Pacman's own timer does not matter", `
		%3 o1o  4% | %2  1   4%
		%    2   % | %        %`, "2:WWN 1:E 2:WW 1:W", "1 scared 38, 2 pacman, 2 scared 38, 4 scared 40"},
	{"nor does it save the Pacman", `
		%3 o1   4% | %3 21   4%
		%    2   % | %        %`, "2:WWN 1:EEEE", "2 pacman, 3 scared 40"},
	{"only its own moves run a timer down", `%3  1o 24% | %3   1 24%`, "1:EX 3:X 2:XXX 4:X", "1 pacman, 2 scared 37, 4 scared 39"},
	{"a second capsule restarts the timer", `%3  1oo24% | %3    124%`, "1:E 2:XXX 1:E", "1 pacman, 2 scared 40, 4 scared 40"},
	{"a Pacman eats a scared ghost", `%3   1o  24% | %3     1 24%`, "1:E 2:WW 1:E", "1 pacman, 4 scared 40"},
	{"a scared ghost walks into a Pacman", `%3  1o 24% | %3   1 24%`, "1:E 2:WW", "1 pacman, 4 scared 40"},
	{"still scared on the 40th move", `%3  1o24 % | %3   124 %`, "1:E 2:" + waits39 + "W", "1 pacman, 4 scared 40"},
	{"dangerous on the 41st", `%3  1o24 % | %3  12 4 %`, "1:E 2:" + waits39 + "XW", "4 scared 40"},
	{"a capsule under a ghost", `%3  1o 24% | %3   1 24%`, "2:WW 1:E", "1 pacman, 4 scared 40"},
	{"a Pacman eats two scared ghosts", `%3   1o  24% | %3     1 24%`, "1:E 2:WW 4:WWW 1:E", "1 pacman"},
	{"the scared one first, if its index is lower", `%3   1o  24% | %3   1 4 2 %`, "1:E 2:WW 4:WWW" + waits39 + " 1:E", ""},
	{"the other first, if its index is lower", `%3   1o  24% | %3   1 2   %`, "1:E 4:WWW 2:WW" + waits39 + " 1:E", "4 scared 37"},
	{"a ghost that has died meets nobody on its start cell", `
		%   1o 2 % | %    1 2 %
		%   3   4% | %       4%`, raid, "1 pacman, 3 pacman, 4 scared 40"},
	{"but does on its next move, even Stop", `
		%   1o 2 % | %    1 2 %
		%   3   4% | %   3   4%`, raid + " 2:X", "1 pacman, 4 scared 40"},
}

// raid leaves 3 on the start cell of 2, which then walks into 1 while it is scared.
const raid = "1:E 2:W 3:EEEN 2:W"

var carryRules = []drawnRule{
	{"dots are carried", `%3   1.. 24% | %3      124%`, "1:EEE", "1 pacman, 1 carries 2"},
	{"dots score at home, where none is picked up", `
		%3  1.. 24 % | %3  1.  24 %
		%      ... % | %      ... %`, "1:EEWW", "1 returned 1, lead 1"},
	{"a team wins with all but two", `
		%.   1.. 24% | %.   1   24%
		%    3.... % | %    3  .. %`, "1:EEWW 3:EEWW", "1 returned 2, 3 returned 2, lead 4, over"},
	{"but not with one fewer", `
		%3   1.. 24% | %3   1   24%
		%      ... % | %      ... %`, "1:EEWW", "1 returned 2, lead 2"},
	{"and with more", `%3  1..24% | %3  1  24%`, "1:EEWW", "1 returned 2, lead 2, over"},
	{"deposits add up, and outlast a death", `
		%3   1.. 24% | %3   1   24%
		%      ... % | %      ... %`, "1:EWEEWWEEEE", "1 returned 2, lead 2"},
	{"a guarded dot is eaten, and dumped in that half only", `%3  1.2 4% | %3  12. 4%`, "2:W 1:E", ""},
	{"a dump passes walls, dots, capsules and agents", `%3      1.2%.o4  % | %       132%.o4. %`, "1:E 3:EEEEEEEE 1:E", "3 pacman"},
}

var classicRules = []drawnRule{
	{"a dot scores at once", `%3     1....24 % | %3      1...24 %`, "1:E", "1 pacman, lead 1"},
	{"a team wins by leaving two", `%3     1....24 % | %3       1..24 %`, "1:EE", "1 pacman, lead 2, over"},
	{"but not by leaving fewer", `%3  1..24% | %3    124%`, "1:EE", "1 pacman, lead 2"},
	{"a winning move runs to its end, and its dot scores", `%3     1...24  % | %3     12.. 4  %`, "2:WWW 1:E", "lead 1, over"},
}

func TestDrawnRules(t *testing.T) {
	checkRules(t, false, commonRules)
	checkRules(t, true, commonRules)
	checkRules(t, false, carryRules)
	checkRules(t, true, classicRules)
}

// The order of a dump is not mirrored for blue. A Pacman dies at the star, and the letters get dots in their order.
func TestDrawnDumpOrder(t *testing.T) {
	order := drawn.Parse(`
		opqsx
		ncehw
		kb*gv
		jadfu
		ilmrt`)[0]
	inBothColours(t, "dump", func(t *testing.T, c colour) {
		room := drawn.Parse("%13        24%\n" + strings.Repeat("%            %\n", 5))[0]
		corner := engine.Pos{X: [...]int{7, 1}[c], Y: 5}
		for dots := range byte(24) {
			s := start(t, c.maze(room), false, nil).state
			s.agents[c].moveTo(corner.Add(engine.Pos{X: 2, Y: -2}))
			s.agents[1-c].moveTo(s.agents[c].Pos())
			s.agents[c].NumCarrying = uint16(dots) + 1
			food := allFood(c.walk(t, &s, "1:X"))
			for p, letter := range order.Cells() {
				if got := food.Has(corner.Add(engine.Pos{X: p.X, Y: -p.Y})); got != (letter != '*' && letter <= 'a'+dots) {
					t.Fatalf("of %d dots, one is on %c: %t", dots+1, letter, got)
				}
			}
		}
	})
}

func TestDrawnSight(t *testing.T) {
	for name, mazes := range map[string]string{
		"five steps, through walls": `%3  1%%%%24% | %3  1%%%%2 %`,
		"the teammate's sight":      `%1  3    42% | %1  3    4 %`,
		"by Manhattan distance": `
			%3  1      % | %3  1      %
			%       42 % | %       4  %`,
	} {
		inBothColours(t, name, func(t *testing.T, c colour) {
			pictures := drawn.Parse(mazes)
			g := start(t, c.maze(pictures[0]), false, nil)
			c.expect(t, g.Observe(c.agent('1')).(*State), pictures[1])
			c.expect(t, g.Opening(c.agent('1')).(*State), pictures[0])
			g.end = endMoves
			c.expect(t, g.Observe(c.agent('1')).(*State), pictures[0])
		})
	}
}

func TestDrawnGames(t *testing.T) {
	for _, game := range []struct {
		name, maze, moves string // the moves are those of 1; the others stop
		classic           bool
		length            int
		want              string // the end, the moves played, the points of 1's team, and whether it won
	}{
		{"carried dots count for nothing", `%3  1..24%`, "EE", false, 8, "moves 8 0 false"},
		{"the lead wins at the limit", `%3     1....24 %`, "E", true, 3, "moves 3 1 true"},
		{"a food win ends the game", `%3  1..24%`, "EW", false, 100, "food 5 1 true"},
		{"a food win on the last move", `%3     1....24 %`, "EE", true, 5, "food 5 2 true"},
		{"1200 moves, with no dots", `%3  1  24%`, "", true, 0, "moves 1200 0 false"},
	} {
		inBothColours(t, game.name, func(t *testing.T, c colour) {
			g := start(t, c.maze(drawn.Picture{game.maze}), game.classic, func(r *Rules) {
				r.Starter, r.Moves = Team(c).String(), cmp.Or(game.length, r.Moves)
			})
			for move := 0; g.Due() != nil; move++ {
				if want := (int(c) + move) % Agents; g.Due()[0] != want || move == 1200 {
					t.Fatalf("move %d is agent %v's, want %d's", move, g.Due(), want)
				}
				d := Stop
				if move%Agents == 0 && move/Agents < len(game.moves) {
					d = c.direction(rune(game.moves[move/Agents]))
				}
				play(g, d)
			}
			o := g.Outcome()
			if got := fmt.Sprint(o.End, " ", o.Moves, o.Scores[c], o.Winner == int(c)); got != game.want || o.Winner == int(1-c) {
				t.Errorf("got %+v, want %s", o, game.want)
			}
		})
	}
}

func TestDrawnLegalActionsAndCapsulesAreInOrder(t *testing.T) {
	s := start(t, `
		%%%%%%%%
		%3 o  4%
		% 1  %2%
		%o  o %%
		%%%%%%%%`, false, nil).state
	got := fmt.Sprintf("%v %v %v %v", s.Legal(0).List(), s.Legal(1).List(), s.Legal(2).List(), s.Capsules())
	if want := "[North South East West Stop] [North Stop] [South East Stop] [(1, 1) (4, 1) (3, 3)]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestAnyMissingAnswerForfeits(t *testing.T) {
	for _, status := range []engine.Status{engine.Illegal, engine.Late, engine.Crashed} {
		inBothColours(t, fmt.Sprint(status), func(t *testing.T, c colour) {
			g := start(t, corridor, false, func(r *Rules) { r.Starter = Team(c).String() })
			g.Apply([]engine.Answer{{Agent: int(c), Status: status}})
			if got := g.Outcome(); got.End != engine.Forfeit || got.Winner != int(1-c) {
				t.Errorf("got %+v", got)
			}
		})
	}
}

func TestTimeLimits(t *testing.T) {
	want := engine.Timing{Init: 15 * time.Second, Warn: time.Second, Move: 5 * time.Second, Warnings: 3}
	carry, classic := Ruleset().Timing, ClassicRuleset().Timing
	if classic.Move += 2 * time.Second; carry != want || classic != want {
		t.Errorf("got %+v and %+v", carry, ClassicRuleset().Timing)
	}
}

// The sum is of the 30 mazes that TestRandomLayoutsMatchBerkeleys compares one by one.
func TestRandomLayoutsKeepTheirSum(t *testing.T) {
	sum := sha256.New()
	for seed := range uint64(30) {
		sum.Write([]byte(randomLayout(seed + 1)))
	}
	if got := fmt.Sprintf("%x", sum.Sum(nil)); got != "d2d801376250e2ea02dff3d5258c485170a88e2c089c81029a29e08f2637f6dd" {
		t.Errorf("got %s", got)
	}
}
