package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/pachost/pachost/cmd/pachost/internal/config"
	"github.com/pachost/pachost/host/tournament/cluster"
	"github.com/pachost/pachost/host/tournament/fixture"
	"github.com/pachost/pachost/host/words"
)

// tokenFile is where a coordinator keeps the token that it made, if it was given none.
const tokenFile = "worker.token"

func workerCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "worker URL",
		Short: "Play a tournament's games on this machine",
		Long: "Play games for the tournament at a NATS URL, and for every one after it, until interrupted.\n" +
			"A worker may start before the tournament does, and may join or leave at any time.",
		Example: "  pachost worker nats://lab1:4222 --token-file worker.token",
		Args:    cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			settings, err := loadConfig(command, "")
			if err != nil {
				return err
			}
			settings.Tournament.NATS, settings.Tournament.Listen = args[0], ""
			log := func(message string) { fmt.Fprintln(command.ErrOrStderr(), "pachost:", words.Line(message)) }
			options, err := clusterOptions(settings, "", log)
			if err != nil {
				return err
			}
			played, err := cluster.Work(command.Context(), options)
			if err == nil {
				log("played " + words.Count(played, "game"))
			}
			return clusterError(err)
		},
	}
	command.Flags().SortFlags = false
	commonFlags(command, "jobs")
	connectionFlags(command)
	return command
}

// connectionFlags are for whoever connects to a NATS server.
func connectionFlags(command *cobra.Command) {
	settingFlag(command, "token-file", "tournament.token_file", "read the NATS token from this `FILE`")
	settingFlag(command, "token", "tournament.token", "the NATS `TOKEN` itself; other users of this machine can see flags")
	settingFlag(command, "tls-ca", "tournament.tls_ca", "require TLS of the NATS server, and trust the certificates in this `FILE`")
}

func jobsOf(settings *config.Config) int { return cmp.Or(settings.Jobs, runtime.GOMAXPROCS(0)) }

// startRunner gives what plays a tournament's games: this machine, or a coordinator if the settings ask for workers.
func startRunner(ctx context.Context, settings *config.Config, dir string, log func(string)) (_ fixture.Runner, stop func(), err error) {
	if settings.Tournament.Listen == "" && settings.Tournament.NATS == "" {
		return fixture.Local(jobsOf(settings)), func() {}, nil
	}
	options, err := clusterOptions(settings, dir, log)
	if err != nil {
		return nil, nil, err
	}
	coordinator, err := cluster.Start(ctx, options)
	if err != nil {
		return nil, nil, clusterError(err)
	}
	log("workers can join with: pachost worker " + coordinator.URL() + " --token-file FILE")
	return coordinator, coordinator.Close, nil
}

// clusterOptions reads the settings for games on other machines. A coordinator that listens, and has been given no token,
// keeps one of its own in dir.
func clusterOptions(settings *config.Config, dir string, log func(string)) (options cluster.Options, err error) {
	section := settings.Tournament
	options = cluster.Options{
		Listen: section.Listen, URL: section.NATS, Token: section.Token, WorkersOnly: section.WorkersOnly,
		CertFile: string(section.TLSCert), KeyFile: string(section.TLSKey), CAFile: string(section.TLSCA),
		Build: version(), Jobs: jobsOf(settings), Log: log,
	}
	switch path := string(section.TokenFile); {
	case path != "":
		if options.Token, err = cluster.ReadToken(path); err != nil {
			return options, settings.Refuse("tournament.token_file", "%v", config.ExplainFile(path, err))
		}
	case options.Token == "" && options.Listen != "":
		path = filepath.Join(dir, tokenFile)
		if options.Token, err = cluster.KeepToken(path); err != nil {
			return options, fmt.Errorf("cannot keep the workers' token: %w", err)
		}
		log("the workers' token is in " + path)
	}
	if options.Token == "" {
		return options, misuse("a token is required: give --token-file FILE, or set PACHOST_TOURNAMENT_TOKEN")
	}
	return options, nil
}

// clusterError gives a mistake in the options the exit status of a bad flag.
func clusterError(err error) error {
	if mistake, ok := errors.AsType[*cluster.SetupError](err); ok {
		return misuse("%s", mistake.Problem)
	}
	return err
}
