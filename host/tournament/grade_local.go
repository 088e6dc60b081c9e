package tournament

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/pachost/pachost/host/check"
	"github.com/pachost/pachost/host/internal/store"
	"github.com/pachost/pachost/host/words"
)

// checkSeed is that of pachost check, so that a student can see there what the rubric will.
const checkSeed = 1

// A localTask is a check or a set of tests for one bot. These are short, and are done on this machine.
type localTask struct {
	team, item int
	outcome    localOutcome
}

// A localOutcome is what the store remembers of a task.
type localOutcome struct {
	Passed int      `json:"passed"`
	Of     int      `json:"of"`
	Faults []string `json:"faults"`
}

// memoName is made of all that decides a task.
func (g *grading) memoName(team, item int) string {
	rules := g.schedule.rounds[0]
	rules.Layout, rules.Maze = "", ""
	return hashOf(g.Workers.Build, rules, g.seats[team], g.rubric.items[item].Check)
}

// markLocally marks the items that are not won in games. It does each task once, and only if the store does not remember it.
func (g *grading) markLocally(ctx context.Context, marks []Mark) error {
	tasks, missing := map[string]*localTask{}, []*localTask{}
	taskOf := map[*ItemMark]*localTask{}
	for team := range marks {
		for number, item := range g.rubric.items {
			if item.WinRate != 0 || g.seats[team].Problem != "" {
				continue
			}
			name := g.memoName(team, number)
			if tasks[name] == nil {
				tasks[name] = &localTask{team: team, item: number}
				// A program's faults may be the machine's.
				if err := g.db.Recall(name, &tasks[name].outcome); errors.Is(err, store.ErrNotFound) || g.seats[team].Program != "" {
					missing = append(missing, tasks[name])
				} else if err != nil {
					return err
				}
			}
			taskOf[&marks[team].Items[number]] = tasks[name]
		}
	}
	if err := g.doTasks(ctx, missing); err != nil {
		return err
	}
	for team := range marks {
		for number, item := range g.rubric.items {
			if mark := &marks[team].Items[number]; taskOf[mark] != nil {
				mark.take(item, taskOf[mark].outcome)
			}
		}
	}
	return nil
}

func (m *ItemMark) take(item RubricItem, outcome localOutcome) {
	m.Points, m.Faults = item.earned(float64(outcome.Passed), float64(outcome.Of)), slices.Clone(outcome.Faults)
	switch {
	case outcome.Passed == outcome.Of:
		m.Result = "passed"
	default:
		m.Result = "failed"
	}
}

func (g *grading) doTasks(ctx context.Context, tasks []*localTask) error {
	if len(tasks) == 0 {
		return nil
	}
	g.logf("%s to run on this machine", words.Count(len(tasks), "check"))
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(g.jobs())
	for _, task := range tasks {
		group.Go(func() (err error) {
			if task.outcome, err = g.doTask(groupCtx, task, max(g.jobs()/len(tasks), 1)); err != nil || groupCtx.Err() != nil {
				return cmp.Or(err, groupCtx.Err()) // what was cut short must not be remembered
			}
			return g.db.Remember(g.memoName(task.team, task.item), task.outcome)
		})
	}
	return group.Wait()
}

func (g *grading) doTask(ctx context.Context, task *localTask, jobs int) (outcome localOutcome, err error) {
	if err := ctx.Err(); err != nil {
		return outcome, err
	}
	seat, bot := g.seats[task.team], g.teams[task.team].Bot
	if bot.Name, bot.File = seat.Team, seat.File; seat.Program != "" {
		bot.Program = filepath.Join(programsIn(g.db), seat.Program)
	}
	base := g.rubric.Match
	base.Bots, base.Layout, base.LayoutText, base.Seed = nil, "", "", checkSeed
	report, err := check.Run(ctx, base, bot, 0, jobs)
	if outcome = (localOutcome{Of: 1, Faults: report.Mistakes}); report.OK {
		outcome.Passed = 1
	}
	return outcome, err
}
