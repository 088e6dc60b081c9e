package cli

import (
	"cmp"
	"context"
	"crypto/tls"
	"fmt"
	"log/slog"
	"net"
	"regexp"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"github.com/pachost/pachost/cmd/pachost/internal/config"
	"github.com/pachost/pachost/host/check"
	"github.com/pachost/pachost/host/contest"
	"github.com/pachost/pachost/host/contest/web"
	"github.com/pachost/pachost/host/tournament/fixture"
)

var plainPath = regexp.MustCompile(`^/?([\w~-][\w.~-]*(/|$))*$`)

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
		if !plainPath.MatchString(settings.Contest.Prefix) {
			return settings.Refuse("contest.prefix", "must be a path of letters, digits and -_.~ such as /pacman, not %.60q", settings.Contest.Prefix)
		}
		return serve(command, settings, *resetToken)
	}
	return command
}

func serve(command *cobra.Command, settings *config.Config, resetToken bool) error {
	log := slog.New(slog.NewJSONHandler(command.ErrOrStderr(), nil))
	c, err := openContest(command.Context(), settings, log)
	if err != nil {
		return err
	}
	defer c.Close()
	listener, scheme, err := listen(settings)
	if err != nil {
		return err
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
	log.Info("serving", "address", address, "zone", c.Zone.String())

	ctx, stop := context.WithCancel(command.Context())
	var nights sync.WaitGroup
	nights.Go(func() { c.Keep(ctx) })
	err = web.Serve(ctx, listener, web.New(c, web.Options{Prefix: settings.Contest.Prefix, BehindProxy: settings.Contest.BehindProxy}), log)
	stop()
	nights.Wait()
	log.Info("stopped")
	return err
}

func openContest(ctx context.Context, settings *config.Config, log *slog.Logger) (*contest.Contest, error) {
	described, err := settings.ContestSettings()
	if err != nil {
		return nil, err
	}
	described.Now, described.Log = time.Now, log
	described.Runner = func(ctx context.Context) (fixture.Runner, func(), error) {
		return startRunner(ctx, settings, described.Dir, func(message string) { log.Info(message) })
	}
	c, err := contest.Open(described)
	if err != nil {
		return nil, settings.Locate(err)
	}
	if err := rehearse(ctx, c, settings); err != nil {
		c.Close()
		return nil, err
	}
	return c, nil
}

// rehearse makes a mistake in a staff bot, or in the workers' settings, show now and not at night.
func rehearse(ctx context.Context, c *contest.Contest, settings *config.Config) error {
	for _, staff := range c.Tournament.Entrants {
		if staff.Bot.Program != "" {
			continue
		}
		report, err := check.Quick(ctx, c.Tournament.Match, staff.Bot)
		if err != nil {
			return err
		} else if !report.OK {
			return settings.Refuse("tournament.staff", "%s fails its check:\n%s", staff.Name, report.Mistakes[0])
		}
	}
	_, stop, err := c.Runner(ctx)
	if err == nil {
		stop()
	}
	return err
}

func listen(settings *config.Config) (listener net.Listener, scheme string, err error) {
	section := settings.Contest
	address := cmp.Or(section.Listen, "8080")
	if !strings.Contains(strings.TrimPrefix(address, ":"), ":") {
		address = "127.0.0.1:" + strings.TrimPrefix(address, ":")
	}
	var secured *tls.Config
	if section.TLSCert != "" || section.TLSKey != "" {
		certificate, err := tls.LoadX509KeyPair(string(section.TLSCert), string(section.TLSKey))
		if err != nil {
			return nil, "", settings.Refuse("contest.tls_cert", "HTTPS needs a certificate and its key, each in a PEM file: %v", err)
		}
		secured = &tls.Config{Certificates: []tls.Certificate{certificate}}
	}
	if listener, err = net.Listen("tcp", address); err != nil {
		return nil, "", settings.Refuse("contest.listen", "%v; give another address, such as 127.0.0.1:8081", err)
	}
	if secured != nil {
		return tls.NewListener(listener, secured), "https", nil
	}
	return listener, "http", nil
}
