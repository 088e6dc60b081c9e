package royale

import (
	"testing"

	"github.com/pachost/pachost/engine"
)

func TestModesAlternate(t *testing.T) {
	g := open(at(0, 0))
	g.rules.ChaseRange = 10
	_, m := g.addGhost(blinky, at(10, 10), Stop)
	modes := ""
	for range 16 {
		g.moveHouseGhosts()
		modes += map[bool]string{true: "C", false: "s"}[m.chasing]
	}
	expect(t, "modes", modes, "ssssCCCCCsssssCC")
}

func TestInkyAimsOppositeItsNearestPartner(t *testing.T) {
	g := open(at(1, 2), at(3, 6))
	g.put(&g.pieces[1], ghost, at(3, 6))
	_, m := g.addGhost(inky, at(3, 4), Stop)
	g.addGhost(blinky, at(3, 8), Stop)
	m.counter = 4
	g.think(2, m)
	expect(t, "partner", m.partner, 1)
	expect(t, "target", g.target(m), at(19, 14))
}

func TestChaseBreaksTiesAndNeverTurnsBack(t *testing.T) {
	g := open(at(0, 0))
	for _, c := range []struct {
		target       engine.Pos
		facing, want Direction
	}{
		{at(10, 10), Stop, North}, {at(10, 10), South, West}, {at(9, 11), Stop, West}, {at(11, 11), Stop, South},
		{at(5, 10), East, North}, {at(19, 10), Stop, East},
	} {
		expect(t, "towards "+c.target.String(), g.chase(&piece{at: at(10, 10), facing: c.facing}, c.target), c.want)
	}
}

func TestPreyIsKeptUntilItIsRemoved(t *testing.T) {
	for prey, wantWays := range map[role]int{ghost: 1, removed: 3} {
		g := open(at(18, 10), at(10, 9))
		g.put(&g.pieces[0], prey, at(18, 10))
		_, m := g.addGhost(blinky, at(10, 10), East)
		ways := map[Direction]bool{}
		for range 50 {
			m.chasing, m.counter = true, 0
			ways[g.think(2, m)] = true
		}
		expect(t, "different moves", len(ways), wantWays)
		expect(t, "goes east, and never west", ways[East] && !ways[West], true)
	}
}

func TestEqualPreyIsDrawnAtRandom(t *testing.T) {
	g := open(at(12, 10), at(9, 9), at(13, 10))
	_, m := g.addGhost(blinky, at(10, 10), East)
	var drawn [3]int
	for range 200 {
		g.findPrey(3, m)
		drawn[m.prey]++
	}
	if drawn[0] < 70 || drawn[1] < 70 || drawn[2] > 0 {
		t.Errorf("the seats were drawn %v times", drawn)
	}
}

func TestGhostsChooseFromTheSamePosition(t *testing.T) {
	g := open(at(11, 11), at(0, 0))
	g.put(&g.pieces[0], ghost, at(11, 11))
	p, m := g.addGhost(blinky, at(10, 10), Stop)
	m.chasing = true
	g.begin(ghost)
	g.answer("N") // which would draw the chaser east
	expect(t, "cell", p.at, at(10, 11))
}
