package pacghost

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/pachost/pachost/engine"
)

func generated(seed int64, round int) *game {
	return newGame(engine.Setup{Seats: 2, Rules: defaultRules(), Seed: engine.NewSeed(seed), Round: round})
}

func TestProtocolBytes(t *testing.T) {
	g := generated(1, 0)
	g.field = field{}
	g.cell(18, 1).Food, g.cell(23, 4).Obstacle = Positive, true
	const zeros = "0 0 0 0 0 0 0\n"
	empty := strings.Repeat(zeros, 7) + "\n"
	want := "0\n0 0\n20 1\n0 19\n18 20\n19 20\n20 20\n19 38\n39 20\n21 19\n20 19\n19 19\n" +
		strings.Repeat(zeros, 3) + "0 1 0 0 0 0 0\n" + strings.Repeat(zeros, 3) + "\n" + empty + empty +
		strings.Repeat(zeros, 6) + "0 0 0 0 0 0 1\n\n\n" + strings.Repeat(strings.Repeat(empty, 4)+"\n", 4)
	expect(t, "state", string(appendState(nil, g.Observe(g.first))), want)
	expect(t, "lines", strings.Count(want, "\n"), 177)
	expect(t, "answer", readAction(" L  F\tD D D Y N N \r"), "L F D D D Y N N")
}

func TestIllegalMovesAreReplacedEvenly(t *testing.T) {
	counts, g := map[engine.Pos]int{}, bare()
	g.cell(4, 5).Obstacle = true
	for i := range 3000 {
		g.sides[0].at[0] = at(5, 5)
		g.move(&g.sides[0], 0, []string{"L", "l", "?"}[i%3])
		counts[g.sides[0].at[0]]++
	}
	for _, p := range []engine.Pos{at(6, 5), at(5, 4), at(5, 6)} {
		if counts[p] < 920 || counts[p] > 1080 {
			t.Errorf("the cells reached are %v, want three of about 1000", counts)
		}
	}
}

func TestTiesAreReplayedWithSidesExchanged(t *testing.T) {
	for round := range 4 {
		g, next := generated(1, round), generated(1, round+1)
		expect(t, "sides or field kept", g.first == next.first || g.field == next.field, false)
		for g.Due() != nil {
			g.answer(idle)
		}
		expect(t, "turns and rematch", []any{g.Outcome().Moves, g.Outcome().Rematch}, []any{500, round < 3})
	}
}

func TestGeneratedFields(t *testing.T) {
	const fields = 60
	var foods [4]int
	var firsts, most, sideways, upright int
	for seed := range int64(fields) {
		g := generated(seed, 0)
		firsts += g.first
		obstacles := g.count(func(c Cell) bool { return c.Obstacle })
		if obstacles < 320 || obstacles >= 640 || g.field.reachable() != Side*Side-obstacles {
			t.Fatalf("seed %d: %d obstacles, and %d cells in reach", seed, obstacles, g.field.reachable())
		}
		most = max(most, obstacles)
		for i, c := range &g.field {
			if c.Obstacle && g.field[index(wrap(cellAt(i).Add(at(1, 0))))].Obstacle {
				sideways++
			}
			if c.Obstacle && g.field[index(wrap(cellAt(i).Add(at(0, 1))))].Obstacle {
				upright++
			}
			if p := cellAt(i); c != g.field[index(twin(p))] || isStart(p) && c != (Cell{}) || c.Obstacle && c.Food != NoFood {
				t.Fatalf("seed %d: %v holds %+v", seed, p, c)
			} else if !c.Obstacle {
				foods[c.Food]++
			}
		}
	}
	for food, percent := range []int{84, 9, 6, 1} {
		expect(t, "a food's share", (200*foods[food]/(foods[0]+foods[1]+foods[2]+foods[3])+1)/2, percent)
	}
	expect(t, "the goal reaches 560", most > 540 && most < 560+36, true)
	expect(t, "rectangles lie either way", 20*max(sideways, upright) < 21*min(sideways, upright), true)
	expect(t, "both go first", firsts > fields/4 && firsts < 3*fields/4, true)
}

func TestRandomPlayKeepsTheRulesAndHidesTheRest(t *testing.T) {
	for seed := range int64(3) {
		g, random := generated(seed, 0), engine.NewSeed(-seed).Rand()
		worth := func() (points int) {
			for _, c := range &g.field {
				points += []int{0, 5, -2, 10}[c.Food]
			}
			return points + g.sides[0].score + g.sides[1].score
		}
		total, opening := worth(), g.Opening(0)
		for g.Due() != nil {
			view, blind := g.Observe(g.due[0]).(*View), *g
			for i := range blind.field {
				if _, inSight := view.Cell(cellAt(i)); !inSight {
					blind.field[i] = Cell{Food: Power, Bomb: 1}
				}
			}
			blind.sides[1-g.due[0]].reloaded = [3]int{999, 999, 999}
			data, _ := codec{}.Append(nil, blind.Observe(g.due[0]), opening)
			if sent, err := (codec{}).Decode(data, opening); err != nil || !reflect.DeepEqual(sent, view) {
				t.Fatalf("seed %d, turn %d: the view depends on what is hidden, or changed on its way to a child: %v", seed, g.turn, err)
			}
			words := make([]string, answerWords)
			for i := range words {
				words[i] = string("LRUDFYN"[random.IntN(7)])
			}
			g.answer(strings.Join(words, " "))
			pieces := append(g.sides[0].at[:], g.sides[1].at[:]...)
			for i, p := range pieces {
				if slices.Index(pieces, p) != i || g.field[index(p)].Obstacle || worth() != total {
					t.Fatalf("seed %d, turn %d: %v is not free, or points were lost on\n%v", seed, g.turn, p, g.Scene())
				}
			}
		}
	}
}
