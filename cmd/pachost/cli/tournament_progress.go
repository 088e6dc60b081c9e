package cli

import (
	"context"
	"fmt"

	"github.com/pachost/pachost/cmd/pachost/internal/terminal"
	"github.com/pachost/pachost/host/tournament"
	"github.com/pachost/pachost/host/words"
)

// A gameProgress shows how far the games of a run have come.
type gameProgress struct {
	status *terminal.Status
	teams  int
	last   tournament.Progress
}

func (g *gameProgress) show(p tournament.Progress) {
	switch {
	case p.Writing && p.Written == 0:
		g.status.Begin(p.Total, "replays")
	case p.Writing:
		g.status.Step()
	case p.Played > g.last.Played:
		if g.status.Step(); p.Played+p.Reused == p.Total { // what follows, such as a rubric's checks, is no part of the games
			g.status.End()
		}
	case p.Round > 0:
		if p.Round == 1 {
			g.status.Say(fmt.Sprintf("%s, %s in %s", words.Count(g.teams, "team"), words.Count(p.Total, "game"), words.Count(p.Rounds, "round")))
		}
		if p.Round == 1 || p.Reused > g.last.Reused { // and so fewer are left than the bar supposed
			g.begin(p)
		}
	default:
		g.status.Say(fmt.Sprintf("%s, %s, %s to play",
			words.Count(g.teams, "team"), words.Count(p.Total, "game"), words.Number(p.Total-p.Reused)))
		g.begin(p)
	}
	g.last = p
}

func (g *gameProgress) begin(p tournament.Progress) {
	g.status.Begin(p.Total-p.Reused-p.Played, "games")
	g.status.Advise("workers (--listen), or fewer games")
}

// end says how to go on, if the run was interrupted.
func (g *gameProgress) end(ctx context.Context) {
	if g.status.End(); ctx.Err() != nil && g.last.Total > 0 {
		g.status.Say(fmt.Sprintf("%s of %s are recorded; run it again, without --fresh, to go on",
			words.Number(g.last.Reused+g.last.Played), words.Count(g.last.Total, "game")))
	}
}
