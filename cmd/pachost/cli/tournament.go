package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/pachost/pachost/cmd/pachost/internal/config"
	"github.com/pachost/pachost/cmd/pachost/internal/terminal"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/tournament"
	"github.com/pachost/pachost/host/tournament/site"
	"github.com/pachost/pachost/host/tournament/store"
	"github.com/pachost/pachost/host/words"
)

// siteFolder is the only part of the results that is fit to publish.
const siteFolder = "site"

// A tournamentRun is one use of the tournament command.
type tournamentRun struct {
	fresh, json bool
	game, csv   string

	out      io.Writer
	status   *terminal.Status
	settings *config.Config
}

func tournamentCommand() *cobra.Command {
	r := &tournamentRun{}
	command := &cobra.Command{
		Use:   "tournament CONFIG",
		Short: "Play a class's bots against each other, and write a site of the results",
		Long: "Play the teams in a folder against each other, rank them, and write a site of the results.\n" +
			"Games that have been played are kept, so a second run plays only what is missing or has changed.",
		Example: "  pachost tournament config.yaml\n" +
			"  pachost tournament config.yaml --listen 0.0.0.0:4222    (and pachost worker on other machines)",
		Args: cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) (err error) {
			r.out, r.status = command.OutOrStdout(), terminal.NewStatus(command.ErrOrStderr())
			if r.settings, err = loadConfig(command, args[0]); err != nil {
				return err
			}
			if command.Flags().Changed("game") {
				return r.playAgain(command.Context())
			}
			return r.run(command.Context())
		},
	}
	flags := command.Flags()
	flags.SortFlags = false
	settingFlag(command, "teams", "tournament.teams", "the `FOLDER` of the teams (default: submissions)")
	settingFlag(command, "out", "tournament.out", "the `FOLDER` for the results (default: results)")
	settingFlag(command, "games", "tournament.games", "play `N` games in each pairing or series")
	settingFlag(command, "seed", "seed", "draw the games from this `NUMBER` instead of from a secret")
	flags.BoolVar(&r.fresh, "fresh", false, "draw a new secret seed, and so play every game anew")
	commonFlags(command, "jobs", "isolation")
	flags.BoolVar(&r.json, "json", false, "print the results as JSON")
	flags.StringVar(&r.csv, "csv", "", "also write the standings, with each team's partners, to this `FILE`")
	flags.StringVar(&r.game, "game", "", "play only the recorded game with this `ID` again, and compare it with the record")
	settingFlag(command, "listen", "tournament.listen", "share games with workers on this `ADDRESS`; a port alone is on loopback")
	settingFlag(command, "nats", "tournament.nats", "share games with workers through the NATS server at this `URL`")
	flags.Bool("workers-only", false, "leave the games on the queue to the workers")
	config.Bind(flags, "workers-only", "tournament.workers_only")
	connectionFlags(command)
	settingFlag(command, "tls-cert", "tournament.tls_cert", "with --listen, require TLS, with the certificate in this `FILE`")
	settingFlag(command, "tls-key", "tournament.tls_key", "the `FILE` of that certificate's key")
	command.MarkFlagsMutuallyExclusive("listen", "nats")
	command.MarkFlagsMutuallyExclusive("fresh", "seed")
	command.MarkFlagsMutuallyExclusive("fresh", "game")
	return command
}

func (r *tournamentRun) run(ctx context.Context) error {
	t, err := r.prepare()
	if err != nil {
		return err
	}
	_, out := r.settings.TournamentFolders()
	db, err := store.Create(out)
	if err != nil {
		return err
	}
	defer db.Close()
	report, err := r.play(ctx, t, db)
	if err != nil {
		if ctx.Err() != nil && report.Total > 0 {
			r.status.Say(fmt.Sprintf("%s of %s are recorded; run it again, without --fresh, to go on",
				words.Number(report.Reused+report.Played), words.Count(report.Total, "game")))
		}
		return err
	}
	if err := r.publish(ctx, t, db); err != nil {
		return err
	}
	if r.json {
		return printJSON(r.out, struct {
			Ruleset   string           `json:"ruleset"`
			Format    store.Format     `json:"format"`
			Standings []store.Standing `json:"standings"`
			Played    int              `json:"played"`
			Reused    int              `json:"reused"`
		}{report.Ruleset, report.Format, report.Standings, report.Played, report.Reused})
	}
	printStandings(r.out, report.Summary)
	fmt.Fprintf(r.out, "\nPlayed %s and reused %s. The site is %s\n", words.Count(report.Played, "game"),
		words.Number(report.Reused), words.Line(filepath.Join(out, siteFolder, site.Index)))
	return nil
}

