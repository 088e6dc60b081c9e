package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/pachost/pachost/cmd/pachost/internal/config"
	"github.com/pachost/pachost/cmd/pachost/internal/terminal"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/tournament"
	"github.com/pachost/pachost/host/words"
)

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
	settings, err := r.prepare()
	if err != nil {
		return err
	}
	_, out := r.settings.TournamentFolders()
	options, err := runOptions(r.settings, out, r.status.Say)
	if err != nil {
		return err
	}
	progress := &gameProgress{status: r.status, teams: len(settings.Entrants)}
	options.Fresh, options.Site, options.Progress = r.fresh, r.settings.TournamentSite(), progress.show
	report, err := tournament.Run(ctx, settings, options)
	if progress.end(ctx); err != nil {
		return r.settings.Locate(err)
	}
	if r.csv != "" {
		if err := host.WriteFile(r.csv, report.CSV(settings.Entrants), 0o644); err != nil {
			return fmt.Errorf("cannot write %s: %w", r.csv, err)
		}
	}
	if r.json {
		return printJSON(r.out, report)
	}
	printStandings(r.out, report)
	fmt.Fprintf(r.out, "\nPlayed %s and reused %s. The site is %s\n",
		words.Count(report.Played, "game"), words.Number(report.Reused), words.Line(report.Index))
	return nil
}

// prepare finds every mistake that it can before anything is written.
func (r *tournamentRun) prepare() (tournament.Settings, error) {
	section := r.settings.Tournament
	settings, err := r.settings.TournamentSettings()
	if err != nil {
		return settings, err
	}
	folder, _ := r.settings.TournamentFolders()
	// The staff may play among themselves before there is a folder of teams.
	if _, err := os.Stat(folder); err == nil || section.Teams != "" || len(settings.Entrants) == 0 {
		teams, notes, err := tournament.ReadTeams(folder, section.Programs)
		if err != nil {
			return settings, r.settings.Locate(err)
		}
		for _, note := range notes {
			r.status.Say(note)
		}
		settings.Entrants = append(settings.Entrants, teams...)
	}
	_, err = settings.Resolve()
	if errors.Is(err, tournament.ErrTooFew) {
		return settings, r.settings.Refuse("tournament.teams", "%v; put a NAME.lua or NAME.js in %s for each", err, folder)
	}
	return settings, r.settings.Locate(err)
}

func printStandings(w io.Writer, run tournament.Report) {
	headings := []string{">Rank", "Team", ">Points", ">Won", ">Tied", ">Lost", ">Score"}
	if run.Format.Paired() {
		headings = append(headings, ">Conceded") // it breaks ties
	}
	table := terminal.NewTable(append(headings, ">Faults")...)
	for _, s := range run.Standings {
		row := []any{s.Rank, s.Team, strconv.FormatFloat(s.Points, 'f', -1, 64), s.Wins, s.Ties, s.Losses, words.Number(s.Score)}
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
