package cli

import (
	"fmt"
	"log/slog"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/pachost/pachost/cmd/pachost/internal/config"
	"github.com/pachost/pachost/host"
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
	settingFlag(command, "url", "contest.url", "the site's public `ADDRESS`, such as https://example.edu/pacman")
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
	defer outliveHangups(log)()
	if host.Isolation(settings.Isolation) == host.NoIsolation {
		settings.Isolation = string(host.ProcessIsolation)
		log.Warn("a contest always runs scripts in child processes, so isolation is process")
	}
	described, err := settings.ContestSettings()
	if err == nil {
		err = noteSandbox(settings, func(gap string) { log.Warn(gap) })
	}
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
	listener, scheme, err := c.Listen(section.Listen, string(section.TLSCert), string(section.TLSKey))
	if err != nil {
		return settings.Locate(err)
	}
	defer listener.Close()
	token, err := c.InstructorToken(resetToken)
	if err != nil {
		return err
	}
	address := scheme + "://" + listener.Addr().String() + strings.TrimSuffix("/"+strings.Trim(settings.Contest.Prefix, "/"), "/") + "/"
	log.Info("serving", "address", address, "zone", described.Zone.String())
	fmt.Fprintln(command.OutOrStdout(), "The contest is at", address)
	if section.URL != "" {
		address = strings.TrimRight(strings.TrimSpace(section.URL), "/") + "/"
		fmt.Fprintln(command.OutOrStdout(), "Its public address is", address)
	}
	if token != "" {
		fmt.Fprintln(command.OutOrStdout(), "The instructor's token is", token)
		fmt.Fprintf(command.OutOrStdout(), "Keep it now: it is not shown again. Sign in with it at %sjoin\n", address)
	}
	defer log.Info("stopped")
	return c.Serve(command.Context(), listener)
}

// outliveHangups keeps the server running when its terminal closes, or when a renewal's script asks it to reload. Ignoring the
// signal would pass that on to every child.
func outliveHangups(log *slog.Logger) (stop func()) {
	hangups := make(chan os.Signal, 1)
	signal.Notify(hangups, syscall.SIGHUP)
	go func() {
		for range hangups {
			log.Info("SIGHUP: still serving; a renewed certificate is used at once, and a changed config needs a restart")
		}
	}()
	return func() {
		signal.Stop(hangups)
		close(hangups)
	}
}
