package royale

import (
	"testing"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/internal/drawn"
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
	g.chooseMove(2, m)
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
			ways[g.chooseMove(2, m)] = true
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

// The first ghost in each picture starts a chase. The Pac-Men face east, and the star is where it aims.
func TestDrawnPreyAndTargets(t *testing.T) {
	for name, boards := range map[string]string{
		"Blinky takes the nearest by taxi distance": "b..2 | ...*\n.... | ....\n..1. | ....",
		"within five cells":                         `b....1 | .....*`,
		"not six":                                   `b.....1 | .......`,
		"by box distance":                           "b..... | ......\n.....1 | .....*",
		"the shorter way round":                     `b.................1 | ..................*`,
		"Pinky aims four ahead":                     `p.1.... | ......*`,
		"Inky aims opposite its nearest partner":    `ib.1......c | .........*.`,
		"on both axes":                              ".i.b. | .....\n1.... | .....\n..... | .*...",
		"Clyde takes the farthest within eight":     `c1......23 | ........*.`,
	} {
		t.Run(name, func(t *testing.T) {
			pictures := drawn.Parse(boards)
			g := stage(pictures[0])
			for seat := range g.seats() {
				g.pieces[seat].facing = East
			}
			m := &g.strategies[0]
			m.chasing, m.counter = false, m.period-1
			g.chooseMove(g.seats(), m)
			pictures[1].Expect(t, func(p engine.Pos) byte {
				if m.chasing && g.target(m) == p {
					return '*'
				}
				return '.'
			})
		})
	}
}

// A ghost starts at a and chases the Pac-Man at d by way of the letters.
func TestDrawnChase(t *testing.T) {
	picture := drawn.Parse(`
		+#+#+#+#+#+
		#. . . . .#
		+ + + + + +
		#. b c . .#
		+ + + + + +
		#. a#d . .#
		+ + + + + +
		#. . . . .#
		+ + + + + +
		#. . . . .#
		+#+#+#+#+#+`)[0]
	g := staged(walled(picture), at(2, 2))
	p, m := g.addGhost(blinky, at(1, 2), Stop)
	m.period, m.counter = 9, 8 // with no cell to step back to, its first move is an ordinary one
	var path []byte
	for range 3 {
		g.moveHouseGhosts()
		path = append(path, picture[2*p.at.Y+1][2*p.at.X+1])
	}
	expect(t, "path", string(path), "bcd")

	g = staged(walled(picture), at(1, 2))
	g.answer("E")
	expect(t, "a Pac-Man that meets the wall", g.pieces[0], piece{role: pacman, at: at(1, 2), facing: Stop})
}

func TestDrawnModeIsReviewedDuringASkippedMove(t *testing.T) {
	g := stage(drawn.Picture{"1..b"})
	g.pieces[1].waiting, g.strategies[0].counter = true, 99
	g.answer("X")
	drawn.Picture{"1..G"}.Expect(t, func(p engine.Pos) byte { return g.letterAt(p, func(int) bool { return false }) })
	expect(t, "chasing", g.strategies[0].chasing, false)
}

// The ghost has come from the west, and its mode is about to be reviewed. The stars are where it may go.
func TestDrawnModes(t *testing.T) {
	for name, c := range map[string]struct {
		boards           string
		chasing, waiting bool
		prey             role
	}{
		"a chase starts with a step back":      {"... | ...\n.b1 | *..\n... | ...", false, false, pacman},
		"a chase ends in scatter":              {"... | .*.\n.b1 | ..*\n... | .*.", true, false, pacman},
		"a ghost is no prey":                   {"... | .*.\n.b1 | ..*\n... | .*.", false, false, ghost},
		"an eaten ghost skips its move anyway": {"... | ...\n.b1 | .*.\n... | ...", false, true, pacman},
	} {
		t.Run(name, func(t *testing.T) {
			boards, reached := drawn.Parse(c.boards), map[engine.Pos]bool{}
			for seed := range int64(30) {
				g := stage(boards[0])
				g.random = engine.NewSeed(seed).Rand()
				g.put(&g.pieces[0], c.prey, g.pieces[0].at)
				g.pieces[1].facing, g.pieces[1].waiting = East, c.waiting
				g.strategies[0].chasing, g.strategies[0].counter = c.chasing, g.strategies[0].period-1
				g.moveHouseGhosts()
				reached[g.pieces[1].at] = true
			}
			boards[1].Expect(t, func(p engine.Pos) byte { return map[bool]byte{true: '*', false: '.'}[reached[p]] })
		})
	}
}
