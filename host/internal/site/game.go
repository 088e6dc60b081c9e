package site

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/page"
	"github.com/pachost/pachost/host/internal/store"
	"github.com/pachost/pachost/host/words"
)

const (
	gamesFolder   = "games"
	hiddenMessage = "Only this team can read the message."
)

func replayFile(id string) string { return gamesFolder + "/" + id + ".replay" }

func logFile(id string, seat int) string { return fmt.Sprintf("%s/%s-%d.txt", gamesFolder, id, seat) }

// A gameView is one game's files as one reader may see them. It unpacks the replay at most once.
type gameView struct {
	store.Game
	db        *store.Store
	access    Access
	redactors map[string]*redactor
	replay    *host.Replay
	seatOf    []int // by agent
}

func (s *Site) renderGameFile(name string, access Access) ([]byte, error) {
	id := strings.TrimPrefix(name, gamesFolder+"/")
	game, err := s.db.Game(id[:max(strings.IndexAny(id, ".-"), 0)])
	if err != nil {
		return nil, err
	}
	return (&gameView{Game: game, db: s.db, access: access, redactors: s.redactors}).render(name)
}

func (g *gameView) files() []string {
	if !g.HasReplay {
		return nil
	}
	names := []string{replayFile(g.ID), scriptFile(g.ID)}
	for seat, printed := range g.Printed {
		if printed && g.shows(seat) {
			names = append(names, logFile(g.ID, seat))
		}
	}
	return names
}

func (g *gameView) shows(seat int) bool { return g.access.allows(g.Seats[seat].Name) }

// isEdited reports whether the reader may get less than the stored replay holds.
func (g *gameView) isEdited() bool {
	return slices.ContainsFunc(g.Seats, func(seat host.SeatResult) bool {
		return !g.access.allows(seat.Name) || g.redactors[seat.Name] != nil
	})
}

func (g *gameView) render(name string) ([]byte, error) {
	switch {
	case name == replayFile(g.ID) && !g.isEdited():
		return g.db.Replay(g.ID)
	case name == replayFile(g.ID):
		return g.pack(func(w io.Writer, replay *host.Replay) error { return replay.Write(w) })
	case name == scriptFile(g.ID):
		return g.pack(page.WriteScript)
	}
	for seat, printed := range g.Printed {
		if printed && name == logFile(g.ID, seat) {
			return g.log(seat)
		}
	}
	return nil, store.ErrNotFound
}

func (g *gameView) pack(write func(io.Writer, *host.Replay) error) ([]byte, error) {
	if err := g.unpack(); err != nil {
		return nil, err
	}
	var file bytes.Buffer
	err := write(&file, g.replay)
	return file.Bytes(), err
}

func (g *gameView) log(seat int) ([]byte, error) {
	if !g.shows(seat) {
		return nil, ErrHidden
	}
	if err := g.unpack(); err != nil {
		return nil, err
	}
	if err := g.findSeats(); err != nil {
		return nil, err
	}
	var log strings.Builder
	for _, step := range g.replay.Steps {
		if g.seatOf[step.Agent] == seat {
			log.WriteString(step.Log)
		}
	}
	return []byte(words.Text(log.String())), nil
}

// unpack reads the replay, and takes out of it what the reader may not see.
func (g *gameView) unpack() error {
	if g.replay != nil {
		return nil
	}
	file, err := g.db.Replay(g.ID)
	if err != nil {
		return err
	}
	if g.replay, err = host.ReadReplay(bytes.NewReader(file)); err != nil || !g.isEdited() {
		return err
	}
	if err := g.findSeats(); err != nil {
		return err
	}
	for i := range g.replay.Steps {
		step := &g.replay.Steps[i]
		if seat := g.seatOf[step.Agent]; g.shows(seat) {
			g.redactors[g.Seats[seat].Name].step(step)
		} else {
			step.Log, step.Marks, step.Fault = "", nil, hide(step.Fault)
		}
	}
	for number := range g.replay.Result.Seats {
		if seat := &g.replay.Result.Seats[number]; g.shows(number) {
			seat.Fault = g.redactors[seat.Name].fault(seat.Fault)
		} else {
			seat.Fault = hide(seat.Fault)
		}
	}
	return nil
}

// findSeats walks the replay, since only a game knows whose each agent is.
func (g *gameView) findSeats() error {
	if g.seatOf != nil {
		return nil
	}
	return g.replay.Walk(func(_ []host.Step, game engine.Game) {
		if g.seatOf == nil {
			g.seatOf = slices.Clone(game.Seats())
		}
	})
}

func hide(fault *host.Fault) *host.Fault {
	if fault == nil {
		return nil
	}
	return &host.Fault{Kind: fault.Kind, Message: hiddenMessage, Move: fault.Move}
}
