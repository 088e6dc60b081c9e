package cli

import (
	"fmt"
	"log/slog"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pachost/pachost/cmd/pachost/internal/config"
	"github.com/pachost/pachost/host/contest"
)

func serveCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "serve CONFIG",
		Short: "Run a term's contest: submissions, nightly tournaments and results",
		Long: "Serve a contest's site, and play a tournament each night. The first start prints the instructor's token.\n" +
			"The log goes to standard error, as lines of JSON.",
		Example: "  pachost serve config.yaml\n  pachost serve config.yaml --listen 0.0.0.0:443 --tls-cert cert.pem --tls-key key.pem",
		Args:    cobra.ExactArgs(1),
	}
	flags := command.Flags()
	flags.SortFlags = false
	settingFlag(command, "listen", "contest.listen", "serve on this `ADDRESS`; a port alone is on loopback (default 127.0.0.1:8080)")
	settingFlag(command, "tls-cert", "contest.tls_cert", "serve HTTPS, with the certificate in this `FILE`")
	settingFlag(command, "tls-key", "contest.tls_key", "the `FILE` of that certificate's key")
	settingFlag(command, "prefix", "contest.prefix", "the `PATH` under which a proxy shows the site, such as /pacman")
	flags.Bool("behind-proxy", false, "trust the X-Forwarded headers")
	config.Bind(flags, "behind-proxy", "contest.behind_proxy")
	commonFlags(command, "jobs")
	resetToken := flags.Bool("reset-token", false, "make a new token for the instructor, and print it")
	command.RunE = func(command *cobra.Command, args []string) error {
		settings, err := loadConfig(command, args[0])
		if err != nil {
			return err
		}
		return serve(command, settings, *resetToken)
	}
	return command
}

func serve(command *cobra.Command, settings *config.Config, resetToken bool) error {
	log := slog.New(slog.NewJSONHandler(command.ErrOrStderr(), nil))
	described, err := settings.ContestSettings()
	if err != nil {
		return err
	}
	described.Log, described.Workers.Build = log, version()
	c, err := contest.Open(command.Context(), described)
	if err != nil {
		return settings.Locate(err)
	}
	defer c.Close()
	section := settings.Contest
	listener, scheme, err := contest.Listen(section.Listen, string(section.TLSCert), string(section.TLSKey))
	if err != nil {
		return settings.Locate(err)
	}
	defer listener.Close()
	token, err := c.InstructorToken(resetToken)
	if err != nil {
		return err
	}
	address := scheme + "://" + listener.Addr().String() + strings.TrimSuffix("/"+strings.Trim(settings.Contest.Prefix, "/"), "/") + "/"
	fmt.Fprintln(command.OutOrStdout(), "The contest is at", address)
	if token != "" {
		fmt.Fprintf(command.OutOrStdout(), "The instructor's token is %s\nKeep it now: it is not shown again. Sign in with it at %sjoin\n", token, address)
	}
	log.Info("serving", "address", address, "zone", described.Zone.String())
	defer log.Info("stopped")
	return c.Serve(command.Context(), listener)
}
