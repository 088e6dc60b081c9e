package royale

import "github.com/pachost/pachost/engine"

// resolveContacts resolves each cell that holds a Pac-Man. A cell that has been resolved holds no ghost and no item, or
// else no Pac-Man, so coming to it again does nothing.
func (g *game) resolveContacts() {
	for seat := range g.seats() {
		p := &g.pieces[seat]
		if p.role != pacman || g.count(ghost, p.at) == 0 && g.items[g.maze.index(p.at)] == Empty {
			continue
		}
		pacmen := []int{seat}
		for other := seat + 1; len(pacmen) < g.count(pacman, p.at); other++ {
			if g.pieces[other].role == pacman && g.pieces[other].at == p.at {
				pacmen = append(pacmen, other)
			}
		}
		g.resolveCell(p.at, pacmen)
	}
}

func (g *game) isInvincible(seat int) bool { return g.turn() <= g.pieces[seat].powerUntil }

// resolveCell is given the seats of all the Pac-Men on the cell.
func (g *game) resolveCell(at engine.Pos, pacmen []int) {
	var invincible []int
	for _, seat := range pacmen {
		if g.isInvincible(seat) {
			invincible = append(invincible, seat)
		}
	}
	if ghosts := g.count(ghost, at); ghosts > 0 {
		if len(invincible) == 0 {
			for _, seat := range pacmen {
				g.put(&g.pieces[seat], ghost, at)
				g.note(engine.DeathEvent, seat)
			}
			return
		}
		for _, seat := range invincible {
			g.scores[seat] += ghosts * g.rules.GhostPoints
		}
		g.sendGhostsAway(at)
	}
	item := g.removeItem(at)
	if len(pacmen) == 1 {
		g.award(pacmen[0], item)
	} else if len(invincible) == 1 {
		g.award(invincible[0], item)
	}
}

func (g *game) sendGhostsAway(from engine.Pos) {
	for i := range g.pieces {
		p := &g.pieces[i]
		if p.role != ghost || p.at != from {
			continue
		}
		g.note(engine.DeathEvent, i)
		for g.count(pacman, p.at) > 0 {
			g.put(p, ghost, g.maze.cell(g.random.IntN(len(g.items))))
		}
		p.facing, p.waiting = Stop, true
	}
}

func (g *game) removeItem(at engine.Pos) Content {
	item := g.items[g.maze.index(at)]
	g.items[g.maze.index(at)] = Empty
	if item == Pellet {
		g.pellets--
	}
	return item
}

func (g *game) award(seat int, item Content) {
	switch item {
	case Pellet:
		g.scores[seat] += g.rules.PelletPoints
	case Fruit:
		g.scores[seat] += g.rules.FruitPoints
	case Capsule:
		g.scores[seat] += g.rules.CapsulePoints
		g.pieces[seat].powerUntil = g.turn() + g.rules.PowerTurns
		g.note(engine.CapsuleEvent, seat)
	}
}

// note records what has happened to a piece, where it stands.
func (g *game) note(kind engine.EventKind, i int) {
	g.events = append(g.events, engine.Event{Kind: kind, Seat: g.seatOf(i), At: g.pieces[i].at})
}

func (g *game) seatOf(i int) int {
	if i >= g.seats() {
		return engine.NoSeat
	}
	return i
}