// prepare finds every mistake that it can before anything is written.
func (r *tournamentRun) prepare() (*tournament.Tournament, error) {
	section := r.settings.Tournament
	settings, err := r.settings.TournamentSettings()
	if err != nil {
		return nil, err
	}
	folder, _ := r.settings.TournamentFolders()
	// The staff may play among themselves before there is a folder of teams.
	if _, err := os.Stat(folder); err == nil || section.Teams != "" || len(settings.Entrants) == 0 {
		teams, notes, err := tournament.ReadTeams(folder, section.Programs)
		if err != nil {
			return nil, r.settings.Locate(err)
		}
		for _, note := range notes {
			r.status.Say(note)
		}
		settings.Entrants = append(settings.Entrants, teams...)
	}
	t, err := tournament.New(settings)
	if errors.Is(err, tournament.ErrTooFew) {
		return nil, r.settings.Refuse("tournament.teams", "%v; put a NAME.lua or NAME.js in %s for each", err, folder)
	}
	return t, r.settings.Locate(err)
}

func (r *tournamentRun) play(ctx context.Context, t *tournament.Tournament, db *store.Store) (tournament.Report, error) {
	runner, stop, err := startRunner(ctx, r.settings, db.Dir(), r.status.Say)
	if err != nil {
		return tournament.Report{}, err
	}
	defer stop()
	defer r.status.End()
	return t.Run(ctx, db, tournament.Options{Runner: runner, Fresh: r.fresh, Progress: func(p tournament.Progress) {
		if p.Played > 0 {
			r.status.Step()
			return
		}
		r.status.Say(fmt.Sprintf("%s, %s, %s to play", words.Count(len(t.Entrants), "team"),
			words.Count(p.Total, "game"), words.Number(p.Total-p.Reused)))
		r.status.Begin(p.Total-p.Reused, "games")
	}})
}

func (r *tournamentRun) publish(ctx context.Context, t *tournament.Tournament, db *store.Store) error {
	section := r.settings.Tournament
	pages, err := site.New(db, site.Options{Title: section.Title})
	if err != nil {
		return err
	}
	r.status.Begin(pages.Summary().Games, "replays")
	defer r.status.End()
	err = pages.Write(ctx, filepath.Join(db.Dir(), siteFolder), site.WriteOptions{
		Logs: section.Logs == nil || *section.Logs, Jobs: jobsOf(r.settings), Progress: r.status.Step,
	})
	if err != nil || r.csv == "" {
		return err
	}
	partners := map[string][]string{}
	for _, entrant := range t.Entrants {
		partners[entrant.Name] = entrant.Partners
	}
	if err := host.WriteFile(r.csv, site.StandingsCSV(pages.Summary(), partners), 0o644); err != nil {
		return fmt.Errorf("cannot write %s: %w", r.csv, err)
	}
	return nil
}

func printStandings(w io.Writer, run store.Summary) {
	headings := []string{">Rank", "Team", ">Points", ">Won", ">Tied", ">Lost", ">Score"}
	if run.Format.Paired() {
		headings = append(headings, ">Conceded") // it breaks ties
	}
	table := terminal.NewTable(append(headings, ">Faults")...)
	for _, s := range run.Standings {
		row := []any{s.Rank, s.Team, site.Points(s.Points), s.Wins, s.Ties, s.Losses, words.Number(s.Score)}
		if run.Format.Paired() {
			row = append(row, words.Number(s.Conceded))
		}
		table.Add(append(row, s.Faults)...)
	}
	table.Print(w)
	for _, s := range run.Standings {
		if s.Problem != "" {
			fmt.Fprintf(w, "\n%s did not load:\n%s", s.Team, words.Indent("  ", s.Problem))
		}
	}
}
