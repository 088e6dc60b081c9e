package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/pachost/pachost/cmd/pachost/internal/config"
	"github.com/pachost/pachost/cmd/pachost/internal/terminal"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/tournament"
	"github.com/pachost/pachost/host/words"
)

// A tournamentRun is one use of the tournament command.
type tournamentRun struct {
	fresh, json, stored, estimate bool
	game, csv                     string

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
			switch {
			case command.Flags().Changed("game"):
				return r.playAgain(command.Context())
			case r.stored:
				return r.showStored(command.Context())
			case r.estimate:
				return r.showEstimate(command.Context())
			}
			return r.run(command.Context())
		},
	}
	flags := command.Flags()
	flags.SortFlags = false
	settingFlag(command, "teams", "tournament.teams", "the folder or zip file of the teams, at this `PATH` (default: submissions)")
	settingFlag(command, "out", "tournament.out", "the `FOLDER` for the results (default: results)")
	settingFlag(command, "games", "tournament.games", "play `N` games in each pairing or series")
	settingFlag(command, "seed", "seed", "draw the games from this `NUMBER` instead of from a secret")
	flags.BoolVar(&r.fresh, "fresh", false, "draw a new secret seed, and so play every game anew")
	commonFlags(command, "jobs", "isolation")
	flags.BoolVar(&r.json, "json", false, "print the results as JSON")
	flags.StringVar(&r.csv, "csv", "", "also write the standings, with each team's partners, to this `FILE`")
	flags.BoolVar(&r.estimate, "estimate", false, "time a few moves of each team, and say how many games and core-hours the run will take")
	flags.BoolVar(&r.stored, "stored", false, "play nothing, and write the standings and site of the last finished run")
	flags.StringVar(&r.game, "game", "", "play only the recorded game with this `ID` again, and compare it with the record")
	coordinatorFlags(command)
	command.MarkFlagsMutuallyExclusive("fresh", "seed")
	for _, pair := range [][2]string{
		{"fresh", "game"}, {"fresh", "stored"}, {"stored", "game"}, {"estimate", "game"}, {"estimate", "stored"}, {"estimate", "csv"},
	} {
		command.MarkFlagsMutuallyExclusive(pair[0], pair[1])
	}
	return command
}

func (r *tournamentRun) run(ctx context.Context) error {
	_, out := r.settings.TournamentFolders()
	options, err := runOptions(r.settings, out, r.status.Say)
	if err != nil {
		return err
	}
	settings, err := r.prepare()
	if err != nil {
		return err
	}
	progress := &gameProgress{status: r.status, teams: len(settings.Entrants)}
	options.Fresh, options.Site, options.Progress = r.fresh, r.settings.TournamentSite(), progress.show
	options.Advance = r.status.Advance
	report, err := tournament.Run(ctx, settings, options)
	if progress.end(ctx); err != nil {
		return r.settings.Locate(err)
	}
	return r.print(report, settings.Entrants)
}

// showStored is tournament --stored. It reads the teams only for the partners in --csv, which no store keeps.
func (r *tournamentRun) showStored(ctx context.Context) error {
	_, out := r.settings.TournamentFolders()
	progress := &gameProgress{status: r.status}
	options := tournament.Options{Dir: out, Jobs: r.settings.Jobs, Site: r.settings.TournamentSite(), Progress: progress.show}
	report, err := tournament.Stored(ctx, options)
	if r.status.End(); errors.Is(err, tournament.ErrNotFound) {
		return misuse("--stored: no tournament has been finished in %s", out)
	} else if err != nil {
		return err
	}
	var settings tournament.Settings
	if r.csv != "" {
		if settings, err = r.prepare(); err != nil {
			r.status.Say(fmt.Sprintf("%s may lack partners: %v", r.csv, err))
		}
	}
	return r.print(report, settings.Entrants)
}

func (r *tournamentRun) print(report tournament.Report, entrants []tournament.Entrant) error {
	if r.csv != "" {
		if err := host.WriteFile(r.csv, report.CSV(entrants), 0o666); err != nil {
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
	folder, out := r.settings.TournamentFolders()
	// The staff may play among themselves before there is a folder of teams.
	if _, err := os.Stat(folder); err == nil || section.Teams != "" || len(settings.Entrants) == 0 {
		class, err := tournament.ReadTeams(folder, tournament.ReadOptions{Dir: out, Programs: section.Programs})
		if err != nil {
			return settings, r.settings.Locate(err)
		}
		sayClassNotes(r.status, class)
		settings.Entrants = append(settings.Entrants, class.Teams...)
	}
	_, err = settings.Resolve()
	if errors.Is(err, tournament.ErrTooFew) {
		return settings, r.settings.Refuse("tournament.teams", "%v; put a NAME.lua or NAME.js in %s for each", err, folder)
	}
	return settings, r.settings.Locate(err)
}
