package viewer

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/rivo/uniseg"
	"golang.org/x/term"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/frames"
	"github.com/pachost/pachost/host/words"
)

const (
	// textStepTime is how long a terminal shows a round, in which every agent moves.
	textStepTime = 120 * time.Millisecond
	// textPrints is how many lines of the bots' prints stay beneath the board.
	textPrints = 5
)

// letterColours colour the letters of [engine.Scene.String].
var letterColours = func() *strings.Replacer {
	var pairs []string
	for letters, code := range map[string]string{"%": "34", "PGZ": "1;91", "pgz": "1;96", "oFVE": "1;93", "*X": "33"} {
		for _, letter := range letters {
			pairs = append(pairs, string(letter), "\x1b["+code+"m"+string(letter)+"\x1b[0m")
		}
	}
	return strings.NewReplacer(pairs...)
}()

// An animation draws one game as text.
type animation struct {
	out   io.Writer
	names []string // safe to print
	// size is the terminal's, or nil where frames can only follow one another.
	size   func() (columns, rows int)
	colour bool
	prints []string
	drawn  int // the rows of the frame that the next replaces
}

// Animate makes a match draw itself as it is played. On a terminal each frame replaces the last at a pace fit to watch,
// with the bots' latest prints beneath it in place of any Match.Log or Match.OnPrint. Elsewhere frames follow one another
// as plain text. The match's bots must be resolved.
func Animate(ctx context.Context, match *host.Match, out io.Writer) {
	a := &animation{out: out}
	for _, bot := range match.Bots {
		a.names = append(a.names, words.Line(bot.Name))
	}
	if file, ok := out.(*os.File); ok && term.IsTerminal(int(file.Fd())) && allowEscapes(file) {
		a.colour = os.Getenv("NO_COLOR") == ""
		if match.Log != nil || match.OnPrint != nil {
			match.Log, match.OnPrint = nil, a.print
		}
		a.size = func() (int, int) {
			if columns, rows, err := term.GetSize(int(file.Fd())); err == nil && columns > 1 && rows > 2 {
				return columns, rows
			}
			return 80, 24
		}
	}
	watcher := match.Watch
	match.Watch = func(steps []host.Step, game engine.Game) {
		if watcher != nil {
			watcher(steps, game)
		}
		a.draw(game)
		if a.size != nil {
			select {
			case <-time.After(textStepTime * time.Duration(len(steps)) / time.Duration(len(game.Seats()))):
			case <-ctx.Done():
			}
		}
	}
}

func (a *animation) print(printed host.Print) {
	when := cmp.Or(string(printed.Phase), fmt.Sprint("move ", printed.Move))
	label := fmt.Sprintf("[%s, %s, agent %d] ", a.names[printed.Seat], when, printed.Agent)
	for line := range strings.Lines(words.Indent(label, printed.Text)) {
		a.prints = append(a.prints, strings.ReplaceAll(strings.TrimSuffix(line, "\n"), "\t", " "))
	}
	a.prints = a.prints[max(0, len(a.prints)-textPrints):]
}

func (a *animation) draw(game engine.Game) {
	outcome, board := game.Outcome(), ""
	status := []string{"Move " + words.Number(outcome.Moves)}
	for seat, score := range outcome.Scores {
		status = append(status, fmt.Sprint(a.names[seat], ": ", score))
	}
	if drawable, ok := game.(engine.Drawable); ok {
		scene := drawable.Scene()
		if err := frames.CheckScene(&scene); err != nil {
			board = fmt.Sprintln("This game cannot be drawn:", err)
		} else {
			board, status = scene.String(), append(status, words.Line(scene.Caption))
		}
	}
	heading := strings.TrimSpace(strings.Join(status, "   "))
	if a.size == nil {
		fmt.Fprintf(a.out, "%s\n%s\n", heading, board)
		return
	}
	a.replace(heading, strings.Split(strings.TrimSuffix(board, "\n"), "\n"))
}

// replace writes a frame over the last. It is cut to the terminal, since the cursor cannot go back over what has scrolled.
func (a *animation) replace(heading string, board []string) {
	columns, rows := a.size()
	lines := append(append([]string{heading}, board...), a.prints...)
	if len(board)+1 >= rows {
		lines[rows-2] = "(enlarge the terminal to see the rest)"
		board = board[:rows-3]
	}
	lines = lines[:min(len(lines), rows-1)]
	var screen strings.Builder
	if a.drawn > 0 {
		fmt.Fprintf(&screen, "\x1b[%dA", a.drawn)
	}
	for i, line := range lines {
		if line = cutToWidth(line, columns-1); a.colour && i >= 1 && i <= len(board) {
			line = letterColours.Replace(line)
		}
		screen.WriteString("\r" + line + "\x1b[K\n")
	}
	fmt.Fprint(a.out, screen.String(), "\x1b[J")
	a.drawn = len(lines)
}

func cutToWidth(line string, columns int) string {
	for letters := uniseg.NewGraphemes(line); letters.Next(); {
		if columns -= letters.Width(); columns < 0 {
			end, _ := letters.Positions()
			return line[:end]
		}
	}
	return line
}
