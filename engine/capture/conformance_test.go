package capture

import (
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/internal/conformance"
)

type trace struct {
	Name, Variant, Layout, Actions, End string
	Starter, Length, FinalScore         int
	Steps                               []traceStep
}

type traceStep struct {
	Pos                              [Agents][2]int
	Pacman, Seen                     [Agents]bool
	Scared, Carrying, Returned       [Agents]int
	Score                            int
	FoodRemoved, FoodAdded, Capsules [][2]int
	Legal                            string
}

const traceLetters = "NSEWX"

func TestBerkeleysGamesReplayMoveForMove(t *testing.T) {
	traces := slices.Concat(
		conformance.Read[trace](t, "capture-carry.jsonl.gz"), conformance.Read[trace](t, "capture-classic.jsonl.gz"))
	if len(traces) != 60 {
		t.Fatalf("read %d games, want 60", len(traces))
	}
	for _, trace := range traces {
		t.Run(trace.Name, func(t *testing.T) { replayTrace(t, trace) })
	}
}

func replayTrace(t *testing.T, trace trace) {
	g := start(t, trace.Layout, trace.Variant == "classic", func(r *Rules) {
		r.Moves, r.Starter = trace.Length, Team(trace.Starter).String()
	})
	food := allFood(&g.state)
	for move, want := range trace.Steps {
		if !slices.Equal(g.Due(), []int{(trace.Starter + move) % Agents}) {
			t.Fatalf("move %d: %v is due", move, g.Due())
		}
		mover := g.Due()[0]
		seen := g.Observe(mover).(*State)
		play(g, Direction(strings.IndexByte(traceLetters, trace.Actions[move])))

		got := traceStep{Score: g.state.Score(), FoodRemoved: want.FoodRemoved, FoodAdded: want.FoodAdded, Capsules: [][2]int{}}
		for _, d := range seen.Legal(mover).List() {
			got.Legal += traceLetters[d : d+1]
		}
		for i, a := range g.state.agents {
			got.Pos[i], got.Pacman[i], got.Seen[i] = [2]int{a.Pos().X, a.Pos().Y}, a.IsPacman, !seen.Agent(i).Hidden()
			got.Scared[i], got.Carrying[i], got.Returned[i] = int(a.ScaredTimer), int(a.NumCarrying), int(a.NumReturned)
		}
		for _, p := range g.state.Capsules() {
			got.Capsules = append(got.Capsules, [2]int{p.X, p.Y})
		}
		if !reflect.DeepEqual(got, want) {
			t.Fatalf("move %d:\n got %+v\nwant %+v", move, got, want)
		}
		for _, p := range want.FoodRemoved {
			food.Set(engine.Pos{X: p[0], Y: p[1]}, false)
		}
		for _, p := range want.FoodAdded {
			food.Set(engine.Pos{X: p[0], Y: p[1]}, true)
		}
		if !food.Equal(allFood(&g.state)) {
			t.Fatalf("move %d: the dots differ on\n%v", move, &g.state)
		}
	}
	if got := g.Outcome(); got.End != trace.End || got.Score != trace.FinalScore || got.Moves != len(trace.Steps) {
		t.Errorf("got %+v, want end %s and score %d", got, trace.End, trace.FinalScore)
	}
}

func TestRandomLayoutsMatchBerkeleys(t *testing.T) {
	mazes := conformance.Read[map[string]string](t, "random-mazes.json")[0]
	for seed := 1; seed <= 30; seed++ {
		if got, want := randomLayout(uint64(seed)), mazes[strconv.Itoa(seed)]; got != want {
			t.Errorf("RANDOM%d is\n%swant\n%s", seed, got, want)
		}
	}
}

func TestBerkeleysLayoutsLoad(t *testing.T) {
	files, _ := filepath.Glob(filepath.Join(conformance.Path(t, "layouts"), "*.lay"))
	if len(files) != 12 {
		t.Fatalf("found %d layouts, want 12", len(files))
	}
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err == nil {
			_, err = parseLayout(string(text))
		}
		if err != nil {
			t.Errorf("%s: %v", file, err)
		}
	}
}
