package royale_test

import (
	"fmt"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
)

func TestMain(m *testing.M) {
	host.ServeChild()
	os.Exit(m.Run())
}

var languages = []string{"lua", "js"}

func builtin(name string) host.Bot { return host.Bot{File: "builtin:" + name} }

// mover is a bot whose chooseAction has this body. In JavaScript, "state:" and "me:" become "state." and "me.".
func mover(language, body string) host.Bot {
	if language == "lua" {
		return host.Bot{File: "bot.lua", Source: "function chooseAction(me, state)\n" + body + "\nend\n"}
	}
	body = strings.NewReplacer("state:", "state.", "me:", "me.").Replace(body)
	return host.Bot{File: "bot.js", Source: "function chooseAction(me, state) {\n" + body + "\n}\n"}
}

func play(t testing.TB, match host.Match) host.Result {
	t.Helper()
	match.Ruleset = "royale"
	result, err := host.Play(t.Context(), match)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func playCleanly(t testing.TB, match host.Match) host.Result {
	t.Helper()
	result := play(t, match)
	for _, seat := range result.Seats {
		if seat.Fault != nil {
			t.Fatalf("seed %d: %s", match.Seed, seat.Fault.Message)
		}
	}
	return result
}

// The auditors check each function against the others on every move, and play as the baseline does.
func auditor(t *testing.T, language string) host.Bot {
	t.Helper()
	baseline, err := host.Match{Ruleset: "royale", Bots: []host.Bot{builtin("baseline." + language)}}.Resolve()
	if err != nil {
		t.Fatal(err)
	}
	audit, err := os.ReadFile("testdata/audit." + language)
	if err != nil {
		t.Fatal(err)
	}
	source := string(audit) + strings.Replace(baseline.Bots[0].Source, "function chooseAction", "function baseline", 1)
	return host.Bot{File: "audit." + language, Source: source}
}

func TestFunctionsAgreeWithEachOther(t *testing.T) {
	for _, language := range languages {
		bot, ghostMoves := auditor(t, language), 0
		for seed := range int64(3) {
			result := playCleanly(t, host.Match{Bots: []host.Bot{bot, bot, bot}, Seed: seed, Rules: map[string]any{"turns": 60}})
			for _, seat := range result.Seats {
				ghostMoves += strings.Count(seat.Log, "ghost\n")
				if want := fmt.Sprintln("score", seat.Score); !strings.HasSuffix(seat.Log, want) {
					t.Errorf("%s: the log should end with %s", language, want)
				}
			}
		}
		if ghostMoves == 0 {
			t.Errorf("%s: no seat moved as a ghost", language)
		}
	}
}

// TestMemoryAgreesWithTheGame compares what a bot believes on each move with the scene in which it was asked.
func TestMemoryAgreesWithTheGame(t *testing.T) {
	bot, scene, powered := auditor(t, "lua"), engine.Scene{}, 0
	watch := func(steps []host.Step, game engine.Game) {
		for _, step := range steps {
			var x, y, power, food int
			if _, err := fmt.Sscanf(step.Log, "pacman %d %d %d %d", &x, &y, &power, &food); err != nil {
				continue
			}
			piece, items := scene.Pieces[step.Agent], 0
			for _, tile := range scene.Tiles {
				items += min(1, int(tile))
			}
			// A seat that is alone in the maze sees every item go.
			if piece.At != (engine.Pos{X: x, Y: y}) || piece.Powered != (power > 0) || food < items || food > items+2 {
				t.Errorf("the bot said %q, of %+v with %d items left", step.Log, piece, items)
			}
			powered += min(1, power)
		}
		scene = game.(engine.Drawable).Scene()
	}
	for seed := range int64(4) {
		playCleanly(t, host.Match{Bots: []host.Bot{bot}, Seed: seed, Watch: watch, Rules: map[string]any{"turns": 80}})
	}
	if powered == 0 {
		t.Error("the bot was never invincible")
	}
}

func TestMistakes(t *testing.T) {
	for body, want := range map[string]string{
		`return "Up"`:                                    `illegal returned "Up", but the actions are`,
		`state:getLegalActions(1)`:                       "error must be me.index or left out",
		`state:hasWall(state:getPosition(), "Up")`:       "error must be North, East, South, West or Stop",
		`me:findPath(state:getPosition(), 3)`:            "error must be a Grid or a list of positions",
		`me:getMazeDistance(pos(0, 0), pos(100, 0))`:     "error off the board",
		`me:getFood()`:                                   "error must be a GameState",
		`me:findPath(pos(0, 0), pos(1, 1), pos(0.5, 0))`: "error ",
	} {
		for _, language := range languages {
			seat := play(t, host.Match{Bots: []host.Bot{mover(language, body)}, Rules: map[string]any{"turns": 1}}).Seats[0]
			kind, part, _ := strings.Cut(want, " ")
			if seat.Fault == nil || string(seat.Fault.Kind) != kind || !strings.Contains(seat.Fault.Message, part) {
				t.Errorf("%s in %s: got %+v, want %s", body, language, seat.Fault, want)
			}
		}
	}
}

func TestIllegalAnswerStaysAndLateOneRemoves(t *testing.T) {
	result := play(t, host.Match{
		Bots:  []host.Bot{mover("lua", `return "Up"`), mover("js", `for (;;);`), mover("lua", `return "N"`)},
		Rules: map[string]any{"turns": 5, "ghosts_per_seat": 0}, Limits: host.Limits{InstructionsPerSecond: 10_000},
	})
	if got := []int{result.Moves, result.Seats[0].Faults, result.Seats[1].Faults, result.Seats[2].Faults}; !reflect.DeepEqual(got, []int{5, 5, 1, 0}) {
		t.Errorf("got turns and faults %v", got)
	}
}

func TestChildProcessesPlayTheSameGame(t *testing.T) {
	match := host.Match{Seed: 3, Record: true, Rules: map[string]any{"power_turns": 4}}
	here := playCleanly(t, match)
	match.Isolation = host.ProcessIsolation
	if there := playCleanly(t, match); !reflect.DeepEqual(here, there) {
		t.Errorf("got %+v, then %+v", here.Seats, there.Seats)
	}
}

func TestBaselinesBeatRandom(t *testing.T) {
	bots := []host.Bot{builtin("baseline.lua"), builtin("baseline.js"), builtin("random.lua"), builtin("random.js")}
	var totals [4]int
	for seed := range int64(10) {
		for number, seat := range playCleanly(t, host.Match{Bots: bots, Seed: seed}).Seats {
			totals[number] += seat.Score
		}
	}
	if min(totals[0], totals[1]) < 4*max(totals[2], totals[3]) {
		t.Errorf("the totals of a series are %v", totals)
	}
}
