// Package tournament plays a class's bots against each other, ranks them, and writes a site of the results.
//
// [ReadTeams] reads a class, and [Run] plays whatever games its folder of results does not hold yet. Other machines can
// take a share of them with [Work]. For bots that you do not trust, call [host.ServeChild] at the start of main, and set
// the isolation in [Settings].Match.
package tournament

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"runtime"

	"github.com/pachost/pachost/host/internal/fixture"
	"github.com/pachost/pachost/host/internal/site"
	"github.com/pachost/pachost/host/internal/store"
)

// siteFolder is the only part of the results that is fit to publish.
const siteFolder = "site"

// Options say where and how a run is carried out. Only Dir is needed.
type Options struct {
	// Dir is the folder of the results. It holds the secret seed and the teams' source: publish only the site.
	Dir string
	// Fresh draws a new seed, and so plays every game anew. A new folder draws one anyway.
	Fresh bool
	// Jobs is how many games this machine plays at once; the default is one for each core.
	Jobs int
	// Workers, if it has an address, shares the games with other machines.
	Workers Workers
	// Site, if set, asks for the pages, which go to the folder "site" in Dir.
	Site *Site
	// Progress, if set, is called as each stage begins and after each of its games, never twice at once.
	Progress func(Progress)
	// Log, if set, is given notes for whoever runs the tournament, perhaps from several goroutines at once.
	Log func(message string)

	runner fixture.Runner // for tests
}

func (o Options) jobs() int { return cmp.Or(max(o.Jobs, 0), runtime.GOMAXPROCS(0)) }

func (o Options) logf(format string, args ...any) {
	if o.Log != nil {
		o.Log(fmt.Sprintf(format, args...))
	}
}

func (o Options) report(progress Progress) {
	if o.Progress != nil {
		o.Progress(progress)
	}
}

// Site says what a tournament's pages show.
type Site struct {
	// Title heads every page; the default is "Tournament".
	Title string
	// HideLogs leaves out what the bots wrote: their prints, their drawings and the messages of their faults.
	HideLogs bool
}

// Progress counts a run's games.
type Progress struct {
	Total  int
	Reused int // found in the folder
	Played int
	// Writing is set once all have been played, and Written then counts those whose part of the site is done.
	Writing bool
	Written int
}

// A Standing is one team's line in the rankings, with the fields that docs/tournaments.md lists for --json: Rank, Team,
// Name, Points, Wins, Ties, Losses, Score, Conceded, Faults, Staff and Problem.
type Standing = store.Standing

// A Report tells of a run. In JSON it is what pachost tournament --json prints.
type Report struct {
	Ruleset   string     `json:"ruleset"`
	Format    Format     `json:"format"`
	Standings []Standing `json:"standings"`
	// Played and Reused count the games that this run played, and those that it found in the folder.
	Played int `json:"played"`
	Reused int `json:"reused"`
	// Index is the path of the site's first page, if a site was asked for.
	Index string `json:"-"`
}

// CSV is the standings for a spreadsheet, with the partners of those entrants that have any.
func (r Report) CSV(entrants []Entrant) []byte {
	partners := map[string][]string{}
	for _, entrant := range entrants {
		_ = entrant.resolve(r.Ruleset) // for its key; one that has none is not in the standings
		partners[entrant.Name] = entrant.Partners
	}
	return site.StandingsCSV(r.Standings, partners)
}

// Run plays the games that the folder lacks, and makes the results its last finished run. However it is stopped, the games
// that have ended are kept, and the next Run goes on from there. A mistake in the settings is found before anything is
// written; see [Settings.Resolve].
func Run(ctx context.Context, settings Settings, options Options) (_ Report, err error) {
	t, err := newPlan(settings)
	if err != nil {
		return Report{}, err
	}
	r, err := openRun(ctx, options)
	if err != nil {
		return Report{}, err
	}
	defer func() { err = errors.Join(err, r.close()) }()
	seed, err := r.seed(t.Seed)
	if err != nil {
		return Report{}, err
	}
	s, err := t.newSchedule(seed.Key, programsIn(r.db))
	if err != nil {
		return Report{}, err
	}
	if err := r.db.Begin(seed, s.texts); err != nil {
		return Report{}, err
	}
	if err := r.play(ctx, s.specs, s.texts, t.Match.Isolation); err != nil {
		return Report{}, err
	}
	r.stopWorkers()
	summary, err := s.summarise(r.db)
	if err == nil {
		err = r.db.Finish(summary, s.games)
	}
	if err != nil {
		return Report{}, err
	}
	return r.publish(ctx)
}

// publish reports the last finished run, and writes its site if that is asked for.
func (r *run) publish(ctx context.Context) (Report, error) {
	wanted := *cmp.Or(r.Site, &Site{})
	pages, err := site.New(r.db, site.Options{Title: wanted.Title})
	if err != nil {
		return Report{}, err
	}
	summary := pages.Summary()
	report := Report{
		Ruleset: summary.Ruleset, Format: summary.Format, Standings: summary.Standings,
		Played: r.progress.Played, Reused: summary.Games - r.progress.Played,
	}
	if r.Site == nil {
		return report, nil
	}
	report.Index = filepath.Join(r.Dir, siteFolder, site.Index)
	progress := Progress{Total: summary.Games, Reused: report.Reused, Played: report.Played, Writing: true}
	r.report(progress)
	return report, pages.Write(ctx, filepath.Dir(report.Index), site.WriteOptions{Logs: !wanted.HideLogs, Jobs: r.jobs(), Progress: func() {
		progress.Written++
		r.report(progress)
	}})
}
