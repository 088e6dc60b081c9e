package cli

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/pachost/pachost/cmd/pachost/internal/config"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/tournament"
	"github.com/pachost/pachost/host/words"
)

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
			options, err := runOptions(settings, "", log)
			if err != nil {
				return err
			}
			if options.Workers.Isolation = host.Isolation(settings.Isolation); settings.RequireSandbox { // whatever the coordinator's is
				options.Workers.Isolation = cmp.Or(options.Workers.Isolation, host.ProcessIsolation)
			}
			played, err := tournament.Work(command.Context(), options)
			if err == nil {
				log("played " + words.Count(played, "game"))
			}
			return settings.Locate(err)
		},
	}
	command.Flags().SortFlags = false
	commonFlags(command, "jobs")
	settingFlag(command, "isolation", "isolation", "run scripts in this `MODE`, and not in the tournament's: process, game or none")
	connectionFlags(command)
	return command
}

// coordinatorFlags are for a command that can share its games with workers.
func coordinatorFlags(command *cobra.Command) {
	settingFlag(command, "listen", "tournament.listen", "share games with workers on this `ADDRESS`; a port alone is on loopback")
	settingFlag(command, "nats", "tournament.nats", "share games with workers through the NATS server at this `URL`")
	command.Flags().Bool("workers-only", false, "leave the games on the queue to the workers")
	config.Bind(command.Flags(), "workers-only", "tournament.workers_only")
	connectionFlags(command)
	settingFlag(command, "tls-cert", "tournament.tls_cert", "with --listen, require TLS, with the certificate in this `FILE`")
	settingFlag(command, "tls-key", "tournament.tls_key", "the `FILE` of that certificate's key")
	command.MarkFlagsMutuallyExclusive("listen", "nats")
}

// connectionFlags are for whoever connects to a NATS server.
func connectionFlags(command *cobra.Command) {
	settingFlag(command, "token-file", "tournament.token_file", "read the NATS token from this `FILE`")
	settingFlag(command, "token", "tournament.token", "the NATS `TOKEN` itself; other users of this machine can see flags")
	settingFlag(command, "tls-ca", "tournament.tls_ca", "require TLS of the NATS server, and trust the certificates in this `FILE`")
}

// runOptions says how this machine and its workers are to play games, with the results in dir.
func runOptions(settings *config.Config, dir string, log func(string)) (options tournament.Options, err error) {
	options = tournament.Options{Dir: dir, Jobs: settings.Jobs, Log: log}
	options.Workers, err = settings.Workers()
	options.Workers.Build = version()
	return options, cmp.Or(err, noteSandbox(settings, log))
}
