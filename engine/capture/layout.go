package capture

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
	"sync"
	"unicode"

	"github.com/pachost/pachost/engine"
)

// maxSide is the most rows, and the most columns, that a maze may have.
const maxSide = 128

// A Layout is a maze as a game starts. Cell (0, 0) is at the bottom left. It is never changed, nor are the grids
// that it hands out.
type Layout struct {
	text   string
	walls  engine.Grid
	maze   engine.Maze
	starts [Agents]engine.Pos
	items  items

	oracle func() *engine.Oracle
}

// Walls is the grid of walls, which also gives the maze's size.
func (l *Layout) Walls() engine.Grid { return l.walls }

// Start is an agent's start cell.
func (l *Layout) Start(agent int) engine.Pos { return l.starts[agent] }

// Home is the team whose half holds p. The middle column of an odd width is blue's.
func (l *Layout) Home(p engine.Pos) Team {
	if p.X < l.maze.Width/2 {
		return Red
	}
	return Blue
}

// Oracle gives the maze's distances.
func (l *Layout) Oracle() *engine.Oracle { return l.oracle() }

// Moves are the directions that can be taken from an open cell.
func (l *Layout) Moves(p engine.Pos) Directions {
	// Directions are numbered as engine.Steps are, and Stop's bit is engine.Open.
	return Directions(l.maze.Exits[p.Y*l.maze.Width+p.X])
}

// A layoutRow is one line of a .lay file without its margins.
type layoutRow struct {
	line, indent int
	cells        []rune
}

func (r layoutRow) refuse(x int, format string, args ...any) error {
	return &engine.LayoutError{Line: r.line, Column: r.indent + x + 1, Problem: fmt.Sprintf(format, args...)}
}

// parseLayout reads .lay text. Its errors are [*engine.LayoutError].
func parseLayout(text string) (*Layout, error) { return readCells(text, false) }

// readCells is parseLayout, or for a drawn position the same with digits that may be anywhere, or absent.
func readCells(text string, drawn bool) (*Layout, error) {
	if err := refuseHeader(text); err != nil {
		return nil, err
	}
	rows, err := splitRows(text)
	if err != nil {
		return nil, err
	}
	width, height := len(rows[0].cells), len(rows)
	l := &Layout{text: text, walls: engine.NewGrid(width, height), maze: engine.Maze{Width: width}}
	l.items.food = [2]engine.Grid{engine.NewGrid(width, height), engine.NewGrid(width, height)}
	for top, row := range rows {
		for x := range row.cells {
			if err := l.place(row, engine.Pos{X: x, Y: height - 1 - top}, drawn); err != nil {
				return nil, err
			}
		}
	}
	for agent, start := range l.starts {
		if start == (engine.Pos{}) && !drawn {
			return nil, rows[0].refuse(0, "the maze has no start cell %d; put a %d on a free cell of the %s half",
				agent+1, agent+1, TeamOf(agent).side())
		}
	}
	l.items.sortCapsules()
	l.maze = engine.MazeOf(l.walls, false)
	l.oracle = sync.OnceValue(func() *engine.Oracle { return engine.OracleOf(l.maze) })
	return l, nil
}

var (
	// A setting opens a JSON object, or is a key with its value. No row of a maze does, since each starts with a wall.
	settingLine   = regexp.MustCompile(`^(\{|"?[\pL_][\w .-]*"?\s*[:=])`)
	separatorLine = regexp.MustCompile(`^-{3,}$`)
)

// refuseHeader names settings above the first row, which would otherwise be reported as a badly drawn row.
func refuseHeader(text string) error {
	var number, first, last int
	var hasSetting, hasSeparator bool
	for line := range strings.Lines(text) {
		number++
		if line = strings.TrimSpace(line); strings.HasPrefix(line, "%") {
			break
		} else if line != "" {
			first, last = cmp.Or(first, number), number
			hasSetting, hasSeparator = hasSetting || settingLine.MatchString(line), hasSeparator || separatorLine.MatchString(line)
		}
	}
	lines := fmt.Sprintf("lines %d to %d", first, last)
	if first == last {
		lines = fmt.Sprint("line ", first)
	}
	switch start := (layoutRow{line: first}); {
	case hasSeparator:
		return start.refuse(0, "found a header of settings and a --- line, as in pacai's .board files; a maze is only the picture, "+
			"so remove %s, and mark the start cells 1 and 3 on the left, 2 and 4 on the right", lines)
	case hasSetting:
		return start.refuse(0, "found a header of settings; a maze is only the picture, so remove %s", lines)
	}
	return nil
}

// splitRows finds a rectangle of rows, passing over blank lines before and after it.
func splitRows(text string) ([]layoutRow, error) {
	var rows []layoutRow
	number := 0
	for line := range strings.Lines(text) {
		number++
		unindented := strings.TrimLeftFunc(line, unicode.IsSpace)
		row := layoutRow{number, len([]rune(line[:len(line)-len(unindented)])), []rune(strings.TrimSpace(unindented))}
		switch {
		case len(row.cells) == 0:
			continue
		case len(row.cells) > maxSide:
			return nil, row.refuse(maxSide, "the maze is wider than the limit of %d by %d", maxSide, maxSide)
		case len(rows) == maxSide:
			return nil, row.refuse(0, "the maze is taller than the limit of %d by %d", maxSide, maxSide)
		case len(rows) == 0:
		case rows[len(rows)-1].line != number-1:
			return nil, layoutRow{line: number - 1}.refuse(0, "a blank line cuts the maze in two; remove it")
		case len(row.cells) != len(rows[0].cells):
			return nil, row.refuse(min(len(row.cells), len(rows[0].cells)),
				"this row has %d cells but the first has %d; make all rows one length, with %% at both ends",
				len(row.cells), len(rows[0].cells))
		}
		rows = append(rows, row)
	}
	if len(rows) == 0 {
		return nil, layoutRow{line: 1}.refuse(0, "the maze is empty; draw it with %% for walls")
	}
	return rows, nil
}

func (l *Layout) place(row layoutRow, p engine.Pos, drawn bool) error {
	letter := row.cells[p.X]
	if letter != '%' && (p.X == 0 || p.Y == 0 || p.X == l.walls.Width()-1 || p.Y == l.walls.Height()-1) {
		return row.refuse(p.X, "the border is open here; put a %% in place of %q", letter)
	}
	switch letter {
	case '%':
		l.walls.Set(p, true)
	case '.':
		l.items.food[l.Home(p)].Set(p, true)
		l.items.dots[l.Home(p)]++
	case 'o':
		l.items.capsules = append(l.items.capsules, p)
	case '1', '2', '3', '4':
		agent := int(letter - '1')
		if l.starts[agent] != (engine.Pos{}) {
			return row.refuse(p.X, "this is a second start cell %c; keep only one", letter)
		}
		if team := TeamOf(agent); l.Home(p) != team && !drawn {
			return row.refuse(p.X, "start cell %c is %s's; move it to the %s half (red starts at 1 and 3, blue at 2 and 4)",
				letter, team, team.side())
		}
		l.starts[agent] = p
	case 'P', 'G':
		return row.refuse(p.X, "%c is a start cell of single-player Pac-Man; use 1 and 3 for red, 2 and 4 for blue", letter)
	}
	return nil
}
