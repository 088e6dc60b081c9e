package capture

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/engine/internal/rule"
)

func positions(newGame func(engine.Setup) (engine.Game, error)) *engine.Positions {
	return &engine.Positions{
		Actions: []engine.Action{North.Action(), South.Action(), East.Action(), West.Action(), Stop.Action()},
		Of:      func(g engine.Game) engine.Position { return g.(*game).position() },
		New: func(setup engine.Setup, position engine.Position) (engine.Game, error) {
			drawn, err := readDrawing(position)
			if err != nil {
				return nil, err
			}
			setup.Layout = drawn.layoutText()
			started, err := newGame(setup)
			if err != nil {
				return nil, err
			}
			return started, started.(*game).arrange(drawn, position)
		},
	}
}

// A drawing is a position's board, with every agent placed.
type drawing struct {
	*Layout
	at [Agents]engine.Pos
}

func refusePart(part, format string, args ...any) error {
	return &engine.RuleError{Rule: part, Problem: fmt.Sprintf(format, args...)}
}

func readDrawing(position engine.Position) (d drawing, err error) {
	if err := checkNumbers(position); err != nil {
		return d, err
	}
	d.Layout, err = readCells(position.Board, true)
	if err != nil {
		return d, err
	}
	d.at, d.starts = d.starts, [Agents]engine.Pos{}
	isOpen := func(p engine.Pos) bool { return d.walls.Inside(p) && !d.walls.Has(p) }
	for agent := range Agents {
		if p, given := position.Positions[agent]; given && (!isOpen(p) || d.at[agent] != engine.Pos{}) {
			return d, refusePart("positions", "puts agent %d on a wall, or places one that is drawn too", agent)
		} else if given {
			d.at[agent] = p
		}
		p, given := position.Starts[agent]
		if given && (!isOpen(p) || d.Home(p) != TeamOf(agent) || slices.Contains(d.starts[:], p)) {
			return d, refusePart("starts", "must give agent %d an open cell of its own in the %s half, not %v; (0, 0) is at the bottom left",
				agent, TeamOf(agent).side(), p)
		}
		d.starts[agent] = p
	}
	if d.at[position.Agent] == (engine.Pos{}) {
		return d, refusePart("agent", "is %d, so the board needs a %d where that agent stands", position.Agent, position.Agent+1)
	}
	for agent := range Agents {
		if d.starts[agent] = cmp.Or(d.starts[agent], d.farthestCell(TeamOf(agent))); d.starts[agent] == (engine.Pos{}) {
			return d, refusePart("board", "needs two open cells in the %s half for agents to start from", TeamOf(agent).side())
		}
		d.at[agent] = cmp.Or(d.at[agent], d.starts[agent])
	}
	return d, nil
}

func checkNumbers(position engine.Position) error {
	err := cmp.Or(rule.Between("agent", position.Agent, 0, Agents-1), rule.Between("score", position.Score, -10_000, 10_000))
	for _, part := range []struct {
		name   string
		agents []int
		counts map[int]int
	}{
		{"positions", slices.Sorted(maps.Keys(position.Positions)), nil},
		{"starts", slices.Sorted(maps.Keys(position.Starts)), nil},
		{"directions", slices.Sorted(maps.Keys(position.Directions)), nil},
		{"carrying", slices.Sorted(maps.Keys(position.Carrying)), position.Carrying},
		{"returned", slices.Sorted(maps.Keys(position.Returned)), position.Returned},
		{"scared", slices.Sorted(maps.Keys(position.Scared)), position.Scared},
	} {
		for _, agent := range part.agents {
			if agent < 0 || agent >= Agents {
				err = cmp.Or(err, refusePart(part.name, "names agent %d, but agents are 0 to 3, drawn as 1 to 4", agent))
			}
			err = cmp.Or(err, rule.Between(part.name, part.counts[agent], 0, 10_000))
		}
	}
	return err
}

// farthestCell is the open cell nearest a team's corner that is no start yet, or zero. It is bare if any is.
func (d drawing) farthestCell(team Team) (best engine.Pos) {
	width, height := d.walls.Width(), d.walls.Height()
	for i := range width * height {
		p := engine.Pos{X: i / height, Y: i % height}
		if team == Blue {
			p = engine.Pos{X: width - 1 - p.X, Y: height - 1 - p.Y}
		}
		if d.walls.Has(p) || d.Home(p) != team || slices.Contains(d.starts[:], p) {
			continue
		}
		if !d.items.food[team].Has(p) && !slices.Contains(d.items.capsules, p) {
			return p
		}
		best = cmp.Or(best, p)
	}
	return best
}

