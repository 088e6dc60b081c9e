package cli

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"strconv"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/pachost/pachost/cmd/pachost/internal/terminal"
	"github.com/pachost/pachost/host/tournament"
	"github.com/pachost/pachost/host/words"
)

// slowestShown is how many teams an estimate lists.
const slowestShown = 5

// showEstimate is tournament --estimate.
func (r *tournamentRun) showEstimate(ctx context.Context) error {
	settings, err := r.prepare()
	if err != nil {
		return err
	}
	_, out := r.settings.TournamentFolders()
	r.status.Begin(len(settings.Entrants), "teams")
	cost, err := tournament.Estimate(ctx, settings, tournament.Options{
		Dir: out, Fresh: r.fresh, Jobs: r.settings.Jobs, Log: r.status.Say, Progress: func(p tournament.Progress) {
			if p.Played > 0 {
				r.status.Step()
			}
		},
	})
	if r.status.End(); err != nil {
		return r.settings.Locate(err)
	}
	if r.json {
		return printJSON(r.out, cost)
	}
	table := terminal.NewTable("Slowest teams", ">Seconds a game")
	for _, team := range cost.Teams[:min(len(cost.Teams), slowestShown)] {
		table.Add(team.Team, twoFigures(team.Seconds))
	}
	table.Print(r.out)
	cores := min(cmp.Or(r.settings.Jobs, runtime.GOMAXPROCS(0)), runtime.GOMAXPROCS(0), max(cost.ToPlay, 1))
	wait := time.Duration(cost.CoreHours / float64(cores) * float64(time.Hour))
	fmt.Fprintf(r.out, "\n%s, %s to play: about %s core-hours, or %s on %s of this machine.\n", words.Count(cost.Games, "game"),
		words.Number(cost.ToPlay), twoFigures(cost.CoreHours), roughly(wait), words.Count(cores, "core"))
	if wait > time.Hour {
		fmt.Fprintln(r.out, "To shorten it, add workers with --listen, play fewer --games, or lower limits.instructions_per_second.")
		if resolved, _ := settings.Resolve(); resolved.Format == tournament.RoundRobin {
			fmt.Fprintln(r.out, "With many teams, format: swiss comes near the same order in far fewer games.")
		}
	}
	return nil
}

// twoFigures writes a number with no more precision than an estimate has.
func twoFigures(number float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(number, 'g', 2, 64), 64) // it has just been written
	return humanize.Commaf(rounded)
}

func roughly(wait time.Duration) string {
	switch {
	case wait < 2*time.Minute:
		return words.Count(int(math.Ceil(wait.Seconds())), "second")
	case wait < 2*time.Hour:
		return twoFigures(wait.Minutes()) + " minutes"
	}
	return twoFigures(wait.Hours()) + " hours"
}
