package royale

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/pachost/pachost/engine"
)

func generated(seats int, seed int64) *game {
	return newGame(engine.Setup{Seats: seats, Rules: defaultRules(), Seed: engine.NewSeed(seed)})
}

func TestSides(t *testing.T) {
	for i, want := range []int{10, 15, 18, 20, 23, 25, 27, 29, 30, 32} {
		expect(t, "side", generated(i+1, 1).maze.side, want)
	}
}

func TestGeneratedMazes(t *testing.T) {
	for seed := range int64(300) {
		m := generateMaze(5+int(seed)%40, engine.NewSeed(seed).Rand())
		distances, tunnels := engine.NewOracle(m.exits()).From(at(0, 0)), map[Direction]bool{}
		for index, walls := range m.walls {
			p := m.cell(index)
			if strings.ContainsRune("7bdef", rune(hexDigits[walls])) || distances.To(p) == engine.Unreachable {
				t.Fatalf("seed %d: %v is a dead end or cut off", seed, p)
			}
			for d := range Stop {
				if m.HasWall(p, d) != m.HasWall(m.beside(p, d), d.reverse()) {
					t.Fatalf("seed %d: the wall %v of %v has only one face", seed, d, p)
				}
				if p.Manhattan(m.Next(p, d)) > 1 {
					tunnels[d] = true
				}
			}
		}
		expect(t, "edges with a tunnel", len(tunnels), 4)
	}
}

func TestGeneratedStarts(t *testing.T) {
	crowded := defaultRules()
	crowded.CellsPerSeat = 25
	periods, kinds := map[int]bool{}, map[personality]bool{}
	for seed := range int64(2 * maxSeats) {
		seats, rules := int(seed/2)+1, []*Rules{defaultRules(), crowded}[seed%2]
		g := newGame(engine.Setup{Seats: seats, Rules: rules, Seed: engine.NewSeed(seed)})
		expect(t, "pellets", strings.Count(string(g.items), "o"), len(g.items)-9*seats)
		expect(t, "pellets as counted", g.pellets, len(g.items)-9*seats)
		expect(t, "seats due", len(g.Due()), seats)
		for _, p := range g.pieces[:seats] {
			expect(t, "facing", p.facing, North)
			for d := range Stop {
				if next := g.maze.Next(p.at, d); next != p.at {
					expect(t, "item beside a start", g.items[g.maze.index(next)], Pellet)
				}
			}
		}
		for _, m := range g.strategies {
			periods[m.period], kinds[m.personality] = true, true
		}
	}
	expect(t, "periods are 5 to 11", len(periods) == 7 && periods[5] && periods[11], true)
	expect(t, "personalities", len(kinds), 4)
}

// playAtRandom calls look before each phase in which a seat is due, and at the end.
func playAtRandom(g *game, seed uint64, look func()) {
	random := rand.New(rand.NewPCG(seed, 0))
	for look(); len(g.Due()) > 0; look() {
		var answers []engine.Answer
		for _, seat := range g.Due() {
			answer := engine.Answer{Agent: seat, Action: Direction(random.IntN(5)).Action()}
			if random.IntN(1000) == 0 {
				answer = engine.Answer{Agent: seat, Status: engine.Crashed}
			}
			answers = append(answers, answer)
		}
		g.Apply(answers)
	}
}

func TestWholeGames(t *testing.T) {
	for seed := range 20 {
		watched, unwatched := generated(1+seed%7, int64(seed)), generated(1+seed%7, int64(seed))
		playAtRandom(unwatched, uint64(seed), func() {})
		playAtRandom(watched, uint64(seed), func() {
			g := watched
			expect(t, "pellets as counted", g.pellets, strings.Count(string(g.items), "o"))
			for seat, p := range g.pieces[:g.seats()] {
				g.Sight(seat)
				if p.role == pacman && (g.contentAt(p.at) != Pacman || g.items[g.maze.index(p.at)] != Empty) {
					t.Fatalf("seed %d: seat %d shares %v with a ghost or an item", seed, seat, p.at)
				}
			}
		})
		if !reflect.DeepEqual(watched.Scene(), unwatched.Scene()) {
			t.Errorf("seed %d: looking changed the game", seed)
		}
	}
}

func encoded(t *testing.T, observation, opening engine.Observation) string {
	t.Helper()
	data, err := codec{}.Append(nil, observation, opening)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// disguised is a copy of a game in which all that a seat may not know is different.
func disguised(g *game, seat int) *game {
	other, sight := *g, g.Sight(seat)
	other.items, other.pieces, other.occupants = slices.Clone(g.items), slices.Clone(g.pieces), slices.Clone(g.occupants)
	other.scores, other.played = slices.Repeat([]int{12345}, len(g.scores)), g.played+7
	for cell, item := range g.items {
		if !sight.Cells[cell] || g.contentAt(g.maze.cell(cell)) != item {
			other.items[cell] = map[bool]Content{true: Pellet, false: Fruit}[item == Fruit]
		}
	}
	for i := range other.pieces {
		p := &other.pieces[i]
		p.powerUntil += 100
		if i != seat {
			p.facing, p.waiting = p.facing.right(), !p.waiting
		}
		if !sight.Pieces[i] {
			other.put(p, removed, p.at)
		}
	}
	return &other
}

func TestNothingHiddenLeaks(t *testing.T) {
	for seed := range 6 {
		g := generated(4, int64(seed))
		opening := g.Opening(0)
		expect(t, "opening", encoded(t, disguised(g, 0).Opening(0), nil), encoded(t, opening, nil))
		playAtRandom(g, uint64(seed), func() {
			for _, seat := range g.Due() {
				if !reflect.DeepEqual(disguised(g, seat).Observe(seat), g.Observe(seat)) {
					t.Fatalf("seed %d, turn %d: seat %d's view depends on what it cannot see", seed, g.turn(), seat)
				}
			}
		})
	}
}

func TestCodec(t *testing.T) {
	g := generated(3, 1)
	opening, err := codec{}.Decode([]byte(encoded(t, g.Opening(1), nil)), nil)
	if err != nil {
		t.Fatal(err)
	}
	expectList(t, "walls", opening.(*View).Maze.walls, g.maze.walls...)
	expect(t, "rules", *opening.(*View).Rules, g.rules)
	describe := func(v *View) string { return fmt.Sprint(v.Cells, v.Facing, v.Over, v.Score) }
	playAtRandom(g, 1, func() {
		data := []byte(encoded(t, g.Observe(1), opening))
		view, err := codec{}.Decode(data, opening)
		if err != nil {
			t.Fatal(err)
		}
		expect(t, "view", describe(view.(*View)), describe(g.Observe(1).(*View)))
		if _, err := (codec{}).Decode(data[:len(data)-1], opening); err == nil {
			t.Fatal("a view that was cut short was taken")
		}
	})
}
