package tournament

import (
	"cmp"
	"context"
	"iter"
	"path/filepath"
	"reflect"
	"time"

	"github.com/pachost/pachost/host/internal/fixture"
	"github.com/pachost/pachost/host/internal/site"
	"github.com/pachost/pachost/host/internal/store"
	"github.com/pachost/pachost/host/words"
)

func (r *run) playSchedule(ctx context.Context, s *schedule) error {
	if s.format != Swiss {
		return r.play(ctx, s.specs(s.meetings), s.texts, s.Match.Isolation)
	}
	if s.Rounds > s.swissRounds() {
		r.logf("%d teams have all met after %s, so no more are played", len(s.Entrants), words.Count(s.swissRounds(), "round"))
	}
	r.progress.Total, r.progress.Rounds = s.swissGames(), s.swissRounds()
	return s.pairRounds(r.db, func(round int, games iter.Seq[fixture.Spec]) error {
		r.progress.Round = round
		return r.play(ctx, games, s.texts, s.Match.Isolation)
	})
}

// finish makes the schedule the last finished run. One that only confirms the run before it keeps that one's date.
func (r *run) finish(s *schedule) error {
	summary, err := s.summarise(r.db)
	if err != nil {
		return err
	}
	summary.Date = time.Now().Format(time.DateOnly)
	if last, err := r.db.Summary(); err == nil && r.progress.Played == 0 && reflect.DeepEqual(last.Standings, summary.Standings) {
		summary.Date = cmp.Or(last.Date, summary.Date)
	}
	private := map[string]store.Authors{}
	for _, entrant := range s.Entrants {
		private[entrant.Name] = entrant.authors()
	}
	if err := r.db.SetPrivate(private); err != nil {
		return err
	}
	return r.db.Finish(summary, s.games)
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
		Played: r.progress.Played, Reused: summary.Games - r.progress.Played, summary: summary,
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
