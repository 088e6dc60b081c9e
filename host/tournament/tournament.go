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
	"runtime"

	"github.com/pachost/pachost/host/internal/fixture"
	"github.com/pachost/pachost/host/internal/site"
	"github.com/pachost/pachost/host/internal/store"
)

// siteFolder is the only part of the results that is fit to publish.
const siteFolder = "site"

// Options say where and how a run is carried out. Only Dir is needed.
type Options struct {
	// Dir is the folder of the results. It holds the secret seed, the teams' source and the students' names: publish only the site.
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
	// Advance, if set, is told of moves as they are played, and of the part of a game that they make up. A worker's game
	// counts all at once, when it ends. It is called from several goroutines at once.
	Advance func(moves int, games float64)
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
	// Round counts from 1 to Rounds in the Swiss format, where Reused grows as each is paired.
	Round, Rounds int
	// Writing is set once all have been played, and Written then counts those whose part of the site is done.
	Writing bool
	Written int
}

// A Standing is one team's line in the rankings, with the fields that docs/rankings.md lists for --json: Rank, Team, Name,
// Points, Wins, Ties, Losses, Score, Conceded, Faults, Staff, Problem, Rating, RatingError, Places and Colours.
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

	summary store.Summary
}

// CSV is the standings for the instructor's spreadsheet, with the ids and partners of those entrants that have any.
func (r Report) CSV(entrants []Entrant) []byte {
	people := map[string]site.People{}
	for _, entrant := range entrants {
		_ = entrant.resolve(r.Ruleset) // for its key; one that has none is not in the standings
		people[entrant.Name] = site.People{IDs: entrant.IDs, Partners: entrant.Partners}
	}
	return site.StandingsCSV(r.summary, people)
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
	if note := outdated(r.db, t); note != "" {
		r.logf("%s", note)
	}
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
	if err := r.playSchedule(ctx, s); err != nil {
		return Report{}, err
	}
	r.stopWorkers()
	if err := r.finish(s); err != nil {
		return Report{}, err
	}
	return r.publish(ctx)
}
