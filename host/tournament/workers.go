package tournament

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/cluster"
)

// tokenFile is where a coordinator keeps the token that it made, if it was given none.
const tokenFile = "worker.token"

// Workers says how a run and the machines that play its games reach each other, through NATS. A run needs either Listen
// or URL, and a worker needs URL.
type Workers struct {
	// Listen is the address of a server that the run starts. A port alone is on loopback.
	Listen string
	// CertFile and KeyFile make that server require TLS.
	CertFile, KeyFile string
	// URL names a server that is already running.
	URL string
	// CAFile holds the certificates to trust for URL in place of the system's, and requires TLS.
	CAFile string
	// Token admits to the server. A run that listens and is given none makes its own, and keeps it in the file
	// "worker.token" in TokenDir, which by default is the folder of the results.
	Token, TokenDir string
	// Only leaves the games to the workers, but for those that they cannot play.
	Only bool
	// Isolation, if set, is used by a worker in place of the run's. It changes no game.
	Isolation host.Isolation
	// Build is the program's version. A worker must have the same as the run.
	Build string
}

func (w Workers) wanted() bool { return w.Listen != "" || w.URL != "" }

// Work plays games for the run at options.Workers.URL, and for every one after it, until ctx is done. It returns how many
// it played. Of the other options it uses Jobs and Log. Its program must have registered the same games as the run's, and
// have called [host.ServeChild].
func Work(ctx context.Context, options Options) (played int, err error) {
	if _, err := (host.Match{Isolation: options.Workers.Isolation}).Resolve(); err != nil {
		return 0, err
	}
	return cluster.Work(ctx, options.cluster())
}

// CheckWorkers opens the queue for workers and closes it again, so that a mistake in o.Workers shows before a run is due.
func (o Options) CheckWorkers(ctx context.Context) error {
	if !o.Workers.wanted() {
		return nil
	}
	coordinator, err := o.coordinate(ctx)
	if err == nil {
		coordinator.Close()
	}
	return err
}

func (o Options) cluster() cluster.Options {
	w := o.Workers
	return cluster.Options{
		Listen: w.Listen, CertFile: w.CertFile, KeyFile: w.KeyFile, URL: w.URL, CAFile: w.CAFile, Token: w.Token,
		Build: w.Build, WorkersOnly: w.Only, Isolation: w.Isolation, Jobs: o.jobs(), Log: o.Log,
	}
}

func (o Options) coordinate(ctx context.Context) (_ *cluster.Coordinator, err error) {
	options := o.cluster()
	if options.Token == "" && options.Listen != "" {
		path := filepath.Join(cmp.Or(o.Workers.TokenDir, o.Dir), tokenFile)
		if options.Token, err = cluster.KeepToken(path); err != nil {
			return nil, fmt.Errorf("cannot keep the workers' token: %w", err)
		}
		o.logf("the workers' token is in %s", path)
	}
	coordinator, err := cluster.Start(ctx, options)
	if err == nil {
		o.logf("workers can join with: pachost worker %s --token-file FILE", coordinator.URL())
	}
	return coordinator, err
}