func (d drawing) layoutText() string {
	digits := map[engine.Pos]int{}
	for agent, p := range d.starts {
		digits[p] = agent
	}
	return drawBoard(d.walls, &d.items, digits)
}

func drawBoard(walls engine.Grid, it *items, agents map[engine.Pos]int) string {
	var text strings.Builder
	for y := walls.Height() - 1; y >= 0; y-- {
		for x := range walls.Width() {
			p, letter := engine.Pos{X: x, Y: y}, byte(' ')
			switch agent, occupied := agents[p]; {
			case occupied:
				letter = byte('1' + agent)
			case walls.Has(p):
				letter = '%'
			case it.food[Red].Has(p), it.food[Blue].Has(p):
				letter = '.'
			case slices.Contains(it.capsules, p):
				letter = 'o'
			}
			text.WriteByte(letter)
		}
		text.WriteByte('\n')
	}
	return text.String()
}

// arrange puts a new game into a position.
func (g *game) arrange(d drawing, position engine.Position) error {
	s := &g.state
	s.items, s.score = &d.items, int32(position.Score)
	s.movesLeft = cmp.Or(int32(min(position.MovesLeft, 1<<30)), s.movesLeft)
	returned := position.Returned
	if len(returned) == 0 {
		returned = map[int]int{int(Red): max(position.Score, 0), int(Blue): max(-position.Score, 0)}
	}
	for index := range s.agents {
		agent, team := &s.agents[index], TeamOf(index)
		agent.moveTo(d.at[index])
		agent.IsPacman, agent.ScaredTimer = d.Home(d.at[index]) != team, uint16(position.Scared[index])
		agent.NumCarrying = uint16(position.Carrying[index])
		if agent.NumCarrying > 0 && (!agent.IsPacman || s.board.classic) {
			return refusePart("carrying", "gives dots to agent %d, but only a Pacman in the other half of capture carries any", index)
		}
		if !s.board.classic {
			agent.NumReturned = uint16(returned[index])
		}
		s.board.gone[team.Opponent()] += int(agent.NumCarrying) + returned[index]
		var known bool
		if agent.Direction, known = ParseDirection(cmp.Or(position.Directions[index], Stop.Action())); !known {
			return refusePart("directions", "must be North, South, East, West or Stop, not %.20q", position.Directions[index])
		}
	}
	for team := range s.board.gone { // the dots that start cells hide
		s.board.gone[team] += d.items.dots[team] - s.board.items.dots[team]
	}
	s.items.bonus[Red] = position.Score - s.points(Red) + s.points(Blue)
	g.due[0] = position.Agent
	g.ping()
	return rule.Between("moves_left", s.MovesLeft(), 1, s.board.rules.Moves)
}

func (g *game) position() engine.Position {
	s := &g.state
	position := engine.Position{
		Agent: g.due[0], Score: s.Score(), MovesLeft: s.MovesLeft(),
		Positions: map[int]engine.Pos{}, Starts: map[int]engine.Pos{}, Directions: map[int]engine.Action{},
		Carrying: map[int]int{}, Returned: map[int]int{}, Scared: map[int]int{},
	}
	drawn := map[engine.Pos]int{}
	for index, agent := range s.agents {
		p := agent.Pos()
		if _, taken := drawn[p]; taken || s.Food(s.board.Home(p)).Has(p) || slices.Contains(s.Capsules(), p) {
			position.Positions[index] = p
		} else {
			drawn[p] = index
		}
		position.Starts[index], position.Directions[index] = s.board.starts[index], agent.Direction.Action()
		position.Carrying[index], position.Scared[index] = int(agent.NumCarrying), int(agent.ScaredTimer)
		if position.Returned[index] = int(agent.NumReturned); s.board.classic && index == int(TeamOf(index)) {
			position.Returned[index] = s.dotsScored(TeamOf(index))
		}
	}
	position.Board = drawBoard(s.board.walls, s.items, drawn)
	return position
}
